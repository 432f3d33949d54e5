// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "model/error.h"
#include "solver/migration/migration.h"
#include "study/simulation/setup.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define DEFAULT_SERVERS 100

static const QsFlag flags[] = {
    {"policy", "NAME",
     N_("ll (default), sq, random, round-robin, jsq, jiq, redundancy, steal or share")},
    {"servers", "N", N_("Servers, from 1 to 1000000 (default 100)")},
    {"jobs", "M", N_("Jobs in each run, warm-up included (default: enough to settle)")},
    {"runs", "K", N_("Independent runs (default 10)")},
    {"seed", "S", N_("The same seed gives the same answer (default 1)")},
    {"warm-up", "SHARE", N_("The share of each run that is not counted (default 0.3)")},
    /* xgettext:no-c-format */
    {"precision", "SHARE", N_("Lengthen the runs until the mean’s 95% margin is this share of it")},
    {"replay", "FILE", N_("Take the arrivals from a trace, stretched to the load")},
    {"without-replacement", NULL, N_("Never probe a server twice for one job")},
    {"probe-rate", "R", N_("Stealing and sharing: probes per server and mean job size")},
    {"probes", "L", N_("Stealing and sharing: the most probes on one event")},
    {"at", "S,S", N_("Times at which to give the share of responses that take longer")},
    {0},
};

static gboolean read_policy(const QsArguments *arguments, QsSimPolicy *policy, GError **error)
{
    const char *keys[QS_SIM_SHARE + 2] = {NULL};
    for (gsize i = 0; qs_simulation_policies[i].key; i++)
        keys[i] = qs_simulation_policies[i].key;
    guint index = QS_SIM_LL;
    const gboolean known = qs_arguments_choice(arguments, "policy", keys, &index, error);
    *policy = index;
    return known;
}

static gboolean read_counts(const QsArguments *arguments, QsSimPlan *plan, GError **error)
{
    guint64 servers = plan->servers, runs = plan->runs, probe_limit = 0;
    const gboolean valid =
        qs_arguments_count(arguments, "servers", 1, QS_MAX_SIMULATED_SERVERS, &servers, error) &&
        qs_arguments_count(arguments, "jobs", 1, QS_MAX_RUN_JOBS, &plan->jobs, error) &&
        qs_arguments_count(arguments, "runs", 1, QS_MAX_RUNS, &runs, error) &&
        qs_arguments_count(arguments, "seed", 0, G_MAXINT64, &plan->seed, error) &&
        qs_arguments_count(arguments, "probes", 1, QS_MAX_PROBE_LIMIT, &probe_limit, error) &&
        qs_arguments_number(arguments, "warm-up", 0, QS_MAX_WARM_UP, &plan->warm_up, error) &&
        qs_arguments_number(arguments, "precision", QS_MIN_PRECISION, 0.5, &plan->precision, error);
    plan->servers = (guint)servers;
    plan->runs = (guint)runs;
    plan->probe_limit = (guint)probe_limit;
    plan->distinct_probes = qs_arguments_has(arguments, "without-replacement");
    return valid;
}

static gboolean read_budget(const QsArguments *arguments, QsSimPolicy policy, double *budget,
                            GError **error)
{
    const int given =
        qs_arguments_has(arguments, "probe-rate") + qs_arguments_has(arguments, "probes");
    if (qs_sim_policy_migrates(policy) && given != 1)
        return qs_refuse(error, _("Stealing and sharing need either --probe-rate or --probes."));
    if (!qs_sim_policy_migrates(policy) && given > 0)
        return qs_refuse(error, _("--probe-rate and --probes apply only to stealing and sharing."));
    return qs_arguments_number(arguments, "probe-rate", 0, QS_MAX_PROBE_RATE, budget, error);
}

/* One file may have been named in two ways. */
static gboolean have_same_jobs(const QsTrace *a, const QsTrace *b)
{
    if (!a || qs_trace_n_jobs(a) != qs_trace_n_jobs(b))
        return FALSE;
    for (gsize i = 0; i < qs_trace_n_jobs(a); i++)
        if (qs_trace_durations(a)[i] != qs_trace_durations(b)[i])
            return FALSE;
    return TRUE;
}

static gboolean read_replay(QsArguments *arguments, QsSimPlan *plan, QsOutput *output,
                            GError **error)
{
    const char *path = qs_arguments_text(arguments, "replay");
    if (!path)
        return TRUE;
    const QsTrace *trace = qs_arguments_trace(arguments, path, error);
    if (!trace)
        return FALSE;
    if (!qs_arguments_has(arguments, "size"))
        qs_output_warn(output, _("Only the trace’s arrivals are replayed, with exponential sizes. "
                                 "Add --size trace:FILE for each job to keep its own size."));
    return qs_simulation_set_replay(
        plan, trace, have_same_jobs(qs_arguments_size_trace(arguments), trace), error);
}

static void write_plan(const QsSimPlan *plan, const QsSimResult *result, QsOutput *output)
{
    qs_output_text(output, "policy", _("Policy"), qs_simulation_policies[plan->policy].key);
    if (qs_sim_policy_uses_d(plan->policy))
        qs_output_count(output, "d", _("Servers probed"), plan->scenario.d);
    qs_output_count(output, "servers", _("Servers"), plan->servers);
    qs_output_number(output, "load", _("Load"), plan->scenario.load);
    qs_output_count(output, "seed", _("Seed"), (gint64)plan->seed);
    qs_output_count(output, "runs", _("Runs"), plan->runs);
    qs_output_count(output, "jobs", _("Jobs in each run"), (gint64)result->jobs);
    qs_output_count(output, "counted_jobs", _("Jobs counted in all"), (gint64)result->counted);
}

static void write_quantiles(const QsSimResult *result, QsOutput *output)
{
    static const struct {
        const char *key, *label;
        double probability;
    } quantiles[] = {{"p50", N_("p50"), 0.5},
                     {"p90", N_("p90"), 0.1},
                     {"p99", N_("p99"), 0.01},
                     {"p999", N_("p99.9"), 0.001}};
    QsOutput *values = qs_output_group(output, "response_quantiles", _("Response percentiles"));
    QsOutput *margins = isnan(result->mean_response.margin)
                            ? NULL
                            : qs_output_group(output, "response_quantiles_ci95",
                                              /* xgettext:no-c-format */
                                              _("Response percentiles, 95% margins"));
    for (gsize i = 0; i < G_N_ELEMENTS(quantiles); i++) {
        const QsEstimate time = qs_sim_result_inverse_ccdf(result, quantiles[i].probability);
        qs_output_number(values, quantiles[i].key, _(quantiles[i].label), time.value);
        if (margins)
            qs_output_number(margins, quantiles[i].key, _(quantiles[i].label), time.margin);
    }
}

static void write_ccdf(const QsSimResult *result, gsize count, QsOutput *output)
{
    g_autofree double *values = g_new(double, count), *margins = g_new(double, count);
    for (gsize i = 0; i < count; i++) {
        values[i] = result->at[i].value;
        margins[i] = result->at[i].margin;
    }
    qs_output_numbers(output, "response_ccdf", _("Share of longer responses"), values, count);
    if (!isnan(result->mean_response.margin))
        /* xgettext:no-c-format */
        qs_output_numbers(output, "response_ccdf_ci95", _("Their 95% margins"), margins, count);
}

static void write_result(const QsSimPlan *plan, const QsSimResult *result, QsOutput *output)
{
    const QsEstimate response = result->mean_response, wait = result->mean_wait;
    write_plan(plan, result, output);
    qs_output_number(output, "mean_response", _("Mean response"), response.value);
    /* xgettext:no-c-format */
    qs_output_number(output, "mean_response_ci95", _("Mean response, 95% margin"), response.margin);
    qs_output_number(output, "mean_wait", _("Mean wait"), wait.value);
    /* xgettext:no-c-format */
    qs_output_number(output, "mean_wait_ci95", _("Mean wait, 95% margin"), wait.margin);
    write_quantiles(result, output);
    if (plan->n_at > 0)
        write_ccdf(result, plan->n_at, output);
    if (qs_sim_policy_migrates(plan->policy))
        qs_output_number(output, "probe_rate", _("Probe rate spent"), result->probe_rate);
    qs_output_toggle(output, "settled", _("Settled"), !result->unsettled && !result->unstable);
    qs_output_text(output, "method", NULL, plan->replay.arrivals ? "replay" : "simulation");
    qs_output_text(output, "method_name", _("Method"),
                   plan->replay.arrivals ? _("replay of a trace") : _("simulation"));
    qs_output_number(output, "error_estimate", NULL, response.margin / response.value);
    qs_output_warn_all(output, result->warnings);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    const QsWork *work = qs_arguments_work(arguments);
    QsSimPlan plan = qs_sim_plan(QS_SIM_LL, &(QsScenario){0}, DEFAULT_SERVERS);
    double budget = 0;
    g_autoptr(GArray) at = qs_arguments_list(arguments, "at", 0, DBL_MAX, error);
    if (!at || !read_policy(arguments, &plan.policy, error) ||
        !read_counts(arguments, &plan, error) ||
        !read_budget(arguments, plan.policy, &budget, error) ||
        !qs_arguments_scenario(arguments, &plan.scenario, error) ||
        !read_replay(arguments, &plan, output, error) ||
        !qs_simulation_set_budget(&plan, budget, NULL, work, error))
        return FALSE;
    plan.at = (const double *)(gconstpointer)at->data;
    plan.n_at = at->len;
    if (plan.scenario.overhead > 0 && plan.policy != QS_SIM_LL)
        qs_output_warn(output, _("Only LL(d) pays the overhead, so it was left out."));

    g_autoptr(QsSimResult) result = qs_simulate(&plan, work, NULL, NULL, error);
    if (result)
        write_result(&plan, result, output);
    return result != NULL;
}

const QsCommand qs_simulate_command = {
    .name = "simulate",
    .summary = N_("Simulate a cluster of a given size"),
    .takes = QS_TAKES_SIZE | QS_TAKES_LOAD | QS_TAKES_D | QS_TAKES_OVERHEAD,
    .flags = flags,
    .run = run,
};
