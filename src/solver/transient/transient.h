// SPDX-License-Identifier: GPL-3.0-or-later
/* How a large cluster moves towards its equilibrium. Times are in the job sizes' unit. */
#pragma once

#include "solver/solution.h"

#define QS_MAX_BACKLOG 100
#define QS_MAX_TRANSIENT_TIMES 10000
#define QS_MAX_TRANSIENT_SPAN 1e12 /* in mean job sizes */
/* Queue lengths × phases, for the policies that count jobs. */
#define QS_MAX_TRANSIENT_STATES 20000

typedef struct QsTransientMethod QsTransientMethod;

typedef struct {
    QsScenario scenario;
    const QsTransientMethod *method;
    /* The cluster starts empty, unless one of these two is above 0. */
    guint backlog;       /* jobs at every server; as a workload, that of so many exponential ones */
    double load_before;  /* from the equilibrium at this load */
    const double *times; /* from 0 on, never falling */
    gsize n_times;
    double tolerance;   /* the relative error to aim for; 0 is the method's best */
    gboolean with_ccdf; /* whether to keep the distribution at each time */
    gboolean as_work;   /* whether a method that counts jobs gives the mean workload instead */
    /* NULL, or the work that several questions have left between them, which each lowers. It counts
     * operations, so that every machine gives the same answer, in units of about a second. */
    double *budget;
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
    GPtrArray *warnings;   /* translated sentences */
} QsTransient;

struct QsTransientMethod {
    QsFeatures answers;
    QsTransient *(*solve)(const QsTransientPlan *plan, const QsWork *work, GError **error);
    QsSolver *equilibrium; /* where the cluster is heading; it may be unstable */
};

extern const QsTransientMethod qs_transient_workload; /* LL(d) */
extern const QsTransientMethod qs_transient_queue;    /* SQ(d), stealing and sharing */

static inline gboolean qs_transient_follows_work(const QsTransientPlan *plan)
{
    return plan->method == &qs_transient_workload;
}

static inline gboolean qs_transient_mean_is_work(const QsTransientPlan *plan)
{
    return plan->as_work || qs_transient_follows_work(plan);
}

QsTransient *qs_transient_solve(const QsTransientPlan *plan, const QsWork *work, GError **error);
void qs_transient_free(QsTransient *transient);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsTransient, qs_transient_free)

/* An equilibrium's counterpart of QsTransient's mean. */
double qs_transient_mean_of(const QsTransientPlan *plan, const QsSolution *equilibrium);

/* The time from which the busy share and the mean stay within a relative margin of a stable
 * equilibrium; an infinite mean is not counted. NaN if they are still outside at the last time. */
double qs_transient_settling_time(const QsTransientPlan *plan, const QsTransient *transient,
                                  const QsSolution *equilibrium, double margin);
