// SPDX-License-Identifier: GPL-3.0-or-later
/* What the closed forms for LL(d) and for redundancy share. Their z, which lies in [0, 1), is given
 * by its logarithm so that 1 − z keeps its digits. */
#pragma once

#include "solver/distribution.h"

/* Σ zⁿ / (n(d−1) + d), over n ≥ 0. */
double qs_exponential_series(double log_z, guint d);

/* The ccdf scale·(z + (1−z)·exp((d−1)s))^(−power/(d−1)), or its limit for d = 1. */
QsDistribution *qs_exponential_distribution(double log_z, guint d, double scale, double power,
                                            double unit);
