// SPDX-License-Identifier: GPL-3.0-or-later
/* Synthetic figures that between them use everything a figure can hold. */
#pragma once

#include "plot/layout/layout.h"

QsFigure *qs_sample_tails(int curves);
QsFigure *qs_sample_ratio(void);
QsFigure *qs_sample_simulation(void);
QsFigure *qs_sample_histogram(void);
QsFigure *qs_sample_heat_map(double centre);
/* Any kinds, scales and ranges, with values that no sane study would give. */
QsFigure *qs_sample_hostile(GRand *random);

/* At a font size of 14 and one pixel a unit, with the title. */
QsLayout *qs_sample_layout(const QsFigure *figure, double width, double height);
