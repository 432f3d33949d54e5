// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/distribution.h"

#include "model/number.h"

#include <math.h>

#define QUANTILE_TOLERANCE 1e-13
#define ATOM_ROUNDING 1e-14 /* a time this close below an atom is at it */

const double qs_judged_probabilities[] = {0.5, 0.1, 0.01, 0.001};

struct QsDistribution {
    const QsDistributionKind *kind;
    gpointer data;
    double unit;
    QsSize *atoms; /* the sizes in a response time, if they consist of atoms */
    gboolean waits;
};

QsDistribution *qs_distribution_new(const QsDistributionKind *kind, gpointer data, double unit)
{
    QsDistribution *distribution = g_atomic_rc_box_new(QsDistribution);
    *distribution = (QsDistribution){.kind = kind, .data = data, .unit = unit};
    return distribution;
}

static void clear(gpointer box)
{
    QsDistribution *distribution = box;
    if (distribution->kind->free)
        distribution->kind->free(distribution->data);
    g_clear_pointer(&distribution->atoms, qs_size_unref);
}

QS_DEFINE_SHARED(QsDistribution, qs_distribution, clear)

void qs_distribution_set_sizes(QsDistribution *distribution, const QsSize *size, gboolean waits)
{
    distribution->atoms = qs_size_n_atoms(size) > 0 ? qs_size_ref(size) : NULL;
    distribution->waits = waits;
}

double qs_distribution_ccdf(const QsDistribution *distribution, double time)
{
    const double s = time / distribution->unit * (distribution->atoms ? 1 + ATOM_ROUNDING : 1);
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

static double least_quantile(const QsDistribution *distribution, double probability)
{
    const QsSize *atoms = distribution->atoms;
    if (!atoms)
        return 0;
    return distribution->unit *
           (distribution->waits ? qs_size_upper_inverse_survival(atoms, probability)
                                : qs_size_inverse_survival(atoms, probability + QS_SHARE_ROUNDING));
}

double qs_distribution_inverse_ccdf(const QsDistribution *distribution, double probability)
{
    double low = least_quantile(distribution, probability);
    const double rounding = fmin(QS_SHARE_ROUNDING, probability * 1e-6);
    if (qs_distribution_ccdf(distribution, low) <= probability + rounding)
        return low;

    double high = distribution->unit;
    while (high <= low)
        high *= 4;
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
