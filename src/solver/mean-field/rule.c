// SPDX-License-Identifier: GPL-3.0-or-later
/* Let uₖ = P(queue ≥ k), λ the load, and e the rate at which servers fall idle. A server with k
 * jobs gets arrivals at the rate λₖ, and for k ≥ 2 loses waiting jobs to idle servers at the rate
 * g. For stealing and sharing this follows Van Houdt, "A queueing perspective on randomized work
 * sharing vs work stealing":
 *
 *     SQ(d)               λₖ = λ Σᵢ uₖ^i uₖ₊₁^(d−1−i)     g = 0
 *     at attempt rate r   λₖ = λ                          g = r(1−u₁)
 *     sharing, L probes   λₖ = λu₁^L, the rest to idle    g = 0
 *     stealing, L probes  λₖ = λ                          g = e(1 − (1−u₂)^L)/u₂ */
#include "solver/mean-field/rule.h"

#include "solver/migration/migration.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>

gboolean qs_queue_rule_init(QsQueueRule *rule, const QsScenario *scenario, const QsWork *work,
                            GError **error)
{
    const QsMigration *migration = &scenario->migration;
    const gboolean migrates = migration->kind != QS_MIGRATION_NONE;
    double rate = 0;
    if (migrates && migration->probe_limit == 0 &&
        !qs_migration_attempt_rate(scenario, &rate, work, error))
        return FALSE;

    *rule = (QsQueueRule){
        .load = scenario->load,
        .d = migrates ? 1 : scenario->d,
        .attempt_rate = fmin(rate, QS_MAX_ATTEMPT_RATE),
        .share_probes = migration->kind == QS_MIGRATION_SHARE ? migration->probe_limit : 0,
        .steal_probes = migration->kind == QS_MIGRATION_STEAL ? migration->probe_limit : 0,
    };
    return TRUE;
}

QsQueueRates qs_queue_rule_rates(const QsQueueRule *rule, double busy, double waiting)
{
    return (QsQueueRates){
        .to_idle = rule->load * (1 - gsl_pow_uint(busy, rule->d + rule->share_probes)),
        .staying = rule->load * gsl_pow_uint(busy, rule->share_probes),
        /* A long step may take both shares below 0. The flow must then run back, to restore them.
         */
        .meetings = rule->attempt_rate * (waiting < 0 ? fabs(1 - busy) : 1 - busy),
        .probes = rule->steal_probes ? qs_power_slope(1, 1 - waiting, rule->steal_probes) : 0,
    };
}
