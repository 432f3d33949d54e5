// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "model/error.h"
#include "study/advisor/check.h"

#include <glib/gi18n.h>
#include <math.h>

/* Larger counts are written as floating-point numbers. */
#define MAX_EXACT_COUNT 1e15

static const QsFlag flags[] = {
    {"target", "METRIC=TIME", N_("The most that mean, p50, p90, p95, p99 or p999 may be")},
    {"check", NULL, N_("Check each row by simulation, and correct its number of servers")},
    {0},
};

static gboolean write_check(const QsGoal *goal, const QsAdviceRow *advice, const QsWork *work,
                            QsOutput *row, QsOutput *output, GError **error)
{
    if (!qs_advice_can_check(goal, advice)) {
        if (advice->max_load > 0)
            qs_output_warn(output, _("A cluster of over a million servers is too large to check by "
                                     "simulation."));
        return TRUE;
    }
    g_autoptr(QsCheck) check = qs_advice_check(goal, advice, work, error);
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

static QsOutput *write_row(const QsGoal *goal, const QsAdviceRow *advice, QsOutput *output)
{
    const double servers = qs_advice_servers(goal, advice);
    QsOutput *row = qs_output_row(output);
    qs_output_text(row, "policy", _("Policy"), advice->policy->key);
    if (advice->policy->migration == QS_MIGRATION_NONE)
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
    QsGoal goal = {.rate = NAN};
    if (!qs_arguments_require(arguments, "target", error) ||
        !qs_target_parse(qs_arguments_text(arguments, "target"), &goal.target, error) ||
        (checks && !qs_arguments_require(arguments, "rate", error)) ||
        !QS_ARGUMENTS_FILL(arguments, QsGoal, &goal, error) ||
        !qs_arguments_scenario(arguments, &goal.scenario, error))
        return FALSE;
    if (qs_trace_can_replay(qs_arguments_size_trace(arguments)))
        qs_trace_replay(qs_arguments_size_trace(arguments), TRUE, &goal.scenario);

    g_autoptr(QsAdvice) rough = qs_advise_roughly(&goal, work, error);
    g_autoptr(QsAdvice) advice = rough ? qs_advise(&goal, rough, work, error) : NULL;
    if (!advice)
        return FALSE;
    qs_output_warn(output, advice->impossible);
    qs_output_warn_all(output, advice->warnings);

    for (gsize i = 0; i < advice->n_rows; i++) {
        QsOutput *row = write_row(&goal, &advice->rows[i], output);
        if (checks && !write_check(&goal, &advice->rows[i], work, row, output, error))
            return FALSE;
    }
    return TRUE;
}

const QsCommand qs_advise_command = {
    .name = "advise",
    .summary = N_("Rank the policies by the servers that they need to meet a target"),
    .takes = QS_TAKES("size", "overhead", "advisor.rate", "advisor.probe-rate"),
    .flags = flags,
    .run = run,
};
