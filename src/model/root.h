// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <glib.h>

/* The x in [low, high] where f changes sign, to a relative tolerance (Brent's method). NaN if f has
 * one sign at both ends, or returns a value that is not finite, which is how f gives up. */
double qs_root(double (*f)(double x, void *data), void *data, double low, double high,
               double tolerance);
