// SPDX-License-Identifier: GPL-3.0-or-later
/* Static routing to unequal servers under any arrivals, simulated by Lindley's recursion. */
#pragma once

#include "model/size.h"
#include "model/work.h"

typedef enum {
    QS_ARRIVALS_POISSON,
    QS_ARRIVALS_UNIFORM, /* gaps uniform from 0 to twice their mean */
    QS_ARRIVALS_DETERMINISTIC,
    QS_ARRIVALS_RECORDED,
} QsArrivals;

/* Everything is borrowed, and has been checked by the caller. */
typedef struct {
    const QsSize *size;
    const double *speeds;
    gsize n_servers;

    QsArrivals arrivals;
    double rate; /* of all arrivals; recorded gaps are stretched to it */
    /* A run of recorded arrivals replays them once, from empty servers, and counts every job. There
     * are at least two times, rising, and not all the same. Other runs begin with a warm-up. */
    const double *times;
    const double *sizes; /* each recorded job's own; NULL draws them */
    gsize jobs;          /* in one run */

    guint runs; /* independent, at least 2 */
    guint64 seed;
} QsLindleyPlan;

/* A mean over the runs, and the half-width of its 95% confidence interval. */
typedef struct {
    double mean, ci95;
} QsLindleyEstimate;

typedef struct QsLindley QsLindley;

/* Simulates each split, which is n_servers probabilities, with the same arrivals, sizes and routing
 * draws. The result does not depend on the threads. Fails only when cancelled. */
QsLindley *qs_lindley_run(const QsLindleyPlan *plan, const double *splits, gsize n_splits,
                          const QsWork *work, GError **error);
void qs_lindley_free(QsLindley *lindley);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLindley, qs_lindley_free)

/* The mean wait, or with the service the mean response. */
QsLindleyEstimate qs_lindley_time(const QsLindley *lindley, gsize split, gboolean with_service);
/* By how much one split's exceeds another's. Common random numbers make this interval narrow. */
QsLindleyEstimate qs_lindley_excess(const QsLindley *lindley, gsize split, gsize other,
                                    gboolean with_service);
