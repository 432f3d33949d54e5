// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "plot/figure.h"

/* Adds f's graph to a series of the figure, whose scales are set: at each x of the rising grid, and
 * between them wherever a straight line would be seen to miss, as at a bend or a jump. */
void qs_curve_sample(const QsFigure *figure, QsSeries *series, const GArray *grid,
                     double (*f)(double x, gconstpointer data), gconstpointer data);
