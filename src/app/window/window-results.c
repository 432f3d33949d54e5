// SPDX-License-Identifier: GPL-3.0-or-later
/* From the document, through a study's worker, to the report on show; and back from its gestures.
 */
#include "config.h"

#include "app/window/window-private.h"

#include <glib/gi18n.h>

static gboolean waits_for_run(const QsStudy *study)
{
    return (study->flags & QS_STUDY_WAITS_FOR_RUN) != 0;
}

static void ask_worker(QsWindow *self, gboolean dragging)
{
    qs_worker_request(qs_window_worker(self), qs_document_get_project(self->document),
                      qs_plot_view_get_x_range(qs_window_plot(self)), dragging);
}

void qs_window_show_status(QsWindow *self)
{
    if (!self->study || self->closed)
        return;

    QsWorker *worker = qs_window_worker(self);
    const QsWorkerState state = qs_worker_get_state(worker);
    const gboolean importing = qs_window_is_importing(self);

    qs_window_set_enabled(self, "run",
                          state != QS_WORKER_BUSY &&
                              (state != QS_WORKER_DONE || waits_for_run(self->study)));
    qs_window_set_enabled(self, "stop", state == QS_WORKER_BUSY || importing);
    qs_status_view_show(self->status, worker, waits_for_run(self->study),
                        importing ? G_OBJECT(self->import_view) : NULL);
}

void qs_window_show_numbers(QsWindow *self)
{
    if (!self->numbers || gtk_stack_get_visible_child(self->pages) != GTK_WIDGET(self->numbers))
        return;

    /* A table cannot be dimmed for someone who has it read out. */
    const gboolean outdated =
        !self->study || (!qs_worker_is_current(qs_window_worker(self)) &&
                         qs_worker_get_state(qs_window_worker(self)) != QS_WORKER_BUSY);
    g_autoptr(QsFigure) figure =
        outdated ? NULL : qs_plot_view_dup_shown_figure(qs_window_plot(self));
    qs_figure_table_set_figure(self->numbers, figure);
}

static QsOffer offer_for(QsWindow *self, QsWorker *worker)
{
    const QsReport *report = qs_worker_get_report(worker);

    if (report && report->figure)
        return QS_OFFER_NOTHING;
    if (g_str_equal(self->study->key, QS_TRACES_PANEL) &&
        !qs_project_whole_trace(qs_document_get_project(self->document)))
        return QS_OFFER_TRACE;
    return !report && qs_worker_get_state(worker) == QS_WORKER_WAITING ? QS_OFFER_RUN
                                                                       : QS_OFFER_NOTHING;
}

static gboolean gives_changes(GVariant *changes)
{
    if (changes)
        g_variant_unref(g_variant_ref_sink(changes));
    return changes != NULL;
}

/* A study tells which gestures its plot takes by answering them. */
static void offer_gestures(QsWindow *self, const QsFigure *figure)
{
    const QsProject *project = qs_document_get_project(self->document);
    const QsHeatMap *map = figure ? figure->heat_map : NULL;
    const QsStudy *study = self->study;

    qs_plot_view_set_selecting(qs_window_plot(self),
                               study->select &&
                                   gives_changes(study->select(project, (QsRange){0, 1})));
    qs_plot_view_set_picking(qs_window_plot(self),
                             study->pick && map &&
                                 gives_changes(study->pick(project, map->x[0], map->y[0])));
}

static void show_result(QsWindow *self)
{
    static const char *const figure_actions[] = {"copy-figure", "zoom-in", "zoom-out", "zoom-fit"};
    QsWorker *worker = qs_window_worker(self);
    const QsReport *report = qs_worker_get_report(worker);
    const gboolean has_figure = report && report->figure;

    qs_report_view_set_report(self->report_view, report, qs_worker_is_current(worker));
    qs_report_view_set_failure(self->report_view, qs_worker_get_failure(worker));
    qs_report_view_set_offer(self->report_view, offer_for(self, worker));
    offer_gestures(self, has_figure ? report->figure : NULL);
    qs_window_show_numbers(self);
    qs_window_show_status(self);

    for (gsize i = 0; i < G_N_ELEMENTS(figure_actions); i++)
        qs_window_set_enabled(self, figure_actions[i], has_figure);
    qs_window_set_enabled(self, "export",
                          has_figure && (qs_worker_is_current(worker) ||
                                         qs_worker_get_state(worker) == QS_WORKER_BUSY));
    qs_window_set_enabled(self, "pin", has_figure || qs_plot_view_get_pinned(qs_window_plot(self)));
    qs_window_set_enabled(self, "copy-table", report && report->table->len > 0);
}

static void on_worker_changed(QsWindow *self, QsWorker *worker)
{
    if (!self->study || worker != qs_window_worker(self))
        return;

    show_result(self);
    qs_window_note_result(self);
    if (self->to_export && qs_worker_get_state(worker) != QS_WORKER_BUSY) {
        g_clear_pointer(&self->to_export, qs_project_unref);
        if (qs_worker_get_state(worker) == QS_WORKER_DONE)
            qs_window_export(self);
    }
}

QsWorker *qs_window_worker(QsWindow *self)
{
    QsWorker *worker = g_hash_table_lookup(self->workers, self->study);

    if (!worker) {
        worker = qs_worker_new(qs_study_run, waits_for_run(self->study));
        g_signal_connect_object(worker, "changed", G_CALLBACK(on_worker_changed), self,
                                G_CONNECT_SWAPPED);
        g_hash_table_insert(self->workers, (gpointer)self->study, worker);
    }
    return worker;
}

static void release_worker(gpointer worker)
{
    qs_worker_stop(worker);
    g_object_unref(worker);
}

void qs_window_drop_workers(QsWindow *self)
{
    self->study = NULL;
    g_hash_table_remove_all(self->workers);
}

static void change_study(QsWindow *self, const QsStudy *study)
{
    const QsStudy *old = g_steal_pointer(&self->study);

    /* A run that the user started goes on behind other panels. */
    if (old && !waits_for_run(old))
        qs_worker_stop(g_hash_table_lookup(self->workers, old));
    qs_plot_view_reset(qs_window_plot(self));
    qs_report_view_set_study(self->report_view, study);
    self->study = study;
}

void qs_window_request_report(QsWindow *self, gboolean dragging)
{
    const QsProject *project = qs_document_get_project(self->document);
    const QsStudy *study = qs_project_study(project);
    const gboolean arrives = study != self->study;

    if (project != self->to_export)
        g_clear_pointer(&self->to_export, qs_project_unref);
    if (arrives)
        change_study(self, study);
    ask_worker(self, dragging);
    if (!arrives)
        return;
    if (!waits_for_run(study) && qs_worker_get_state(qs_window_worker(self)) == QS_WORKER_STOPPED)
        qs_worker_run(qs_window_worker(self));
    show_result(self);
}

void qs_window_run_if_waiting(QsWindow *self)
{
    const QsWorkerState state = qs_worker_get_state(qs_window_worker(self));

    if (state != QS_WORKER_BUSY && state != QS_WORKER_DONE)
        qs_worker_run(qs_window_worker(self));
}

static gboolean apply(QsWindow *self, GVariant *changes)
{
    g_autoptr(GError) error = NULL;

    if (changes && !qs_document_apply(self->document, changes, &error))
        qs_window_toast(self, error->message, NULL, NULL);
    return changes && !error;
}

static void on_action_chosen(QsWindow *self, const QsAction *action)
{
    if (action->copy) {
        gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), action->copy);
        qs_window_toast(self, _("Copied to the clipboard"), NULL, NULL);
    }
    if ((!action->changes || apply(self, action->changes)) && action->run)
        qs_window_run_if_waiting(self);
}

static void on_zoomed(QsWindow *self)
{
    if (self->study)
        ask_worker(self, TRUE);
}

static void on_point_activated(QsWindow *self, double x, double y)
{
    g_autoptr(QsProject) before = qs_project_ref(qs_document_get_project(self->document));

    if (self->study->pick && apply(self, self->study->pick(before, x, y)) &&
        !qs_project_equal(before, qs_document_get_project(self->document)))
        qs_window_toast(self, _("That point is now the scenario"), _("_Undo"), "win.undo");
}

static void on_range_selected(QsWindow *self, double min, double max)
{
    if (self->study->select)
        apply(self,
              self->study->select(qs_document_get_project(self->document), (QsRange){min, max}));
}

void qs_window_init_results(QsWindow *self)
{
    QsPlotView *plot = qs_window_plot(self);

    self->workers = g_hash_table_new_full(NULL, NULL, NULL, release_worker);
    g_signal_connect_swapped(self->report_view, "action-chosen", G_CALLBACK(on_action_chosen),
                             self);
    g_signal_connect_swapped(plot, "x-range-changed", G_CALLBACK(on_zoomed), self);
    g_signal_connect_swapped(plot, "point-activated", G_CALLBACK(on_point_activated), self);
    g_signal_connect_swapped(plot, "range-selected", G_CALLBACK(on_range_selected), self);
}
