// SPDX-License-Identifier: GPL-3.0-or-later
/* The actions that move about the window, steer the work and handle the plot. */
#include "config.h"

#include "app/window/window-private.h"

#include "study/common/format.h"

#include <glib/gi18n.h>

#define ZOOM_STEP 1.5

static void undo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_document_undo(QS_WINDOW(data)->document);
}

static void redo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_document_redo(QS_WINDOW(data)->document);
}

static void remove_trace(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_document_set_trace(QS_WINDOW(data)->document, NULL);
    qs_window_toast(data, _("Removed the trace"), _("_Undo"), "win.undo");
}

static void show_panel(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_window_show_panel(data, g_variant_get_string(parameter, NULL));
}

static void step_panel(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QsWindow *self = data;
    const int index = gtk_list_box_row_get_index(gtk_list_box_get_selected_row(self->panels)) +
                      g_variant_get_int32(parameter);

    if (index >= 0 && qs_study_at(index))
        qs_window_show_panel(self, qs_study_at(index)->key);
}

static void change_page(GSimpleAction *action, GVariant *state, gpointer data)
{
    const char *const pages[] = {"plot", "numbers", "import", NULL};

    if (g_strv_contains(pages, g_variant_get_string(state, NULL)))
        qs_window_show_page(data, g_variant_get_string(state, NULL));
}

static void next_page(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QsWindow *self = data;
    const char *page = gtk_stack_get_visible_child_name(self->pages);

    if (g_str_equal(page, "plot"))
        qs_window_show_page(self, "numbers");
    else if (g_str_equal(page, "numbers") && gtk_widget_get_visible(self->import_button))
        qs_window_show_page(self, "import");
    else
        qs_window_show_page(self, "plot");
}

static void show_import(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_window_show_panel(data, QS_TRACES_PANEL);
    qs_window_show_page(data, "import");
}

static void run(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_window_commit_typing(data);
    qs_worker_run(qs_window_worker(data));
}

static void stop(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QsWindow *self = data;

    if (qs_window_is_importing(self))
        qs_import_view_cancel(self->import_view);
    else
        qs_worker_stop(qs_window_worker(self));
}

static char *pin_caption(const QsProject *project)
{
    if (!qs_study_shows_option(project, qs_project_find_option("load")))
        return g_strdup(_("pinned"));

    g_autofree char *load = qs_format_load(qs_project_number(project, "load"));
    return g_strdup_printf(_("pinned at load %s"), load);
}

static void change_pin(GSimpleAction *action, GVariant *state, gpointer data)
{
    QsWindow *self = data;
    const QsProject *answered = qs_worker_get_answered(qs_window_worker(self));

    if (g_variant_get_boolean(state) && answered) {
        g_autofree char *caption = pin_caption(answered);
        qs_plot_view_pin(qs_window_plot(self), caption);
    } else {
        qs_plot_view_unpin(qs_window_plot(self));
    }
}

static void on_pinned_changed(QsWindow *self)
{
    qs_window_set_state(self, "pin",
                        g_variant_new_boolean(qs_plot_view_get_pinned(qs_window_plot(self))));
}

static void zoom_in(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_plot_view_zoom(qs_window_plot(data), ZOOM_STEP);
}

static void zoom_out(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_plot_view_zoom(qs_window_plot(data), 1 / ZOOM_STEP);
}

static void zoom_fit(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_plot_view_fit(qs_window_plot(data));
}

static void show_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(QS_RESOURCE_PATH "/ui/window/shortcuts.ui");
    GtkWindow *shortcuts = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));

    gtk_window_set_transient_for(shortcuts, data);
    gtk_window_present(shortcuts);
}

static void add_pane_action(QsWindow *self, const char *name, AdwFlap *flap)
{
    g_autoptr(GPropertyAction) action = g_property_action_new(name, flap, "reveal-flap");

    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
}

void qs_window_init_actions(QsWindow *self)
{
    static const GActionEntry entries[] = {
        {"undo", undo},
        {"redo", redo},
        {"remove-trace", remove_trace},
        {"panel", show_panel, "s"},
        {"step-panel", step_panel, "i"},
        {"page", NULL, "s", "'plot'", change_page},
        {"next-page", next_page},
        {"show-import", show_import},
        {"run", run},
        {"stop", stop},
        {"pin", NULL, NULL, "false", change_pin},
        {"zoom-in", zoom_in},
        {"zoom-out", zoom_out},
        {"zoom-fit", zoom_fit},
        {"show-shortcuts", show_shortcuts},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(qs_window_plot(self), "notify::pinned", G_CALLBACK(on_pinned_changed),
                             self);
    add_pane_action(self, "show-panels", self->panels_flap);
    add_pane_action(self, "show-scenario", self->scenario_flap);
}
