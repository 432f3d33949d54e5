// SPDX-License-Identifier: GPL-3.0-or-later
/* How far the 1/N correction can be trusted on a scenario's own number of servers. */
#pragma once

#include "solver/mean-field/finite-size.h"

/* No mean wait under the scenario's policy is shorter. It may be ∞ where the limit's is not. */
double qs_finite_least_wait(const QsScenario *scenario);

typedef struct {
    double value;
    gboolean bounded;      /* the correction was impossible, and a bound has taken its place */
    double error_estimate; /* relative, of the mean response; the limit's own is not counted */
} QsFiniteWait;

/* The corrected mean wait, where that least wait and the limit's are finite. */
QsFiniteWait qs_finite_wait(const QsScenario *scenario, const QsSolution *limit,
                            const QsFiniteSize *correction);
