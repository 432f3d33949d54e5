// SPDX-License-Identifier: GPL-3.0-or-later
/* Static routing to unequal servers under any arrivals, simulated by Lindley's recursion. */
#pragma once

#include "model/work.h"
#include "sim/result.h"

/* The caller has checked the scenario, which has speeds. A run of recorded arrivals replays them
 * once, from empty servers, and counts every job. Other runs begin with a warm-up. */
typedef struct {
    QsScenario scenario;
    gsize jobs; /* in one run; all of a recording's */
    guint runs; /* independent, at least 2 */
    guint64 seed;
} QsLindleyPlan;

/* Roughly what the mean wait lacks, as a share of it, for want of the rarest sizes. It may be ∞. */
double qs_lindley_unseen(const QsLindleyPlan *plan);

typedef struct QsLindley QsLindley;

/* Simulates each split, which is a probability for each server, with the same arrivals, sizes and
 * routing draws. The result does not depend on the threads. Fails only when cancelled. */
QsLindley *qs_lindley_run(const QsLindleyPlan *plan, const double *splits, gsize n_splits,
                          const QsWork *work, GError **error);
void qs_lindley_free(QsLindley *lindley);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLindley, qs_lindley_free)

/* The mean wait, or with the service the mean response. */
QsEstimate qs_lindley_time(const QsLindley *lindley, gsize split, gboolean with_service);
/* By how much one split's exceeds another's. Common random numbers make this interval narrow. */
QsEstimate qs_lindley_excess(const QsLindley *lindley, gsize split, gsize other,
                             gboolean with_service);
