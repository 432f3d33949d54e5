// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/root.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#define MAX_ITERATIONS 2000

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
