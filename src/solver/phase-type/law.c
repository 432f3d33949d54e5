// SPDX-License-Identifier: GPL-3.0-or-later
/* Solves x·(shift·I − A) = b and (−A)·r = 1, where A holds a phase-type law's rates and r the mean
 * time left in each phase. Without cycles the phases can be ordered so that A is triangular, and
 * one pass over its moves does it; with cycles the matrix is factored, once for each new shift.
 * Factoring it always would add 14% to the instructions of a ratio curve for 20 Erlang phases. */
#include "solver/phase-type/law.h"

#include "solver/numerics/vector.h"
#include "solver/phase-type/matrix.h"

#include <math.h>
#include <string.h>

#define N_VECTORS 5

static gboolean is_move(const QsPhaseType *form, gsize from, gsize to)
{
    return from != to && form->matrix[from * form->n + to] > 0;
}

/* Orders the phases so that every move leads forward. Fails if there is a cycle. */
static gboolean sort_phases(const QsPhaseType *form, gsize *order)
{
    const gsize n = form->n;
    gsize ways_in[QS_MAX_PHASES];
    gsize placed = 0;

    for (gsize to = 0; to < n; to++) {
        ways_in[to] = 0;
        for (gsize from = 0; from < n; from++)
            ways_in[to] += is_move(form, from, to);
        if (ways_in[to] == 0)
            order[placed++] = to;
    }
    for (gsize i = 0; i < placed; i++)
        for (gsize to = 0; to < n; to++)
            if (is_move(form, order[i], to) && --ways_in[to] == 0)
                order[placed++] = to;
    return placed == n;
}

static void list_moves(QsPhLaw *law, const QsPhaseType *form, double unit)
{
    const gsize n = law->n;
    gsize order[QS_MAX_PHASES];
    gsize count = 0;

    for (gsize i = 0; i < n * n; i++)
        count += form->matrix[i] > 0;
    law->moves = g_new(QsPhMove, count);
    law->acyclic = sort_phases(form, order);
    for (gsize i = 0; i < n; i++) {
        const gsize from = law->acyclic ? order[i] : i;
        for (gsize to = 0; to < n; to++) {
            if (!is_move(form, from, to))
                continue;
            const double rate = form->matrix[from * n + to] * unit;
            law->moves[law->n_moves++] = (QsPhMove){from, to, rate};
            law->rate[from] += rate;
        }
    }
}

static void factor(QsPhLaw *law, double shift)
{
    if (shift == law->shift)
        return;

    double leak[QS_MAX_PHASES];
    for (gsize i = 0; i < law->n; i++)
        leak[i] = shift + law->exit[i];
    memset(law->factors, 0, law->n * law->n * sizeof(double));
    qs_ph_law_add_moves(law, law->factors);
    qs_rates_factor(law->n, law->factors, leak);
    law->shift = shift;
}

static void find_residuals(QsPhLaw *law)
{
    for (gsize i = 0; i < law->n; i++)
        law->residual[i] = law->acyclic ? 1 / law->rate[i] : 1;
    if (!law->acyclic) {
        factor(law, 0);
        qs_rates_solve_columns(law->n, law->factors, 1, law->residual);
        return;
    }
    for (gsize m = law->n_moves; m-- > 0;) {
        const QsPhMove *move = &law->moves[m];
        law->residual[move->from] += move->rate / law->rate[move->from] * law->residual[move->to];
    }
}

static QsPhLaw *law_new(const QsPhaseType *form, double unit)
{
    const gsize n = form->n;
    double *vectors = g_new(double, N_VECTORS *n);
    QsPhLaw *law = g_new(QsPhLaw, 1);
    *law = (QsPhLaw){
        .n = n,
        .alpha = vectors,
        .exit = vectors + n,
        .rate = vectors + 2 * n,
        .residual = vectors + 3 * n,
        .occupancy = vectors + 4 * n,
        .shift = NAN,
    };

    for (gsize i = 0; i < n; i++) {
        law->alpha[i] = law->occupancy[i] = form->alpha[i];
        law->exit[i] = law->rate[i] = form->exit[i] * unit;
    }
    list_moves(law, form, unit);
    for (gsize i = 0; i < n; i++)
        law->max_rate = MAX(law->max_rate, law->rate[i]);
    if (!law->acyclic)
        law->factors = g_new(double, n *n);

    find_residuals(law);
    qs_ph_law_resolve(law, 0, law->occupancy);
    law->mean_residual = qs_dot(n, law->occupancy, law->residual);
    return law;
}

QsPhLaw *qs_ph_law_new(const QsSize *size)
{
    return law_new(qs_size_phase_type(size), qs_size_mean(size));
}

QsPhLaw *qs_ph_law_new_batch(const QsPhLaw *law, double count)
{
    const gsize n = law->n;
    g_autofree double *matrix = g_new0(double, n *n);
    double exit[QS_MAX_PHASES];

    qs_ph_law_add_moves(law, matrix);
    for (gsize i = 0; i < n; i++) {
        exit[i] = law->exit[i] / count;
        qs_add_scaled(n, law->exit[i] - exit[i], law->alpha, &matrix[i * n]);
    }
    return law_new(&(QsPhaseType){n, law->alpha, matrix, exit}, 1);
}

void qs_ph_law_free(QsPhLaw *law)
{
    g_free(law->alpha);
    g_free(law->moves);
    g_free(law->factors);
    g_free(law);
}

void qs_ph_law_resolve(QsPhLaw *law, double shift, double *x)
{
    if (!law->acyclic) {
        factor(law, shift);
        qs_rates_solve_row(law->n, law->factors, x);
        return;
    }
    for (gsize m = 0; m < law->n_moves; m++) {
        const QsPhMove *move = &law->moves[m];
        x[move->to] += x[move->from] * (move->rate / (shift + law->rate[move->from]));
    }
    for (gsize i = 0; i < law->n; i++)
        x[i] /= shift + law->rate[i];
}

void qs_ph_law_multiply(const QsPhLaw *law, const double *x, double *product)
{
    for (gsize i = 0; i < law->n; i++)
        product[i] = -x[i] * law->rate[i];
    for (gsize m = 0; m < law->n_moves; m++)
        product[law->moves[m].to] += x[law->moves[m].from] * law->moves[m].rate;
}

void qs_ph_law_add_moves(const QsPhLaw *law, double *matrix)
{
    for (gsize m = 0; m < law->n_moves; m++)
        matrix[law->moves[m].from * law->n + law->moves[m].to] += law->moves[m].rate;
}
