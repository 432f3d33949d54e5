// SPDX-License-Identifier: GPL-3.0-or-later
/* A long queue stands behind an old job. At age x a share u ≈ ρT(x) of the servers has a longer
 * one, where T is the sizes' tail integral, so that queue grows as dk/dx = ρd(ρT(x))^(d−1). For a
 * tail P(G > s) ~ s^−β with β < d/(d−1) this gives
 *
 *     uₖ ~ k^−ν,    1/ν = 1/(β−1) − (d−1),
 *
 * whose sum is finite only if ν > 1, which is d(β−1) > 1. */
#include "solver/shortest-queue/age-tail.h"

#include <math.h>

gboolean qs_age_wait_is_infinite(const QsAgeProblem *problem)
{
    /* The margin keeps a shape typed as 1.1 with d = 10 on the boundary, where it belongs. */
    return problem->d * (qs_size_tail_index(problem->size) - 1) <= 1 + 1e-12;
}

static double inverse_exponent(const QsAgeProblem *problem)
{
    return 1 / (qs_size_tail_index(problem->size) - 1) - (problem->d - 1);
}

gboolean qs_age_levels_fall_slowly(const QsAgeProblem *problem)
{
    return problem->d > 1 && inverse_exponent(problem) > 0 && !qs_age_wait_is_infinite(problem);
}

/* The sum of the levels after the first `count`, on a straight line through uₖ^(−1/ν). */
static double extend_power_law(const double *levels, guint count, double power)
{
    const guint span = count / 2;
    const double last = levels[count - 1];
    const double fall = log(levels[span - 1] / last);
    const double decay = -expm1(-power * fall) / (power * span);
    return last * (1 / (decay * (1 - power)) - 0.5);
}

double qs_age_later_levels(const QsAgeProblem *problem, const GArray *queue_ccdf)
{
    const double *levels = &g_array_index(queue_ccdf, double, 0);
    const guint count = queue_ccdf->len;
    const double power = inverse_exponent(problem);
    const double late = extend_power_law(levels, count, power);
    double early = extend_power_law(levels, count / 2, power);
    for (guint k = count / 2; k < count; k++)
        early -= levels[k];
    /* The line's own error goes as count^−ν, which a Richardson step removes. */
    return late + (late - early) / (exp2(1 / power) - 1);
}

double qs_age_levels_needed(const QsAgeProblem *problem)
{
    if (qs_age_levels_fall_slowly(problem))
        return 0;
    double levels = 0;
    for (int octave = 1; octave < 64; octave++) {
        const double age = ldexp(1, octave);
        const double longer = problem->load * qs_size_tail(problem->size, age);
        levels += problem->load * problem->d * pow(longer, problem->d - 1) * age / 2;
    }
    return levels;
}
