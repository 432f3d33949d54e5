// SPDX-License-Identifier: GPL-3.0-or-later
/* What the Advisor is asked. */
#pragma once

#include "recover/recover.h"
#include "study/common/sizing.h"

#define QS_MAX_REQUEST_RATE 1e15

/* Any past these is a product. */
enum {
    QS_ADVISE_THEORY,
    QS_ADVISE_ALL,
    QS_ADVISE_BALANCERS,
};
extern const QsChoice qs_advice_offers[];

typedef struct {
    QsScenario scenario; /* its servers are today's, or 0; its pace is set by qs_goal_set_rate() */
    double rate;         /* jobs per time unit, in all; may be NaN */
    QsTarget target;
    guint offer;                 /* which policies are ranked */
    const QsRecovery *log;       /* of the trace that gives the sizes; may be NULL */
    gboolean takes_logged_times; /* even where the queue could be taken out of them */
    gboolean thorough;           /* the answer may take more than a few seconds */
} QsGoal;

/* A replay reaches the rate with more or fewer jobs on the trace's own clock, where it can. */
void qs_goal_set_rate(QsGoal *goal, double rate);
/* The rate at which the trace is replayed is this multiple of its own. */
void qs_goal_set_traffic(QsGoal *goal, double traffic);

/* The servers at which the load is this, were they all of speed 1. */
double qs_goal_servers_at(const QsGoal *goal, double load);
/* The metric of the job sizes alone, which no policy can beat. */
double qs_goal_floor(const QsGoal *goal);
gboolean qs_goal_may_include_queueing(const QsGoal *goal);
/* Adds what must be said of the log before any advice. */
void qs_goal_warn(const QsGoal *goal, GPtrArray *warnings);
