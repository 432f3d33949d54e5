// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli solve: one policy's equilibrium. */
#include "cli/command.h"
#include "model/error.h"
#include "solver/least-work/fixed-point.h"
#include "solver/queue-list.h"
#include "study/common/metric.h"
#include "study/policy/questions.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_SERVERS 1000000000

static const QsFlag flags[] = {
    {"at", "S,S", N_("Times at which to give the tail probabilities")},
    {"method", "NAME", N_("For ll: auto (the default) or fixed-point")},
    {"servers", "N", N_("Correct the means for a cluster of N servers; central-queue needs it")},
    {0},
};

static QsSolution *find_equilibrium(const QsPolicy *policy, const QsScenario *scenario,
                                    gboolean iterates, const QsWork *work, GError **error)
{
    g_autoptr(GError) failure = NULL;
    QsSolution *solution = iterates ? qs_ll_fixed_point(scenario, NULL, work, &failure)
                                    : qs_policy_equilibrium(policy, scenario, work, &failure);
    if (solution)
        return solution;
    if (g_error_matches(failure, QS_ERROR, QS_ERROR_INPUT) &&
        (policy->exact || qs_scenario_has(scenario, QS_ANY_WORKERS)))
        return qs_refuse_null(error, _("There is no exact answer here, so use “simulate”. %s"),
                              failure->message);
    g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}

static QsSolution *solve(QsArguments *arguments, GError **error)
{
    static const QsChoice methods[] = {{.key = "auto"}, {.key = "fixed-point"}, {0}};
    const QsWork *work = qs_arguments_work(arguments);
    guint iterates = FALSE;
    guint64 servers = 0;
    QsScenario scenario;
    const QsPolicy *policy = qs_arguments_policy(arguments, &scenario, error);
    if (!policy || !qs_arguments_choice(arguments, "method", methods, &iterates, error) ||
        !qs_arguments_count(arguments, "servers", 1, MAX_SERVERS, &servers, error))
        return NULL;
    scenario.servers = (guint)servers;

    if (policy->exact && !qs_arguments_require(arguments, "servers", error))
        return NULL;
    if (iterates && policy != qs_policy_find("ll"))
        return qs_refuse_null(error, _("--method fixed-point applies only to --policy ll."));
    if (iterates && scenario.d == 1)
        scenario.servers = 0; /* they are independent */
    return find_equilibrium(policy, &scenario, iterates, work, error);
}

static void add_quantiles(QsOutput *output, const char *key, const char *label,
                          const QsDistribution *times)
{
    if (!times)
        return;
    QsOutput *group = qs_output_group(output, key, label);
    for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++)
        qs_output_number(group, qs_metrics[*metric].key, _(qs_metrics[*metric].label),
                         qs_distribution_inverse_ccdf(times, qs_metric_probability(*metric)));
}

static void add_ccdf(QsOutput *output, const char *key, const char *label,
                     const QsDistribution *times, const GArray *at)
{
    if (!times || at->len == 0)
        return;
    g_autofree double *ccdf = g_new(double, at->len);
    for (guint i = 0; i < at->len; i++)
        ccdf[i] = qs_distribution_ccdf(times, g_array_index(at, double, i));
    qs_output_numbers(output, key, label, ccdf, at->len);
}

static void describe(const QsSolution *solution, const GArray *at, QsOutput *output)
{
    if (solution->unstable)
        qs_output_toggle(output, "unstable", NULL, TRUE);
    qs_output_number(output, "mean_response", _("Mean response time"), solution->mean_response);
    qs_output_number(output, "mean_wait", _("Mean wait"), solution->mean_wait);
    qs_output_number(output, "mean_workload", _("Mean workload"), solution->mean_workload);
    qs_output_number(output, "mean_queue", _("Mean queue length"), solution->mean_queue);
    add_quantiles(output, "response_quantiles", _("Response time"), solution->response);
    add_quantiles(output, "wait_quantiles", _("Waiting time"), solution->waiting);
    add_ccdf(output, "response_ccdf", _("P(response > S)"), solution->response, at);
    add_ccdf(output, "wait_ccdf", _("P(wait > S)"), solution->waiting, at);
    add_ccdf(output, "workload_ccdf", _("P(workload > S)"), solution->workload, at);
    if (solution->queue_ccdf)
        qs_output_numbers(output, "queue_ccdf", _("P(queue ≥ 1, 2, …)"),
                          (const double *)solution->queue_ccdf->data, solution->queue_ccdf->len);
    qs_output_method(output, solution->method);
    qs_output_number(output, "error_estimate", _("Relative error, of the mean"),
                     solution->error_estimate);
    qs_output_number(output, "quantile_error_estimate", _("Relative error, of percentiles"),
                     solution->distribution_error);
    qs_output_warn_all(output, solution->warnings);
    g_autofree char *cut = qs_queue_list_warning(solution);
    qs_output_warn(output, cut);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    g_autoptr(GArray) at = qs_arguments_list(arguments, "at", 0, INFINITY, error);
    g_autoptr(QsSolution) solution = at ? solve(arguments, error) : NULL;
    if (!solution)
        return FALSE;
    describe(solution, at, output);
    if (at->len > 0 && !solution->response && !solution->unstable)
        qs_output_warn(output, _("This method gives no distribution of times, so --at plays no "
                                 "part. A simulation gives one."));
    qs_output_number(output, "probe_rate", _("Probe rate spent"), solution->probes_spent);
    return TRUE;
}

const QsCommand qs_solve_command = {
    .name = "solve",
    .summary = N_("Latency under one policy, in a large cluster"),
    .takes = QS_TAKES("size", "load", "d", "overhead", "migration.probe-rate",
                      "migration.probe-limit", "workers", "cores"),
    .policies = qs_policy_choices[QS_ASK_EQUILIBRIUM],
    .flags = flags,
    .run = run,
};
