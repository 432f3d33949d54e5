/* Synthetic figures that between them use everything a figure can hold. */
#pragma once

#include "plot/figure.h"

QsFigure *qs_sample_tails(int curves);
QsFigure *qs_sample_ratio(void);
QsFigure *qs_sample_simulation(void);
QsFigure *qs_sample_histogram(void);
QsFigure *qs_sample_heat_map(double centre);
/* Any kinds, scales and ranges, with values that no sane study would give. */
QsFigure *qs_sample_hostile(GRand *random);
