// SPDX-License-Identifier: GPL-3.0-or-later
/* The finding and the table for a trace's arrivals. */
#include "study/traces/traces.h"

#include "study/common/format.h"
#include "trace/burstiness.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsRateUnit rate_units[] = {
    {1, N_("jobs/s")},
    {60, N_("jobs/min")},
    {3600, N_("jobs/h")},
    {86400, N_("jobs/day")},
};

const QsRateUnit *qs_rate_unit(double per_second)
{
    gsize index = 0;
    while (index + 1 < G_N_ELEMENTS(rate_units) && per_second * rate_units[index].seconds < 1)
        index++;
    return &rate_units[index];
}

char *qs_format_rate(double per_second)
{
    const QsRateUnit *unit = qs_rate_unit(per_second);
    g_autofree char *number = qs_format_number(per_second * unit->seconds, 3);
    return isnan(per_second) ? g_steal_pointer(&number)
                             : g_strdup_printf("%s %s", number, _(unit->label));
}

static const char *pattern_name(QsArrivalPattern pattern)
{
    static const char *const names[] = {
        [QS_PATTERN_UNKNOWN] = N_("Cannot tell"),
        [QS_PATTERN_POISSON] = N_("Near Poisson"),
        [QS_PATTERN_BURSTY] = N_("Bursty"),
        [QS_PATTERN_REGULAR] = N_("Regular"),
    };
    return _(names[pattern]);
}

static void add_row(QsReport *report, const char *name, const QsTrace *trace)
{
    const QsTraceSummary *summary = qs_trace_summary(trace);
    const double rate = qs_mean_arrival_rate(trace);
    qs_report_add_row(report, name);
    qs_report_take_cell(report, qs_format_count((double)qs_trace_n_jobs(trace)));
    qs_report_take_cell(report, qs_format_time(summary->span, 4));
    qs_report_take_cell(report, qs_format_rate(rate));
    qs_report_take_cell(report, qs_format_number(rate * summary->mean, 3));
    qs_report_add_cell(report, pattern_name(qs_trace_burstiness(trace)->pattern));
}

static void add_table(const QsProject *project, QsReport *report)
{
    const QsTrace *whole = qs_project_whole_trace(project), *kept = qs_project_trace(project);
    qs_report_add_row(report, "");
    qs_report_add_cells(report, _("Jobs"), _("Time span"), _("Mean rate"), _("Servers kept busy"),
                        _("Arrivals"), NULL);
    add_row(report, _("Whole trace"), whole);
    if (kept != whole)
        add_row(report, _("In use"), kept);
}

char *qs_burstiness_finding(const QsBurstiness *burstiness)
{
    if (burstiness->pattern == QS_PATTERN_UNKNOWN)
        return g_strdup(_("There are too few jobs, or their timestamps are too coarse, to tell "
                          "whether they arrive in bursts."));
    if (burstiness->pattern == QS_PATTERN_POISSON)
        return g_strdup(_("At no time scale are these arrivals clearly far from Poisson, which is "
                          "what the formulas assume."));

    const QsDispersion *scale = &burstiness->scales[burstiness->telling];
    g_autofree char *window = qs_format_time(scale->window, 2);
    if (burstiness->pattern == QS_PATTERN_REGULAR) {
        g_autofree char *share = qs_format_percent(scale->index, 2);
        return g_strdup_printf(_("Arrivals are regular: in windows of %s, their number has only %s "
                                 "of the variance of Poisson arrivals."),
                               window, share);
    }
    g_autofree char *index = qs_format_number(scale->index, 2);
    return g_strdup_printf(_("Arrivals are bursty: in windows of %s, their number has %s times the "
                             "variance of Poisson arrivals."),
                           window, index);
}

static char *time_finding(const QsProject *project)
{
    const QsTrace *whole = qs_project_whole_trace(project), *kept = qs_project_trace(project);
    if (qs_trace_summary(whole)->span == 0)
        return g_strdup(_("Every job has the same arrival time, so there is nothing to draw."));

    g_autofree char *jobs = qs_format_count((double)qs_trace_n_jobs(whole));
    if (kept != whole) {
        g_autofree char *share = qs_format_count((double)qs_trace_n_jobs(kept));
        return g_strdup_printf(_("The shaded stretch, which every panel now uses, holds %s of the "
                                 "%s jobs."),
                               share, jobs);
    }
    g_autofree char *span = qs_format_time(qs_trace_summary(whole)->span, 3);
    g_autofree char *rate = qs_format_rate(qs_mean_arrival_rate(whole));
    return g_strdup_printf(_("%s jobs arrive over %s, at %s on average; drag across the plot to "
                             "use only a part."),
                           jobs, span, rate);
}

void qs_present_trace_arrivals(const QsRequest *request, QsTraceView view, QsReport *report)
{
    const QsProject *project = request->project;
    report->figure = qs_plot_trace_arrivals(project, view, request->zoom);
    add_table(project, report);
    if (view != QS_TRACE_VIEW_BURSTINESS) {
        report->finding = time_finding(project);
        return;
    }

    const QsBurstiness *burstiness = qs_trace_burstiness(qs_project_jobs(project));
    report->finding = qs_burstiness_finding(burstiness);
    if (burstiness->n_scales > 0 && burstiness->scales[0].window < 1.5 * burstiness->resolution) {
        g_autofree char *step = qs_format_time(burstiness->resolution, 2);
        qs_report_warn(report,
                       _("The timestamps come in steps of %s, so shorter bursts cannot be "
                         "seen."),
                       step);
    }
}
