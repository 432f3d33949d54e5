// SPDX-License-Identifier: GPL-3.0-or-later
/* Which policy meets a target with the fewest servers? The rows, and their estimates from the
 * large-cluster limit. */
#pragma once

#include "recover/recover.h"
#include "study/common/sizing.h"

#define QS_MAX_ADVICE_ROWS (QS_MAX_POLICIES + 8) /* two policies have several values of d */
#define QS_MAX_REQUEST_RATE 1e15
/* The range of loads that is searched, as shares of the load at which a policy turns unstable. */
#define QS_MIN_ADVICE_LOAD 1e-6
#define QS_MAX_ADVICE_LOAD 0.99999

/* Any past these is a product. */
enum {
    QS_OFFER_THEORY,
    QS_OFFER_ALL,
    QS_OFFER_BALANCERS,
};
extern const QsChoice qs_advice_offers[];

typedef struct {
    QsScenario scenario; /* its servers are today's, or 0; its pace is set by qs_goal_set_rate() */
    double rate;         /* jobs per time unit, in all; may be NaN */
    QsTarget target;
    guint offer;                 /* which policies are ranked */
    const QsRecovery *log;       /* of the trace that gives the sizes; may be NULL */
    gboolean takes_logged_times; /* even where the queue could be taken out of them */
} QsGoal;

/* A replay reaches the rate with more or fewer jobs on the trace's own clock, where it can. */
void qs_goal_set_rate(QsGoal *goal, double rate);
/* The rate at which the trace is replayed is this multiple of its own. */
void qs_goal_set_traffic(QsGoal *goal, double traffic);

typedef struct {
    guint id; /* its place before the rows were ranked */
    const QsPolicy *policy;
    guint d;
    /* The highest that meets the target in the limit; 0 if none does; NaN if that is not known. */
    double max_load;
    double load_error; /* relative */
    char *reason;      /* a sentence if there is no such load, or if a higher one might do */
    const QsMethod *method;
} QsAdviceRow;

/* Immutable and reference counted. */
typedef struct {
    gsize n_rows;
    QsAdviceRow rows[QS_MAX_ADVICE_ROWS]; /* the best first */
    char *impossible;                     /* a sentence if the jobs alone miss the target */
    GPtrArray *warnings;                  /* of the limit */
} QsAdvice;

/* A rough answer is quick. Given one, the full answer starts from it. */
QsAdvice *qs_advise_roughly(const QsGoal *goal, const QsWork *work, GError **error);
QsAdvice *qs_advise(const QsGoal *goal, const QsAdvice *rough, const QsWork *work, GError **error);
QS_DECLARE_SHARED(QsAdvice, qs_advice)

char *qs_advice_name(const QsAdviceRow *row);
/* The lines to paste; NULL unless it is a real balancer. */
char *qs_advice_setting(const QsGoal *goal, const QsAdviceRow *row);
/* The servers at which the load is this, were they all of speed 1. */
double qs_goal_servers_at(const QsGoal *goal, double load);
/* The estimate: ∞ if no load meets the target, and NaN if that or the rate is not known. */
double qs_advice_servers(const QsGoal *goal, const QsAdviceRow *row);
/* Whether the estimate holds for any number of servers, since they are independent. */
gboolean qs_advice_is_exact(const QsGoal *goal, const QsAdviceRow *row);

/* At the goal's own pace, on today's servers. */
QsScenario qs_advice_scenario(const QsGoal *goal, const QsAdviceRow *row);
/* The metric of the job sizes alone, which no policy can beat. */
double qs_goal_floor(const QsGoal *goal);
gboolean qs_goal_may_include_queueing(const QsGoal *goal);
/* Adds what must be said of the log before any advice. */
void qs_goal_warn(const QsGoal *goal, GPtrArray *warnings);
gboolean qs_goal_was_logged_under(const QsGoal *goal, const QsAdviceRow *row);
/* The load at which the row's policy turns unstable. */
double qs_advice_capacity(const QsGoal *goal, const QsAdviceRow *row);
/* The limit's metric at a load, to the accuracy of a plot; NaN if the solver fails. */
double qs_advice_metric_at(const QsGoal *goal, const QsAdviceRow *row, double load,
                           const QsWork *work);
