// SPDX-License-Identifier: GPL-3.0-or-later
/* Puts the window's parts together, has them follow the document, and starts and ends them. */
#include "app/window/window.h"

#include "app/document/session.h"
#include "app/widgets/breakpoint.h"
#include "app/widgets/template.h"
#include "app/widgets/widget.h"
#include "app/window/exporter.h"
#include "app/window/invitation.h"
#include "app/window/menus.h"
#include "app/window/opener.h"
#include "app/window/panel-list.h"
#include "app/window/scenario-pane.h"

#include <glib/gi18n.h>

/* The window waits this long for a first plot, so that it need not open empty. */
#define PRESENT_WITHIN_MS 150
/* A restored state that has had its result on screen for this long does not crash. */
#define TRUST_AFTER_MS 500

struct _QsWindow {
    AdwApplicationWindow parent_instance;
    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    QsBreakpoint *breakpoint;
    AdwFlap *panels_flap;
    GtkWidget *body, *answer, *page_bar, *page_buttons, *scenario_side;
    GtkListBox *panels;
    QsScenarioPane *scenario;
    GtkStack *stack;
    QsReportView *report_view;
    QsStatusView *status;
    GtkWidget *import_button, *plot_tools;
    GtkMenuButton *open_menu, *examples_menu, *export_menu, *main_menu;

    /* Each part uses only those above it. */
    QsShell shell;
    QsResults *results;
    QsPages *pages;
    QsExporter *exporter;
    QsSaver *saver;
    QsOpener *opener;

    QsSession *session;
    guint present_timer, trust_timer;
    gboolean ready; /* until the last state has been restored, no action works */
    gboolean trusted, closing;
};

G_DEFINE_FINAL_TYPE(QsWindow, qs_window, ADW_TYPE_APPLICATION_WINDOW)

static void set_ready(QsWindow *self, gboolean ready)
{
    g_auto(GStrv) names = g_action_group_list_actions(G_ACTION_GROUP(self));

    self->ready = ready;
    for (char **name = names; *name; name++)
        if (G_IS_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), *name)))
            qs_actions_enable(G_ACTION_MAP(self), *name, ready);
}

static void show_title(QsWindow *self)
{
    const char *name = qs_document_get_name(self->shell.document);
    const QsProject *project = qs_document_get_project(self->shell.document);
    const QsTrace *trace = qs_project_whole_trace(project);
    const char *mark = qs_document_is_modified(self->shell.document) ? "• " : "";
    g_autofree char *title = g_strconcat(mark, name ? name : _("Untitled"), NULL);

    /* With the list folded away, nothing else names the panel. */
    adw_window_title_set_subtitle(self->title, qs_breakpoint_columns(self->breakpoint) < 3
                                                   ? _(qs_project_study(project)->label)
                                               : trace ? qs_trace_name(trace)
                                                       : "");
    if (g_str_equal(title, adw_window_title_get_title(self->title)))
        return;

    g_autofree char *full_title = g_strdup_printf("%s – %s", title, g_get_application_name());
    adw_window_title_set_title(self->title, title);
    gtk_window_set_title(GTK_WINDOW(self), full_title);
}

static void show_invitation(QsWindow *self)
{
    if (self->ready)
        qs_invitation_show(&self->shell, GTK_BOX(self->answer),
                           qs_breakpoint_columns(self->breakpoint) == 1);
}

static void show_document(QsWindow *self, gboolean dragging)
{
    if (self->shell.closed)
        return;
    if (!self->ready)
        set_ready(self, TRUE);

    QsDocument *document = self->shell.document;
    /* The solver starts first, and works while the controls are updated. */
    qs_results_follow_document(self->results, dragging);
    qs_panel_list_select(self->panels, qs_project_study(qs_document_get_project(document)));
    show_title(self);
    qs_scenario_pane_show(self->scenario, document);
    qs_pages_follow_document(self->pages);
    show_invitation(self);
    qs_actions_enable(G_ACTION_MAP(self), "undo", qs_document_can_undo(document));
    qs_actions_enable(G_ACTION_MAP(self), "redo", qs_document_can_redo(document));
    qs_actions_enable(G_ACTION_MAP(self), "remove-trace",
                      qs_project_whole_trace(qs_document_get_project(document)) != NULL);
}

static void on_document_replaced(QsWindow *self)
{
    if (self->shell.closed)
        return;
    qs_results_forget(self->results);
    qs_pages_reset(self->pages);
}

static void present(gpointer self)
{
    QS_WINDOW(self)->present_timer = 0;
    gtk_window_present(self);
}

static void trust(gpointer data)
{
    QsWindow *self = data;

    self->trust_timer = 0;
    self->trusted = TRUE;
    qs_session_trust(self->session);
}

static void on_result(QsWindow *self, QsWorker *worker)
{
    const gboolean busy = qs_worker_get_state(worker) == QS_WORKER_BUSY;

    if (self->present_timer && (!busy || qs_worker_get_report(worker))) {
        g_source_remove(self->present_timer);
        present(self);
    }
    if (!busy && !self->trusted && !self->trust_timer)
        self->trust_timer = g_timeout_add_once(TRUST_AFTER_MS, trust, self);
}

static void on_restored(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsWindow) self = data;
    QsShell *shell = &self->shell;
    g_autoptr(GError) error = NULL;

    qs_session_restore_finish(self->session, result, &error);
    if (shell->closed)
        return;
    show_document(self, FALSE);
    qs_actions_enable(shell->actions, "restore", qs_session_has_set_aside(self->session));
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_BUSY))
        adw_toast_set_timeout(qs_shell_toast(shell, error->message, _("_Try Again"), "win.restore"),
                              0);
    else if (error)
        qs_shell_alert(shell, _("Could Not Restore Your Last Session"), error->message);
    if (!self->closing)
        qs_opener_open_waiting(self->opener);
}

static void restore_set_aside(gpointer self)
{
    qs_session_restore_async(QS_WINDOW(self)->session, QS_STATE_SET_ASIDE, on_restored,
                             g_object_ref(self));
}

static void restore(QsWindow *self)
{
    qs_saver_confirm(self->saver, restore_set_aside, self, NULL);
}

static void start(QsWindow *self, const char *state_folder)
{
    GSettings *settings = self->shell.settings;

    if (settings) {
        int width, height;

        g_settings_get(settings, "window-size", "(ii)", &width, &height);
        gtk_window_set_default_size(GTK_WINDOW(self), MAX(width, 1), MAX(height, 1));
        if (g_settings_get_boolean(settings, "window-maximized"))
            gtk_window_maximize(GTK_WINDOW(self));
    }
    set_ready(self, FALSE);
    self->session = qs_session_new(self->shell.document, state_folder);
    qs_session_restore_async(self->session, QS_STATE_LAST, on_restored, g_object_ref(self));
    self->present_timer = g_timeout_add_once(PRESENT_WITHIN_MS, present, self);
    g_signal_connect_swapped(self->results, "changed", G_CALLBACK(on_result), self);
}

static void destroy(gpointer data)
{
    QsWindow *self = data;
    QsShell *shell = &self->shell;
    int width, height;

    gtk_window_get_default_size(shell->window, &width, &height);
    if (shell->settings) {
        g_settings_set(shell->settings, "window-size", "(ii)", width, height);
        g_settings_set_boolean(shell->settings, "window-maximized",
                               gtk_window_is_maximized(shell->window));
    }
    shell->closed = TRUE;
    g_clear_handle_id(&self->present_timer, g_source_remove);
    qs_opener_cancel(self->opener);
    qs_results_forget(self->results);
    gtk_window_destroy(shell->window);
}

static void on_flushed(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsWindow) self = data;
    const gboolean kept = qs_session_flush_finish(self->session, result);

    self->closing = FALSE;
    if (self->shell.closed)
        return;
    if (kept)
        destroy(self);
    else
        qs_saver_confirm(self->saver, destroy, self, NULL);
}

static void flush_and_close(QsWindow *self)
{
    self->closing = TRUE;
    qs_session_flush_async(self->session, on_flushed, g_object_ref(self));
}

/* Changes that were discarded do not come back at the next start. */
static void close_as_saved(gpointer data)
{
    QsWindow *self = data;
    QsDocument *document = self->shell.document;
    const QsProject *saved = qs_document_get_saved(document);

    if (qs_document_is_modified(document)) {
        g_autoptr(QsProject) project = saved ? qs_project_ref(saved) : qs_project_new();
        qs_document_replace(document, project, saved ? qs_document_get_file(document) : NULL, NULL,
                            FALSE);
    }
    flush_and_close(self);
}

/* Work that has no file is not lost by closing, since the next start restores it. */
static gboolean qs_window_close_request(GtkWindow *window)
{
    QsWindow *self = QS_WINDOW(window);

    if (self->closing)
        return GDK_EVENT_STOP;
    qs_opener_cancel(self->opener);
    qs_shell_commit_typing(&self->shell);
    if (qs_document_get_file(self->shell.document) || qs_saver_is_saving(self->saver))
        qs_saver_confirm(self->saver, close_as_saved, self, NULL);
    else
        flush_and_close(self);
    return GDK_EVENT_STOP;
}

static void on_panel_activated(QsWindow *self)
{
    if (adw_flap_get_folded(self->panels_flap))
        adw_flap_set_reveal_flap(self->panels_flap, FALSE);
}

/* In a narrow window it has a row of its own, above the page bar. */
static void place_status(QsWindow *self, gboolean narrow)
{
    g_autoptr(GtkWidget) status = g_object_ref(GTK_WIDGET(self->status));
    GtkWidget *previous = narrow ? gtk_widget_get_prev_sibling(self->page_bar) : self->page_buttons;

    if (previous == status)
        return;
    gtk_widget_unparent(status);
    gtk_widget_insert_after(status, gtk_widget_get_parent(previous), previous);
}

/* In a narrow window the controls go below the plot, so that they never cover it. */
static void adapt(QsWindow *self)
{
    const int columns = qs_breakpoint_columns(self->breakpoint);
    const gboolean narrow = columns == 1;

    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->body),
                                   narrow ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL);
    adw_flap_set_fold_policy(self->panels_flap, columns < 3 ? ADW_FLAP_FOLD_POLICY_ALWAYS
                                                            : ADW_FLAP_FOLD_POLICY_NEVER);
    show_title(self);
    show_invitation(self);
    place_status(self, narrow);
    gtk_widget_set_visible(GTK_WIDGET(self->examples_menu), !narrow);
    gtk_menu_button_set_icon_name(self->open_menu,
                                  narrow ? "document-open-symbolic" : "pan-down-symbolic");
    gtk_menu_button_set_icon_name(self->export_menu,
                                  narrow ? "document-send-symbolic" : "pan-down-symbolic");
}

static void remove_trace(QsShell *shell)
{
    qs_document_set_trace(shell->document, NULL);
    qs_shell_toast(shell, _("Removed the trace"), _("_Undo"), "win.undo");
}

static void show_shortcuts(GtkWindow *window)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(QS_RESOURCE_PATH "/ui/window/shortcuts.ui");
    GtkWindow *shortcuts = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));

    gtk_window_set_transient_for(shortcuts, window);
    gtk_window_present(shortcuts);
}

static void add_actions(QsWindow *self)
{
    GActionMap *actions = G_ACTION_MAP(self);
    g_autoptr(GPropertyAction) panels =
        g_property_action_new("show-panels", self->panels_flap, "reveal-flap");
    g_autoptr(GPropertyAction) scenario =
        g_property_action_new("show-scenario", self->scenario_side, "visible");

    g_action_map_add_action(actions, G_ACTION(panels));
    g_action_map_add_action(actions, G_ACTION(scenario));
    qs_actions_add(actions, "undo", NULL, G_CALLBACK(qs_document_undo), self->shell.document);
    qs_actions_add(actions, "redo", NULL, G_CALLBACK(qs_document_redo), self->shell.document);
    qs_actions_add(actions, "remove-trace", NULL, G_CALLBACK(remove_trace), &self->shell);
    qs_actions_add(actions, "restore", NULL, G_CALLBACK(restore), self);
    qs_actions_add(actions, "show-shortcuts", NULL, G_CALLBACK(show_shortcuts), self);
}

static gboolean on_drop(QsWindow *self, const GValue *value)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new();

    for (const GSList *item = g_value_get_boxed(value); item; item = item->next)
        g_ptr_array_add(files, item->data);
    if (files->len > 0)
        qs_window_open_all(self, (GFile **)files->pdata, files->len);
    return files->len > 0;
}

static void qs_window_dispose(GObject *object)
{
    QsWindow *self = QS_WINDOW(object);

    qs_shell_clear(&self->shell);
    g_clear_handle_id(&self->present_timer, g_source_remove);
    g_clear_handle_id(&self->trust_timer, g_source_remove);
    if (self->session)
        g_object_run_dispose(G_OBJECT(self->session));
    g_clear_object(&self->session);
    g_clear_pointer(&self->opener, qs_opener_free);
    g_clear_pointer(&self->saver, qs_saver_free);
    g_clear_pointer(&self->exporter, qs_exporter_free);
    g_clear_pointer(&self->pages, qs_pages_free);
    g_clear_object(&self->results);
    G_OBJECT_CLASS(qs_window_parent_class)->dispose(object);
}

static void qs_window_class_init(QsWindowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_window_dispose;
    GTK_WINDOW_CLASS(class)->close_request = qs_window_close_request;

    g_type_ensure(QS_TYPE_BREAKPOINT);
    g_type_ensure(QS_TYPE_REPORT_VIEW);
    g_type_ensure(QS_TYPE_SCENARIO_PANE);
    g_type_ensure(QS_TYPE_STATUS_VIEW);
    QS_SET_TEMPLATE(class, "window/window.ui");
    QS_BIND_CHILDREN(class, QsWindow, title, open_menu, examples_menu, export_menu, main_menu);
    QS_BIND_CHILDREN(class, QsWindow, panels_flap, panels, scenario_side, scenario);
    QS_BIND_CHILDREN(class, QsWindow, breakpoint, body, answer, page_bar, page_buttons);
    QS_BIND_CHILDREN(class, QsWindow, toasts, stack, report_view, import_button, status,
                     plot_tools);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_panel_activated);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), adapt);
}

static void qs_window_init(QsWindow *self)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    gtk_widget_init_template(GTK_WIDGET(self));
    qs_window_keep_focus_in_sight(GTK_WINDOW(self));
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(adw_application_window_get_content(ADW_APPLICATION_WINDOW(self)),
                              GTK_EVENT_CONTROLLER(target));
}

QsWindow *qs_window_new(GtkApplication *application, GSettings *settings, const char *state_folder)
{
    QsWindow *self = g_object_new(QS_TYPE_WINDOW, "application", application, NULL);
    const QsPageWidgets widgets = {self->stack, self->import_button, self->plot_tools,
                                   self->status};
    QsShell *shell = &self->shell;

    *shell = (QsShell){.window = GTK_WINDOW(self),
                       .actions = G_ACTION_MAP(self),
                       .document = qs_document_new(),
                       .toasts = self->toasts};
    g_set_object(&shell->settings, settings);
    g_signal_connect_object(shell->document, "replaced", G_CALLBACK(on_document_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(shell->document, "changed", G_CALLBACK(show_document), self,
                            G_CONNECT_SWAPPED);
    add_actions(self);
    qs_panel_list_set_up(self->panels, shell);
    qs_menus_set_up(self->open_menu, self->examples_menu, self->export_menu, self->main_menu,
                    settings);

    self->results = qs_results_new(shell, self->report_view);
    self->pages = qs_pages_new(shell, self->results, widgets);
    self->exporter = qs_exporter_new(shell, self->results);
    self->saver = qs_saver_new(shell);
    self->opener = qs_opener_new(shell, self->results, self->pages, self->saver);
    start(self, state_folder);
    return self;
}

void qs_window_open(QsWindow *self, GFile *file)
{
    qs_opener_open(self->opener, file);
}

void qs_window_open_all(QsWindow *self, GFile *const *files, guint count)
{
    qs_opener_open_all(self->opener, files, count);
}

void qs_window_save_as(QsWindow *self, GFile *file)
{
    qs_saver_save_as(self->saver, file);
}

QsDocument *qs_window_get_document(QsWindow *self)
{
    return self->shell.document;
}

const QsReport *qs_window_get_report(QsWindow *self)
{
    return qs_report_view_get_report(self->report_view);
}

gboolean qs_window_is_busy(QsWindow *self)
{
    QsWorker *worker = qs_results_get_worker(self->results);

    return !worker || qs_opener_is_opening(self->opener) || qs_saver_is_saving(self->saver) ||
           qs_pages_is_importing(self->pages) || qs_worker_get_state(worker) == QS_WORKER_BUSY;
}
