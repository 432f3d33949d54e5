// SPDX-License-Identifier: GPL-3.0-or-later
/* The Simulation study in words: its labels, table and warnings. */
#include "study/common/format.h"
#include "study/common/metric.h"
#include "study/project/log.h"
#include "study/simulation/simulation.h"

#include <glib/gi18n.h>
#include <math.h>

#define SUGGESTED_LOAD 0.8

char *qs_simulation_on_servers(const char *label, guint servers)
{
    g_autofree char *count = qs_format_count(servers);
    return g_strdup_printf(ngettext("%s on %s server", "%s on %s servers", servers), label, count);
}

char *qs_simulation_step_label(const QsSimulationNumbers *numbers, gsize step)
{
    const QsScenario scenario = qs_simulation_scenario(numbers, (QsSimulationCase){0, step});
    g_autofree char *count = qs_format_count(numbers->steps[step]);
    g_autofree char *time = qs_format_time(scenario.refresh, 3);
    /* Translators: these four follow “with”. */
    if (numbers->plot == QS_PLOT_BY_BALANCERS)
        return g_strdup_printf(ngettext("%s balancer", "%s balancers", scenario.balancers), count);
    if (numbers->plot == QS_PLOT_BY_WORKERS)
        return g_strdup_printf(ngettext("%s worker", "%s workers", scenario.workers), count);
    return scenario.refresh > 0 ? g_strdup_printf(_("counts refreshed every %s"), time)
                                : g_strdup(_("up-to-date counts"));
}

char *qs_simulation_case_label(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const char *label = numbers->curves[one.curve].label;
    if (qs_simulation_steps_are_servers(numbers))
        return qs_simulation_on_servers(label, (guint)numbers->steps[one.step]);
    g_autofree char *step = qs_simulation_step_label(numbers, one.step);
    return g_strdup_printf(_("%s with %s"), label, step);
}

/* Takes the text. */
static char *qualify(char *text, const QsSimResult *result)
{
    g_autofree char *label = text;
    if (!result->complete)
        return g_strdup_printf(_("%s (unfinished)"), label);
    if (result->unstable)
        return g_strdup_printf(_("%s (unstable)"), label);
    if (!qs_sim_result_is_settled(result))
        return g_strdup_printf(_("%s (not settled)"), label);
    return g_steal_pointer(&label);
}

/* The columns that only some tables need. */
typedef struct {
    gboolean load, formula, exact, corrected, quantiles, uses, probes;
} Columns;

static const QsMetric quantiles[] = {QS_METRIC_P99, QS_METRIC_P999};

static Columns choose_columns(const QsSimulationNumbers *numbers)
{
    Columns has = {.load = numbers->curves[0].plan.scenario.traffic > 0,
                   .quantiles = numbers->plot != QS_PLOT_BY_SERVERS,
                   .uses = numbers->plot >= QS_PLOT_UTILISATIONS};
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        const QsSimulationCurve *curve = &numbers->curves[one.curve];
        has.formula |= curve->formulas[one.step] && numbers->plot != QS_PLOT_BY_BALANCERS &&
                       numbers->plot != QS_PLOT_BY_REFRESH && !has.uses;
        has.exact |= curve->formulas[one.step] && curve->policy->exact;
        has.corrected |= !isnan(curve->correction);
        has.probes |= curve->policy->migration != QS_MIGRATION_NONE;
    }
    return has;
}

static void add_headings(Columns has, QsReport *report)
{
    qs_report_add_row(report, "");
    qs_report_add_cell(report, _("Mean"));
    if (has.load)
        qs_report_add_cell(report, _("Load"));
    if (has.formula)
        qs_report_add_cells(report, has.exact ? _("Formula") : _("Limit"), _("Difference"), NULL);
    if (has.corrected)
        qs_report_add_cell(report, _("Corrected limit"));
    for (gsize q = 0; has.quantiles && q < G_N_ELEMENTS(quantiles); q++)
        qs_report_add_cell(report, _(qs_metrics[quantiles[q]].label));
    if (has.uses)
        qs_report_add_cells(report, _("Least busy"), _("Busiest"), NULL);
    if (has.probes)
        qs_report_add_cell(report, _("Probe rate"));
}

static void add_utilisations(const QsSimResult *result, guint servers, QsReport *report)
{
    double least = NAN, most = NAN;
    for (guint server = 0; result->utilisations && server < servers; server++) {
        least = fmin(least, result->utilisations[server].value);
        most = fmax(most, result->utilisations[server].value);
    }
    qs_report_take_cell(report, qs_format_percent(least, 3));
    qs_report_take_cell(report, qs_format_percent(most, 3));
}

static void add_row(const QsSimulationNumbers *numbers, QsSimulationCase one, Columns has,
                    QsReport *report)
{
    const QsSimResult *result = qs_simulation_result(numbers, one);
    const guint servers = qs_simulation_scenario(numbers, one).servers;
    const double typical = result->mean_response.value;
    const double formula = qs_simulation_formula(numbers, one);
    g_autofree char *name = qualify(qs_simulation_case_label(numbers, one), result);

    qs_report_add_row(report, name);
    qs_report_take_cell(report, qs_format_estimate(result->mean_response));
    if (has.load)
        qs_report_take_cell(report, qs_format_number(result->load, 3));
    if (has.formula) {
        qs_report_take_cell(report, qs_format_time_like(formula, typical, 4));
        qs_report_take_cell(report, qs_format_change(qs_simulation_excess(numbers, one)));
    }
    if (has.corrected)
        qs_report_take_cell(
            report, qs_format_time_like(
                        qs_simulation_corrected(&numbers->curves[one.curve], servers), typical, 4));
    for (gsize q = 0; has.quantiles && q < G_N_ELEMENTS(quantiles); q++) {
        const QsEstimate time =
            qs_sim_result_inverse_ccdf(result, qs_metric_probability(quantiles[q]));
        qs_report_take_cell(report, qs_format_time_like(time.value, typical, 3));
    }
    if (has.uses)
        add_utilisations(result, servers, report);
    if (has.probes)
        qs_report_take_cell(report, qs_format_number(result->probe_rate, 3));
}

static void tabulate_cases(const QsSimulationNumbers *numbers, Columns has, QsReport *report)
{
    add_headings(has, report);
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++)
        if (qs_simulation_result(numbers, qs_simulation_case(numbers, i)))
            add_row(numbers, qs_simulation_case(numbers, i), has, report);
}

/* A row for each step, and a column for each curve. */
static void tabulate_means(const QsSimulationNumbers *numbers, QsReport *report)
{
    qs_report_add_row(report, qs_simulation_step_title(numbers));
    for (gsize c = 0; c < numbers->n_curves; c++)
        qs_report_add_cell(report, numbers->curves[c].label);
    for (QsSimulationCase one = {0}; one.step < numbers->n_steps; one.step++) {
        g_autofree char *step =
            numbers->plot == QS_PLOT_BY_REFRESH
                ? qs_format_time(
                      qs_simulation_scenario(numbers, (QsSimulationCase){0, one.step}).refresh, 3)
                : qs_format_count(numbers->steps[one.step]);
        qs_report_add_row(report, step);
        for (one.curve = 0; one.curve < numbers->n_curves; one.curve++) {
            const QsSimResult *result = qs_simulation_result(numbers, one);
            qs_report_take_cell(report,
                                !result ? qs_format_number(NAN, 1)
                                : result->unstable
                                    ? g_strdup(_("unstable"))
                                    : qualify(qs_format_estimate(result->mean_response), result));
        }
    }
}

static void describe_method(const QsSimulationNumbers *numbers, Columns has, QsReport *report)
{
    double fewest = INFINITY, most = 0, limit_error = NAN;
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        const QsSolution *formula = numbers->curves[one.curve].formulas[one.step];
        const QsSimResult *result = qs_simulation_result(numbers, one);
        if (formula && has.formula)
            limit_error = fmax(limit_error, formula->error_estimate);
        if (result && !result->unstable) {
            fewest = fmin(fewest, (double)result->jobs);
            most = fmax(most, (double)result->jobs);
        }
    }
    if (most == 0)
        return;
    const QsSimPlan *plan = &numbers->curves[0].plan;
    g_autofree char *low = qs_format_count(fewest), *high = qs_format_count(most);
    g_autofree char *jobs =
        fewest == most ? g_strdup(high) : g_strdup_printf(_("%s to %s"), low, high);
    g_autofree char *warm_up = qs_format_percent(plan->warm_up, 2);
    g_autofree char *error = qs_format_error(limit_error);
    report->method = g_strdup_printf(
        ngettext("Method: simulation, in %u run of %s jobs with a warm-up of %s.",
                 "Method: simulation, in %u runs of %s jobs with a warm-up of %s.", plan->runs),
        plan->runs, jobs, warm_up);
    g_autofree char *of_limit =
        g_strdup_printf(_("Estimated relative error of the limit: %s."), error);
    /* xgettext:no-c-format */
    const char *of_runs =
        plan->runs > 1 ? _("Intervals are 95%.") : _("One run gives no interval.");
    report->accuracy = g_strjoin(" ", of_runs, isnan(limit_error) ? NULL : of_limit, NULL);
}

static void warn_of_case(const QsSimulationNumbers *numbers, QsSimulationCase one, Columns has,
                         QsReport *report)
{
    const QsSimResult *result = qs_simulation_result(numbers, one);
    const QsScenario scenario = qs_simulation_scenario(numbers, one);
    if (!result->unstable) {
        qs_sentences_add_all(report->warnings, result->warnings);
        if (has.quantiles)
            qs_sentences_take(report->warnings, qs_simulation_percentile_doubt(result));
    } else if (!g_str_equal(result->warnings->pdata[0], report->finding)) {
        g_autofree char *label = qs_simulation_case_label(numbers, one);
        const char *cause = result->warnings->pdata[0];
        if (result->load >= 1) /* whatever the policy */
            qs_sentences_add(report->warnings, cause);
        else
            qs_report_warn(report, "%s: %s", label, cause);
    }
    if (!result->unstable && !result->utilisations && numbers->plot >= QS_PLOT_UTILISATIONS)
        qs_report_warn(report,
                       _("Single servers are not shown for more than %d of them, nor their "
                         "utilisation under redundancy or a replay in plain turns."),
                       QS_MAX_LISTED_SERVERS);
    if (numbers->n_steps == 1 && numbers->n_loads == 1)
        qs_sentences_take(report->warnings, qs_format_stretch(&scenario));
    else if (scenario.arrivals == QS_ARRIVALS_RECORDED && scenario.traffic == 0)
        qs_report_warn(report,
                       _("The trace’s gaps are stretched or squeezed to reach the load, and "
                         "its bursts with them."));
}

static void offer_enough_servers(const QsSimulationNumbers *numbers, QsReport *report)
{
    const QsSimulationCase last = {0, numbers->n_steps - 1};
    const QsScenario scenario = qs_simulation_scenario(numbers, last);
    const double load = qs_scenario_load(&scenario);
    const double servers = ceil(scenario.servers * load / SUGGESTED_LOAD);
    if (load < 1 || scenario.speeds || servers > QS_MAX_SIMULATED_SERVERS ||
        numbers->plot == QS_PLOT_BY_SERVERS)
        return;
    g_autofree char *count = qs_format_count(servers);
    g_autofree char *label = g_strdup_printf(_("Try %s Servers"), count);
    qs_report_add_action(report, label,
                         g_variant_new_parsed("{'simulation.servers': <[%d]>}", servers))
        ->run = TRUE;
}

void qs_simulation_present(const QsRequest *request, gconstpointer data, QsReport *report)
{
    const QsSimulationNumbers *numbers = data;
    const QsTrace *trace = qs_project_jobs(request->project);
    qs_report_warn_of_log(report, request->project);
    report->kept = numbers->kept ? qs_kept_result_ref(numbers->kept) : NULL;
    report->finding = qs_simulation_finding(numbers);
    Columns has = choose_columns(numbers);
    describe_method(numbers, has, report);
    report->figure = qs_simulation_figure(request, numbers);
    if (qs_study_takes_option(request->project, qs_project_find_option("simulation.table")) &&
        qs_project_chose(request->project, "simulation.table", "means")) {
        tabulate_means(numbers, report);
        has.quantiles = FALSE;
    } else {
        tabulate_cases(numbers, has, report);
    }

    if (trace && numbers->curves[0].plan.scenario.arrivals != QS_ARRIVALS_RECORDED)
        qs_report_warn_of_bursts(report, request->project);
    else if (trace && has.formula && qs_trace_arrival_warning(trace))
        qs_report_warn(
            report,
            _("The limit assumes Poisson arrivals, unlike these, so trust the simulation."));
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        const QsSolution *formula = numbers->curves[one.curve].formulas[one.step];
        if (qs_simulation_result(numbers, one))
            warn_of_case(numbers, one, has, report);
        if (formula && has.formula)
            qs_sentences_add_all(report->warnings, formula->warnings);
    }
    qs_sentences_add_all(report->warnings, numbers->warnings);
    offer_enough_servers(numbers, report);
}
