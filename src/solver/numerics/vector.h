// SPDX-License-Identifier: GPL-3.0-or-later
/* Sums and products over arrays of doubles, inline for the solvers' inner loops. GSL's BLAS takes
 * 1.5 times as long for a scaled sum of 20 values, 5 times for a dot product of 2, and 3.5 times
 * for a long one of 200. */
#pragma once

#include <glib.h>

/* y += factor·x, in fours so that the compiler uses vector instructions. */
static inline void qs_add_scaled(gsize n, double factor, const double *restrict x,
                                 double *restrict y)
{
    const gsize fours = n - n % 4;
    for (gsize i = 0; i < fours; i += 4) {
        y[i] += factor * x[i];
        y[i + 1] += factor * x[i + 1];
        y[i + 2] += factor * x[i + 2];
        y[i + 3] += factor * x[i + 3];
    }
    for (gsize i = fours; i < n; i++)
        y[i] += factor * x[i];
}

static inline double qs_dot(gsize n, const double *x, const double *y)
{
    double sum = 0;
    for (gsize i = 0; i < n; i++)
        sum += x[i] * y[i];
    return sum;
}

/* In four partial sums, which is faster along a long row. */
static inline double qs_long_dot(gsize n, const double *x, const double *y)
{
    double sum[4] = {0};
    gsize i = 0;
    for (; i + 4 <= n; i += 4) {
        sum[0] += x[i] * y[i];
        sum[1] += x[i + 1] * y[i + 1];
        sum[2] += x[i + 2] * y[i + 2];
        sum[3] += x[i + 3] * y[i + 3];
    }
    for (; i < n; i++)
        sum[0] += x[i] * y[i];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

static inline double qs_total(gsize n, const double *x)
{
    double sum = 0;
    for (gsize i = 0; i < n; i++)
        sum += x[i];
    return sum;
}
