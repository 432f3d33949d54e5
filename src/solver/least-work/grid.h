// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d)'s workload equation on a grid whose step doubles each time that its length does. */
#pragma once

#include "model/scenario.h"
#include "model/work.h"

#define QS_LL_NEGLIGIBLE 1e-100 /* flushed to 0, since arithmetic on subnormal numbers is slow */

/* A scenario with its overhead folded into the sizes, and time in units of their mean. */
typedef struct {
    QsSize *size; /* of mean 1 */
    double unit;  /* the mean size plus the overhead */
    double load;  /* ρ, overhead included */
    guint d;
    double waits; /* ρ^d, the share of jobs that wait */
} QsLlModel;

void qs_ll_model_init(QsLlModel *model, const QsScenario *scenario);
void qs_ll_model_clear(QsLlModel *model);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsLlModel, qs_ll_model_clear)
gboolean qs_ll_model_wait_is_finite(const QsLlModel *model);

/* mean + rise × x, as x runs from −1 to 1 across a cell. */
typedef struct {
    double mean, rise;
} QsLinear;

/* The two-point Gauss rule samples a cell at x = ±1/√3. */
#define QS_GAUSS_POINT 0.57735026918962576

/* Both ccdfs are divided by their value at 0, so that neither underflows at a low load. */
typedef struct {
    double end;       /* the cell starts where the one before it ends, or at 0 */
    double workload;  /* F̄(end) ÷ ρ */
    QsLinear waiting; /* F̄^d ÷ ρ^d */
} QsLlCell;

typedef struct {
    GArray *cells;     /* of QsLlCell */
    double wait;       /* the mean wait of the jobs that wait; NaN if the step was too coarse */
    double tail_error; /* relative: what the part past the last cell may add to it */
} QsLlProfile;

typedef struct QsLlGrid QsLlGrid;

/* `resolution` cells, an even number, span each level. A sweep goes on until the mean has settled
 * and the waiting ccdf has fallen by the factor `depth`. The model is borrowed. */
QsLlGrid *qs_ll_grid_new(const QsLlModel *model, gsize resolution, double depth);
void qs_ll_grid_free(QsLlGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLlGrid, qs_ll_grid_free)

/* Solves the equation; or, given a profile from the same grid, only evaluates its right side at
 * that profile. Fails only when cancelled. */
QsLlProfile *qs_ll_grid_sweep(QsLlGrid *grid, const QsLlProfile *given, const QsWork *work,
                              GError **error);

QsLlProfile *qs_ll_profile_new(void); /* of a cluster with no work */
void qs_ll_profile_free(QsLlProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLlProfile, qs_ll_profile_free)
