// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <glib.h>
#include <gsl/gsl_integration.h>

/* The rising points and the weights of the Gauss–Legendre rule on [0, 1]. */
static inline void qs_gauss_rule(gsize count, double *points, double *weights)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    for (gsize i = 0; i < count; i++)
        gsl_integration_glfixed_point(0, 1, i, &points[i], &weights[i], table);
    gsl_integration_glfixed_table_free(table);
}
