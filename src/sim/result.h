// SPDX-License-Identifier: GPL-3.0-or-later
/* What a simulation has found. Times are in the job sizes' unit. */
#pragma once

#include "sim/plan.h"
#include "sim/tally.h"

typedef struct {
    double value;
    double margin; /* half the width of the 95% interval; NaN with only one run */
} QsEstimate;

/* The margin of an estimate with so many degrees of freedom is this times its standard error. */
double qs_margin_factor(double freedom);

/* Immutable once it has been returned, and reference counted. */
typedef struct {
    QsEstimate mean_response; /* overhead included */
    QsEstimate mean_wait;
    QsEstimate *at;    /* P(response > time), at each of the plan's times */
    double probe_rate; /* spent by stealing or sharing, per server and mean job size; or NaN */

    double load; /* the plan's own, or the one that follows from its rate or traffic */
    /* For each server: its share of the jobs, and the share of its cores' time that they take. NULL
     * past QS_MAX_LISTED_SERVERS. What a fast path gives is exact by symmetry, or else NULL. */
    QsEstimate *shares, *utilisations;
    QsVisit *visits; /* if the plan keeps them: for each job, in order and timed from the start */

    guint64 jobs;         /* in each run, warm-up included */
    guint64 counted;      /* in all the runs together */
    gboolean complete;    /* FALSE for a result that is still filling in */
    gboolean unsettled;   /* the runs were plainly too short */
    gboolean misses_tail; /* the mean owes too much to sizes that were too rare to be sampled */
    gboolean unstable;    /* times are ∞, and the first warning says why */
    GPtrArray *warnings;  /* translated sentences */

    /* For the functions below. */
    QsSize *size;
    double overhead;
    gboolean exceeds_sizes; /* in the long run, responses are these sizes plus some waiting */
    gsize first_bin, n_bins;
    double *ccdf;         /* at each bin's lower edge, and one more */
    double *ccdf_margins; /* at each group's lower edge, and one more */
} QsSimResult;

/* Its estimates start as those of an unstable cluster. */
QsSimResult *qs_sim_result_new(const QsSimPlan *plan);
QS_DECLARE_SHARED(QsSimResult, qs_sim_result)

/* Whether its mean and that mean's interval can be taken at their word. */
static inline gboolean qs_sim_result_is_settled(const QsSimResult *result)
{
    return !result->unsettled && !result->misses_tail && !result->unstable;
}

/* These two read a histogram whose bins are at most 0.1% wide, and interpolate within a bin. */
QsEstimate qs_sim_result_ccdf(const QsSimResult *result, double time);
/* The least response that is exceeded with at most this probability: 0.01 gives p99. */
QsEstimate qs_sim_result_inverse_ccdf(const QsSimResult *result, double probability);
/* Whether that time rests on too few separate bursts of long responses for its margin to hold. */
gboolean qs_sim_result_is_rough(const QsSimResult *result, double probability);
