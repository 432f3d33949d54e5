// SPDX-License-Identifier: GPL-3.0-or-later
/* Work stealing and work sharing in equilibrium, in the large-cluster limit. Rates are per mean job
 * size. Of a scenario only the sizes and the load count. */
#pragma once

#include "model/migration.h"
#include "solver/solution.h"

#define QS_MAX_PROBE_RATE 1e6
#define QS_MAX_PROBE_LIMIT 1000

typedef struct {
    /* The probes really sent per server. Sharing leaves some of a large budget unused. */
    double spent;
    /* r: how often one server probes while it is idle (stealing) or has waiting jobs (sharing). It
     * is ∞ if sharing moves every job at once. For a probe-limited strategy, it is the rate at
     * which the rate-based one has the same queues. */
    double attempt_rate;
} QsProbing;

typedef struct {
    double load;           /* sharing beats stealing below it */
    double error_estimate; /* relative */
    const QsMethod *method;
} QsCrossover;

gboolean qs_migration_check(const QsMigration *migration, GError **error);

/* Gives the means and queue_ccdf, but no distribution of a time. It refuses sizes that are not
 * phase-type, or not exponential under a probe limit. The probing may be NULL. */
QsSolution *qs_migration_solve(const QsScenario *scenario, const QsMigration *migration,
                               QsDetail detail, QsProbing *probing, const QsWork *work,
                               GError **error);

/* QsProbing's attempt rate alone. Rate-based stealing has one for every size law. */
gboolean qs_migration_attempt_rate(const QsScenario *scenario, const QsMigration *migration,
                                   double *rate, const QsWork *work, GError **error);

/* For phase-type sizes, with the same budget for both. A budget of 0 gives the limit. */
gboolean qs_migration_crossover(const QsSize *size, double probe_rate, QsCrossover *result,
                                const QsWork *work, GError **error);

/* The load up to which sharing can afford to move every job at once. */
double qs_migration_saturation_load(double probe_rate);
/* The load below which sharing wins whatever the job sizes. */
double qs_migration_sharing_bound(double probe_rate);
