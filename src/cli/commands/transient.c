// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli transient: one policy's busy share and backlog over time. */
#include "cli/command.h"
#include "model/error.h"
#include "model/number.h"
#include "study/policy/questions.h"

#include <glib/gi18n.h>
#include <stdlib.h>

static const QsFlag flags[] = {
    {"times", "T,T", N_("Times since the start, as a list or FROM:TO:COUNT")},
    {0},
};

static void add_mean(QsOutput *output, const QsTransientPlan *plan, double mean)
{
    if (qs_transient_follows_work(plan))
        qs_output_number(output, "mean_workload", _("Mean workload"), mean);
    else
        qs_output_number(output, "mean_queue", _("Mean queue length"), mean);
}

/* The rows keep the order in which the times were given. */
static void describe(const QsTransientPlan *plan, const QsTransient *transient, const GArray *times,
                     QsOutput *output)
{
    for (guint i = 0; i < times->len; i++) {
        const double *time = bsearch(&g_array_index(times, double, i), plan->times, plan->n_times,
                                     sizeof(double), qs_compare_doubles);
        QsOutput *row = qs_output_row(output);
        qs_output_number(row, "time", _("Time"), *time);
        qs_output_number(row, "busy", _("Busy share"), transient->busy[time - plan->times]);
        add_mean(row, plan, transient->mean[time - plan->times]);
    }
    qs_output_method(output, transient->method);
    qs_output_number(output, "error_estimate", _("Relative error"), transient->error_estimate);
    qs_output_warn_all(output, transient->warnings);
}

static void add_equilibrium(const QsTransientPlan *plan, const QsWork *work, QsOutput *output)
{
    /* The rows stand without it. */
    g_autoptr(QsSolution) solution =
        plan->method->equilibrium(&plan->scenario, QS_DETAIL_MEANS, work, NULL);
    if (solution == NULL)
        return;
    add_mean(qs_output_group(output, "equilibrium", _("In equilibrium")), plan,
             qs_transient_mean_of(plan, solution));
    qs_output_warn_all(output, solution->warnings);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    const QsWork *work = qs_arguments_work(arguments);
    QsTransientQuestion question = {0};
    QsTransientPlan *plan = &question.plan;
    if (qs_arguments_has(arguments, "backlog") && qs_arguments_has(arguments, "from-load"))
        return qs_refuse(error, _("Give only one of --backlog and --from-load."));
    if (!qs_arguments_require(arguments, "times", error) ||
        !QS_ARGUMENTS_FILL(arguments, QsTransientPlan, plan, error))
        return FALSE;
    g_autoptr(GArray) times = qs_arguments_list(arguments, "times", 0, G_MAXDOUBLE, error);
    question.policy = times ? qs_arguments_policy(arguments, &plan->scenario, error) : NULL;
    if (question.policy == NULL)
        return FALSE;
    qs_policy_plan_transient(&question);

    g_autoptr(GArray) sorted = g_array_copy(times);
    g_array_sort(sorted, qs_compare_doubles);
    plan->times = (const double *)sorted->data;
    plan->n_times = sorted->len;
    g_autoptr(QsTransient) transient = qs_policy_transient(&question, work, error);
    if (transient == NULL)
        return FALSE;
    describe(plan, transient, times, output);
    add_equilibrium(plan, work, output);
    return TRUE;
}

const QsCommand qs_transient_command = {
    .name = "transient",
    .summary = N_("How a large cluster fills up or drains over time"),
    .takes = QS_TAKES("size", "load", "d", "overhead", "transient.backlog", "transient.load-before",
                      "migration.probe-rate", "migration.probe-limit"),
    .policies = qs_policy_choices[QS_ASK_TRANSIENT],
    .flags = flags,
    .run = run,
};
