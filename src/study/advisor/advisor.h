// SPDX-License-Identifier: GPL-3.0-or-later
/* The numbers of the Advisor study, shared by its files. */
#pragma once

#include "study/advisor/check.h"
#include "study/study.h"

#define QS_ADVISOR_CURVE_POINTS 60
/* The plot reaches this many times the target, or the jobs' own time if that is longer. */
#define QS_ADVISOR_HEADROOM 2

typedef struct {
    gsize count;
    double load[QS_ADVISOR_CURVE_POINTS], metric[QS_ADVISOR_CURVE_POINTS];
} QsAdvisorCurve;

typedef struct {
    QsAdvice *advice;
    QsAdvisorCurve curves[QS_MAX_ADVICE_ROWS]; /* by the rows' ids */

    double checked_question; /* the fingerprint for which a row is checked; 0 if none is */
    guint checked_id;
    QsCheck *check;      /* NULL while it runs, or if it has failed */
    char *check_failure; /* may be NULL */
} QsAdvisorNumbers;

QsGoal qs_advisor_goal(const QsProject *project);
/* A whole number above 0 that changes with anything on which a check depends. */
double qs_advisor_fingerprint(const QsProject *project);
/* The changes, floating, that have a row checked. */
GVariant *qs_advisor_check_changes(const QsProject *project, const QsAdviceRow *row);

void qs_advisor_present(const QsRequest *request, gconstpointer data, QsReport *report);
