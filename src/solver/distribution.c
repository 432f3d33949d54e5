// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/distribution.h"

#include <math.h>

#define QUANTILE_TOLERANCE 1e-13

struct QsDistribution {
    const QsDistributionKind *kind;
    gpointer data;
    double unit;
};

QsDistribution *qs_distribution_new(const QsDistributionKind *kind, gpointer data, double unit)
{
    QsDistribution *distribution = g_atomic_rc_box_new(QsDistribution);
    *distribution = (QsDistribution){kind, data, unit};
    return distribution;
}

static void clear(gpointer box)
{
    QsDistribution *distribution = box;
    if (distribution->kind->free)
        distribution->kind->free(distribution->data);
}

QS_DEFINE_SHARED(QsDistribution, qs_distribution, clear)

double qs_distribution_ccdf(const QsDistribution *distribution, double time)
{
    const double s = time / distribution->unit;
    if (s < 0)
        return 1;
    if (isinf(s))
        return 0;
    const double ccdf = distribution->kind->ccdf(distribution->data, s);
    return CLAMP(ccdf, 0.0, 1.0);
}

double qs_distribution_density(const QsDistribution *distribution, double time)
{
    const double s = time / distribution->unit;
    if (s < 0 || isinf(s))
        return 0;
    const double density = distribution->kind->density(distribution->data, s);
    return density < 0 ? 0 : density / distribution->unit;
}

double qs_distribution_inverse_ccdf(const QsDistribution *distribution, double probability)
{
    if (qs_distribution_ccdf(distribution, 0) <= probability)
        return 0;

    double low = 0;
    double high = distribution->unit;
    while (qs_distribution_ccdf(distribution, high) > probability) {
        low = high;
        high *= 4;
    }
    /* Bisection keeps to the far side of a jump. qs_root() may stop just short of it: for fixed
     * sizes at load 0.1, its p99 is a time that every job exceeds. */
    while (high - low > QUANTILE_TOLERANCE * high && isnormal(high)) {
        const double middle = low + (high - low) / 2;
        if (qs_distribution_ccdf(distribution, middle) > probability)
            low = middle;
        else
            high = middle;
    }
    return high;
}
