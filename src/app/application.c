// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "app/application.h"

#include "app/document/settings.h"
#include "app/widgets/actions.h"
#include "app/window/help.h"
#include "app/window/window.h"
#include "study/study.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#define N_PANEL_KEYS 10

static const struct {
    const char *action;
    const char *keys[4];
} shortcuts[] = {
    {"app.quit", {"<Control>q", "<Control>w"}},
    {"app.help", {"F1"}},
    {"win.new", {"<Control>n"}},
    {"win.open", {"<Control>o"}},
    {"win.save", {"<Control>s"}},
    {"win.save-as", {"<Control><Shift>s"}},
    {"win.export", {"<Control>e"}},
    {"win.copy-figure", {"<Control><Shift>c"}},
    {"win.copy-table", {"<Control><Shift>t"}},
    {"win.copy-command", {"<Control><Shift>l"}},
    {"win.undo", {"<Control>z"}},
    {"win.redo", {"<Control><Shift>z", "<Control>y"}},
    {"win.run", {"<Control>r", "<Control>Return"}},
    {"win.stop", {"<Control>period"}},
    {"win.pin", {"<Control>d"}},
    {"win.next-page", {"<Control>t"}},
    {"win.zoom-in", {"<Control>plus", "<Control>equal", "<Control>KP_Add"}},
    {"win.zoom-out", {"<Control>minus", "<Control>KP_Subtract"}},
    {"win.zoom-fit", {"<Control>0", "<Control>KP_0"}},
    {"win.step-panel(-1)", {"<Control>Page_Up"}},
    {"win.step-panel(1)", {"<Control>Page_Down"}},
    {"win.show-panels", {"F9"}},
    {"win.show-scenario", {"<Shift>F9"}},
    {"win.show-shortcuts", {"<Control>question"}},
};

static void set_shortcuts(GtkApplication *application)
{
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        gtk_application_set_accels_for_action(application, shortcuts[i].action, shortcuts[i].keys);

    for (gsize i = 0; i < N_PANEL_KEYS && qs_study_at(i); i++) {
        g_autofree char *action = g_strconcat("win.panel::", qs_study_at(i)->key, NULL);
        g_autofree char *key = g_strdup_printf("<Alt>%zu", (i + 1) % N_PANEL_KEYS);
        gtk_application_set_accels_for_action(application, action, (const char *[]){key, NULL});
    }
}

static QsWindow *find_window(GtkApplication *application)
{
    for (GList *link = gtk_application_get_windows(application); link; link = link->next)
        if (QS_IS_WINDOW(link->data))
            return link->data;
    return NULL;
}

static void quit(GtkApplication *application)
{
    if (find_window(application))
        gtk_window_close(GTK_WINDOW(find_window(application)));
}

static void show_about(GtkApplication *application)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(QS_RESOURCE_PATH "/ui/about.ui");
    GObject *about = gtk_builder_get_object(builder, "about");

    g_object_set(about, "application-icon", QS_APP_ID, "version", QS_VERSION, "transient-for",
                 find_window(application), NULL);
    gtk_window_present(GTK_WINDOW(about));
}

static void show_help(GtkApplication *application)
{
    qs_help_present(GTK_WINDOW(find_window(application)));
}

static void change_style(GSettings *settings, GVariant *state, GSimpleAction *action)
{
    const char *style = g_variant_get_string(state, NULL);
    const AdwColorScheme scheme = g_str_equal(style, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                  : g_str_equal(style, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                : ADW_COLOR_SCHEME_DEFAULT;
    g_autoptr(GVariant) old = g_action_get_state(G_ACTION(action));

    if (g_variant_equal(old, state))
        return;
    g_simple_action_set_state(action, state);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
    if (settings)
        g_settings_set_string(settings, "style",
                              scheme == ADW_COLOR_SCHEME_DEFAULT ? "system" : style);
}

/* On X11 this loads the SVG library and draws several sizes, so it waits until after the start. */
static gboolean set_icon(gpointer data)
{
    gtk_window_set_default_icon_name(QS_APP_ID);
    return G_SOURCE_REMOVE;
}

/* There is one window, since there is one last state to restore. */
static void on_activate(GtkApplication *application, GSettings *settings)
{
    g_autofree char *state_folder = g_build_filename(g_get_user_state_dir(), GETTEXT_PACKAGE, NULL);

    if (find_window(application))
        gtk_window_present(GTK_WINDOW(find_window(application)));
    else
        qs_window_new(application, settings, state_folder);
}

static void on_open(GtkApplication *application, GFile **files, int n_files)
{
    g_application_activate(G_APPLICATION(application));
    qs_window_open_all(find_window(application), files, (guint)n_files);
}

static void on_startup(GtkApplication *application)
{
    GActionMap *actions = G_ACTION_MAP(application);
    GSettings *settings = qs_settings_new();

    g_signal_connect(application, "activate", G_CALLBACK(on_activate), settings);
    qs_actions_add(actions, "quit", NULL, G_CALLBACK(quit), application);
    qs_actions_add(actions, "help", NULL, G_CALLBACK(show_help), application);
    qs_actions_add(actions, "about", NULL, G_CALLBACK(show_about), application);
    qs_actions_add_stateful(actions, "style", g_variant_new_string("system"),
                            G_CALLBACK(change_style), settings);
    set_shortcuts(application);
    g_timeout_add_seconds(1, set_icon, NULL);

    if (settings) {
        g_autoptr(GVariant) style = g_settings_get_value(settings, "style");
        g_object_set_data_full(G_OBJECT(application), "qs-settings", settings, g_object_unref);
        g_action_group_change_action_state(G_ACTION_GROUP(application), "style", style);
    }
}

static int on_local_options(GApplication *application, GVariantDict *options)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("%s %s\n", GETTEXT_PACKAGE, QS_VERSION);
    return EXIT_SUCCESS;
}

GApplication *qs_application_new(void)
{
    g_set_application_name("Queuescope");

    GApplication *application =
        G_APPLICATION(adw_application_new(QS_APP_ID, G_APPLICATION_HANDLES_OPEN));
    g_application_set_option_context_parameter_string(application, _("[TRACE or PROJECT]"));
    g_application_set_option_context_summary(application,
                                             _("Find out how jobs should be spread over servers."));
    g_application_add_main_option(application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                  _("Show the version"), NULL);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_local_options), NULL);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    return application;
}
