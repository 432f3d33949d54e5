// SPDX-License-Identifier: GPL-3.0-or-later
/* The Simulation study in words: its finding, table and warnings. */
#include "study/common/format.h"
#include "study/common/metric.h"
#include "study/simulation/simulation.h"

#include <glib/gi18n.h>
#include <math.h>

/* A limit this close to the simulated mean is good enough to plan with. */
#define CLOSE 0.05

typedef struct {
    gsize curve, size;
} Case;

char *qs_simulation_case_label(const QsSimulationNumbers *numbers, gsize curve, gsize size)
{
    const guint servers = numbers->servers[size];
    g_autofree char *count = qs_format_count(servers);
    return g_strdup_printf(ngettext("%s on %s server", "%s on %s servers", servers),
                           numbers->curves[curve].label, count);
}

static const QsSimResult *result_of(const QsSimulationNumbers *numbers, Case one)
{
    return numbers->curves[one.curve].results[one.size];
}

static double limit_of(const QsSimulationCurve *curve)
{
    return curve->limit ? curve->limit->mean_response : NAN;
}

/* The simulated mean's relative excess over the limit; NaN unless both are finite. */
static double excess(const QsSimulationNumbers *numbers, Case one)
{
    const QsSimResult *result = result_of(numbers, one);
    const double limit = limit_of(&numbers->curves[one.curve]);
    return result && isfinite(limit) ? result->mean_response.value / limit - 1 : NAN;
}

/* The simulated case with the highest score. A later one wins a tie, and NaN never wins. */
static gboolean find_best(const QsSimulationNumbers *numbers,
                          double (*score)(const QsSimulationNumbers *numbers, Case one), Case *best)
{
    double highest = -INFINITY;
    gboolean found = FALSE;
    for (gsize i = 0; i < numbers->n_curves * numbers->n_sizes; i++) {
        const Case one = {i / numbers->n_sizes, i % numbers->n_sizes};
        const QsSimResult *result = result_of(numbers, one);
        if (result && !result->unstable && score(numbers, one) >= highest) {
            highest = score(numbers, one);
            *best = one;
            found = TRUE;
        }
    }
    return found;
}

static double score_alike(const QsSimulationNumbers *numbers, Case one)
{
    return 0;
}

static double score_unsettled(const QsSimulationNumbers *numbers, Case one)
{
    return result_of(numbers, one)->unsettled ? 0 : NAN;
}

static double score_speed(const QsSimulationNumbers *numbers, Case one)
{
    return -result_of(numbers, one)->mean_response.value;
}

static double score_distance(const QsSimulationNumbers *numbers, Case one)
{
    return fabs(excess(numbers, one));
}

static double score_size_if_far(const QsSimulationNumbers *numbers, Case one)
{
    const double distance = score_distance(numbers, one);
    return distance > CLOSE ? (double)one.size + distance / (1 + distance) : NAN;
}

static char *describe_case(const QsSimulationNumbers *numbers, Case one)
{
    const QsEstimate estimate = result_of(numbers, one)->mean_response;
    const double over = excess(numbers, one);
    g_autofree char *label = qs_simulation_case_label(numbers, one.curve, one.size);
    g_autofree char *mean = qs_format_time(estimate.value, 3);
    g_autofree char *gap = qs_format_percent(fabs(over), 2);
    g_autofree char *limit = qs_format_time(limit_of(&numbers->curves[one.curve]), 3);

    if (!numbers->complete)
        return g_strdup_printf(_("So far, %s has a mean response of %s."), label, mean);
    if (result_of(numbers, one)->unsettled)
        return g_strdup_printf(_("%s has not settled: its mean response of %s may be far too low."),
                               label, mean);
    if (isnan(over))
        return g_strdup_printf(_("%s has a mean response of %s."), label, mean);
    if (numbers->curves[one.curve].plan.scenario.arrivals == QS_ARRIVALS_RECORDED)
        return g_strdup_printf(_("With the trace’s arrivals, %s has a mean response of %s, where "
                                 "the formulas say %s."),
                               label, mean, limit);
    if (fabs(over) <= estimate.margin / estimate.value)
        return g_strdup_printf(
            _("%s has a mean response of %s, which agrees with the large-cluster limit."), label,
            mean);
    return g_strdup_printf(
        over > 0 ? _("%s has a mean response of %s, which is %s above the large-cluster limit.")
                 : _("%s has a mean response of %s, which is %s below the large-cluster limit."),
        label, mean, gap);
}

static char *describe_convergence(const QsSimulationNumbers *numbers)
{
    Case far;
    const gsize first_close = find_best(numbers, score_size_if_far, &far) ? far.size + 1 : 0;
    if (first_close == numbers->n_sizes)
        return describe_case(numbers, far);
    const guint servers = numbers->servers[first_close];
    g_autofree char *count = qs_format_count(servers);
    g_autofree char *close = qs_format_percent(CLOSE, 1);
    return g_strdup_printf(
        ngettext("From %s server on, the simulated mean is within %s of the large-cluster limit.",
                 "From %s servers on, the simulated mean is within %s of the large-cluster limit.",
                 servers),
        count, close);
}

static char *find(const QsSimulationNumbers *numbers)
{
    Case one;
    if (!find_best(numbers, score_alike, &one)) {
        if (!numbers->complete)
            return g_strdup(
                _("No job has been counted yet, because the runs have not finished warming up."));
        return g_strdup(numbers->curves[0].results[0]
                            ? _("With this overhead, late binding is unstable at this load.")
                            : _("Nothing could be simulated."));
    }
    if (!numbers->complete || find_best(numbers, score_unsettled, &one))
        return describe_case(numbers, one);
    if (numbers->n_sizes == 1 && numbers->n_loads == 1)
        find_best(numbers, score_speed, &one);
    else if (find_best(numbers, score_distance, &one) && numbers->against_servers)
        return describe_convergence(numbers);
    return describe_case(numbers, one);
}

static char *name_row(const QsSimulationNumbers *numbers, Case one)
{
    const QsSimResult *result = result_of(numbers, one);
    g_autofree char *label = qs_simulation_case_label(numbers, one.curve, one.size);
    if (!result->complete)
        return g_strdup_printf(_("%s (unfinished)"), label);
    if (result->unsettled)
        return g_strdup_printf(_("%s (not settled)"), label);
    return g_steal_pointer(&label);
}

static void add_table(const QsSimulationNumbers *numbers, QsReport *report)
{
    static const QsMetric quantiles[] = {QS_METRIC_P99, QS_METRIC_P999};
    gboolean corrected = FALSE, migrates = FALSE;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        corrected |= !isnan(numbers->curves[c].correction);
        migrates |= numbers->curves[c].policy->migration != QS_MIGRATION_NONE;
    }
    const gsize n_quantiles = numbers->against_servers ? 0 : G_N_ELEMENTS(quantiles);

    qs_report_add_row(report, "");
    qs_report_add_cells(report, _("Mean"), _("Limit"), _("Difference"), NULL);
    if (corrected)
        qs_report_add_cell(report, _("Corrected limit"));
    for (gsize q = 0; q < n_quantiles; q++)
        qs_report_add_cell(report, _(qs_metrics[quantiles[q]].label));
    if (migrates)
        qs_report_add_cell(report, _("Probe rate"));

    for (gsize i = 0; i < numbers->n_curves * numbers->n_sizes; i++) {
        const Case one = {i / numbers->n_sizes, i % numbers->n_sizes};
        const QsSimulationCurve *curve = &numbers->curves[one.curve];
        const QsSimResult *result = result_of(numbers, one);
        if (!result)
            continue;
        g_autofree char *name = name_row(numbers, one);
        const double typical = result->mean_response.value;
        qs_report_add_row(report, name);
        qs_report_take_cell(report, qs_format_estimate(result->mean_response));
        qs_report_take_cell(report, qs_format_time_like(limit_of(curve), typical, 4));
        qs_report_take_cell(report, qs_format_change(excess(numbers, one)));
        const double correction = curve->correction / numbers->servers[one.size];
        if (corrected)
            qs_report_take_cell(report,
                                qs_format_time_like(limit_of(curve) + correction, typical, 4));
        for (gsize q = 0; q < n_quantiles; q++) {
            const QsEstimate time =
                qs_sim_result_inverse_ccdf(result, qs_metric_probability(quantiles[q]));
            qs_report_take_cell(report, qs_format_time_like(time.value, typical, 3));
        }
        if (migrates)
            qs_report_take_cell(report, qs_format_number(result->probe_rate, 3));
    }
}

static char *describe_method(const QsSimulationNumbers *numbers)
{
    double fewest = INFINITY, most = 0, limit_error = NAN;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        const QsSimulationCurve *curve = &numbers->curves[c];
        if (curve->limit)
            limit_error = fmax(limit_error, curve->limit->error_estimate);
        for (gsize s = 0; s < numbers->n_sizes && curve->results[s]; s++) {
            if (!curve->results[s]->unstable) {
                fewest = fmin(fewest, (double)curve->results[s]->jobs);
                most = fmax(most, (double)curve->results[s]->jobs);
            }
        }
    }
    if (most == 0)
        return NULL;
    const QsSimPlan *plan = &numbers->curves[0].plan;
    g_autofree char *low = qs_format_count(fewest), *high = qs_format_count(most);
    g_autofree char *jobs =
        fewest == most ? g_strdup(high) : g_strdup_printf(_("%s to %s"), low, high);
    g_autofree char *warm_up = qs_format_percent(plan->warm_up, 2);
    g_autofree char *error = qs_format_number(fmax(limit_error, 1e-15), 1);
    g_autofree char *method = g_strdup_printf(
        ngettext(
            "Method: simulation, in %u run of %s jobs with a warm-up of %s.",
            "Method: simulation, in %u runs of %s jobs with a warm-up of %s. Intervals are 95%%.",
            plan->runs),
        plan->runs, jobs, warm_up);
    g_autofree char *accuracy =
        g_strdup_printf(_("Estimated relative error of the limit: %s."), error);
    return g_strjoin(" ", method, isnan(limit_error) ? NULL : accuracy, NULL);
}

static void warn_of_arrivals(const QsProject *project, gboolean replayed, QsReport *report)
{
    const QsTrace *trace = qs_project_trace(project);
    if (trace && !replayed)
        qs_report_warn_of_bursts(report, project);
    else if (trace && qs_trace_arrival_warning(trace))
        qs_report_warn(
            report,
            _("The limit assumes Poisson arrivals, unlike these, so trust the simulation."));
}

void qs_simulation_present(const QsRequest *request, gconstpointer data, QsReport *report)
{
    const QsSimulationNumbers *numbers = data;
    report->finding = find(numbers);
    report->method = describe_method(numbers);
    report->figure = qs_simulation_figure(request, numbers);
    add_table(numbers, report);

    warn_of_arrivals(request->project,
                     numbers->curves[0].plan.scenario.arrivals == QS_ARRIVALS_RECORDED, report);
    for (gsize c = 0; c < numbers->n_curves; c++) {
        const QsSimulationCurve *curve = &numbers->curves[c];
        for (gsize s = 0; s < numbers->n_sizes && curve->results[s]; s++)
            qs_sentences_add_all(report->warnings, curve->results[s]->warnings);
        if (curve->limit)
            qs_sentences_add_all(report->warnings, curve->limit->warnings);
    }
    qs_sentences_add_all(report->warnings, numbers->warnings);
}
