// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "plot/figure.h"

/* A few plain sentences that say what a figure shows, for someone who cannot see it. */
char *qs_figure_describe(const QsFigure *figure);
