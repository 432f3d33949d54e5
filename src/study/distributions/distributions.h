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
double qs_outcome_inverse_ccdf(const QsOutcome *outcome, QsQuantity quantity, double probability);

/* The same, but exactly 0 where only rounding would lift it above. */
double qs_outcome_shown_quantile(const QsOutcome *outcome, QsQuantity quantity, double probability);

QsFigure *qs_distributions_figure(const QsRequest *request, const QsOutcomes *outcomes);
void qs_distributions_describe(const QsProject *project, const QsOutcomes *outcomes,
                               QsReport *report);
void qs_distributions_show_convergence(const QsProject *project, const QsOutcomes *outcomes,
                                       QsReport *report);
