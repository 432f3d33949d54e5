// SPDX-License-Identifier: GPL-3.0-or-later
/* With uₖ = P(queue ≥ k), a server with k jobs receives more at rate λₖ = λ Σ uₖ^i uₖ₊₁^(d−1−i),
 * over i < d. Servers enter level k from below with the flow φₖ, by phase, and each one that moves
 * up comes back starting a fresh job, so
 *
 *     πₖ = φₖ (λₖI − λₖ1α − A)⁻¹,   φ₁ = λ(1 − λ^d)α,   φₖ₊₁ = λₖπₖ,   uₖ₊₁ = uₖ − πₖ1.
 *
 * That is one equation in uₖ₊₁ a level. Where λₖ is small the subtraction would cancel, and the
 * equivalent uₖ₊₁ = φₖ₊₁(−A)⁻¹1 + λuₖ₊₁^d is used.
 *
 * The rates λₖ are those of the cavity queue of Bramson, Lu and Prabhakar (2010), as cited by
 * Hellemans and Van Houdt, who iterate over the whole distribution. Going level by level is ours.
 */
#include "solver/shortest-queue/levels.h"

#include "model/root.h"
#include "solver/numerics/vector.h"

#include <float.h>
#include <math.h>

#define FEW_PROBES 8 /* up to here, multiplying beats pow() */
#define TOLERANCE 1e-12

void qs_sq_levels_init(QsSqLevels *levels, QsPhLaw *law, double load, guint d)
{
    const double entering = -load * expm1(d * log(load));
    levels->law = law;
    levels->load = levels->above = load;
    levels->d = d;
    levels->level = 0;
    levels->ratio = pow(load, d);
    levels->trend = 1;
    levels->slope = 1;
    for (gsize i = 0; i < law->n; i++)
        levels->inflow[i] = entering * law->alpha[i];
}

/* (u^d − v^d) / (u − v), with v^d as a by-product. */
static double divided_power(guint d, double u, double v, double *v_power)
{
    if (d > FEW_PROBES) {
        const double gap = (u - v) / u;
        *v_power = pow(v, d);
        return pow(u, d - 1) * (gap > 0 ? -expm1(d * log1p(-gap)) / gap : d);
    }
    double sum = 1;
    *v_power = v;
    for (guint i = 1; i < d; i++) {
        sum = sum * u + *v_power;
        *v_power *= v;
    }
    return sum;
}

/* Fills in the level for a guess at uₖ₊₁, and returns the value that follows from it. */
static double try_level(QsSqLevels *levels, double guess)
{
    QsPhLaw *law = levels->law;
    const gsize n = law->n;
    double *exactly = levels->exactly;
    double fresh[QS_MAX_PHASES];
    double power;
    const double rate = levels->load * divided_power(levels->d, levels->above, guess, &power);

    for (gsize i = 0; i < n; i++) {
        exactly[i] = levels->inflow[i];
        fresh[i] = law->alpha[i];
    }
    qs_ph_law_resolve(law, rate, exactly);
    qs_ph_law_resolve(law, rate, fresh);

    /* Sherman–Morrison, in which 1 − λₖ·fresh·1 is the chance that no job arrives in a service. */
    const double total = qs_total(n, exactly) / qs_dot(n, fresh, law->exit);
    qs_add_scaled(n, rate * total, fresh, exactly);
    levels->arrival_rate = rate;

    if (levels->d == 1)
        return rate * qs_dot(n, exactly, law->residual) / (1 - levels->load);
    if (rate > 0.5)
        return levels->above - total;
    return rate * qs_dot(n, exactly, law->residual) + levels->load * power;
}

/* Starts from the trend and the slope of the levels below. */
static double solve_level(QsSqLevels *levels)
{
    const double tolerance = TOLERANCE / (levels->d * levels->d) + 4 * DBL_EPSILON;
    QsSecant secant = {.high = levels->above, .slope = levels->slope};
    double guess = levels->above * MIN(levels->ratio * levels->trend, 1);

    while (secant.steps < QS_MAX_SECANT_STEPS) {
        const double value = try_level(levels, guess);
        const double next = qs_secant_iterate(&secant, guess, value);
        levels->slope = secant.slope;
        if (levels->d == 1 || fabs(value - guess) <= tolerance * value + DBL_MIN)
            return value;
        if (secant.high - secant.low <= tolerance * secant.high)
            return guess;
        guess = next;
    }
    return NAN;
}

gboolean qs_sq_levels_next(QsSqLevels *levels)
{
    const double above = solve_level(levels);
    if (!(above >= 0))
        return FALSE;

    const double ratio = above / levels->above;
    levels->trend = levels->ratio > 0 ? ratio / levels->ratio : 0;
    levels->ratio = ratio;
    levels->above = MIN(above, levels->above);
    levels->level++;
    for (gsize i = 0; i < levels->law->n; i++)
        levels->inflow[i] = levels->arrival_rate * levels->exactly[i];
    return TRUE;
}
