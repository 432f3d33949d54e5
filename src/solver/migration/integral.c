// SPDX-License-Identifier: GPL-3.0-or-later
/* During one service the waiting jobs are a birth-and-death chain, up at λ and down at g. Let E(z)
 * generate their number at the end of a service, and s(z) = (1 − z)(λ − g/z). The points z and
 * g/(λz) have the same s, and the chain's boundary term drops out between them. With φ and ρ as in
 * transform.h, this leaves
 *
 *     E(z)K(z) = E(g/λz)K(g/λz),    K(z) = 1 − φ(s)(λ − g/z).
 *
 * On the circle |z|² = g/λ the two points are conjugate, and s is real. So arg E = −arg K there,
 * and Schwarz's formula gives E. Let ω be arg E less its value for exponential sizes, with s from
 * (√λ − √g)² to (√λ + √g)², and δ = 1 − λ + g. Then
 *
 *     E(0) = δ/(1 + g) · exp(−∫ω ds/πs),
 *     E[wait] = (λ + (λ − g)⁺(ρ(0) − 1))/δ − ∫ω ds/πs².
 *
 * No queue length is cut off, so neither long jobs nor a load near 1 cost anything. For the angle θ
 * on the circle, the trapezoid rule in log tan(θ/2) converges exponentially. */
#include "solver/migration/integral.h"

#include "solver/migration/transform.h"

#include <float.h>
#include <math.h>

#define STEP 0.125
#define REACH 11   /* beyond its bends the integrand falls by e³ in each unit */
#define DEEPEST 46 /* unless g = λ */
#define SAME_RATE 1e-12

typedef struct {
    double sum, coarse; /* over all points, and at twice the step */
    double magnitude;   /* of the terms, and of their change with ρ */
    double last;
} Integral;

static void add(Integral *integral, int index, double weight, double angle, double change)
{
    integral->last = weight * angle;
    integral->sum += integral->last;
    integral->coarse += index % 2 == 0 ? 2 * integral->last : 0;
    integral->magnitude += weight * (fabs(angle) + change);
}

/* Halving the step squares the relative error, which is counted a thousand times over. */
static double error_of(const Integral *integral)
{
    const double change = fabs(integral->sum - integral->coarse);
    return QS_TRANSFORM_ERROR * integral->magnitude +
           change * fmin(1000 * change / integral->magnitude, 1);
}

static void integrate(const QsSize *size, double load, double g, Integral *first, Integral *second)
{
    const QsTransform *transform = qs_transform_of(size);
    const double mean_rate = sqrt(load) * sqrt(g), gap = (load - g) / (sqrt(load) + sqrt(g));
    const double bend = fmin(log(fabs(gap) / (2 * sqrt(mean_rate))), 0);
    const int lowest = (int)(fmax(bend - REACH, -DEEPEST) / STEP);

    for (int i = (int)(REACH / STEP); i >= lowest; i--) {
        const double tangent = exp(STEP * i);
        const double sine = 2 * tangent / (1 + tangent * tangent);
        const double s = gap * gap + 2 * mean_rate * sine * tangent;
        if (!isnormal(s))
            break;
        const double residual = qs_transform_residual(transform, s);
        const double y = mean_rate * sine, exponential_x = 1 + (g - load + s) / 2;
        const double x = exponential_x + s * (residual - 1);
        const double angle = atan(y * s * (1 - residual) / (x * exponential_x + y * y));
        const double change = y * s * residual / (x * x + y * y);
        const double weight = 2 * STEP * y * sine / (G_PI * s);
        add(first, i, weight, angle, change);
        add(second, i, weight, angle / s, change / s);
    }
}

/* While one job of size X runs, the queue behind it grows like X if waiting jobs are moved more
 * slowly than they arrive, and like √X if just as fast. The mean wait follows E[X²] or E[X^1.5]. */
QsMigrationMeans qs_migration_integral(const QsSize *size, double load, double removal_rate)
{
    const double tail_index = qs_size_tail_index(size);
    const gboolean balanced = tail_index <= 2 && fabs(removal_rate - load) < SAME_RATE * load;
    /* The formulas have a limit at g = 0, which is reached long before this. */
    const double g = balanced ? load : fmax(removal_rate, fmax(1e-30 * load, DBL_MIN));
    const double drift = 1 - load + g, ratio = load / (1 + g), rest = drift / (1 + g);
    Integral first = {0}, second = {0};
    integrate(size, load, g, &first, &second);

    const double shift = rest * expm1(-first.sum);
    const double shift_error = (rest + shift) * error_of(&first);
    const double backlog = g < load ? (load - g) * (qs_size_scv(size) - 1) / 2 / drift : 0;
    /* At g = λ a heavy tail makes the terms fall slowly, as a geometric series. */
    const double remainder = !balanced          ? 0
                             : tail_index > 1.5 ? second.last / expm1(STEP * (2 * tail_index - 3))
                                                : -INFINITY;
    const double wait = load / drift + backlog - second.sum - remainder;
    const double terms = load / drift + fabs(backlog) + fabs(remainder);
    return (QsMigrationMeans){
        .waiting = load * (ratio + shift / g),
        .started = load * (ratio - shift),
        .mean_wait = fmax(wait, 0),
        .waiting_error = load * (shift_error / g + 4 * DBL_EPSILON * ratio),
        .started_error = load * (shift_error + 4 * DBL_EPSILON * ratio),
        .wait_error = isinf(wait) ? 0 : error_of(&second) + QS_TRANSFORM_ERROR * terms,
    };
}
