// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "model/error.h"
#include "study/common/format.h"
#include "study/common/metric.h"
#include "study/policy/questions.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

static const QsFlag flags[] = {
    {"at", "S,S", N_("Times at which to give the share of responses that take longer")},
    {"rate", "R", N_("Jobs in a unit of time, in all; in place of --load")},
    {0},
};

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

static gboolean read_pace(const QsArguments *arguments, QsScenario *scenario, GError **error)
{
    const gboolean replays = qs_arguments_has(arguments, "replay");
    const gboolean scales = qs_arguments_has(arguments, "traffic");
    const int given = qs_arguments_has(arguments, "load") + qs_arguments_has(arguments, "rate");
    if (given + scales > 1)
        return qs_refuse(error, _("Choose one of --load, --rate and --traffic."));
    if (scales && !replays)
        return qs_refuse(error, _("--traffic needs --replay."));
    if (given == 0 && !replays)
        return qs_refuse(error, _("--load is required, or else --rate or --replay."));
    if (given == 0)
        return qs_arguments_option(arguments, "traffic", &scenario->traffic, error);
    if (!qs_arguments_number(arguments, "rate", -DBL_MAX, DBL_MAX, &scenario->rate, error))
        return FALSE;
    return scenario->rate > 0 || !qs_arguments_has(arguments, "rate") ||
           qs_refuse(error, _("The rate must be above 0, not %g."), scenario->rate);
}

static gboolean read_replay(QsArguments *arguments, QsScenario *scenario, QsOutput *output,
                            GError **error)
{
    const char *path = qs_arguments_text(arguments, "replay");
    if (!path)
        return TRUE;
    const QsTrace *trace = qs_arguments_trace(arguments, path, error);
    if (!trace)
        return FALSE;
    if (scenario->traffic > 0 && !qs_arguments_has(arguments, "size")) {
        scenario->size = qs_trace_size(trace);
        qs_trace_replay(trace, TRUE, scenario);
        return TRUE;
    }
    if (!qs_arguments_has(arguments, "size"))
        qs_output_warn(output, _("Only the trace’s arrivals are replayed, with exponential sizes. "
                                 "Add --size trace:FILE for each job to keep its own size."));
    qs_trace_replay(trace, have_same_jobs(qs_arguments_size_trace(arguments), trace), scenario);
    return TRUE;
}

static void write_plan(const QsPolicy *policy, const QsSimPlan *plan, const QsSimResult *result,
                       QsOutput *output)
{
    qs_output_text(output, "policy", _("Policy"), policy->key);
    if (policy->uses_d)
        qs_output_count(output, "d", _("Servers probed"), plan->scenario.d);
    qs_output_count(output, "servers", _("Servers"), plan->scenario.servers);
    qs_output_number(output, "load", _("Load"), result->load);
    qs_output_count(output, "seed", _("Seed"), (gint64)plan->seed);
    qs_output_count(output, "runs", _("Runs"), plan->runs);
    qs_output_count(output, "jobs", _("Jobs in each run"), (gint64)result->jobs);
    qs_output_count(output, "counted_jobs", _("Jobs counted in all"), (gint64)result->counted);
}

static void write_quantiles(const QsSimResult *result, QsOutput *output)
{
    QsOutput *values = qs_output_group(output, "response_quantiles", _("Response percentiles"));
    QsOutput *margins = isnan(result->mean_response.margin)
                            ? NULL
                            : qs_output_group(output, "response_quantiles_ci95",
                                              /* xgettext:no-c-format */
                                              _("Response percentiles, 95% margins"));
    for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++) {
        const QsChoice *name = &qs_metrics[*metric];
        const QsEstimate time = qs_sim_result_inverse_ccdf(result, qs_metric_probability(*metric));
        qs_output_number(values, name->key, _(name->label), time.value);
        if (margins)
            qs_output_number(margins, name->key, _(name->label), time.margin);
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

/* Exact values, which are all alike, are left out of the readable table. */
static void write_servers(const char *key, const char *label, const QsEstimate *estimates,
                          gsize count, QsOutput *output)
{
    if (!estimates)
        return;
    g_autofree double *values = g_new(double, count), *margins = g_new(double, count);
    g_autofree char *margins_key = g_strconcat(key, "_ci95", NULL);
    gboolean alike = TRUE;
    for (gsize i = 0; i < count; i++) {
        values[i] = estimates[i].value;
        margins[i] = estimates[i].margin;
        alike &= values[i] == values[0];
    }
    qs_output_numbers(output, key, alike ? NULL : label, values, count);
    if (!isnan(margins[0]))
        qs_output_numbers(output, margins_key, NULL, margins, count);
}

static void write_cluster(const QsPolicy *policy, const QsScenario *scenario,
                          const QsSimResult *result, QsOutput *output)
{
    g_autofree char *setting = qs_policy_setting(policy, scenario);
    g_autofree char *stretch = qs_format_stretch(scenario);
    qs_output_warn(output, stretch);
    if (result->unstable)
        qs_output_toggle(output, "unstable", NULL, TRUE);
    if (setting)
        qs_output_text(output, "setting", _("Setting"), setting);
    else if (policy->product)
        qs_output_warn(output, _("The real balancer has no setting for this number of draws."));
    write_servers("server_shares", _("Each server’s share of the jobs"), result->shares,
                  scenario->servers, output);
    write_servers("server_utilisations", _("Each server’s utilisation"), result->utilisations,
                  scenario->servers, output);
}

static void write_result(const QsPolicy *policy, const QsSimPlan *plan, const QsSimResult *result,
                         QsOutput *output)
{
    const QsEstimate response = result->mean_response, wait = result->mean_wait;
    write_plan(policy, plan, result, output);
    qs_output_number(output, "mean_response", _("Mean response"), response.value);
    /* xgettext:no-c-format */
    qs_output_number(output, "mean_response_ci95", _("Mean response, 95% margin"), response.margin);
    qs_output_number(output, "mean_wait", _("Mean wait"), wait.value);
    /* xgettext:no-c-format */
    qs_output_number(output, "mean_wait_ci95", _("Mean wait, 95% margin"), wait.margin);
    write_quantiles(result, output);
    if (plan->n_at > 0)
        write_ccdf(result, plan->n_at, output);
    if (policy->migration != QS_MIGRATION_NONE)
        qs_output_number(output, "probe_rate", _("Probe rate spent"), result->probe_rate);
    qs_output_toggle(output, "settled", _("Settled"), qs_sim_result_is_settled(result));
    qs_output_method(output, qs_simulation_method(&plan->scenario));
    qs_output_number(output, "error_estimate", NULL, response.margin / response.value);
    qs_output_warn_all(output, result->warnings);
    g_autofree char *doubt = qs_simulation_percentile_doubt(result);
    qs_output_warn(output, doubt);
    write_cluster(policy, &plan->scenario, result, output);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    QsScenario scenario;
    g_autoptr(GArray) at = qs_arguments_list(arguments, "at", 0, DBL_MAX, error);
    const QsPolicy *policy = at ? qs_arguments_policy(arguments, &scenario, error) : NULL;
    if (!policy)
        return FALSE;
    QsSimPlan plan = qs_sim_plan(&scenario);
    plan.at = (const double *)at->data;
    plan.n_at = at->len;
    if (!QS_ARGUMENTS_FILL(arguments, QsSimPlan, &plan, error) ||
        !read_pace(arguments, &plan.scenario, error) ||
        !read_replay(arguments, &plan.scenario, output, error))
        return FALSE;

    g_autoptr(QsSimResult) result =
        qs_policy_simulate(policy, &plan, qs_arguments_work(arguments), NULL, NULL, error);
    if (result)
        write_result(policy, &plan, result, output);
    return result != NULL;
}

const QsCommand qs_simulate_command = {
    .name = "simulate",
    .summary = N_("Simulate a cluster of a given size"),
    .takes =
        QS_TAKES("size", "load", "d", "overhead", "simulation.servers", "simulation.jobs",
                 "simulation.runs", "simulation.seed", "simulation.warm-up-percent",
                 "simulation.precision-percent", "simulation.replay", "simulation.distinct-probes",
                 "migration.probe-rate", "migration.probe-limit", "traffic", QS_CLUSTER_KEYS),
    .policies = qs_policy_choices[QS_ASK_SIMULATION],
    .flags = flags,
    .run = run,
};
