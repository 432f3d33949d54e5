// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "model/error.h"
#include "solver/migration/migration.h"
#include "study/advisor/check.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

/* Larger counts are written as floating-point numbers. */
#define MAX_EXACT_COUNT 1e15

static const QsFlag flags[] = {
    {"target", "METRIC=TIME", N_("The most that mean, p50, p90, p95, p99 or p999 may be")},
    {"rate", "R", N_("Jobs per time unit, over all servers")},
    {"probe-rate", "R",
     N_("Stealing and sharing: probes per server and mean job size (default 1)")},
    {"check", NULL, N_("Check each row by simulation, and correct its number of servers")},
    {0},
};

static gboolean read_target(const QsArguments *arguments, QsGoal *goal, GError **error)
{
    if (!qs_arguments_require(arguments, "target", error))
        return FALSE;
    const char *text = qs_arguments_text(arguments, "target");
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    for (goal->metric = 0; parts[0] && parts[1] && qs_metrics[goal->metric].key; goal->metric++) {
        if (!g_str_equal(parts[0], qs_metrics[goal->metric].key))
            continue;
        if (qs_read_time(parts[1], &goal->target, NULL) && isnormal(goal->target) &&
            goal->target > 0)
            return TRUE;
        return qs_refuse(error, _("--target needs a time above 0, not “%s”."), parts[1]);
    }
    return qs_refuse(error,
                     _("--target takes mean, p50, p90, p95, p99 or p999 and a time, as in p99=0.2, "
                       "not “%s”."),
                     text);
}

static gboolean write_check(const QsCheckPlan *plan, const QsWork *work, QsOutput *row,
                            QsOutput *output, GError **error)
{
    if (!qs_advice_can_check(plan->goal, plan->row, plan->rate)) {
        if (plan->row->max_load > 0)
            qs_output_warn(output, _("A cluster of over a million servers is too large to check by "
                                     "simulation."));
        return TRUE;
    }
    g_autoptr(QsCheck) check = qs_advice_check(plan, work, error);
    if (!check)
        return FALSE;
    qs_output_number(row, "simulated", _("Simulated"), check->advised.metric.value);
    /* xgettext:no-c-format */
    qs_output_number(row, "simulated_ci95", _("95% margin"), check->advised.metric.margin);
    if (check->needed.servers > 0)
        qs_output_count(row, "checked_servers", _("Servers after the check"),
                        check->needed.servers);
    else
        qs_output_warn(output, _("In simulation, some policies miss the target even with a million "
                                 "servers."));
    qs_output_warn_all(output, check->warnings);
    return TRUE;
}

static QsOutput *write_row(const QsGoal *goal, const QsAdviceRow *advice, double rate,
                           QsOutput *output)
{
    const double servers = qs_advice_servers(goal, advice, rate);
    QsOutput *row = qs_output_row(output);
    qs_output_text(row, "policy", _("Policy"), qs_simulation_policies[advice->policy].key);
    if (!qs_sim_policy_migrates(advice->policy))
        qs_output_count(row, "d", "d", advice->d);
    qs_output_number(row, "max_load", _("Highest load"), advice->max_load);
    if (servers <= MAX_EXACT_COUNT)
        qs_output_count(row, "servers", _("Servers"), (gint64)servers);
    else if (isfinite(servers))
        qs_output_number(row, "servers", _("Servers"), servers);
    if (advice->method)
        qs_output_text(row, "method", NULL, advice->method->key);
    qs_output_number(row, "error_estimate", NULL, advice->load_error);
    return row;
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    const QsWork *work = qs_arguments_work(arguments);
    const gboolean checks = qs_arguments_has(arguments, "check");
    QsGoal goal = {.budget = 1};
    QsScenario scenario;
    double rate = NAN;
    if (!read_target(arguments, &goal, error) ||
        (checks && !qs_arguments_require(arguments, "rate", error)) ||
        !qs_arguments_number(arguments, "rate", 1 / QS_MAX_REQUEST_RATE, QS_MAX_REQUEST_RATE, &rate,
                             error) ||
        !qs_arguments_number(arguments, "probe-rate", 0, QS_MAX_PROBE_RATE, &goal.budget, error) ||
        !qs_arguments_scenario(arguments, &scenario, error))
        return FALSE;
    goal.size = scenario.size;
    goal.overhead = scenario.overhead;

    g_autoptr(QsAdvice) rough = qs_advise_roughly(&goal, work, error);
    g_autoptr(QsAdvice) advice = rough ? qs_advise(&goal, rough, work, error) : NULL;
    if (!advice)
        return FALSE;
    if (advice->impossible)
        qs_output_warn(output, advice->impossible);
    qs_output_warn_all(output, advice->warnings);

    QsCheckPlan plan = {&goal, advice, advice->rows, rate, qs_arguments_size_trace(arguments),
                        TRUE};
    for (; plan.row < advice->rows + advice->n_rows; plan.row++) {
        QsOutput *row = write_row(&goal, plan.row, rate, output);
        if (checks && !write_check(&plan, work, row, output, error))
            return FALSE;
    }
    return TRUE;
}

const QsCommand qs_advise_command = {
    .name = "advise",
    .summary = N_("Rank the policies by the servers that they need to meet a target"),
    .takes = QS_TAKES_SIZE | QS_TAKES_OVERHEAD,
    .flags = flags,
    .run = run,
};
