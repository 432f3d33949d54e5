// SPDX-License-Identifier: GPL-3.0-or-later
/* Level k's equation is Dₖxₖ = Lₖxₖ₋₁ + Uₖxₖ₊₁ + bₖ, with
 *
 *     Dₖ = (shift + λ + g)I − A − λ″P1ᵀ,    Lₖ = λI + λ′P1ᵀ,    Uₖ = eaᵀ + gI,
 *
 * for its arrival rate λ, derivatives λ′ and λ″ and source P. Eliminating from the top takes
 * UₖDₖ₊₁⁻¹Lₖ₊₁ off Dₖ. Without a loss g that is some eqᵀ, so Dₖ stays a bidiagonal matrix plus two
 * of rank one, and a level costs only as much as it has states. With a loss Dₖ is full, but soon
 * stops changing from level to level. */
#include "solver/transient/level-solver.h"

#include "solver/numerics/band-matrix.h"
#include "solver/numerics/vector.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#define SAME_INVERSE 1e-4 /* the steps keep their order with an inexact matrix */
#define THIN_EFFORT 14    /* for each state */

typedef struct {
    QsLevelRates rates;
    double *source;
    const double *inverse; /* Dₖ⁻¹, where there is a loss */

    /* Otherwise: the inverse of each cell's block of the bidiagonal B, and Woodbury's parts. */
    QsCellMatrix *blocks;
    double *q, *by_source, *by_start; /* q, λ″B⁻¹P and B⁻¹e */
    double mix[2][2];
} Level;

struct QsLevelSolver {
    const GArray *cells;
    gsize width, n_levels;
    double *allowance;
    double loss;
    Level *levels;
    QsCellMatrix *blocks;
    double *vectors, *scratch;
    GPtrArray *inverses;
};

QsLevelSolver *qs_level_solver_new(const GArray *cells, gsize levels, double *allowance)
{
    const gsize width = (gsize)QS_CELL_STATES * cells->len;
    QsLevelSolver *solver = g_new(QsLevelSolver, 1);
    *solver = (QsLevelSolver){
        .cells = cells,
        .width = width,
        .n_levels = levels,
        .levels = g_new(Level, levels),
        .blocks = g_new(QsCellMatrix, levels * cells->len),
        .vectors = g_new0(double, 4 * levels * width),
        .scratch = g_new(double, 2 * width),
        .inverses = g_ptr_array_new_with_free_func(g_free),
    };
    solver->allowance = allowance;
    for (gsize k = 0; k < levels; k++) {
        double *vectors = solver->vectors + 4 * k * width;
        solver->levels[k] = (Level){.source = vectors,
                                    .blocks = solver->blocks + k * cells->len,
                                    .q = vectors + width,
                                    .by_source = vectors + 2 * width,
                                    .by_start = vectors + 3 * width};
    }
    return solver;
}

void qs_level_solver_free(QsLevelSolver *solver)
{
    g_free(solver->levels);
    g_free(solver->blocks);
    g_free(solver->vectors);
    g_free(solver->scratch);
    g_ptr_array_unref(solver->inverses);
    g_free(solver);
}

static const QsAgeCell *cell_at(const QsLevelSolver *solver, gsize index)
{
    return &g_array_index(solver->cells, QsAgeCell, index);
}

/* x ← B⁻¹x. The inflow is added last, so that a cell hardly waits for the one before. */
static void sweep(const QsLevelSolver *solver, const Level *level, double *x)
{
    double inflow = 0;
    for (gsize c = 0; c < solver->cells->len; c++, x += QS_CELL_STATES) {
        const QsCellMatrix *block = &level->blocks[c];
        const double given[] = {qs_flushed(x[0]), qs_flushed(x[1]), qs_flushed(x[2])};
        const double own[] = {qs_cell_dot(block->at[0], given), qs_cell_dot(block->at[1], given),
                              qs_cell_dot(block->at[2], given)};
        const double by_inflow[] = {block->at[0][0], block->at[1][0], block->at[2][0]};
        const double *onward = cell_at(solver, c)->onward;
        const double next = qs_cell_dot(onward, own) + inflow * qs_cell_dot(onward, by_inflow);
        x[0] = own[0] + inflow * by_inflow[0];
        x[1] = own[1] + inflow * by_inflow[1];
        x[2] = own[2] + inflow * by_inflow[2];
        inflow = qs_flushed(next);
    }
}

/* x ← Dₖ⁻¹x */
static void divide(const QsLevelSolver *solver, const Level *level, double *x)
{
    const gsize width = solver->width;
    if (solver->loss != 0) {
        double *given = solver->scratch + width;
        for (gsize i = 0; i < width; i++)
            given[i] = qs_flushed(x[i]);
        for (gsize i = 0; i < width; i++)
            x[i] = qs_long_dot(width, level->inverse + i * width, given);
        return;
    }
    sweep(solver, level, x);
    const double sums[] = {qs_total(width, x), qs_long_dot(width, level->q, x)};
    qs_add_scaled(width, qs_dot(2, level->mix[0], sums), level->by_source, x);
    qs_add_scaled(width, qs_dot(2, level->mix[1], sums), level->by_start, x);
}

static void factor_thin(const QsLevelSolver *solver, Level *level, double shift)
{
    const gsize width = solver->width;
    for (gsize c = 0; c < solver->cells->len; c++)
        level->blocks[c] =
            qs_cell_resolvent(&cell_at(solver, c)->own, shift + level->rates.arrivals);
    for (gsize i = 0; i < width; i++) {
        level->by_source[i] = level->rates.by_own * level->source[i];
        level->by_start[i] = i == 0;
    }
    sweep(solver, level, level->by_source);
    sweep(solver, level, level->by_start);

    const double a = 1 - qs_total(width, level->by_source), b = qs_total(width, level->by_start);
    const double c = qs_dot(width, level->q, level->by_source);
    const double d = 1 - qs_dot(width, level->q, level->by_start), scale = 1 / (a * d - b * c);
    memcpy(level->mix, (double[]){scale * d, scale * b, scale * c, scale * a}, sizeof level->mix);
}

/* The level below's qᵀ = aᵀDₖ⁻¹Lₖ, by a sweep from the oldest cell. */
static void pass_down(const QsLevelSolver *solver, const Level *level, double *q)
{
    const double by_source = qs_cells_exit(solver->cells, level->by_source);
    const double by_start = qs_cells_exit(solver->cells, level->by_start);
    const double ones = by_source * level->mix[0][0] + by_start * level->mix[1][0];
    const double own = by_source * level->mix[0][1] + by_start * level->mix[1][1];
    double later = 0;

    for (gsize c = solver->cells->len; c-- > 0;) {
        const QsAgeCell *cell = cell_at(solver, c);
        double *z = q + QS_CELL_STATES * c;
        z[0] = z[1] = z[2] = 0;
        for (int i = 0; i < QS_CELL_STATES; i++)
            qs_add_scaled(QS_CELL_STATES,
                          cell->exit[i] + ones + own * level->q[QS_CELL_STATES * c + i] +
                              later * cell->onward[i],
                          level->blocks[c].at[i], z);
        later = z[0];
    }
    const double spread = level->rates.by_below * qs_dot(solver->width, q, level->source);
    for (gsize i = 0; i < solver->width; i++)
        q[i] = qs_flushed(level->rates.arrivals * q[i] + spread);
}

static double *full_inverse(const QsLevelSolver *solver, gsize k, double shift)
{
    const gsize width = solver->width;
    const Level *above = k + 1 < solver->n_levels ? &solver->levels[k + 1] : NULL;
    const double loss = k > 0 ? solver->loss : 0;
    double *matrix = g_new0(double, width *width);

    for (gsize j = 0; j < width; j++) {
        const gsize part = j % QS_CELL_STATES, first = j - part;
        const QsAgeCell *cell = cell_at(solver, j / QS_CELL_STATES);
        matrix[j * width + j] += shift + solver->levels[k].rates.arrivals + loss;
        for (gsize i = 0; i < QS_CELL_STATES; i++)
            matrix[(first + i) * width + j] -= cell->own.at[i][part];
        if (first + QS_CELL_STATES < width)
            matrix[(first + QS_CELL_STATES) * width + j] -= cell->onward[part];
        if (above) {
            const double *row = above->inverse + j * width;
            qs_add_scaled(width, -above->rates.arrivals * cell->exit[part], row, matrix);
            qs_add_scaled(width, -above->rates.arrivals * loss, row, matrix + j * width);
        }
    }

    gsl_matrix_view view = gsl_matrix_view_array(matrix, width, width);
    gsl_permutation *order = gsl_permutation_alloc(width);
    int sign;
    gsl_linalg_LU_decomp(&view.matrix, order, &sign);
    gsl_linalg_LU_invx(&view.matrix, order);
    gsl_permutation_free(order);
    for (gsize i = 0; i < width * width; i++)
        matrix[i] = qs_flushed(matrix[i]);
    *solver->allowance -= 3 * pow((double)width, 3);
    return matrix;
}

/* Column by column, since the ages' scales lie far apart. */
static gboolean are_alike(gsize width, const double *a, const double *b)
{
    for (gsize j = 0; j < width; j++) {
        double difference = 0, size = 0;
        for (gsize i = j; i < width * width; i += width) {
            difference += fabs(a[i] - b[i]);
            size += fabs(a[i]);
        }
        if (!(difference <= SAME_INVERSE * size))
            return FALSE;
    }
    return TRUE;
}

static void factor_full(QsLevelSolver *solver, double shift)
{
    gboolean settled = FALSE;
    double *last = NULL;
    g_ptr_array_set_size(solver->inverses, 0);
    for (gsize k = solver->n_levels; k-- > 0;) {
        if (!settled || k == 0) {
            double *inverse = full_inverse(solver, k, shift);
            settled = *solver->allowance < 0 || (last && are_alike(solver->width, inverse, last));
            g_ptr_array_add(solver->inverses, last = inverse);
        }
        solver->levels[k].inverse = last;
    }
}

void qs_level_solver_factor(QsLevelSolver *solver, const QsLevelRates *rates, const double *sources,
                            double loss, double shift)
{
    solver->loss = loss;
    for (gsize k = solver->n_levels; k-- > 0;) {
        Level *level = &solver->levels[k];
        level->rates = rates[k];
        memcpy(level->source, sources + k * solver->width, solver->width * sizeof *sources);
        if (loss == 0)
            factor_thin(solver, level, shift);
        if (loss == 0 && k > 0)
            pass_down(solver, level, solver->levels[k - 1].q);
    }
    if (loss != 0)
        factor_full(solver, shift);
    *solver->allowance -= 4 * THIN_EFFORT * (double)(solver->n_levels * solver->width);
}

void qs_level_solver_solve(const QsLevelSolver *solver, double *x)
{
    const gsize width = solver->width;
    for (gsize k = solver->n_levels; k-- > 0;) {
        double *own = x + k * width;
        divide(solver, &solver->levels[k], own);
        if (k > 0)
            own[-(gssize)width] += qs_cells_exit(solver->cells, own);
        if (k > 1 && solver->loss != 0)
            qs_add_scaled(width, solver->loss, own, own - width);
    }
    for (gsize k = 1; k < solver->n_levels; k++) {
        const Level *level = &solver->levels[k];
        const double *below = x + (k - 1) * width;
        const double spread = level->rates.by_below * qs_total(width, below);
        for (gsize i = 0; i < width; i++)
            solver->scratch[i] = level->rates.arrivals * below[i] + spread * level->source[i];
        divide(solver, level, solver->scratch);
        qs_add_scaled(width, 1, solver->scratch, x + k * width);
    }
    *solver->allowance -=
        2 * (double)(solver->n_levels * width) * (solver->loss != 0 ? (double)width : THIN_EFFORT);
}
