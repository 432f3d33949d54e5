// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/simulation/setup.h"

#include "model/error.h"
#include "solver/mean-field/finite-size.h"
#include "solver/solve.h"
#include "study/common/format.h"
#include "study/migration/solve.h"

#include <glib/gi18n.h>
#include <math.h>

const QsChoice qs_simulation_policies[] = {
    [QS_SIM_LL] = {"ll", N_("Late binding, LL(d)")},
    [QS_SIM_SQ] = {"sq", N_("Shortest queue, SQ(d)")},
    [QS_SIM_RANDOM] = {"random", N_("Random")},
    [QS_SIM_ROUND_ROBIN] = {"round-robin", N_("Round-robin")},
    [QS_SIM_JSQ] = {"jsq", N_("Shortest queue of all")},
    [QS_SIM_JIQ] = {"jiq", N_("Join-idle-queue")},
    [QS_SIM_REDUNDANCY] = {"redundancy", N_("Redundancy")},
    [QS_SIM_STEAL] = {"steal", N_("Stealing")},
    [QS_SIM_SHARE] = {"share", N_("Sharing")},
    {0},
};

char *qs_simulation_policy_label(QsSimPolicy policy, guint d)
{
    switch (policy) {
    case QS_SIM_LL:
        return qs_policy_label(QS_POLICY_LL, d);
    case QS_SIM_SQ:
        return qs_policy_label(QS_POLICY_SQ, d);
    case QS_SIM_REDUNDANCY:
        return qs_policy_label(QS_POLICY_REDUNDANCY, d);
    default:
        return g_strdup(_(qs_simulation_policies[policy].label));
    }
}

char *qs_format_estimate(QsEstimate time)
{
    g_autofree char *value = qs_format_time(time.value, 4);
    if (!isfinite(time.margin / time.value))
        return g_steal_pointer(&value);
    g_autofree char *margin = qs_format_percent(time.margin / time.value, 2);
    return g_strdup_printf("%s ± %s", value, margin);
}

gboolean qs_trace_can_replay(const QsTrace *trace)
{
    const double *arrivals = trace ? qs_trace_arrivals(trace) : NULL;
    return arrivals && arrivals[qs_trace_n_jobs(trace) - 1] > arrivals[0];
}

gboolean qs_simulation_set_replay(QsSimPlan *plan, const QsTrace *trace, gboolean own_sizes,
                                  GError **error)
{
    if (!qs_trace_arrivals(trace))
        return qs_refuse(error, _("“%s” cannot be replayed, because it has no arrival times."),
                         qs_trace_name(trace));
    plan->replay = (QsReplay){.n_jobs = qs_trace_n_jobs(trace),
                              .arrivals = qs_trace_arrivals(trace),
                              .sizes = own_sizes ? qs_trace_durations(trace) : NULL};
    return TRUE;
}

static QsMigration migration_of(const QsSimPlan *plan, double budget)
{
    return (QsMigration){.kind =
                             plan->policy == QS_SIM_STEAL ? QS_MIGRATION_STEAL : QS_MIGRATION_SHARE,
                         .probe_limit = plan->probe_limit,
                         .probe_rate = budget};
}

gboolean qs_simulation_set_budget(QsSimPlan *plan, double budget, const QsSize *fitted,
                                  const QsWork *work, GError **error)
{
    if (!qs_sim_policy_migrates(plan->policy) || plan->probe_limit > 0)
        return TRUE;
    QsScenario scenario = plan->scenario;
    g_autoptr(QsSize) size = NULL;
    if (plan->policy == QS_SIM_SHARE) {
        scenario.size = size =
            qs_migration_size(fitted ? fitted : scenario.size, NULL, work, error);
        if (!size)
            return FALSE;
    }
    const QsMigration migration = migration_of(plan, budget);
    return qs_migration_attempt_rate(&scenario, &migration, &plan->attempt_rate, work, error);
}

static double size_ccdf(gconstpointer size, double s)
{
    return qs_size_survival(size, s);
}

static double size_density(gconstpointer size, double s)
{
    return qs_size_density(size, s);
}

/* A dispatcher that knows of every idle server always finds one in a large enough cluster. */
static QsSolution *solve_without_waiting(const QsScenario *scenario)
{
    static const QsMethod method = {"no-waiting", N_("no waiting in the limit")};
    static const QsDistributionKind kind = {size_ccdf, size_density, (GDestroyNotify)qs_size_unref};
    QsSolution *solution = qs_solution_new(&method);
    solution->mean_response = qs_size_mean(scenario->size);
    solution->mean_wait = 0;
    solution->response =
        qs_distribution_new(&kind, qs_size_with_mean(scenario->size, 1), solution->mean_response);
    solution->error_estimate = solution->distribution_error = 0;
    return solution;
}

QsSolution *qs_simulation_limit(const QsSimPlan *plan, double budget, QsDetail detail,
                                const QsWork *work, GError **error)
{
    const QsScenario *scenario = &plan->scenario;
    const QsMigration migration = migration_of(plan, budget);
    switch (plan->policy) {
    case QS_SIM_LL:
        return qs_solve(QS_POLICY_LL, scenario, detail, work, error);
    case QS_SIM_SQ:
        return qs_solve(QS_POLICY_SQ, scenario, detail, work, error);
    case QS_SIM_RANDOM:
        return qs_solve(QS_POLICY_RANDOM, scenario, detail, work, error);
    case QS_SIM_REDUNDANCY:
        return qs_solve(QS_POLICY_REDUNDANCY, scenario, detail, work, error);
    case QS_SIM_JSQ:
    case QS_SIM_JIQ:
        return solve_without_waiting(scenario);
    case QS_SIM_STEAL:
    case QS_SIM_SHARE:
        return qs_migration_solve_any(scenario, &migration, detail, NULL, work, error);
    default:
        qs_refuse(error, _("This policy is only simulated."));
        return NULL;
    }
}

gboolean qs_simulation_has_correction(const QsSimPlan *plan)
{
    return (plan->policy == QS_SIM_SQ || qs_sim_policy_migrates(plan->policy)) &&
           qs_size_phase_type(plan->scenario.size) && !plan->distinct_probes &&
           !plan->replay.arrivals;
}

gboolean qs_simulation_correction(const QsSimPlan *plan, double budget, double *coefficient,
                                  const QsWork *work, GError **error)
{
    const QsMigration migration = migration_of(plan, budget);
    g_autoptr(QsFiniteSize) correction =
        plan->policy == QS_SIM_SQ
            ? qs_finite_size_sq(&plan->scenario, work, error)
            : qs_finite_size_migration(&plan->scenario, &migration, work, error);
    if (correction)
        *coefficient = correction->mean_response;
    return correction != NULL;
}
