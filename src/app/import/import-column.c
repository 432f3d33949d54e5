// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/import/import-column.h"

#include "app/widgets/accessible.h"
#include "app/widgets/actions.h"
#include "app/widgets/template.h"
#include "app/widgets/widget.h"

#include <glib/gi18n.h>

struct _QsImportColumn {
    AdwBin parent;
    GtkLabel *name;
    GtkMenuButton *role_button, *unit_button;
    GActionMap *actions;
    guint index;
    QsRole role;
};

G_DEFINE_FINAL_TYPE(QsImportColumn, qs_import_column, ADW_TYPE_BIN)

static void add_choice(GMenu *menu, const char *label, const char *action, guint value)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, action, "u", value);
    g_menu_append_item(menu, item);
}

/* Menus are built when first opened, since a table may have a hundred columns. */
static void create_menu(GtkMenuButton *button, gpointer data)
{
    const QsImportColumn *self = data;
    if (gtk_menu_button_get_menu_model(button))
        return;
    g_autoptr(GMenu) menu = g_menu_new();
    if (button == self->role_button) {
        for (QsRole role = 0; role < QS_N_ROLES; role++)
            add_choice(menu, qs_role_label(role), "column.role", role);
        add_choice(menu, _("Not Used"), "column.role", QS_N_ROLES);
    } else {
        for (QsUnit unit = QS_UNIT_NS; unit < QS_N_UNITS; unit++)
            add_choice(menu, qs_unit_label(unit), "column.unit", unit);
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void choose_role(QsImportColumn *self, GVariant *role)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "import.role", "(uu)", self->index,
                               g_variant_get_uint32(role));
}

static void choose_unit(QsImportColumn *self, GVariant *unit)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "import.unit", "(uu)", self->role,
                               g_variant_get_uint32(unit));
}

static void set_caption(GtkMenuButton *button, const char *caption, const char *description)
{
    gtk_menu_button_set_label(button, caption);
    qs_accessible_name(GTK_WIDGET(button), description);
}

void qs_import_column_show(QsImportColumn *self, const QsImportReport *report)
{
    self->role = 0;
    while (self->role < QS_N_ROLES && report->columns[self->role] != (int)self->index)
        self->role++;
    const gboolean used = self->role < QS_N_ROLES;
    const QsUnit unit = used ? report->units[self->role] : QS_UNIT_AUTO;
    const char *name = report->names[self->index];
    const char *role = used ? qs_role_label(self->role) : _("Not Used");

    g_autofree char *about_role = g_strdup_printf(_("Role of “%s”: %s"), name, role);
    g_autofree char *about_unit = g_strdup_printf(_("Unit of “%s”: %s"), name, qs_unit_label(unit));
    set_caption(self->role_button, role, about_role);
    set_caption(self->unit_button, unit == QS_UNIT_US ? "µs" : qs_unit_key(unit), about_unit);
    gtk_menu_button_set_has_frame(self->role_button, used);
    gtk_widget_set_css_classes(GTK_WIDGET(self->role_button),
                               (const char *[]){used ? "accent" : "dim-label", NULL});
    gtk_widget_set_visible(GTK_WIDGET(self->unit_button), unit != QS_UNIT_AUTO);
    qs_actions_set_state(self->actions, "role", g_variant_new_uint32(self->role));
    qs_actions_set_state(self->actions, "unit", g_variant_new_uint32(unit));
}

static void qs_import_column_class_init(QsImportColumnClass *class)
{
    QS_SET_TEMPLATE(class, "import/import-column.ui");
    QS_BIND_CHILDREN(class, QsImportColumn, name, role_button, unit_button);
}

static void qs_import_column_init(QsImportColumn *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = qs_actions_new(GTK_WIDGET(self), "column");
    qs_actions_add_stateful(self->actions, "role", g_variant_new_uint32(0), G_CALLBACK(choose_role),
                            self);
    qs_actions_add_stateful(self->actions, "unit", g_variant_new_uint32(0), G_CALLBACK(choose_unit),
                            self);
    gtk_menu_button_set_create_popup_func(self->role_button, create_menu, self, NULL);
    gtk_menu_button_set_create_popup_func(self->unit_button, create_menu, self, NULL);
}

GtkWidget *qs_import_column_new(guint index, const char *name)
{
    QsImportColumn *self = g_object_new(QS_TYPE_IMPORT_COLUMN, NULL);
    self->index = index;
    gtk_label_set_text(self->name, name);
    qs_widget_set_tooltip(GTK_WIDGET(self->name), name);
    return GTK_WIDGET(self);
}
