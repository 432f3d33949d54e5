// SPDX-License-Identifier: GPL-3.0-or-later
/* Which policy meets a target with the fewest servers? The answer in the large-cluster limit, and
 * its check by simulation. */
#pragma once

#include "study/simulation/setup.h"

#define QS_MAX_ADVICE_ROWS 9
#define QS_MAX_REQUEST_RATE 1e15
/* The range of loads that is searched, as shares of the load at which a policy turns unstable. */
#define QS_MIN_ADVICE_LOAD 1e-6
#define QS_MAX_ADVICE_LOAD 0.99999

typedef enum {
    QS_METRIC_MEAN,
    QS_METRIC_P50,
    QS_METRIC_P90,
    QS_METRIC_P95,
    QS_METRIC_P99,
    QS_METRIC_P999,
} QsMetric;

/* In the order of QsMetric; ends with a NULL key. */
extern const QsChoice qs_metrics[];

/* The share of jobs that take longer than the percentile; NaN for the mean. */
double qs_metric_probability(QsMetric metric);

/* Its pointers are borrowed. */
typedef struct {
    const QsSize *size;
    double overhead;
    double budget; /* the probe rate R of stealing and sharing */
    QsMetric metric;
    double target; /* the most that the response time's metric may be */
} QsGoal;

typedef struct {
    guint id; /* names the policy and d, whatever the row's rank; never changes */
    QsSimPolicy policy;
    guint d;
    double max_load;   /* the highest that meets the target; 0 if none does; NaN if not known */
    double load_error; /* relative */
    char *reason;      /* a sentence if there is no such load, or if a higher one might do */
    const QsMethod *method;
} QsAdviceRow;

/* Immutable and reference counted. */
typedef struct {
    gsize n_rows;
    QsAdviceRow rows[QS_MAX_ADVICE_ROWS]; /* the best first */
    QsSize *fitted;                       /* the law of stealing and sharing; may be NULL */
    char *impossible;                     /* a sentence if the jobs alone miss the target */
    GPtrArray *warnings;
} QsAdvice;

/* A rough answer is quick. Given one, the full answer starts from it. */
QsAdvice *qs_advise_roughly(const QsGoal *goal, const QsWork *work, GError **error);
QsAdvice *qs_advise(const QsGoal *goal, const QsAdvice *rough, const QsWork *work, GError **error);
QsAdvice *qs_advice_ref(const QsAdvice *advice);
void qs_advice_unref(QsAdvice *advice);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsAdvice, qs_advice_unref)

/* For so many jobs per time unit in all. ∞ if no load meets the target, and NaN if that is not
 * known. */
double qs_advice_servers(const QsGoal *goal, const QsAdviceRow *row, double rate);

/* The metric of the job sizes alone, which no policy can beat. */
double qs_goal_floor(const QsGoal *goal);
/* The load at which the row's policy turns unstable. */
double qs_advice_capacity(const QsGoal *goal, const QsAdviceRow *row);
/* The metric at a load, to the accuracy of a plot; NaN if the solver fails. */
double qs_advice_metric_at(const QsGoal *goal, const QsAdvice *advice, const QsAdviceRow *row,
                           double load, const QsWork *work);
