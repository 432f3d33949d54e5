// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/menus.h"

#include "app/widgets/accessible.h"
#include "app/widgets/breakpoint.h"
#include "model/file-name.h"
#include "study/project/examples.h"

#include <glib/gi18n.h>

#define MAX_NAME_LENGTH 48

static void append_item(GMenu *menu, const char *text, const char *action, const char *target)
{
    g_autoptr(GString) label = g_string_new(text);

    /* One underscore would mark a mnemonic. */
    g_string_replace(label, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, action, "s", target);
    g_menu_append_item(menu, item);
}

static char *short_name(GFile *file)
{
    g_autofree char *name = qs_file_display_name(file);
    const glong length = g_utf8_strlen(name, -1);

    if (length <= MAX_NAME_LENGTH)
        return g_steal_pointer(&name);

    g_autofree char *start = g_utf8_substring(name, 0, MAX_NAME_LENGTH / 2);
    return g_strconcat(start, "…", g_utf8_offset_to_pointer(name, length - MAX_NAME_LENGTH / 2),
                       NULL);
}

static GMenu *load_menu(const char *name)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(QS_RESOURCE_PATH "/ui/window/menus.ui");

    return G_MENU(g_object_ref(gtk_builder_get_object(builder, name)));
}

static void append_examples(GMenu *menu)
{
    for (gsize i = 0; qs_example_at(i);) {
        const char *group = qs_example_at(i)->group;
        g_autoptr(GMenu) examples = g_menu_new();

        for (; qs_example_at(i) && g_str_equal(qs_example_at(i)->group, group); i++)
            append_item(examples, _(qs_example_at(i)->label), "win.example", qs_example_at(i)->key);
        g_menu_append_submenu(menu, _(group), G_MENU_MODEL(examples));
    }
}

static void build_open_menu(GtkMenuButton *button, gpointer settings)
{
    g_autoptr(GMenu) menu = load_menu("open");
    g_autoptr(GMenu) recent = g_menu_new();
    g_autoptr(GMenu) examples = g_menu_new();
    g_auto(GStrv) uris = settings ? g_settings_get_strv(settings, "recent-files") : NULL;

    /* A narrow window has no room for the Examples button. */
    if (qs_breakpoint_columns(
            QS_BREAKPOINT(gtk_widget_get_ancestor(GTK_WIDGET(button), QS_TYPE_BREAKPOINT))) == 1) {
        append_examples(examples);
        g_menu_append_section(menu, _("Examples"), G_MENU_MODEL(examples));
    }
    for (char **uri = uris; uri && *uri; uri++) {
        g_autoptr(GFile) file = g_file_new_for_uri(*uri);
        g_autofree char *name = short_name(file);
        append_item(recent, name, "win.open-uri", *uri);
    }
    if (uris && uris[0])
        g_menu_append_section(menu, _("Recent Files"), G_MENU_MODEL(recent));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void build_examples_menu(GtkMenuButton *button, gpointer data)
{
    if (gtk_menu_button_get_menu_model(button))
        return;

    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) sample = load_menu("sample");
    append_examples(menu);
    g_menu_append_section(menu, NULL, G_MENU_MODEL(sample));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void build_fixed_menu(GtkMenuButton *button, gpointer name)
{
    if (gtk_menu_button_get_menu_model(button))
        return;

    g_autoptr(GMenu) menu = load_menu(name);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void set_up(GtkMenuButton *button, GtkMenuButtonCreatePopupFunc build, gconstpointer data)
{
    gtk_menu_button_set_create_popup_func(button, build, (gpointer)data, NULL);
    qs_accessible_name(GTK_WIDGET(button), gtk_widget_get_tooltip_text(GTK_WIDGET(button)));
}

void qs_menus_set_up(GtkMenuButton *open, GtkMenuButton *examples, GtkMenuButton *export,
                     GtkMenuButton *primary, GSettings *settings)
{
    set_up(open, build_open_menu, settings);
    set_up(examples, build_examples_menu, NULL);
    set_up(export, build_fixed_menu, "export");
    set_up(primary, build_fixed_menu, "main");
}
