// SPDX-License-Identifier: GPL-3.0-or-later
/* What the files of the Distributions study share. */
#pragma once

#include "study/policy/questions.h"
#include "study/study.h"

/* In the order of their options' choices. */
typedef enum {
    QS_QUANTITY_RESPONSE,
    QS_QUANTITY_WAITING,
    QS_QUANTITY_WORKLOAD,
    QS_QUANTITY_QUEUE,
} QsQuantity;

typedef enum {
    QS_FORM_CCDF,
    QS_FORM_CDF,
    QS_FORM_DENSITY,
} QsForm;

/* One policy at one d. */
typedef struct {
    const QsPolicy *policy;
    guint d;
    gboolean cross_check; /* solved by the fixed-point iteration */
    char *label;
    QsPen pen;
    QsSolution *solution; /* NULL if it failed */
    char *failure;
    GArray *distances; /* of a cross-check */
} QsOutcome;

typedef struct {
    gsize count;
    QsOutcome items[];
} QsOutcomes;

/* These give NULL or NaN where the outcome lacks the quantity. A queue length is no time. */
const QsDistribution *qs_outcome_times(const QsOutcome *outcome, QsQuantity quantity);
double qs_outcome_mean(const QsOutcome *outcome, QsQuantity quantity);
double qs_outcome_shown_quantile(const QsOutcome *outcome, QsQuantity quantity, double probability);

/* Adds f's graph to a series of the figure, whose scales are set: at each x of the rising grid, and
 * between them wherever a straight line would be seen to miss, as at a bend or a jump. */
void qs_curve_sample(const QsFigure *figure, QsSeries *series, const GArray *grid,
                     double (*f)(double x, gconstpointer data), gconstpointer data);
QsFigure *qs_distributions_figure(const QsRequest *request, const QsOutcomes *outcomes);
void qs_distributions_describe(const QsProject *project, const QsOutcomes *outcomes,
                               QsReport *report);
void qs_distributions_show_convergence(const QsProject *project, const QsOutcomes *outcomes,
                                       QsReport *report);
