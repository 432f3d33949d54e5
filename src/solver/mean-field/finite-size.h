// SPDX-License-Identifier: GPL-3.0-or-later
/* How a cluster of N servers differs from the large-cluster limit, to first order in 1/N. */
#pragma once

#include "solver/solution.h"

/* The most states, queue lengths × phases, that the correction is computed for. */
#define QS_MAX_FINITE_SIZE_STATES 1500
#define QS_MAX_FINITE_SIZE_PHASES 50

/* With N servers a quantity is about its limit + its coefficient here ÷ N. */
typedef struct {
    double mean_response; /* in the job sizes' unit; the mean wait has the same coefficient */
    double mean_queue;
    GArray *queue_ccdf;    /* of double: for P(queue ≥ 1), P(queue ≥ 2), …; 0 past its end */
    double error_estimate; /* relative, of the coefficient; terms in 1/N² are not counted */
} QsFiniteSize;

/* Of SQ(d), or of the scenario's stealing or sharing, for any number of servers. More states or
 * phases than the limits are refused with QS_ERROR_INPUT. */
QsFiniteSize *qs_finite_size(const QsScenario *scenario, const QsWork *work, GError **error);
void qs_finite_size_free(QsFiniteSize *correction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsFiniteSize, qs_finite_size_free)
