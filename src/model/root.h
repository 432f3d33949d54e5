// SPDX-License-Identifier: GPL-3.0-or-later
/* The root of a function of one variable. */
#pragma once

#include <glib.h>

/* The x in [low, high] where f changes sign, to a relative tolerance (Brent's method). NaN if f has
 * one sign at both ends, or returns a value that is not finite, which is how f gives up. */
double qs_root(double (*f)(double x, void *data), void *data, double low, double high,
               double tolerance);

/* The secant method inside a bracket, for a rising function with a good first guess and slope. The
 * caller evaluates and decides when to stop, as with GSL's solvers. Those cannot start warm:
 * Brent's takes eight to ten evaluations for a level of SQ(d), where this takes two or three. */
typedef struct {
    double low, high; /* around the root; high may be ∞ */
    double slope;
    double x, value; /* the last finite evaluation */
    guint steps;
} QsSecant;

#define QS_MAX_SECANT_STEPS 200

/* Takes the function's value at x, and returns the x to try next. */
double qs_secant_step(QsSecant *secant, double x, double value);
/* The same for a fixed point: it takes the image of x. */
double qs_secant_iterate(QsSecant *secant, double x, double image);
