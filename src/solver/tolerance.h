// SPDX-License-Identifier: GPL-3.0-or-later
/* How much overhead late binding can afford. */
#pragma once

#include "solver/solution.h"

typedef struct {
    double overhead;       /* in the job sizes' unit */
    double error_estimate; /* relative, of the overhead */
    double effort;         /* of the solvers, in all */
} QsTolerance;

/* The largest overhead at which LL(d)'s mean response is no worse than that of SQ(d) without any.
 * The scenario's own overhead is ignored. With d = 1 the policies are the same, so it is 0. If only
 * SQ(d)'s mean is infinite, it is the overhead at which LL(d) turns unstable. If both are infinite
 * there is nothing to compare, and the call fails with QS_ERROR_INPUT.
 * SQ(d) is solved in the given detail, which may be a draft. */
gboolean qs_tolerance(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                      QsTolerance *result, GError **error);
