// SPDX-License-Identifier: GPL-3.0-or-later
/* Numbers as a figure shows them: in the user's locale, with a true minus sign. */
#pragma once

#include "plot/figure.h"

/* Pango markup. */
char *qs_number_fixed(double value, int decimals);
char *qs_number_power(int exponent);
char *qs_number_scientific(double mantissa, int decimals, int exponent);

/* Plain text for a value along an axis, in the axis's unit but without its name. Digits are
 * significant, and on a near-one axis they count from the last leading 9. */
char *qs_number_reading(const QsAxis *axis, double value, int digits);
/* The same, followed by the unit. */
char *qs_number_with_unit(const QsAxis *axis, double value, int digits);

/* The axis's unit size, or 1 if that is not a usable one. */
double qs_axis_unit_size(const QsAxis *axis);
