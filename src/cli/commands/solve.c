// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli solve: one policy's equilibrium. */
#include "cli/command.h"
#include "cli/migration-options.h"
#include "model/error.h"
#include "solver/queue-list.h"
#include "study/common/equilibrium.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_SERVERS 1000000000

static const QsFlag flags[] = {
    {"policy", "NAME", N_("ll (the default), sq, random, sq-llw, redundancy, steal or share")},
    {"at", "S,S", N_("Times at which to give the tail probabilities")},
    {"method", "NAME", N_("For ll: auto (the default) or fixed-point")},
    {"probe-rate", "R", N_("For steal and share: probes per server per mean job size")},
    {"probes", "L", N_("For steal and share: the most probes on one event")},
    {"servers", "N", N_("Correct the means for a cluster of N servers")},
    {0},
};

/* QsPolicy's, in its order, and then QsMigrationKind's. */
static const char *const policy_keys[] = {"ll",         "sq",    "random", "sq-llw",
                                          "redundancy", "steal", "share",  NULL};
#define FIRST_MIGRATION (QS_POLICY_REDUNDANCY + 1)

static gboolean read_question(QsArguments *arguments, QsEquilibriumQuestion *question,
                              GError **error)
{
    static const char *const method_keys[] = {"auto", "fixed-point", NULL};
    guint policy = QS_POLICY_LL;
    guint method = 0;
    if (!qs_arguments_choice(arguments, "policy", policy_keys, &policy, error) ||
        !qs_arguments_choice(arguments, "method", method_keys, &method, error) ||
        !qs_arguments_count(arguments, "servers", 1, MAX_SERVERS, &question->servers, error))
        return FALSE;
    if (method > 0 && policy != QS_POLICY_LL)
        return qs_refuse(error, _("--method fixed-point applies only to --policy ll."));

    question->by_fixed_point = method > 0;
    question->migrates = policy >= FIRST_MIGRATION;
    if (question->migrates)
        question->migration.kind = policy - FIRST_MIGRATION;
    else
        question->policy = policy;
    return qs_arguments_migration(arguments, question->migrates, &question->migration, error) &&
           qs_arguments_scenario(arguments, &question->scenario, error);
}

static void add_quantiles(QsOutput *output, const char *key, const char *label,
                          const QsDistribution *times)
{
    if (!times)
        return;
    QsOutput *group = qs_output_group(output, key, label);
    qs_output_number(group, "p50", _("p50"), qs_distribution_inverse_ccdf(times, 0.5));
    qs_output_number(group, "p90", _("p90"), qs_distribution_inverse_ccdf(times, 0.1));
    qs_output_number(group, "p99", _("p99"), qs_distribution_inverse_ccdf(times, 0.01));
    qs_output_number(group, "p999", _("p99.9"), qs_distribution_inverse_ccdf(times, 0.001));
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
    qs_output_text(output, "method", NULL, solution->method->key);
    qs_output_text(output, "method_name", _("Method"), _(solution->method->label));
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
    QsEquilibriumQuestion question = {0};
    g_autoptr(GArray) at = qs_arguments_list(arguments, "at", 0, INFINITY, error);
    if (!at || !read_question(arguments, &question, error))
        return FALSE;

    double probes_spent = NAN;
    g_autoptr(QsSolution) solution =
        qs_equilibrium(&question, &probes_spent, qs_arguments_work(arguments), error);
    if (!solution)
        return FALSE;
    describe(solution, at, output);
    if (at->len > 0 && !solution->response && !solution->unstable)
        qs_output_warn(output, _("This method gives no distribution of times, so --at plays no "
                                 "part. A simulation gives one."));
    qs_output_number(output, "probe_rate", _("Probe rate spent"), probes_spent);
    return TRUE;
}

const QsCommand qs_solve_command = {
    .name = "solve",
    .summary = N_("Latency under one policy, in a large cluster"),
    .takes = QS_TAKES_SIZE | QS_TAKES_LOAD | QS_TAKES_D | QS_TAKES_OVERHEAD,
    .flags = flags,
    .run = run,
};
