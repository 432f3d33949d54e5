// SPDX-License-Identifier: GPL-3.0-or-later
/* Work stealing and work sharing in equilibrium, in the large-cluster limit. Rates are per mean job
 * size. Sizes may have any law, but under a probe limit they must be exponential. */
#pragma once

#include "solver/solution.h"

typedef struct {
    double load;           /* sharing beats stealing below it */
    double error_estimate; /* relative */
    const QsMethod *method;
} QsCrossover;

/* Gives the means and queue_ccdf, but no distribution of a time. */
QsSolver qs_migration_solve;

/* r: how often one server probes while it is idle (stealing) or has waiting jobs (sharing). It is ∞
 * if sharing moves every job at once. For a probe-limited strategy, it is the rate at which the
 * rate-based one has the same queues. */
gboolean qs_migration_attempt_rate(const QsScenario *scenario, double *rate, const QsWork *work,
                                   GError **error);

/* With the scenario's budget for both, whatever its load. A budget of 0 gives the limit. */
gboolean qs_migration_crossover(const QsScenario *scenario, QsCrossover *result, const QsWork *work,
                                GError **error);

/* The load up to which sharing can afford to move every job at once. */
double qs_migration_saturation_load(double probe_rate);
/* The load below which sharing wins whatever the job sizes. */
double qs_migration_sharing_bound(double probe_rate);
