// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/results.h"

#include "app/object.h"
#include "app/window/keeper.h"
#include "study/common/format.h"

#include <glib/gi18n.h>

struct _QsResults {
    GObject parent_instance;
    QsShell *shell;
    QsReportView *view;
    QsPlotView *plot;
    GHashTable *workers;  /* by study */
    const QsStudy *study; /* the one on show, and its worker; both may be NULL */
    QsWorker *worker;
};

G_DEFINE_FINAL_TYPE(QsResults, qs_results, G_TYPE_OBJECT)

static guint changed_signal;

static const QsProject *project_of(const QsResults *self)
{
    return qs_document_get_project(self->shell->document);
}

static QsOffer offer_for(QsResults *self, const QsReport *report)
{
    if (report && report->figure)
        return QS_OFFER_NOTHING;
    if (g_str_equal(self->study->key, QS_TRACES_PANEL) && !qs_project_whole_trace(project_of(self)))
        return QS_OFFER_TRACE;
    return !report && qs_worker_get_state(self->worker) == QS_WORKER_WAITING ? QS_OFFER_RUN
                                                                             : QS_OFFER_NOTHING;
}

static gboolean gives_changes(GVariant *changes)
{
    if (changes)
        g_variant_unref(g_variant_ref_sink(changes));
    return changes != NULL;
}

/* A study tells which gestures its plot takes by answering them. */
static void offer_gestures(QsResults *self, const QsFigure *figure)
{
    const QsProject *project = project_of(self);
    const QsHeatMap *map = figure ? figure->heat_map : NULL;
    const QsStudy *study = self->study;

    qs_plot_view_set_selecting(
        self->plot, study->select && gives_changes(study->select(project, (QsRange){0, 1})));
    qs_plot_view_set_picking(self->plot,
                             study->pick && map &&
                                 gives_changes(study->pick(project, map->x[0], map->y[0])));
}

static void show_result(QsResults *self, QsWorker *worker)
{
    qs_keeper_take(self->shell, worker);
    if (worker != self->worker)
        return;

    GActionMap *actions = self->shell->actions;
    const QsWorkerState state = qs_worker_get_state(worker);
    const QsReport *report = qs_worker_get_report(worker);
    const QsFigure *figure = report ? report->figure : NULL;

    qs_report_view_set_report(self->view, report, qs_worker_is_current(worker));
    qs_report_view_set_failure(self->view, qs_worker_get_failure(worker));
    qs_report_view_set_offer(self->view, offer_for(self, report));
    offer_gestures(self, figure);

    qs_actions_enable(actions, "run",
                      state != QS_WORKER_BUSY &&
                          (state != QS_WORKER_DONE || qs_worker_waits_for_run(worker)));
    qs_actions_enable(actions, "zoom-in", figure != NULL);
    qs_actions_enable(actions, "zoom-out", figure != NULL);
    qs_actions_enable(actions, "zoom-fit", figure != NULL);
    qs_actions_enable(actions, "pin", figure || qs_plot_view_get_pinned(self->plot));
    g_signal_emit(self, changed_signal, 0, worker);
}

static void show_pinned(QsResults *self)
{
    qs_actions_set_state(self->shell->actions, "pin",
                         g_variant_new_boolean(qs_plot_view_get_pinned(self->plot)));
}

static void change_study(QsResults *self, const QsStudy *study)
{
    QsWorker *old = g_steal_pointer(&self->worker);

    /* A run that the user started goes on behind other panels. */
    if (old && !qs_worker_waits_for_run(old))
        qs_worker_stop(old);
    qs_plot_view_reset(self->plot);
    show_pinned(self);
    qs_report_view_set_study(self->view, study);

    self->study = study;
    self->worker = g_hash_table_lookup(self->workers, study);
    if (self->worker)
        return;
    self->worker = qs_worker_new(qs_study_run, FALSE);
    g_signal_connect_object(self->worker, "changed", G_CALLBACK(show_result), self,
                            G_CONNECT_SWAPPED);
    g_hash_table_insert(self->workers, (gpointer)study, self->worker);
}

static void ask_worker(QsResults *self, gboolean dragging)
{
    qs_worker_set_waits_for_run(self->worker, qs_project_waits_for_run(project_of(self)));
    qs_worker_request(self->worker, project_of(self), qs_plot_view_get_x_range(self->plot),
                      dragging);
    qs_keeper_restore(self->shell, self->worker);
}

void qs_results_follow_document(QsResults *self, gboolean dragging)
{
    const QsStudy *study = qs_project_study(project_of(self));
    const gboolean arrives = study != self->study, just_opened = !self->study;

    if (arrives)
        change_study(self, study);
    ask_worker(self, dragging);
    if (!arrives)
        return;
    if (!qs_worker_waits_for_run(self->worker) &&
        qs_worker_get_state(self->worker) == QS_WORKER_STOPPED)
        qs_worker_run(self->worker);
    show_result(self, self->worker);
    qs_keeper_announce(self->shell, self->worker, just_opened);
}

void qs_results_run_if_waiting(QsResults *self)
{
    const QsWorkerState state = qs_worker_get_state(self->worker);

    if (state != QS_WORKER_BUSY && state != QS_WORKER_DONE)
        qs_worker_run(self->worker);
}

void qs_results_forget(QsResults *self)
{
    self->study = NULL;
    self->worker = NULL;
    g_hash_table_remove_all(self->workers);
}

QsWorker *qs_results_get_worker(QsResults *self)
{
    return self->worker;
}

QsFigure *qs_results_dup_figure(QsResults *self)
{
    return qs_plot_view_dup_shown_figure(self->plot);
}

static gboolean apply(QsResults *self, GVariant *changes)
{
    g_autoptr(GError) error = NULL;

    if (changes && !qs_document_apply(self->shell->document, changes, &error))
        qs_shell_toast(self->shell, error->message, NULL, NULL);
    return changes && !error;
}

static void on_action_chosen(QsResults *self, const QsAction *action)
{
    if (action->copy) {
        gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self->view)), action->copy);
        qs_shell_toast(self->shell, _("Copied to the clipboard"), NULL, NULL);
    }
    if (action->activates)
        gtk_widget_activate_action(GTK_WIDGET(self->view), action->activates, NULL);
    if ((!action->changes || apply(self, action->changes)) && action->run)
        qs_results_run_if_waiting(self);
}

static void on_zoomed(QsResults *self)
{
    if (self->worker)
        ask_worker(self, TRUE);
}

static void on_point_activated(QsResults *self, double x, double y)
{
    g_autoptr(QsProject) before = qs_project_ref(project_of(self));

    if (self->study->pick && apply(self, self->study->pick(before, x, y)) &&
        !qs_project_equal(before, project_of(self)))
        qs_shell_toast(self->shell, _("That point is now the scenario"), _("_Undo"), "win.undo");
}

static void on_range_selected(QsResults *self, double min, double max)
{
    if (self->study->select)
        apply(self, self->study->select(project_of(self), (QsRange){min, max}));
}

static void run(QsResults *self)
{
    qs_shell_commit_typing(self->shell);
    qs_keeper_run(self->shell, self->worker, qs_plot_view_get_x_range(self->plot));
}

static char *pin_caption(const QsProject *project)
{
    if (!qs_study_shows_option(project, qs_project_find_option("load")))
        return g_strdup(_("pinned"));

    g_autofree char *load = qs_format_load(qs_project_number(project, "load"));
    return g_strdup_printf(_("pinned at load %s"), load);
}

static void change_pin(QsResults *self, GVariant *state)
{
    const QsProject *answered = qs_worker_get_answered(self->worker);

    if (g_variant_get_boolean(state) && answered) {
        g_autofree char *caption = pin_caption(answered);
        qs_plot_view_pin(self->plot, caption);
    } else {
        qs_plot_view_unpin(self->plot);
    }
    show_pinned(self);
}

static void zoom_in(QsPlotView *plot)
{
    qs_plot_view_zoom(plot, QS_ZOOM_STEP);
}

static void zoom_out(QsPlotView *plot)
{
    qs_plot_view_zoom(plot, 1 / QS_ZOOM_STEP);
}

static void release_worker(gpointer worker)
{
    qs_worker_stop(worker);
    g_object_unref(worker);
}

static void qs_results_finalize(GObject *object)
{
    g_hash_table_unref(QS_RESULTS(object)->workers);
    G_OBJECT_CLASS(qs_results_parent_class)->finalize(object);
}

static void qs_results_class_init(QsResultsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_results_finalize;
    changed_signal = QS_NEW_SIGNAL(class, "changed", G_TYPE_NONE, 1, QS_TYPE_WORKER);
}

static void qs_results_init(QsResults *self)
{
    self->workers = g_hash_table_new_full(NULL, NULL, NULL, release_worker);
}

QsResults *qs_results_new(QsShell *shell, QsReportView *view)
{
    QsResults *self = g_object_new(QS_TYPE_RESULTS, NULL);
    QsPlotView *plot = qs_report_view_get_plot(view);
    const GConnectFlags swapped = G_CONNECT_SWAPPED;

    self->shell = shell;
    self->view = view;
    self->plot = plot;
    g_signal_connect_object(view, "action-chosen", G_CALLBACK(on_action_chosen), self, swapped);
    g_signal_connect_object(plot, "x-range-changed", G_CALLBACK(on_zoomed), self, swapped);
    g_signal_connect_object(plot, "point-activated", G_CALLBACK(on_point_activated), self, swapped);
    g_signal_connect_object(plot, "range-selected", G_CALLBACK(on_range_selected), self, swapped);
    qs_actions_add(shell->actions, "run", NULL, G_CALLBACK(run), self);
    qs_keeper_add_action(shell);
    qs_actions_add(shell->actions, "zoom-in", NULL, G_CALLBACK(zoom_in), plot);
    qs_actions_add(shell->actions, "zoom-out", NULL, G_CALLBACK(zoom_out), plot);
    qs_actions_add(shell->actions, "zoom-fit", NULL, G_CALLBACK(qs_plot_view_fit), plot);
    qs_actions_add_stateful(shell->actions, "pin", g_variant_new_boolean(FALSE),
                            G_CALLBACK(change_pin), self);
    return self;
}
