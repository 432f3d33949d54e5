// SPDX-License-Identifier: GPL-3.0-or-later
/* Square matrices of rates or probabilities, row by row. These only add, multiply and divide.
 * GSL's LU subtracts, and is off by 10⁻⁷ where jobs leave at 10⁻⁹ of the other rates. */
#pragma once

#include <glib.h>

/* Whether x is factor·y to within rounding, in every entry. */
gboolean qs_is_multiple(gsize n, const double *x, double factor, const double *y);

/* Zeroes entries so small that their products would underflow, which is slow. */
void qs_drop_tiny(gsize n, double *x);

/* sum += a·b. GSL's product takes 1.4 times as long at 20 phases, and 1.7 times at 200. */
void qs_matrix_add_product(gsize n, const double *a, const double *b, double *sum);

/* Factors, in place, the matrix M whose entries off the diagonal are −rates and whose rows add up
 * to `leak`. The diagonal of `rates` is ignored, and `leak` is overwritten. */
void qs_rates_factor(gsize n, double *rates, double *leak);
void qs_rates_solve_row(gsize n, const double *factors, double *x); /* x ← x·M⁻¹ */
/* x ← M⁻¹·x, for an x of n rows and `width` columns. */
void qs_rates_solve_columns(gsize n, const double *factors, gsize width, double *x);
