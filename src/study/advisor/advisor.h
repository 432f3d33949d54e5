// SPDX-License-Identifier: GPL-3.0-or-later
/* The numbers of the Advisor study, shared by its files. */
#pragma once

#include "study/advisor/check.h"
#include "study/study.h"

#define QS_ADVISOR_CURVE_POINTS 60
#define QS_MAX_ADVISOR_CURVES 5
/* The plot reaches this many times the target, or the jobs' own time if that is longer. */
#define QS_ADVISOR_HEADROOM 2

typedef enum {
    QS_ADVISOR_BY_SERVERS,
    QS_ADVISOR_BY_TRAFFIC,
    QS_ADVISOR_BY_LOAD,
} QsAdvisorPlot;

typedef struct {
    gsize count;
    QsSizingPoint points[QS_ADVISOR_CURVE_POINTS];
} QsAdvisorCurve;

/* The limit's curves against the load, by the rows' ids. They are slow for some sizes and seldom
 * all on show, so each is solved on first use. Drafts share them with the answer. */
typedef struct {
    GMutex lock;
    gboolean solved[QS_MAX_ADVICE_ROWS];
    QsAdvisorCurve curves[QS_MAX_ADVICE_ROWS];
} QsLimitCurves;

QsLimitCurves *qs_limit_curves_new(void);
QS_DECLARE_SHARED(QsLimitCurves, qs_limit_curves)

typedef struct {
    QsAdvice *advice;
    QsChecks checks;
    QsLimitCurves *limits;
    /* Simulated for the rows that are plotted; by the plot and the row's id. */
    QsAdvisorCurve curves[QS_ADVISOR_BY_LOAD][QS_MAX_ADVICE_ROWS];
} QsAdvisorNumbers;

/* It borrows from the project. */
QsGoal qs_advisor_goal(const QsProject *project);

/* The rows as they stand. */
typedef struct {
    const QsAdvisorNumbers *numbers;
    QsGoal goal;
    gsize n_rows; /* less those with neither an estimate nor a check to come */
    const QsAdviceRow *ranked[QS_MAX_ADVICE_ROWS];
    const QsAdviceRow *best;     /* a real balancer, if any meets the target; may be NULL */
    const QsAdviceRow *baseline; /* the log's balancer, or else a plain one; may be NULL */
    gsize n_plotted;
    const QsAdviceRow *plotted[QS_MAX_ADVISOR_CURVES];
} QsAdvisorView;

QsAdvisorView qs_advisor_view(const QsGoal *goal, const QsAdvisorNumbers *numbers);
const QsCheck *qs_advisor_check(const QsAdvisorView *view, const QsAdviceRow *row);
/* The checked count, or until there is one the estimate. */
double qs_advisor_servers(const QsAdvisorView *view, const QsAdviceRow *row);
/* The part of a simulated plot's x axis that has the answers in it. */
QsRange qs_advisor_span(const QsAdvisorView *view, QsAdvisorPlot plot);
QsPen qs_advisor_pen(const QsAdviceRow *row);
double qs_advisor_top(const QsGoal *goal);

/* Sees to it that the limit's curves that a plot shows are there, unless it is cancelled. */
void qs_advisor_solve_curves(const QsAdvisorView *view, QsAdvisorPlot plot, const QsWork *work);
/* NULL if it has not been solved. */
const QsAdvisorCurve *qs_advisor_limit_curve(const QsAdvisorView *view, const QsAdviceRow *row);
/* Fills in the curves of one plot, and fails only if it is cancelled. */
gboolean qs_advisor_simulate_curves(const QsGoal *goal, QsAdvisorNumbers *numbers,
                                    QsAdvisorPlot plot, const QsWork *work, GError **error);

/* The metric with no waiting on a server of speed 1, which is all that added servers can reach. */
double qs_advisor_typical_floor(const QsGoal *goal);
/* A time that leaves room for some waiting, and is round in the unit that it is shown in. */
double qs_advisor_suggest_target(const QsGoal *goal);

QsFigure *qs_advisor_draw(const QsAdvisorView *view, const QsProject *project);
void qs_advisor_present(const QsRequest *request, gconstpointer data, QsReport *report);
