// SPDX-License-Identifier: GPL-3.0-or-later
/* The simulated searches for the fewest servers and the most traffic that meet a target. */
#pragma once

#include "study/common/target.h"
#include "study/policy/questions.h"

#define QS_MAX_REPLAYED_JOBS 16e6 /* more traffic is not tried */

typedef struct {
    const QsPolicy *policy;
    /* With a rate or a traffic. Its servers are today's: the last go first, and added ones have
     * speed and weight 1. */
    QsScenario scenario;
    QsTarget target;
    double guess;    /* where the search starts; may be 0 */
    double patience; /* the most jobs to simulate at a point that is too close to call; may be 0 */
    double budget;   /* about the most jobs to simulate in all, as of a small cluster; 0 is any */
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
    gboolean cut_short;   /* the budget left the answer rougher than the patience would have */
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
/* The same answer for a policy that differs only in its name. */
QsSizing *qs_sizing_renamed(const QsSizing *sizing, const char *from, const char *to);
QS_DECLARE_SHARED(QsSizing, qs_sizing)

/* One point, simulated for as long as the patience and the budget allow. */
gboolean qs_sizing_measure(const QsSizingQuestion *question, guint servers, QsSizingPoint *point,
                           const QsWork *work, GError **error);
