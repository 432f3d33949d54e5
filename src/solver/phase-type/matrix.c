// SPDX-License-Identifier: GPL-3.0-or-later
/* Gaussian elimination in which each pivot is rebuilt as the sum of the rates that leave its state
 * (Grassmann, Taksar and Heyman, 1985). M = (I − L)(D − U), with L, D and U stored together. */
#include "solver/phase-type/matrix.h"

#include "solver/numerics/vector.h"

#include <math.h>

#define TINY 1e-60

gboolean qs_is_multiple(gsize n, const double *x, double factor, const double *y)
{
    for (gsize i = 0; i < n; i++)
        if (fabs(x[i] - factor * y[i]) > 1e-14 * x[i])
            return FALSE;
    return TRUE;
}

void qs_drop_tiny(gsize n, double *x)
{
    for (gsize i = 0; i < n; i++)
        x[i] = fabs(x[i]) < TINY ? 0 : x[i];
}

void qs_matrix_add_product(gsize n, const double *a, const double *b, double *sum)
{
    for (gsize i = 0; i < n; i++)
        for (gsize k = 0; k < n; k++)
            if (a[i * n + k] != 0)
                qs_add_scaled(n, a[i * n + k], &b[k * n], &sum[i * n]);
    qs_drop_tiny(n * n, sum);
}

void qs_rates_factor(gsize n, double *rates, double *leak)
{
    for (gsize k = 0; k < n; k++) {
        const gsize rest = n - k - 1;
        const double *onward = &rates[k * n + k + 1];
        const double pivot = leak[k] + qs_total(rest, onward);
        rates[k * n + k] = pivot;
        for (gsize i = k + 1; i < n; i++) {
            double *entry = &rates[i * n + k];
            if (*entry == 0)
                continue;
            *entry /= pivot;
            qs_add_scaled(rest, *entry, onward, entry + 1);
            leak[i] += *entry * leak[k];
        }
    }
}

void qs_rates_solve_row(gsize n, const double *factors, double *x)
{
    for (gsize k = 0; k < n; k++) {
        x[k] /= factors[k * n + k];
        qs_add_scaled(n - k - 1, x[k], &factors[k * n + k + 1], &x[k + 1]);
    }
    for (gsize i = n; i-- > 1;)
        qs_add_scaled(i, x[i], &factors[i * n], x);
}

void qs_rates_solve_columns(gsize n, const double *factors, gsize width, double *x)
{
    for (gsize i = 1; i < n; i++)
        for (gsize k = 0; k < i; k++)
            if (factors[i * n + k] != 0)
                qs_add_scaled(width, factors[i * n + k], &x[k * width], &x[i * width]);
    for (gsize i = n; i-- > 0;) {
        for (gsize k = i + 1; k < n; k++)
            if (factors[i * n + k] != 0)
                qs_add_scaled(width, factors[i * n + k], &x[k * width], &x[i * width]);
        for (gsize j = 0; j < width; j++)
            x[i * width + j] /= factors[i * n + i];
    }
    qs_drop_tiny(n * width, x);
}
