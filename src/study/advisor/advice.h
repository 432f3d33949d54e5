// SPDX-License-Identifier: GPL-3.0-or-later
/* Which policy meets a target with the fewest servers? The rows, and their estimates from the
 * large-cluster limit. */
#pragma once

#include "study/advisor/goal.h"

#define QS_MAX_ADVICE_ROWS (QS_MAX_POLICIES + 8) /* two policies have several values of d */

typedef struct {
    guint id; /* its place before the rows were ranked */
    const QsPolicy *policy;
    guint d;
    /* The highest that meets the target in the limit; 0 if none does; NaN if that is not known. */
    double max_load;
    double load_error; /* relative */
    char *reason;      /* a sentence if there is no such load, or if a higher one might do */
    const QsMethod *method;
    double slope;   /* of the search near that load; NaN if it is not known */
    double effort;  /* the solver's there */
    gboolean rough; /* it comes from the solver's drafts */
} QsAdviceRow;

/* Immutable and reference counted. */
typedef struct {
    gsize n_rows;
    QsAdviceRow rows[QS_MAX_ADVICE_ROWS]; /* the best first */
    char *impossible;                     /* a sentence if the jobs alone miss the target */
    GPtrArray *warnings;                  /* of the limit */
} QsAdvice;

/* A rough answer is quick. Given one, the full answer starts from it, and keeps those of its rows
 * that would take long to better, unless the goal is thorough. */
QsAdvice *qs_advise_roughly(const QsGoal *goal, const QsWork *work, GError **error);
QsAdvice *qs_advise(const QsGoal *goal, const QsAdvice *rough, const QsWork *work, GError **error);
/* The same for rows that a simulation will check, which is worth still less time. */
QsAdvice *qs_advise_for_checks(const QsGoal *goal, const QsAdvice *rough, const QsWork *work,
                               GError **error);
QS_DECLARE_SHARED(QsAdvice, qs_advice)

char *qs_advice_name(const QsAdviceRow *row);
/* The lines to paste; NULL unless it is a real balancer. */
char *qs_advice_setting(const QsGoal *goal, const QsAdviceRow *row);
/* The estimate: ∞ if no load meets the target, and NaN if that or the rate is not known. */
double qs_advice_servers(const QsGoal *goal, const QsAdviceRow *row);
/* Whether the estimate holds for any number of servers, since they are independent. */
gboolean qs_advice_is_exact(const QsGoal *goal, const QsAdviceRow *row);
/* Whether a thorough goal would get a highest load that is noticeably closer. */
gboolean qs_advice_is_loose(const QsAdviceRow *row);

/* At the goal's own pace, on today's servers. */
QsScenario qs_advice_scenario(const QsGoal *goal, const QsAdviceRow *row);
gboolean qs_goal_was_logged_under(const QsGoal *goal, const QsAdviceRow *row);
/* The load at which the row's policy turns unstable. */
double qs_advice_capacity(const QsGoal *goal, const QsAdviceRow *row);
