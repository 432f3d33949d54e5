// SPDX-License-Identifier: GPL-3.0-or-later
/* Checks a row of advice by simulating it at the advised number of servers, and finds how many are
 * really needed if that is too few. */
#pragma once

#include "study/advisor/advice.h"

typedef struct {
    guint servers;
    QsEstimate metric;
} QsCheckTrial;

typedef struct {
    QsCheckTrial advised;
    /* The fewest that meet the target, from the advised count on and to within 0.2%. No servers if
     * the most that can be simulated do not. */
    QsCheckTrial needed;
    gboolean unsettled; /* the deciding simulation was too short, so more may be needed */
    GPtrArray *warnings;
} QsCheck;

gboolean qs_advice_can_check(const QsGoal *goal, const QsAdviceRow *row);

/* Of a row for which that holds. */
QsCheck *qs_advice_check(const QsGoal *goal, const QsAdviceRow *row, const QsWork *work,
                         GError **error);
void qs_check_free(QsCheck *check);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsCheck, qs_check_free)
