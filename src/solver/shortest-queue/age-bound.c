// SPDX-License-Identifier: GPL-3.0-or-later
/* Under any policy that is blind to a job's own size, the workload's ccdf V and the wait's W obey
 *
 *     V(s) = λT(s) + λ ∫₀ˢ W(u) Ḡ(s−u) du,    W ≥ V^d,
 *
 * with equality under LL(d), whose times are therefore the least. The integral is the part of the
 * waiting jobs: about a share ρV^(d−1) of V. Past the last level it is missing, and with a tail
 * s^−(β−1) that makes a quantile too low by the factor exp(ρV^(d−1)/(β−1)). */
#include "solver/shortest-queue/age-bound.h"

#include "solver/methods.h"

#include <math.h>

#define CAUTION 2
#define WORTH_BOUNDING 0.05
#define MAX_LEAD 4 /* SQ(d)'s quantiles pass LL(d)'s by less than this many times d */

typedef struct {
    QsDistribution *times[2];
    double unit;
} Pair;

static const QsDistribution *higher(const Pair *pair, double time)
{
    return pair->times[qs_distribution_ccdf(pair->times[1], time) >
                       qs_distribution_ccdf(pair->times[0], time)];
}

static double pair_ccdf(gconstpointer data, double s)
{
    const Pair *pair = data;
    return fmax(qs_distribution_ccdf(pair->times[0], s * pair->unit),
                qs_distribution_ccdf(pair->times[1], s * pair->unit));
}

static double pair_density(gconstpointer data, double s)
{
    const Pair *pair = data;
    return pair->unit * qs_distribution_density(higher(pair, s * pair->unit), s * pair->unit);
}

static void pair_free(gpointer data)
{
    Pair *pair = data;
    qs_distribution_unref(pair->times[0]);
    qs_distribution_unref(pair->times[1]);
    g_free(pair);
}

static void raise_to(QsDistribution **times, const QsDistribution *bound, double unit)
{
    static const QsDistributionKind kind = {pair_ccdf, pair_density, pair_free};
    const Pair pair = {{*times, qs_distribution_ref(bound)}, unit};
    *times = qs_distribution_new(&kind, g_memdup2(&pair, sizeof pair), unit);
}

/* The largest relative shortfall among the quantiles that are shown. */
static double shortfall(const QsSolution *solution, const QsScenario *scenario, gsize levels)
{
    const QsDistribution *const all[] = {solution->waiting, solution->workload};
    const double followed = (double)levels * qs_size_mean(scenario->size);
    double exponent = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(all); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(qs_judged_probabilities); j++) {
            const double time = qs_distribution_inverse_ccdf(all[i], qs_judged_probabilities[j]);
            /* A time well within the last level's work is exceeded with or without the rest. */
            const double exposure = pow(fmin(2 * time / followed, 1), 4);
            const double busy = qs_distribution_ccdf(solution->workload, time);
            exponent = fmax(exponent, exposure * scenario->load * pow(busy, scenario->d - 1));
        }
    }
    return expm1(CAUTION * exponent / (qs_size_tail_index(scenario->size) - 1));
}

gboolean qs_age_allow_for_lost_levels(QsSolution *solution, const QsScenario *scenario,
                                      gsize levels, const QsWork *work, GError **error)
{
    const double loss = shortfall(solution, scenario, levels);
    solution->distribution_error += fmin(loss, MAX_LEAD * scenario->d);
    if (loss < WORTH_BOUNDING)
        return TRUE;

    g_autoptr(QsSolution) least = qs_ll_volterra(scenario, QS_DETAIL_DRAFT, work, error);
    if (!least)
        return FALSE;
    const double unit = qs_size_mean(scenario->size);
    raise_to(&solution->waiting, least->waiting, unit);
    raise_to(&solution->response, least->response, unit);
    raise_to(&solution->workload, least->workload, unit);
    return TRUE;
}
