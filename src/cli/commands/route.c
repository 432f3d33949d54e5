// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli route: the best static split among servers of unequal speed. */
#include "cli/command.h"
#include "model/error.h"
#include "study/routing/analysis.h"

#include <glib/gi18n.h>

static const QsFlag flags[] = {
    {"seed", "S", N_("Seed of the simulation")},
    {0},
};

static gboolean read_arrivals(QsArguments *arguments, QsRoutingQuestion *question, QsOutput *output,
                              GError **error)
{
    QsScenario *scenario = &question->routing.scenario;
    const char *text = qs_arguments_text(arguments, "arrivals");
    question->simulate = text != NULL;
    if (!text)
        return !(qs_arguments_has(arguments, "jobs") || qs_arguments_has(arguments, "seed")) ||
               qs_refuse(error, _("--jobs and --seed apply only with --arrivals."));

    QsChoice kinds[QS_ARRIVALS_RECORDED + 2];
    memcpy(kinds, qs_project_find_option("routing.arrivals")->choices, sizeof kinds);
    kinds[QS_ARRIVALS_RECORDED].key = QS_TRACE_PREFIX "FILE";
    if (!g_str_has_prefix(text, QS_TRACE_PREFIX) || g_str_equal(text, QS_TRACE_PREFIX))
        return qs_arguments_choice(arguments, "arrivals", kinds, &scenario->arrivals, error);

    const QsTrace *trace = qs_arguments_trace(arguments, text + strlen(QS_TRACE_PREFIX), error);
    if (!trace)
        return FALSE;
    qs_trace_replay(trace, trace == qs_arguments_size_trace(arguments), scenario);
    qs_output_warn(output, qs_trace_arrival_warning(trace));
    return TRUE;
}

static void add_cost(QsOutput *output, QsRoutingCost cost)
{
    qs_output_number(output, "mean_wait", _("Mean wait"), cost.wait);
    qs_output_number(output, "mean_response", _("Mean response time"), cost.response);
}

static void add_rival(QsOutput *group, const QsSplit *split)
{
    qs_output_toggle(group, "stable", _("Stable"), split->busiest < 1);
    add_cost(group, split->cost);
    qs_output_number(group, "gain", _("Share that the best saves"), split->gain);
}

static void add_simulated_split(QsOutput *group, const QsSimulatedSplit *split, gsize n_servers)
{
    qs_output_numbers(group, "probabilities", _("Probabilities"), split->probabilities, n_servers);
    qs_output_number(group, "mean_wait", _("Mean wait"), split->wait.value);
    qs_output_number(group, "mean_wait_ci95", _("± (95%)"), split->wait.margin);
    qs_output_number(group, "mean_response", _("Mean response time"), split->response.value);
    qs_output_number(group, "mean_response_ci95", _("± (95%)"), split->response.margin);
}

static void add_simulation(QsOutput *output, const QsRoutingSimulation *simulation, gsize n_servers)
{
    QsOutput *best = qs_output_group(output, "simulated", _("Simulation"));
    add_simulated_split(best, &simulation->best, n_servers);
    qs_output_count(best, "runs", _("Runs"), simulation->runs);
    qs_output_count(best, "jobs", _("Jobs in each"), (gint64)simulation->jobs_per_run);
    qs_output_text(best, "method", NULL, "lindley");
    if (n_servers > 2)
        return;

    qs_output_numbers(best, "weights", _("Weights"), simulation->weights, n_servers);
    QsOutput *formula =
        qs_output_group(output, "simulated_formula", _("Simulation of the formula’s split"));
    add_simulated_split(formula, &simulation->formula, n_servers);
    qs_output_number(formula, "loss", _("Lost by trusting the formula"), simulation->loss.value);
    qs_output_number(formula, "loss_ci95", _("± (95%)"), simulation->loss.margin);
}

static void add_servers(QsOutput *output, const QsRouting *routing,
                        const QsRoutingAnalysis *analysis)
{
    const double *split = analysis->splits[QS_SPLIT_OPTIMAL].probabilities;
    for (gsize i = 0; i < routing->scenario.servers; i++) {
        QsOutput *row = qs_output_row(output);
        qs_output_count(row, "server", _("Server"), (gint64)i + 1);
        qs_output_number(row, "speed", _("Speed"), routing->scenario.speeds[i]);
        qs_output_number(row, "probability", _("Probability"), split[i]);
        qs_output_count(row, "weight", _("Weight"), (gint64)analysis->weights[i]);
        qs_output_number(row, "utilisation", _("Utilisation"),
                         qs_routing_utilisation(routing, split, i));
    }
}

static void describe(const QsRoutingQuestion *question, const QsRoutingAnalysis *analysis,
                     QsOutput *output)
{
    const QsRouting *routing = &question->routing;
    const QsSplit *splits = analysis->splits;
    qs_output_numbers(output, "probabilities", NULL, splits[QS_SPLIT_OPTIMAL].probabilities,
                      routing->scenario.servers);
    qs_output_numbers(output, "weights", NULL, analysis->weights, routing->scenario.servers);
    add_cost(output, splits[QS_SPLIT_OPTIMAL].cost);
    qs_output_method(output, &qs_routing_method);
    qs_output_number(output, "error_estimate", _("Relative error"),
                     qs_routing_error_estimate(analysis));
    add_rival(qs_output_group(output, "proportional", _("Split by speed")),
              &splits[QS_SPLIT_PROPORTIONAL]);
    add_rival(qs_output_group(output, "equal", _("Equal split")), &splits[QS_SPLIT_EQUAL]);
    if (analysis->simulation)
        add_simulation(output, analysis->simulation, routing->scenario.servers);
    add_servers(output, routing, analysis);

    qs_output_warn_all(output, analysis->warnings);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    QsRoutingQuestion question = {.seed = 1};
    if (!qs_arguments_require(arguments, "speeds", error) ||
        !qs_arguments_count(arguments, "seed", 0, G_MAXUINT64, &question.seed, error) ||
        !QS_ARGUMENTS_FILL(arguments, QsRoutingQuestion, &question, error) ||
        !qs_arguments_scenario(arguments, &question.routing.scenario, error) ||
        !read_arrivals(arguments, &question, output, error))
        return FALSE;

    g_autoptr(QsRoutingAnalysis) analysis =
        qs_routing_analyse(&question, qs_arguments_work(arguments), error);
    if (!analysis)
        return FALSE;
    describe(&question, analysis, output);
    return TRUE;
}

const QsCommand qs_route_command = {
    .name = "route",
    .summary = N_("The best fixed split among servers of unequal speed"),
    .takes = QS_TAKES("size", "load", "routing.speeds", "routing.objective", "routing.arrivals",
                      "routing.jobs"),
    .flags = flags,
    .run = run,
};
