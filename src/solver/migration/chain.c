// SPDX-License-Identifier: GPL-3.0-or-later
/* The quasi-birth-death chain of Van Houdt (Randomized Work Stealing versus Sharing in Large-scale
 * Systems with Non-exponential Job Sizes), with blocks
 *
 *     A₁ = λI,   A₀ = A − (λ+g)I,   A₋₁ = aα + gI.
 *
 * Logarithmic reduction gives the first-passage matrix G, and R = λ(−A₀ − λG)⁻¹. A busy server is
 * in the phases ω = α(−A)⁻¹ whatever g is, so those with k jobs or more are λωR^(k−1). Every matrix
 * that is inverted has known row sums, so nothing is subtracted, even next to a load of 1. */
#include "solver/migration/chain.h"

#include "model/error.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type/matrix.h"

#include <float.h>
#include <glib/gi18n.h>
#include <string.h>

#define MAX_ROUNDS 200
#define NEGLIGIBLE 1e-18
#define N_MATRICES 6

/* After k rounds, `up` and `down` are the chances of first moving 2ᵏ levels either way. */
typedef struct {
    gsize n;
    double *up, *down;
    double *passage; /* G so far */
    double *pending; /* the chance of the paths that it still lacks */
    double *spare, *factors;
} Reduction;

static void multiply_into(Reduction *reduction, double **left, const double *right)
{
    double *product = reduction->spare;
    memset(product, 0, reduction->n * reduction->n * sizeof(double));
    qs_matrix_add_product(reduction->n, *left, right, product);
    reduction->spare = *left;
    *left = product;
}

/* Turns `up` and `down` into chances, by solving with the matrix whose rates are in `factors`. */
static void normalise(Reduction *reduction)
{
    const gsize n = reduction->n;
    double leak[QS_MAX_PHASES];

    for (gsize i = 0; i < n; i++)
        leak[i] = qs_total(n, &reduction->up[i * n]) + qs_total(n, &reduction->down[i * n]);
    qs_rates_factor(n, reduction->factors, leak);
    qs_rates_solve_columns(n, reduction->factors, n, reduction->up);
    qs_rates_solve_columns(n, reduction->factors, n, reduction->down);
}

static void start(Reduction *reduction, const QsMigrationChain *chain)
{
    const QsPhLaw *law = chain->law;
    const gsize n = law->n;

    for (gsize i = 0; i < n; i++) {
        reduction->up[i * n + i] = chain->load;
        reduction->down[i * n + i] = chain->removal_rate;
        qs_add_scaled(n, law->exit[i], law->alpha, &reduction->down[i * n]);
    }
    qs_ph_law_add_moves(law, reduction->factors);
    normalise(reduction);
    memcpy(reduction->passage, reduction->down, n * n * sizeof(double));
    memcpy(reduction->pending, reduction->up, n * n * sizeof(double));
}

static void reduce(Reduction *reduction)
{
    const gsize n = reduction->n;

    memset(reduction->factors, 0, n * n * sizeof(double));
    qs_matrix_add_product(n, reduction->up, reduction->down, reduction->factors);
    qs_matrix_add_product(n, reduction->down, reduction->up, reduction->factors);
    multiply_into(reduction, &reduction->up, reduction->up);
    multiply_into(reduction, &reduction->down, reduction->down);
    normalise(reduction);
    qs_matrix_add_product(n, reduction->pending, reduction->down, reduction->passage);
    multiply_into(reduction, &reduction->pending, reduction->up);
}

static gboolean converge(Reduction *reduction, const QsWork *work, GError **error)
{
    for (int round = 0; round < MAX_ROUNDS; round++) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        if (qs_total(reduction->n * reduction->n, reduction->pending) < NEGLIGIBLE)
            return TRUE;
        reduce(reduction);
    }
    g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                        _("No value converged: queues grow too long with these job sizes."));
    return FALSE;
}

static void factor_rate_matrix(QsMigrationChain *chain, const double *passage)
{
    const QsPhLaw *law = chain->law;
    double leak[QS_MAX_PHASES];

    qs_ph_law_add_moves(law, chain->factors);
    qs_add_scaled(law->n * law->n, chain->load, passage, chain->factors);
    for (gsize i = 0; i < law->n; i++)
        leak[i] = law->exit[i] + chain->removal_rate;
    qs_rates_factor(law->n, chain->factors, leak);
}

QsMigrationChain *qs_migration_chain_new(const QsPhLaw *law, double load, double removal_rate,
                                         const QsWork *work, GError **error)
{
    const gsize area = law->n * law->n;
    g_autofree double *space = g_new0(double, N_MATRICES *area);
    Reduction reduction = {
        law->n,           space,           space + area, space + 2 * area, space + 3 * area,
        space + 4 * area, space + 5 * area};
    g_autoptr(QsMigrationChain) chain = g_new(QsMigrationChain, 1);
    *chain = (QsMigrationChain){
        .law = law, .load = load, .removal_rate = removal_rate, .factors = g_new0(double, area)};

    start(&reduction, chain);
    if (!converge(&reduction, work, error))
        return NULL;
    factor_rate_matrix(chain, reduction.passage);
    qs_add_scaled(law->n, load, law->occupancy, chain->waiting);
    qs_migration_chain_step(chain, chain->waiting);
    return g_steal_pointer(&chain);
}

void qs_migration_chain_free(QsMigrationChain *chain)
{
    g_free(chain->factors);
    g_free(chain);
}

void qs_migration_chain_step(const QsMigrationChain *chain, double *at_least)
{
    qs_rates_solve_row(chain->law->n, chain->factors, at_least);
    for (gsize i = 0; i < chain->law->n; i++)
        at_least[i] *= chain->load;
}

/* The balance of the number of waiting jobs and of its square gives, with q = λωR,
 *
 *     E[wait]·λ(1 − λ + g) = λ²E[G²]/2 + g·q(1 − (−A)⁻¹1),
 *
 * which is Pollaczek–Khinchine at g = 0 and needs no inverse of I − R. */
double qs_migration_chain_mean_wait(const QsMigrationChain *chain, double *rounding_error)
{
    const QsPhLaw *law = chain->law;
    const double load = chain->load;
    const double removal = chain->removal_rate / load;
    const double drift = 1 - load + chain->removal_rate;
    const double added = load * law->mean_residual + removal * qs_total(law->n, chain->waiting);
    const double taken = removal * qs_dot(law->n, chain->waiting, law->residual);

    *rounding_error = 16 * DBL_EPSILON * (double)(law->n + 8) * added / drift;
    return MAX(added - taken, 0) / drift;
}
