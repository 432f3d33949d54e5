// SPDX-License-Identifier: GPL-3.0-or-later
/* How a large cluster moves towards its equilibrium. Times are in the job sizes' unit. */
#pragma once

#include "model/migration.h"
#include "solver/solution.h"

#define QS_MAX_BACKLOG 100
#define QS_MAX_TRANSIENT_TIMES 10000
#define QS_MAX_TRANSIENT_SPAN 1e12 /* in mean job sizes */
/* Queue lengths × phases, for the policies that count jobs. Many phases lower it. */
#define QS_MAX_TRANSIENT_STATES 20000

typedef enum {
    QS_TRANSIENT_LL,        /* any law; follows the workload */
    QS_TRANSIENT_SQ,        /* phase-type sizes; follows the queue length, and has no overhead */
    QS_TRANSIENT_MIGRATION, /* likewise */
} QsTransientPolicy;

typedef enum {
    QS_START_EMPTY,
    /* Every server holds `backlog` jobs. Under LL(d) that is the work of so many exponential ones.
     */
    QS_START_BACKLOG,
    QS_START_STEP, /* the equilibrium at `load_before` */
} QsTransientStart;

typedef struct {
    QsScenario scenario;
    QsTransientPolicy policy;
    QsMigration migration;
    QsTransientStart start;
    guint backlog;
    double load_before;
    const double *times; /* from 0 on, never falling */
    gsize n_times;
    double tolerance;   /* the relative error to aim for; 0 is the method's best */
    gboolean with_ccdf; /* whether to keep the distribution at each time */
} QsTransientPlan;

typedef struct {
    gsize n_times;
    double *busy; /* the share of servers */
    double *mean; /* workload or queue length; may be ∞ after a step */

    /* ccdf[time × n_points + i] is P(workload > points[i]), or P(queue ≥ points[i]). */
    gsize n_points;
    double *points;
    double *ccdf;

    const QsMethod *method;
    double error_estimate; /* relative: the worst of `busy` and `mean` at any of the times */
} QsTransient;

QsTransient *qs_transient_solve(const QsTransientPlan *plan, const QsWork *work, GError **error);
void qs_transient_free(QsTransient *transient);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsTransient, qs_transient_free)

/* Where the plan's cluster is heading; it may be unstable. */
QsSolution *qs_transient_equilibrium(const QsTransientPlan *plan, QsDetail detail,
                                     const QsWork *work, GError **error);

/* An equilibrium's counterpart of QsTransient's mean. */
double qs_transient_mean_of(const QsTransientPlan *plan, const QsSolution *equilibrium);

/* The time from which the busy share and the mean stay within a relative margin of a stable
 * equilibrium; an infinite mean is not counted. NaN if they are still outside at the last time. */
double qs_transient_settling_time(const QsTransientPlan *plan, const QsTransient *transient,
                                  const QsSolution *equilibrium, double margin);
