// SPDX-License-Identifier: GPL-3.0-or-later
/* The finding and the table for a trace's job sizes and their fit. */
#include "study/traces/traces.h"

#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

/* The finding speaks of the longest 1% only where that is a few jobs. */
#define MANY_JOBS 200
#define POOR_PREDICTION 0.1

typedef enum {
    MEAN,
    MEDIAN,
    P99,
    SCV,
    FIRST_RESPONSE,
    COLUMNS = FIRST_RESPONSE + QS_FIT_CHECK_POLICIES,
} Column;

static void describe_law(const QsSize *size, double *values)
{
    values[MEAN] = qs_size_mean(size);
    values[MEDIAN] = qs_size_inverse_survival(size, 0.5);
    values[P99] = qs_size_inverse_survival(size, 0.01);
    values[SCV] = qs_size_scv(size);
    for (Column column = FIRST_RESPONSE; column < COLUMNS; column++)
        values[column] = NAN;
}

static void add_headings(const QsProject *project, gboolean with_fit, QsReport *report)
{
    qs_report_add_row(report, "");
    qs_report_add_cells(report, _("Mean"), _("p50"), _("p99"), _("SCV"), NULL);
    if (!with_fit)
        return;
    for (gsize i = 0; i < QS_FIT_CHECK_POLICIES; i++) {
        g_autofree char *policy = qs_policy_name(qs_policy_find(qs_fit_check_policies[i]),
                                                 qs_project_scenario(project).d);
        qs_report_take_cell(report, g_strdup_printf(_("%s response"), policy));
    }
}

static void add_values(QsReport *report, const char *name, const double *values, Column columns)
{
    qs_report_add_row(report, name);
    for (Column column = 0; column < columns; column++)
        qs_report_take_cell(report, column == SCV ? qs_format_number(values[column], 3)
                                                  : qs_format_time(values[column], 4));
}

static char *format_difference(double fitted, double own)
{
    const double difference = fitted / own - 1;
    if (!isfinite(difference))
        return qs_format_number(NAN, 1);
    /* Less than this is within the solvers' own error. */
    return qs_format_change(fabs(difference) < 1e-4 ? 0 : difference);
}

/* NULL unless the sizes on show are recovered ones. */
static const QsRecovery *recovery_in_use(const QsProject *project)
{
    const QsRecovery *recovery = qs_project_recovery_if_ready(project);
    return recovery && recovery->recovered && qs_project_toggle(project, "recovered-sizes")
               ? recovery
               : NULL;
}

static void add_table(const QsProject *project, const QsTraceNumbers *numbers, QsReport *report)
{
    double own[COLUMNS], fitted[COLUMNS];
    const QsRecovery *recovery = recovery_in_use(project);
    const char *name = recovery ? _("Queue taken out") : _("Trace");
    add_headings(project, numbers->fit != NULL, report);
    if (recovery) {
        describe_law(qs_trace_size(recovery->logged), own);
        add_values(report, _("As logged"), own, numbers->fit ? COLUMNS : FIRST_RESPONSE);
    }
    describe_law(qs_trace_size(qs_project_jobs(project)), own);
    if (!numbers->fit) {
        add_values(report, name, own, FIRST_RESPONSE);
        return;
    }

    describe_law(numbers->fit->size, fitted);
    for (gsize i = 0; numbers->checked && i < QS_FIT_CHECK_POLICIES; i++) {
        own[FIRST_RESPONSE + i] = numbers->check.predictions[i].own;
        fitted[FIRST_RESPONSE + i] = numbers->check.predictions[i].fitted;
    }
    add_values(report, name, own, COLUMNS);
    add_values(report, _("Fit"), fitted, COLUMNS);
    qs_report_add_row(report, _("Difference"));
    for (Column column = 0; column < COLUMNS; column++)
        qs_report_take_cell(report, format_difference(fitted[column], own[column]));
}

static char *cluster_finding(const QsRecovery *recovery)
{
    g_autofree char *cluster = qs_recovery_summary(recovery);
    g_autofree char *rule = qs_recovery_describe(recovery, QS_FOUND_POLICY);
    g_autofree char *own = qs_format_time(qs_trace_summary(recovery->jobs)->mean, 3);
    g_autofree char *logged = qs_format_time(qs_trace_summary(recovery->logged)->mean, 3);
    /* Translators: as in “12 servers, 1 worker each”, “round robin” and two times. */
    return g_strdup_printf(_("The log shows %s, and %s. Without the queue a job takes %s on "
                             "average, against %s as logged."),
                           cluster, rule, own, logged);
}

static char *sizes_finding(const QsProject *project)
{
    if (recovery_in_use(project))
        return cluster_finding(recovery_in_use(project));
    const QsTrace *trace = qs_project_jobs(project);
    const QsTraceSummary *summary = qs_trace_summary(trace);
    const gsize n_jobs = qs_trace_n_jobs(trace);
    g_autofree char *jobs = qs_format_count((double)n_jobs);
    g_autofree char *longest = qs_format_time(summary->max, 3);
    if (n_jobs == 1)
        return g_strdup_printf(_("The only job takes %s."), longest);
    if (summary->min == summary->max)
        return g_strdup_printf(_("Each of the %s jobs takes %s."), jobs, longest);

    const QsSize *size = qs_trace_size(trace);
    g_autofree char *median = qs_format_time(qs_size_inverse_survival(size, 0.5), 3);
    if (n_jobs < MANY_JOBS)
        return g_strdup_printf(_("Half of the %s jobs take %s or less, and the longest takes %s."),
                               jobs, median, longest);
    g_autofree char *work = qs_format_percent(qs_work_share(size, 0.01), 2);
    return g_strdup_printf(
        _("Half of the %s jobs take %s or less, and the longest 1%% bring %s of the work."), jobs,
        median, work);
}

static char *fit_finding(const QsProject *project, const QsTraceNumbers *numbers)
{
    if (!numbers->fit)
        return g_strdup(numbers->complete ? _("There is no fit to compare with the trace.")
                                          : _("Fitting the job sizes…"));
    g_autofree char *ks = qs_format_bound(numbers->fit->ks);
    if (!numbers->checked)
        return g_strdup_printf(_("The fit’s share of jobs below any size is within %s of the "
                                 "trace’s."),
                               ks);
    g_autofree char *load = qs_format_load(qs_project_number(project, "load"));
    g_autofree char *widest = qs_format_bound(numbers->check.widest);
    return g_strdup_printf(_("At load %s, the fit predicts both policies’ mean response to within "
                             "%s of what the trace’s own sizes give."),
                           load, widest);
}

static void describe_method(const QsTraceNumbers *numbers, QsReport *report)
{
    const QsFit *fit = numbers->fit;
    g_autofree char *likelihood = qs_format_number(fit->log_likelihood, 7);
    g_autofree char *ks = qs_format_number(fit->ks, 3);
    report->method =
        g_strdup_printf(fit->method == QS_FIT_EM
                            ? _("Fit: a mixture of Erlangs, by maximum likelihood. "
                                "Log-likelihood: %s. KS distance: %s.")
                            : _("Fit: by matching moments. Log-likelihood: %s. KS distance: %s."),
                        likelihood, ks);
    if (!numbers->checked)
        return;
    g_autofree char *error = qs_format_error(numbers->check.error_estimate);
    report->accuracy =
        g_strdup_printf(_("The mean responses are for very many servers of one worker each. Their "
                          "estimated relative error: %s."),
                        error);
}

void qs_present_trace_sizes(const QsRequest *request, QsTraceView view,
                            const QsTraceNumbers *numbers, QsReport *report)
{
    const QsProject *project = request->project;
    const QsTrace *trace = qs_project_jobs(project);
    const gboolean compares = view == QS_TRACE_VIEW_QQ;
    if (!compares || numbers->fit || !numbers->complete)
        report->figure = qs_plot_trace_sizes(trace, view, numbers->fit, request->zoom);
    report->finding = compares ? fit_finding(project, numbers) : sizes_finding(project);
    add_table(project, numbers, report);
    qs_sentences_add_all(report->warnings, numbers->warnings);
    if (!numbers->fit)
        return;

    describe_method(numbers, report);
    qs_sentences_add_all(report->warnings, numbers->fit->warnings);
    if (numbers->checked && numbers->check.widest > POOR_PREDICTION) {
        g_autofree char *widest = qs_format_bound(numbers->check.widest);
        qs_report_warn(report,
                       _("At this load the fit misjudges the mean response by up to %s; the "
                         "trace’s own sizes are the safer choice."),
                       widest);
    }
}
