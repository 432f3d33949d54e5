// SPDX-License-Identifier: GPL-3.0-or-later
/* Runs a study: computes unless the last numbers still hold, then presents. */
#include "study/study.h"

#include "plot/markers.h"
#include "study/common/format.h"
#include "study/project/log.h"

#include <glib/gi18n.h>

struct QsComputed {
    QsProject *project;
    QsRange zoom;
    gpointer numbers;
    gboolean complete;
};

struct QsRun {
    QsDraftFunc on_draft;
    gpointer data;
    GMutex publishing;
};

static QsComputed *computed_new(const QsRequest *request, gpointer numbers, gboolean complete)
{
    QsComputed *computed = g_atomic_rc_box_new(QsComputed);
    *computed = (QsComputed){qs_project_ref(request->project), request->zoom, numbers, complete};
    return computed;
}

static void computed_clear(gpointer box)
{
    QsComputed *computed = box;
    g_atomic_rc_box_release_full(computed->numbers, qs_project_study(computed->project)->clear);
    qs_project_unref(computed->project);
}

QS_DEFINE_SHARED(QsComputed, qs_computed, computed_clear)

gboolean qs_study_computes_from(const QsStudy *study, const QsOption *option)
{
    return qs_study_reads_option(study, option) && !(option->flags & QS_OPTION_DISPLAY) &&
           !(study->display_keys && g_strv_contains(study->display_keys, option->key));
}

gboolean qs_report_holds_for(const QsReport *report, const QsProject *project)
{
    const QsComputed *computed = report ? report->computed : NULL;
    const QsStudy *study = qs_project_study(project);
    if (!computed || !(computed->complete || qs_project_waits_for_run(project)) ||
        qs_project_whole_trace(computed->project) != qs_project_whole_trace(project))
        return FALSE;

    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        if (qs_study_computes_from(study, option) &&
            !g_variant_equal(qs_project_value(computed->project, option->key),
                             qs_project_value(project, option->key)))
            return FALSE;
    }
    return TRUE;
}

static gboolean lends_numbers(const QsReport *previous, const QsRequest *request)
{
    if (!qs_report_holds_for(previous, request->project))
        return FALSE;
    return !(qs_project_study(request->project)->flags & QS_STUDY_ZOOM_COMPUTES) ||
           qs_range_equal(previous->computed->zoom, request->zoom);
}

void qs_report_warn_of_bursts(QsReport *report, const QsProject *project)
{
    const char *warning = qs_trace_arrival_warning(qs_project_jobs(project));
    if (!warning)
        return;

    qs_report_warn(report, "%s", warning);
    GVariant *replay =
        g_variant_new_parsed("{'panel': <'simulation'>, 'simulation.replay': <true>}");
    qs_report_add_action(report, _("Replay the Trace"), replay)->run = TRUE;
}

void qs_report_warn_of_log(QsReport *report, const QsProject *project)
{
    if (!qs_project_sizes_from_trace(project) ||
        !qs_trace_is_of_requests(qs_project_trace(project)))
        return;
    const QsRecovery *recovery = qs_project_recovery(project, NULL, NULL);
    if (!recovery)
        return;
    if (!recovery->recovered) {
        qs_report_warn(report,
                       _("These sizes are logged times, which may include queueing and then make "
                         "predictions too cautious. The Traces panel says more."));
        return;
    }
    if (qs_project_toggle(project, "recovered-sizes")) {
        qs_sentences_add_all(report->warnings, recovery->doubts);
        return;
    }
    qs_report_warn(report, _("These sizes are the logged times, which include the queue inside "
                             "each server, so predictions count that queue twice."));
    qs_report_add_action(report, _("Take the Queue Out"),
                         g_variant_new_parsed("{'recovered-sizes': <true>}"));
}

static QsReport *present(const QsRequest *request, QsComputed *computed)
{
    QsReport *report = qs_report_new();
    report->draft = !computed->complete;
    report->computed = qs_computed_ref(computed);
    const QsStudy *study = qs_project_study(request->project);
    study->present(request, computed->numbers, report);
    if (report->figure)
        qs_figure_choose_markers(report->figure);
    if (qs_project_sizes_from_trace(request->project) && !(study->flags & QS_STUDY_OWN_ARRIVALS)) {
        qs_report_warn_of_log(report, request->project);
        qs_report_warn_of_bursts(report, request->project);
    }
    g_autofree char *cluster = study->flags & (QS_STUDY_USES_CLUSTER | QS_STUDY_OF_TRACE)
                                   ? NULL
                                   : qs_format_cluster(request->project);
    if (cluster)
        qs_report_warn(report,
                       _("This panel leaves out what is set for the cluster (%s). "
                         "The Simulation panel takes that into account."),
                       cluster);
    return report;
}

gboolean qs_request_wants_drafts(const QsRequest *request)
{
    return request->run && request->run->on_draft;
}

void qs_request_publish(const QsRequest *request, gpointer numbers)
{
    g_autoptr(QsComputed) computed = computed_new(request, numbers, FALSE);
    if (!qs_request_wants_drafts(request))
        return;

    g_mutex_lock(&request->run->publishing);
    g_autoptr(QsReport) draft = present(request, computed);
    /* A cancel may have cut the presenting short. */
    if (!qs_work_cancelled(request->work, NULL))
        request->run->on_draft(draft, request->run->data);
    g_mutex_unlock(&request->run->publishing);
}

static QsComputed *compute(const QsRequest *request, GError **error)
{
    /* Here it can be cancelled, as it cannot once the study asks for the sizes. */
    const QsTrace *trace = qs_project_trace(request->project);
    if (trace && qs_trace_is_of_requests(trace) &&
        !qs_project_recovery(request->project, request->work, error))
        return NULL;
    gpointer numbers = qs_project_study(request->project)->compute(request, error);
    return numbers ? computed_new(request, numbers, TRUE) : NULL;
}

QsReport *qs_study_run(const QsProject *project, QsRange zoom, const QsReport *previous,
                       const QsWork *work, QsDraftFunc on_draft, gpointer data, GError **error)
{
    QsRun run = {.on_draft = on_draft, .data = data};
    const QsRequest request = {project, work, zoom, &run};

    g_mutex_init(&run.publishing);
    g_autoptr(QsComputed) computed = lends_numbers(previous, &request)
                                         ? qs_computed_ref(previous->computed)
                                         : compute(&request, error);
    g_mutex_clear(&run.publishing);
    if (!computed)
        return NULL;
    g_autoptr(QsReport) report = present(&request, computed);
    return qs_work_cancelled(work, error) ? NULL : g_steal_pointer(&report);
}
