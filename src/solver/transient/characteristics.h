// SPDX-License-Identifier: GPL-3.0-or-later
/* The start of LL(d)'s transient, for sizes of a few atoms. Those put corners in the busy share,
 * which the cells of flow.c round off. Times are in the model's unit. */
#pragma once

#include "solver/least-work/grid.h"
#include "solver/transient/transient.h"

/* The time up to which the method suits this model; 0 if it does not. */
double qs_ll_characteristics_span(const QsLlModel *model);

typedef struct {
    const QsLlModel *model;
    double (*start_ccdf)(gconstpointer data, double s);
    gconstpointer data;
    double start_mean; /* like the result's means and the times, in the job sizes' unit */
    const double *times;
    gsize n_times;
} QsLlEarly;

/* Fills in the first n_times of the result's busy shares and means, with about `resolution` steps
 * to each mean size. Fails only when cancelled. */
gboolean qs_ll_characteristics(const QsLlEarly *early, double resolution, QsTransient *result,
                               const QsWork *work, GError **error);
