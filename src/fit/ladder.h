// SPDX-License-Identifier: GPL-3.0-or-later
/* Phase-type laws that follow a size law over all its time scales. */
#pragma once

#include "model/size.h"

/* How far a fit lies from a law of the same mean. With T(s) = E[(G−s)⁺], it is the widest gap
 * between their T(s), as a share of the mean of T below s. Waits differ by about as much. */
double qs_fit_gap(const QsSize *size, const QsSize *fit);

/* The closest law found of at most `phases` ≥ 3 phases, for a size of mean 1. It keeps the mean
 * and any finite variance. NULL if none does, as for sizes that vary little. */
QsSize *qs_fit_ladder(const QsSize *size, guint phases);
