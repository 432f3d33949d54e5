// SPDX-License-Identifier: GPL-3.0-or-later
/* The window's frame: its title, panel list and pages, and how they follow the document. */
#include "config.h"

#include "app/window/window-private.h"

#include "app/accessible.h"
#include "app/controls/value-entry.h"
#include "app/widgets/toast.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(QsWindow, qs_window, ADW_TYPE_APPLICATION_WINDOW)

static GSimpleAction *find_action(QsWindow *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

void qs_window_set_enabled(QsWindow *self, const char *action, gboolean enabled)
{
    g_simple_action_set_enabled(find_action(self, action), enabled);
}

static void set_ready(QsWindow *self, gboolean ready)
{
    g_auto(GStrv) names = g_action_group_list_actions(G_ACTION_GROUP(self));

    self->ready = ready;
    for (char **name = names; *name; name++)
        if (G_IS_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), *name)))
            qs_window_set_enabled(self, *name, ready);
}

void qs_window_set_state(QsWindow *self, const char *action, GVariant *state)
{
    g_simple_action_set_state(find_action(self, action), state);
}

void qs_window_toast(QsWindow *self, const char *text, const char *button, const char *action)
{
    AdwToast *toast = qs_toast_new(text);

    if (button) {
        adw_toast_set_button_label(toast, button);
        adw_toast_set_detailed_action_name(toast, action);
    }
    /* Old news should not queue up before the new. */
    if (self->toast)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, toast);
    adw_toast_overlay_add_toast(self->toasts, toast);
}

void qs_window_alert(QsWindow *self, const char *heading, const char *message)
{
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(self), heading, message);

    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(self));
    gtk_window_present(GTK_WINDOW(dialog));
}

void qs_window_commit_typing(QsWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    GtkWidget *field = focus ? gtk_widget_get_ancestor(focus, QS_TYPE_VALUE_ENTRY) : NULL;

    if (field)
        g_signal_emit_by_name(field, "activate");
}

void qs_window_show_panel(QsWindow *self, const char *key)
{
    qs_document_set(self->document, "panel", g_variant_new_string(key), QS_EDIT_SINGLE, NULL);
}

QsPlotView *qs_window_plot(QsWindow *self)
{
    return qs_report_view_get_plot(self->report_view);
}

void qs_window_show_page(QsWindow *self, const char *page)
{
    if (g_str_equal(page, "import") && !gtk_widget_get_visible(self->import_button))
        return;
    if (g_str_equal(page, "numbers") && !self->numbers) {
        self->numbers = QS_FIGURE_TABLE(qs_figure_table_new());
        gtk_stack_add_named(self->pages, GTK_WIDGET(self->numbers), page);
    }
    gtk_stack_set_visible_child_name(self->pages, page);
    gtk_widget_set_visible(self->plot_tools, g_str_equal(page, "plot"));
    qs_window_set_state(self, "page", g_variant_new_string(page));
    qs_window_show_numbers(self);
}

static void show_title(QsWindow *self)
{
    const char *name = qs_document_get_name(self->document);
    const QsTrace *trace = qs_project_whole_trace(qs_document_get_project(self->document));
    const char *mark = qs_document_is_modified(self->document) ? "• " : "";
    g_autofree char *title = g_strconcat(mark, name ? name : _("Untitled"), NULL);

    adw_window_title_set_subtitle(self->title, trace ? qs_trace_name(trace) : "");
    if (g_str_equal(title, adw_window_title_get_title(self->title)))
        return;

    g_autofree char *full_title = g_strdup_printf("%s – %s", title, g_get_application_name());
    adw_window_title_set_title(self->title, title);
    gtk_window_set_title(GTK_WINDOW(self), full_title);
}

/* A row is selected by taking the focus, so Tab must meet no row but the one that is selected. */
static void select_panel_row(QsWindow *self)
{
    const gboolean has_focus = gtk_widget_get_focus_child(GTK_WIDGET(self->panels)) != NULL;

    for (int i = 0; qs_study_at(i); i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->panels, i);

        gtk_widget_set_can_focus(GTK_WIDGET(row), qs_study_at(i) == self->study);
        if (qs_study_at(i) != self->study)
            continue;
        gtk_list_box_select_row(self->panels, row);
        if (has_focus)
            gtk_widget_grab_focus(GTK_WIDGET(row));
    }
}

void qs_window_show_document(QsWindow *self, gboolean dragging)
{
    if (self->closed)
        return;

    if (!self->ready)
        set_ready(self, TRUE);

    /* The solver starts first, and works while the controls are updated. */
    qs_window_request_report(self, dragging);
    select_panel_row(self);
    show_title(self);
    qs_scenario_pane_show(self->scenario, self->document);
    qs_window_show_import_button(self);
    qs_window_set_enabled(self, "undo", qs_document_can_undo(self->document));
    qs_window_set_enabled(self, "redo", qs_document_can_redo(self->document));
    qs_window_set_enabled(self, "remove-trace",
                          qs_project_whole_trace(qs_document_get_project(self->document)) != NULL);
}

static void on_document_replaced(QsWindow *self)
{
    if (self->closed)
        return;
    qs_window_drop_workers(self);
    qs_window_forget_import(self);
    qs_window_show_page(self, "plot");
}

static void on_panel_selected(QsWindow *self, GtkListBoxRow *row)
{
    if (row && self->study && !self->closed)
        qs_window_show_panel(self, qs_study_at(gtk_list_box_row_get_index(row))->key);
}

static void on_panel_activated(QsWindow *self)
{
    if (adw_flap_get_folded(self->panels_flap))
        adw_flap_set_reveal_flap(self->panels_flap, FALSE);
}

static void fill_panel_list(QsWindow *self)
{
    for (gsize i = 0; qs_study_at(i); i++) {
        const char *title = _(qs_study_at(i)->label);
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL);

        gtk_list_box_append(self->panels, label);
        qs_accessible_name(gtk_widget_get_parent(label), title);
    }
}

static void qs_window_dispose(GObject *object)
{
    QsWindow *self = QS_WINDOW(object);

    self->closed = TRUE;
    g_clear_handle_id(&self->present_timer, g_source_remove);
    g_clear_handle_id(&self->trust_timer, g_source_remove);
    qs_window_stop_reading(self);
    qs_window_drop_next_step(self);
    qs_window_drop_workers(self);
    qs_window_forget_import(self);
    self->import_view = NULL;
    if (self->chooser)
        gtk_native_dialog_destroy(self->chooser);
    g_clear_object(&self->chooser);
    if (self->session)
        g_object_run_dispose(G_OBJECT(self->session));
    g_clear_object(&self->session);
    g_clear_weak_pointer(&self->toast);
    g_clear_weak_pointer(&self->prompt);
    G_OBJECT_CLASS(qs_window_parent_class)->dispose(object);
}

static void qs_window_finalize(GObject *object)
{
    QsWindow *self = QS_WINDOW(object);

    g_clear_object(&self->settings);
    g_clear_object(&self->save_next);
    g_clear_object(&self->first_file);
    g_clear_pointer(&self->to_export, qs_project_unref);
    g_object_unref(self->document);
    g_hash_table_unref(self->workers);
    G_OBJECT_CLASS(qs_window_parent_class)->finalize(object);
}

static void qs_window_class_init(QsWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = qs_window_dispose;
    G_OBJECT_CLASS(class)->finalize = qs_window_finalize;
    GTK_WINDOW_CLASS(class)->close_request = qs_window_close_request;

    g_type_ensure(QS_TYPE_REPORT_VIEW);
    g_type_ensure(QS_TYPE_SCENARIO_PANE);
    g_type_ensure(QS_TYPE_STATUS_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                QS_RESOURCE_PATH "/ui/window/window.ui");
    gtk_widget_class_bind_template_child(widget_class, QsWindow, title);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, panels_flap);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, scenario_flap);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, panels);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, scenario);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, report_view);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, status);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, import_button);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, plot_tools);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, open_menu);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, examples_menu);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, export_menu);
    gtk_widget_class_bind_template_child(widget_class, QsWindow, main_menu);
    gtk_widget_class_bind_template_callback(widget_class, on_panel_selected);
    gtk_widget_class_bind_template_callback(widget_class, on_panel_activated);
}

static void qs_window_init(QsWindow *self)
{
    self->document = qs_document_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    fill_panel_list(self);
    qs_window_init_actions(self);
    qs_window_init_menus(self);
    qs_window_init_results(self);
    qs_window_init_output(self);
    qs_window_init_files(self);
    qs_window_init_saving(self);
    g_signal_connect_object(self->document, "replaced", G_CALLBACK(on_document_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "changed", G_CALLBACK(qs_window_show_document), self,
                            G_CONNECT_SWAPPED);
}

QsWindow *qs_window_new(GtkApplication *application, GSettings *settings, const char *state_folder)
{
    QsWindow *self = g_object_new(QS_TYPE_WINDOW, "application", application, NULL);

    g_set_object(&self->settings, settings);
    qs_window_start(self, state_folder);
    set_ready(self, FALSE);
    return self;
}

QsDocument *qs_window_get_document(QsWindow *self)
{
    return self->document;
}

const QsReport *qs_window_get_report(QsWindow *self)
{
    return qs_report_view_get_report(self->report_view);
}

gboolean qs_window_is_busy(QsWindow *self)
{
    return !self->study || self->opening || self->saving || qs_window_is_importing(self) ||
           qs_worker_get_state(qs_window_worker(self)) == QS_WORKER_BUSY;
}
