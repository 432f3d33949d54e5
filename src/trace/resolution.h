// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <glib.h>

/* The step to which the sorted values were rounded: their least gap, if every gap is a multiple of
 * it. It is 0 if there is none, or it is too fine to show. */
double qs_find_resolution(const double *values, gsize count);
