// SPDX-License-Identifier: GPL-3.0-or-later
/* Checks a row of advice by simulating it at the advised number of servers, and finds how many are
 * really needed if that is too few. */
#pragma once

#include "study/advisor/advice.h"

/* Its pointers are borrowed. */
typedef struct {
    const QsGoal *goal;
    const QsAdvice *advice;
    const QsAdviceRow *row; /* one for which qs_advice_can_check() holds */
    double rate;
    const QsTrace *trace; /* its arrivals are replayed if it has them; may be NULL */
    gboolean own_sizes;   /* the goal's sizes are the trace's */
} QsCheckPlan;

typedef struct {
    guint servers;
    QsEstimate metric;
} QsCheckTrial;

typedef struct {
    QsCheckTrial advised;
    /* The fewest that meet the target, from the advised count on and to within 0.2%. No servers if
     * the most that can be simulated do not. */
    QsCheckTrial needed;
    gboolean replayed;
    gboolean unsettled; /* the deciding simulation was too short, so more may be needed */
    GPtrArray *warnings;
} QsCheck;

gboolean qs_advice_can_check(const QsGoal *goal, const QsAdviceRow *row, double rate);

QsCheck *qs_advice_check(const QsCheckPlan *plan, const QsWork *work, GError **error);
void qs_check_free(QsCheck *check);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsCheck, qs_check_free)
