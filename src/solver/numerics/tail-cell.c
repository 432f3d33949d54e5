// SPDX-License-Identifier: GPL-3.0-or-later
/* With Ḡ the survival function and T(s) = ∫ₛ^∞ Ḡ, the sag of a cell [a, b] is
 *
 *     (T(a) + T(b))/2 − ∫ₐᵇ T / (b − a).
 *
 * The integral is a difference of two values of ∫ₛ^∞ T, or a quadrature where those cancel. */
#include "solver/numerics/tail-cell.h"

#include <math.h>

/* A difference of two values of ∫T is trusted while it keeps this share of them. */
#define MIN_SHARE 1e-6
#define SAG_TOLERANCE 1e-6
#define TAIL_ROUNDING 1e-13
#define MAX_DEPTH 12

QsTailPoint qs_tail_point(const QsSize *size, double s)
{
    return (QsTailPoint){s, qs_size_tail(size, s), qs_size_tail2(size, s)};
}

/* Adaptive Simpson's rule, given T at the two ends and the middle. With gsl_integration_qag(), an
 * LL(2) solve takes 1.7 (lognormal sizes) to 3.3 (Pareto) times the instructions. */
static double sag_by_quadrature(const QsSize *size, double a, double b, const double tail[3],
                                double tolerance, int depth)
{
    const double left[3] = {tail[0], qs_size_tail(size, 0.75 * a + 0.25 * b), tail[1]};
    const double right[3] = {tail[1], qs_size_tail(size, 0.25 * a + 0.75 * b), tail[2]};
    const double gap = (tail[0] + tail[2]) / 2 - tail[1];
    const double half_gaps = (left[0] + left[2] + right[0] + right[2]) / 2 - left[1] - right[1];
    const double coarse = 2 * gap / 3;
    const double fine = gap / 2 + half_gaps / 3;

    if (depth == MAX_DEPTH || !(fabs(fine - coarse) > tolerance))
        return fine + (fine - coarse) / 15;
    const double middle = (a + b) / 2;
    return (gap + sag_by_quadrature(size, a, middle, left, 2 * tolerance, depth + 1) +
            sag_by_quadrature(size, middle, b, right, 2 * tolerance, depth + 1)) /
           2;
}

double qs_tail_sag(const QsSize *size, const QsTailPoint *a, const QsTailPoint *b)
{
    const double width = b->s - a->s;
    const double mass = a->tail - b->tail;
    if (!(mass > 0) || b->s <= qs_size_min(size))
        return 0;

    double sag = (a->tail + b->tail) / 2 - (a->tail2 - b->tail2) / width;
    /* What counts is the sag's error beside the mass, not beside the sag, which may be 0. */
    if (!(mass * width > MIN_SHARE * a->tail2)) {
        const double tail[3] = {a->tail, qs_size_tail(size, a->s + width / 2), b->tail};
        const double gap = (tail[0] + tail[2]) / 2 - tail[1];
        const double rounding = TAIL_ROUNDING * tail[0];
        sag = gap <= rounding
                  ? 2 * gap / 3
                  : sag_by_quadrature(size, a->s, b->s, tail, SAG_TOLERANCE * mass + rounding, 0);
    }
    return CLAMP(sag, 0, mass / 2);
}
