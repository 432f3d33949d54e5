// SPDX-License-Identifier: GPL-3.0-or-later
/* Checks every row of advice by simulation: the servers that it really needs, and the traffic that
 * it can take on today's. */
#pragma once

#include "study/advisor/advice.h"

typedef struct {
    QsSizing *servers;   /* NULL until it is checked, or if it cannot be */
    GRefString *refusal; /* why it cannot be */
    QsSizing *traffic;   /* NULL until it is known, which needs today's servers */
    QsSizingPoint today; /* with the traffic */
} QsCheck;

typedef struct {
    QsCheck rows[QS_MAX_ADVICE_ROWS]; /* by the rows' ids */
} QsChecks;

/* For a copy that was made by assignment. */
void qs_checks_acquire(QsChecks *checks);
void qs_checks_clear(QsChecks *checks);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsChecks, qs_checks_clear)

typedef struct {
    const QsGoal *goal;
    const QsAdvice *advice;
    QsChecks *checks;
    /* May be NULL. Called from any thread as a row fills in, while no other row changes. */
    void (*changed)(gpointer data);
    gpointer data;
} QsChecker;

/* Each fails only if it is cancelled. The second follows the first. */
gboolean qs_check_servers(const QsChecker *checker, const QsWork *work, GError **error);
gboolean qs_check_traffic(const QsChecker *checker, const QsWork *work, GError **error);

QsSizingQuestion qs_check_question(const QsGoal *goal, const QsAdviceRow *row);
/* The checked count: ∞ if the target is not met, and NaN if there is no check. */
double qs_checked_servers(const QsCheck *check);
double qs_checked_load(const QsGoal *goal, const QsAdviceRow *row, double servers);
/* Fills in all the rows: those that meet the target by their counts and then their times, and the
 * rest by their estimates. */
void qs_checks_rank(const QsChecks *checks, const QsGoal *goal, const QsAdvice *advice,
                    const QsAdviceRow **ranked);
/* Whether a thorough goal would get a better answer. */
gboolean qs_check_is_cut_short(const QsCheck *check);
/* Adds what must be said beyond the counts and their ranges. */
void qs_checks_warn(const QsChecks *checks, const QsGoal *goal, const QsAdvice *advice,
                    GPtrArray *warnings);
