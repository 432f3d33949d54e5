// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/root.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#define MAX_ITERATIONS 2000
#define MIN_SECANT_WIDTH 1e-13 /* relative; a narrower one measures only rounding */
#define STEPS_TO_A_HALVING 8

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_root_fsolver, gsl_root_fsolver_free)

double qs_root(double (*f)(double x, void *data), void *data, double low, double high,
               double tolerance)
{
    gsl_function function = {.function = f, .params = data};
    g_autoptr(gsl_root_fsolver) solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);

    if (gsl_root_fsolver_set(solver, &function, low, high) != GSL_SUCCESS)
        return NAN;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        if (gsl_root_fsolver_iterate(solver) != GSL_SUCCESS)
            return NAN;
        if (gsl_root_test_interval(gsl_root_fsolver_x_lower(solver),
                                   gsl_root_fsolver_x_upper(solver), DBL_MIN,
                                   MAX(tolerance, 4 * DBL_EPSILON)) == GSL_SUCCESS)
            return gsl_root_fsolver_root(solver);
    }
    return NAN;
}

double qs_secant_step(QsSecant *secant, double x, double value)
{
    *(value > 0 ? &secant->high : &secant->low) = x;
    if (isfinite(value)) {
        if (secant->steps > 0 && fabs(x - secant->x) > MIN_SECANT_WIDTH * x) {
            const double slope = (value - secant->value) / (x - secant->x);
            secant->slope = slope > 0 && isfinite(slope) ? slope : secant->slope;
        }
        secant->x = x;
        secant->value = value;
    }

    const double next = secant->x - secant->value / secant->slope;
    const gboolean halves = ++secant->steps % STEPS_TO_A_HALVING == 0 && isfinite(secant->high);
    if (!halves && ((next >= secant->low && next < secant->high) || next == x))
        return next;
    return isinf(secant->high) ? 2 * secant->low : (secant->low + secant->high) / 2;
}

double qs_secant_iterate(QsSecant *secant, double x, double image)
{
    const double next = qs_secant_step(secant, x, x - image);
    /* Where x dwarfs the root, a step from it would cancel. */
    return secant->low == 0 && image < 1e-3 * x ? fmax(image, 0) : next;
}
