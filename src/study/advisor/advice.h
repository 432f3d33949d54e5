// SPDX-License-Identifier: GPL-3.0-or-later
/* Which policy meets a target with the fewest servers? The answer in the large-cluster limit, and
 * its check by simulation. */
#pragma once

#include "study/common/sizing.h"

#define QS_MAX_ADVICE_ROWS 9
#define QS_MAX_REQUEST_RATE 1e15
/* The range of loads that is searched, as shares of the load at which a policy turns unstable. */
#define QS_MIN_ADVICE_LOAD 1e-6
#define QS_MAX_ADVICE_LOAD 0.99999

typedef struct {
    QsScenario scenario; /* its load, d and servers are what is sought; only a check replays it */
    double rate;         /* jobs per time unit, in all; may be NaN */
    QsTarget target;
} QsGoal;

typedef struct {
    guint id; /* names the policy and d, whatever the row's rank; never changes */
    const QsPolicy *policy;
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
    char *impossible;                     /* a sentence if the jobs alone miss the target */
    GPtrArray *warnings;
} QsAdvice;

/* A rough answer is quick. Given one, the full answer starts from it. */
QsAdvice *qs_advise_roughly(const QsGoal *goal, const QsWork *work, GError **error);
QsAdvice *qs_advise(const QsGoal *goal, const QsAdvice *rough, const QsWork *work, GError **error);
QS_DECLARE_SHARED(QsAdvice, qs_advice)

/* ∞ if no load meets the target, and NaN if that or the rate is not known. */
double qs_advice_servers(const QsGoal *goal, const QsAdviceRow *row);

QsScenario qs_advice_scenario(const QsGoal *goal, const QsAdviceRow *row, double load);
/* The metric of the job sizes alone, which no policy can beat. */
double qs_goal_floor(const QsGoal *goal);
/* The load at which the row's policy turns unstable. */
double qs_advice_capacity(const QsGoal *goal, const QsAdviceRow *row);
/* The metric at a load, to the accuracy of a plot; NaN if the solver fails. */
double qs_advice_metric_at(const QsGoal *goal, const QsAdviceRow *row, double load,
                           const QsWork *work);
