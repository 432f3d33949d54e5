// SPDX-License-Identifier: GPL-3.0-or-later
/* A policy on a cluster of a given size. */
#include "fit/stand-in.h"
#include "solver/migration/migration.h"
#include "study/policy/questions.h"

static gboolean find_attempt_rate(QsSimPlan *plan, const QsWork *work, GError **error)
{
    QsScenario limit = qs_scenario_idealised(&plan->scenario);
    QsStandIn sizes = {.size = limit.size};
    if (limit.migration.kind == QS_MIGRATION_NONE || limit.migration.probe_limit > 0)
        return TRUE;
    if (limit.migration.kind == QS_MIGRATION_SHARE && !qs_stand_in(limit.size, &sizes, error))
        return FALSE;
    limit.size = sizes.size;
    const QsWork step = qs_work_step(work);
    return qs_migration_attempt_rate(&limit, &plan->attempt_rate, &step, error);
}

QsSimResult *qs_policy_simulate(const QsPolicy *policy, const QsSimPlan *plan, const QsWork *work,
                                QsSimPartial on_partial, gpointer data, GError **error)
{
    QsSimPlan own = *plan;
    own.scenario = qs_policy_scenario(policy, &plan->scenario);
    own.simulator = policy->simulator;
    return find_attempt_rate(&own, work, error) ? qs_simulate(&own, work, on_partial, data, error)
                                                : NULL;
}
