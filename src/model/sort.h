// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <glib.h>

/* Into rising order, in place and in linear time. No value may be negative or NaN. */
void qs_sort_positive(double *values, gsize count);
