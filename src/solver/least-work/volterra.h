// SPDX-License-Identifier: GPL-3.0-or-later
/* The steps of qs_ll_volterra() that the fixed-point iteration shares. */
#pragma once

#include "solver/least-work/grid.h"
#include "solver/solution.h"

typedef struct {
    QsLlGrid *grid;
    QsLlProfile *profile;
    double wait_error;     /* relative, of the mean wait */
    double quantile_error; /* relative */
} QsLlEstimate;

/* Halves the step until the solution stops changing, or the resolution reaches its limit. */
gboolean qs_ll_estimate_refine(QsLlEstimate *estimate, const QsLlModel *model, QsDetail detail,
                               gsize max_resolution, const QsWork *work, GError **error);
void qs_ll_estimate_clear(QsLlEstimate *estimate);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsLlEstimate, qs_ll_estimate_clear)

/* Sets a solution's means and error estimates, given the mean wait in the model's unit. */
void qs_ll_set_means(QsSolution *solution, const QsScenario *scenario, const QsLlModel *model,
                     double wait, double wait_error);
