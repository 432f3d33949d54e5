// SPDX-License-Identifier: GPL-3.0-or-later
/* The ladder that a sizing search climbs, on which each rung has a lower load: one more server, or
 * 1% less traffic. It also plans how long a rung is simulated. */
#pragma once

#include "study/common/sizing.h"

/* That a point is given so that it settles, over all its runs. */
#define QS_MAX_SETTLING_JOBS 12e6

typedef struct {
    const QsSizingQuestion *question;
    QsScenario scenario; /* the policy's own */
    gboolean varies_traffic;
    guint bottom, top; /* the rungs that may be tried */
    gboolean raised;   /* the bottom would be lower but for the budget */
} QsRungs;

/* They borrow the question. */
QsRungs qs_rungs_of_servers(const QsSizingQuestion *question);
QsRungs qs_rungs_of_traffic(const QsSizingQuestion *question);
double qs_rung_of_traffic(double factor);

/* The servers, or the multiple of the traffic. */
double qs_rung_value(const QsRungs *rungs, guint rung);
double qs_rung_load(const QsRungs *rungs, guint rung);
/* log(1/load − 1) */
double qs_rung_room(const QsRungs *rungs, guint rung);
/* The lowest with at least so much, or the top. */
guint qs_rung_with_room(const QsRungs *rungs, double room);

/* Effort 0 is a first look, of one run. Past 1, each has several times the jobs of the last, as far
 * as the budget allows. */
QsSimPlan qs_rung_plan(const QsRungs *rungs, guint rung, guint effort);
double qs_rung_jobs(const QsRungs *rungs, guint rung, guint effort);
/* What that takes of the budget. */
double qs_rung_cost(const QsRungs *rungs, guint rung, guint effort);
/* Whether the budget leaves its runs too short to be sure that the queues fill. */
gboolean qs_rung_is_shortened(const QsRungs *rungs, guint rung);
