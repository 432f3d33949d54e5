// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/format.h"
#include "study/routing/routing.h"

#include <glib/gi18n.h>
#include <math.h>

#define NEGLIGIBLE_GAIN 5e-5
#define MAX_SHARES_IN_A_CELL 4

char *qs_routing_format_share(const QsRouting *routing, double share)
{
    const int nines = MAX(qs_leading_nines(routing->scenario.load), qs_leading_nines(share) - 1);
    return qs_format_percent(share, MAX(3, 2 + nines));
}

static char *formula_finding(const QsRoutingQuestion *question, const QsRoutingAnalysis *analysis)
{
    const QsRouting *routing = &question->routing;
    const QsSplit *optimal = &analysis->splits[QS_SPLIT_OPTIMAL];
    const double least = qs_routing_cost_of(optimal->cost, routing->objective);
    const double gain = analysis->splits[QS_SPLIT_PROPORTIONAL].gain;
    const gboolean wait = routing->objective == QS_OBJECTIVE_WAIT;
    g_autofree char *time = qs_format_time(least, 3);
    g_autofree char *saved = qs_format_percent(gain, 2);
    g_autofree char *share = qs_routing_format_share(routing, optimal->probabilities[0]);

    if (isinf(least))
        return g_strdup(_("The mean wait is infinite, however the jobs are split."));
    if (gain < NEGLIGIBLE_GAIN)
        return g_strdup_printf(
            wait ? _("With Poisson arrivals, a split by speed is as good as any: the mean wait is "
                     "%s.")
                 : _("With Poisson arrivals, a split by speed is as good as any: the mean response "
                     "time is %s."),
            time);
    if (routing->scenario.servers == 2)
        return g_strdup_printf(
            wait ? _("With Poisson arrivals, send %s of the jobs to server 1: the mean wait is %s, "
                     "%s less than with a split by speed.")
                 : _("With Poisson arrivals, send %s of the jobs to server 1: the mean response "
                     "time is %s, %s less than with a split by speed."),
            share, time, saved);
    return g_strdup_printf(
        wait
            ? _("With Poisson arrivals, the best split has a mean wait of %s, %s less than a split "
                "by speed.")
            : _("With Poisson arrivals, the best split has a mean response time of %s, %s less "
                "than a split by speed."),
        time, saved);
}

static char *simulation_finding(const QsRoutingQuestion *question,
                                const QsRoutingAnalysis *analysis)
{
    const QsRouting *routing = &question->routing;
    const QsRoutingSimulation *simulation = analysis->simulation;
    const gboolean wait = routing->objective == QS_OBJECTIVE_WAIT;
    const double best = qs_simulated_objective(&simulation->best, routing->objective).value;
    g_autofree char *time = qs_format_time(best, 3);
    g_autofree char *share = qs_routing_format_share(routing, simulation->best.probabilities[0]);
    g_autofree char *formula_share =
        qs_routing_format_share(routing, simulation->formula.probabilities[0]);

    if (routing->scenario.servers > 2) {
        g_autofree char *predicted = qs_format_time(
            qs_routing_cost_of(analysis->splits[QS_SPLIT_OPTIMAL].cost, routing->objective), 3);
        return g_strdup_printf(
            wait
                ? _("With these arrivals the formula’s split has a mean wait of %s, where Poisson "
                    "arrivals would give %s.")
                : _("With these arrivals the formula’s split has a mean response time of %s, where "
                    "Poisson arrivals would give %s."),
            time, predicted);
    }
    if (simulation->loss.value <= simulation->loss.margin)
        return g_strdup_printf(
            wait ? _("With these arrivals the mean wait is %s, and trusting the formula’s %s for "
                     "server 1 loses nothing measurable.")
                 : _("With these arrivals the mean response time is %s, and trusting the formula’s "
                     "%s for server 1 loses nothing measurable."),
            time, formula_share);

    g_autofree char *loss = simulation->loss.value < best
                                ? qs_format_percent(simulation->loss.value / best, 2)
                                : qs_format_time(simulation->loss.value, 2);
    return g_strdup_printf(
        wait ? _("With these arrivals, send %s of the jobs to server 1 for a mean wait of %s; "
                 "trusting the formula’s %s adds %s.")
             : _("With these arrivals, send %s of the jobs to server 1 for a mean response time of "
                 "%s; trusting the formula’s %s adds %s."),
        share, time, formula_share, loss);
}

static char *format_estimate(QsEstimate estimate, gboolean settled)
{
    g_autofree char *mean = qs_format_time(estimate.value, 3);
    return settled ? qs_format_estimate(estimate) : g_strdup_printf(_("above %s"), mean);
}

static gboolean lists_shares(const QsRouting *routing)
{
    return routing->scenario.servers <= MAX_SHARES_IN_A_CELL;
}

/* The name, the shares and the highest utilisation. */
static void start_split_row(QsReport *report, const char *name, const QsRouting *routing,
                            const double *split)
{
    g_autoptr(GString) shares = g_string_new(NULL);
    for (gsize server = 0; lists_shares(routing) && server < routing->scenario.servers; server++) {
        g_autofree char *share = qs_routing_format_share(routing, split[server]);
        g_string_append_printf(shares, "%s%s", server > 0 ? " : " : "", share);
    }
    qs_report_add_row(report, name);
    if (lists_shares(routing))
        qs_report_add_cell(report, shares->str);
    qs_report_take_cell(report,
                        qs_routing_format_share(routing, qs_routing_busiest(routing, split)));
}

static void add_formula_row(QsReport *report, const char *name, const QsRouting *routing,
                            const QsSplit *split, gboolean rival)
{
    const gboolean stable = split->busiest < 1;
    start_split_row(report, name, routing, split->probabilities);
    qs_report_take_cell(
        report, stable ? qs_format_time(qs_routing_cost_of(split->cost, routing->objective), 4)
                       : g_strdup(_("unstable")));
    qs_report_take_cell(report,
                        rival && stable
                            ? qs_format_percent(split->gain < NEGLIGIBLE_GAIN ? 0 : split->gain, 3)
                            : g_strdup(""));
}

static void add_simulated_rows(QsReport *report, const QsRouting *routing,
                               const QsRoutingSimulation *simulation)
{
    const gboolean beaten = simulation->loss.value > simulation->loss.margin;
    const QsEstimate formula = qs_simulated_objective(&simulation->formula, routing->objective);
    const QsEstimate best = qs_simulated_objective(&simulation->best, routing->objective);

    start_split_row(report, _("Formula, simulated"), routing, simulation->formula.probabilities);
    qs_report_take_cell(report, format_estimate(formula, simulation->settled));
    qs_report_take_cell(report, beaten
                                    ? qs_format_percent(simulation->loss.value / formula.value, 2)
                                    : g_strdup(""));
    if (!beaten)
        return;
    start_split_row(report, _("Simulation’s best"), routing, simulation->best.probabilities);
    qs_report_take_cell(report, format_estimate(best, simulation->settled));
    qs_report_add_cell(report, "");
}

static const char *objective_heading(const QsRouting *routing)
{
    return routing->objective == QS_OBJECTIVE_WAIT ? _("Mean wait") : _("Mean response");
}

static void tabulate_servers(const QsRouting *routing, const QsRoutingAnalysis *analysis,
                             QsReport *report)
{
    const double *split = analysis->splits[QS_SPLIT_OPTIMAL].probabilities;
    qs_report_add_row(report, _("Formula’s best"));
    qs_report_add_cells(report, _("Speed"), _("Weight"), _("Share of jobs"), _("Utilisation"),
                        objective_heading(routing), NULL);
    for (gsize server = 0; server < routing->scenario.servers; server++) {
        const QsRoutingCost cost = qs_routing_server_cost(routing, split, server);
        g_autofree char *name = g_strdup_printf("%s %zu", _("Server"), server + 1);
        qs_report_add_row(report, name);
        qs_report_take_cell(report, qs_format_number(routing->scenario.speeds[server], 4));
        qs_report_take_cell(report, qs_format_count(analysis->weights[server]));
        qs_report_take_cell(report, qs_routing_format_share(routing, split[server]));
        qs_report_take_cell(report, qs_routing_format_share(
                                        routing, qs_routing_utilisation(routing, split, server)));
        qs_report_take_cell(
            report, qs_format_time(
                        split[server] > 0 ? qs_routing_cost_of(cost, routing->objective) : NAN, 4));
    }
}

static void tabulate_splits(const QsRouting *routing, const QsRoutingAnalysis *analysis,
                            QsReport *report)
{
    static const char *const names[QS_N_SPLITS] = {
        [QS_SPLIT_OPTIMAL] = N_("Formula’s best"),
        [QS_SPLIT_PROPORTIONAL] = N_("Split by speed"),
        [QS_SPLIT_EQUAL] = N_("Equal split"),
    };
    qs_report_add_row(report, _("Split"));
    if (lists_shares(routing))
        qs_report_add_cell(report, _("Share of jobs"));
    qs_report_add_cells(report, _("Busiest server"), objective_heading(routing), _("Best saves"),
                        NULL);
    for (int kind = 0; kind < QS_N_SPLITS; kind++)
        add_formula_row(report, _(names[kind]), routing, &analysis->splits[kind],
                        kind != QS_SPLIT_OPTIMAL);
    if (analysis->simulation)
        add_simulated_rows(report, routing, analysis->simulation);
}

/* One a line, in the servers' order. */
static void offer_weights(QsReport *report, const char *label, const double *weights, gsize count)
{
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < count; i++)
        g_string_append_printf(text, "%.0f\n", weights[i]);
    qs_report_add_action(report, label, NULL)->copy = g_string_free(text, FALSE);
}

static void describe_method(const QsRoutingAnalysis *analysis, QsReport *report)
{
    qs_report_set_method(report, qs_routing_method.label, qs_routing_error_estimate(analysis));
    if (!analysis->simulation)
        return;
    g_autofree char *formula = report->method;
    g_autofree char *jobs = qs_format_count((double)analysis->simulation->jobs_per_run);
    report->method =
        g_strdup_printf(_("%s Simulation: Lindley’s recursion, %u runs of %s jobs, with 95%% "
                          "confidence intervals."),
                        formula, analysis->simulation->runs, jobs);
}

void qs_routing_describe(const QsRoutingQuestion *question, const QsRoutingAnalysis *analysis,
                         gboolean by_server, QsReport *report)
{
    const QsRoutingSimulation *simulation = analysis->simulation;
    const gboolean simulation_leads = simulation && simulation->settled &&
                                      question->routing.scenario.arrivals != QS_ARRIVALS_POISSON;
    report->finding = simulation_leads ? simulation_finding(question, analysis)
                                       : formula_finding(question, analysis);
    describe_method(analysis, report);
    (by_server ? tabulate_servers : tabulate_splits)(&question->routing, analysis, report);

    offer_weights(report, _("Copy Weights"), analysis->weights, question->routing.scenario.servers);
    if (simulation_leads && simulation->loss.value > simulation->loss.margin)
        offer_weights(report, _("Copy Simulation’s Weights"), simulation->weights, 2);
}
