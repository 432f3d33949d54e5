// SPDX-License-Identifier: GPL-3.0-or-later
/* A target for the response time, and the simulated searches for the fewest servers and the most
 * traffic that meet it. */
#pragma once

#include "study/common/metric.h"
#include "study/policy/questions.h"

#define QS_MAX_REPLAYED_JOBS 16e6 /* more traffic is not tried */

typedef struct {
    QsMetric metric;
    double time; /* the most that the response time's metric may be */
} QsTarget;

/* The value of --target, as in "p99=700ms". */
gboolean qs_target_parse(const char *text, QsTarget *target, GError **error);
gboolean qs_target_is_met(QsTarget target, double time);
/* The metric of the job sizes alone, on the fastest server: no policy can beat it. */
double qs_target_floor(QsTarget target, const QsScenario *scenario);

typedef struct {
    const QsPolicy *policy;
    /* With a rate or a traffic. Its servers are today's: the last go first, and added ones have
     * speed and weight 1. */
    QsScenario scenario;
    QsTarget target;
    double guess;    /* where the search starts; may be 0 */
    double patience; /* the most jobs to simulate at a point that is too close to call; may be 0 */
} QsSizingQuestion;

typedef struct {
    double at;         /* the servers, or the multiple of the traffic */
    QsEstimate metric; /* ∞ if unstable; a first look, of one run, has no margin */
    gboolean unsettled;
} QsSizingPoint;

/* Immutable and reference counted. */
typedef struct {
    QsSizingPoint found;  /* it meets the target; at 0 if nothing does */
    double hopeful, safe; /* roughly how far chance could move it; the same if it is certain */
    gboolean at_limit;    /* the search could go no further, so the truth may be better still */
    double jobs;          /* that were simulated at the answer */
    GArray *points;       /* all that were simulated, rising */
    char *doubt; /* a sentence if the answer is uncertain, unsettled or not reached; else NULL */
    GPtrArray *warnings; /* of the simulation that decided */
} QsSizing;

/* Every point gets the same jobs. A policy that the cluster rules out is refused. */
QsSizing *qs_fewest_servers(const QsSizingQuestion *question, const QsWork *work, GError **error);
/* On today's servers, as a multiple of the scenario's, in steps of 1%. */
QsSizing *qs_most_traffic(const QsSizingQuestion *question, const QsWork *work, GError **error);
/* An answer that is known with no search. The doubt may be NULL. */
QsSizing *qs_sizing_new(QsSizingPoint found, const char *doubt);
QS_DECLARE_SHARED(QsSizing, qs_sizing)

/* One point, simulated for as long as the patience allows. */
gboolean qs_sizing_measure(const QsSizingQuestion *question, guint servers, QsSizingPoint *point,
                           const QsWork *work, GError **error);
