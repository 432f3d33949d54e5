// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli transient: one policy's busy share and backlog over time. */
#include "solver/transient/transient.h"
#include "cli/command.h"
#include "cli/migration-options.h"
#include "fit/fit.h"
#include "fit/ladder.h"
#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#define MAX_UNSAID_ERROR 1e-3
#define FIT_LEVERAGE 1.5 /* at high loads, a queue can be further off than the fit is */

static const QsFlag flags[] = {
    {"policy", "NAME", N_("ll (the default), sq, random, steal or share")},
    {"times", "T,T", N_("Times since the start, as a list or FROM:TO:COUNT")},
    {"backlog", "K", N_("Start with K jobs at every server, not empty")},
    {"from-load", "X", N_("Start from the equilibrium at another load")},
    {"probe-rate", "R", N_("For steal and share: probes per server per mean job size")},
    {"probes", "L", N_("For steal and share: the most probes on one event")},
    {0},
};

enum {
    LL,
    SQ,
    RANDOM,
    STEAL,
    SHARE
};
static const char *const policy_keys[] = {"ll", "sq", "random", "steal", "share", NULL};

static gboolean read_start(const QsArguments *arguments, QsTransientPlan *plan, GError **error)
{
    guint64 backlog = 0;
    if (qs_arguments_has(arguments, "backlog") && qs_arguments_has(arguments, "from-load"))
        return qs_refuse(error, _("Give only one of --backlog and --from-load."));
    if (!qs_arguments_count(arguments, "backlog", 0, QS_MAX_BACKLOG, &backlog, error) ||
        !qs_arguments_number(arguments, "from-load", 0, INFINITY, &plan->load_before, error))
        return FALSE;
    plan->backlog = (guint)backlog;
    plan->start = backlog > 0             ? QS_START_BACKLOG
                  : plan->load_before > 0 ? QS_START_STEP
                                          : QS_START_EMPTY;
    return TRUE;
}

static gboolean read_plan(QsArguments *arguments, QsTransientPlan *plan, GError **error)
{
    guint policy = LL;
    if (!qs_arguments_choice(arguments, "policy", policy_keys, &policy, error) ||
        !qs_arguments_migration(arguments, policy >= STEAL, &plan->migration, error) ||
        !read_start(arguments, plan, error) ||
        !qs_arguments_scenario(arguments, &plan->scenario, error))
        return FALSE;

    plan->policy = policy >= STEAL ? QS_TRANSIENT_MIGRATION
                   : policy == SQ  ? QS_TRANSIENT_SQ
                                   : QS_TRANSIENT_LL;
    plan->migration.kind = policy == SHARE ? QS_MIGRATION_SHARE : QS_MIGRATION_STEAL;
    if (policy != LL)
        plan->scenario.overhead = 0;
    if (policy == RANDOM)
        plan->scenario.d = 1;
    return TRUE;
}

static void add_mean(QsOutput *output, const QsTransientPlan *plan, double mean)
{
    if (plan->policy == QS_TRANSIENT_LL)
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
    qs_output_text(output, "method", NULL, transient->method->key);
    qs_output_text(output, "method_name", _("Method"), _(transient->method->label));
    qs_output_number(output, "error_estimate", _("Relative error"), transient->error_estimate);
    if (transient->error_estimate > MAX_UNSAID_ERROR) {
        g_autofree char *sentence = g_strdup_printf(
            _("These figures may be wrong by up to %.2g%%."), 100 * transient->error_estimate);
        qs_output_warn(output, sentence);
    }
}

static void add_equilibrium(const QsTransientPlan *plan, const QsWork *work, QsOutput *output)
{
    /* The rows stand without it. */
    g_autoptr(QsSolution) solution = qs_transient_equilibrium(plan, QS_DETAIL_MEANS, work, NULL);
    if (solution == NULL)
        return;
    add_mean(qs_output_group(output, "equilibrium", _("In equilibrium")), plan,
             qs_transient_mean_of(plan, solution));
    qs_output_warn_all(output, solution->warnings);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    const QsWork *work = qs_arguments_work(arguments);
    QsTransientPlan plan = {0};
    if (!qs_arguments_require(arguments, "times", error))
        return FALSE;
    g_autoptr(GArray) times = qs_arguments_list(arguments, "times", 0, G_MAXDOUBLE, error);
    if (times == NULL || !read_plan(arguments, &plan, error))
        return FALSE;

    g_autoptr(GArray) sorted = g_array_copy(times);
    g_array_sort(sorted, qs_compare_doubles);
    plan.times = (const double *)sorted->data;
    plan.n_times = sorted->len;

    g_autofree char *note = NULL;
    g_autoptr(QsSize) size = plan.policy == QS_TRANSIENT_LL
                                 ? qs_size_ref(plan.scenario.size)
                                 : qs_fit_phase_type_for(plan.scenario.size, &note, work, error);
    const double gap = note != NULL ? qs_fit_gap(plan.scenario.size, size) : 0;
    plan.scenario.size = size;
    plan.tolerance = gap / 4; /* any closer would be lost in the fit's own error */
    g_autoptr(QsTransient) transient = size ? qs_transient_solve(&plan, work, error) : NULL;
    if (transient == NULL)
        return FALSE;
    if (note != NULL)
        qs_output_warn(output, note);
    transient->error_estimate += FIT_LEVERAGE * gap;
    describe(&plan, transient, times, output);
    add_equilibrium(&plan, work, output);
    return TRUE;
}

const QsCommand qs_transient_command = {
    .name = "transient",
    .summary = N_("How a large cluster fills up or drains over time"),
    .takes = QS_TAKES_SIZE | QS_TAKES_LOAD | QS_TAKES_D | QS_TAKES_OVERHEAD,
    .flags = flags,
    .run = run,
};
