// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d) by the fixed-point iteration of Hellemans and Van Houdt, as a cross-check. */
#pragma once

#include "solver/solution.h"

/* For any law, with overhead and distributions. `distances` may be NULL; otherwise it gets one
 * double for each iteration: the largest change in the workload's ccdf, which shrinks at least by
 * the factor dρ^d where that is below 1. An iteration that does not converge fails with
 * QS_ERROR_UNCONVERGED, and still fills in the distances. */
QsSolution *qs_ll_fixed_point(const QsScenario *scenario, GArray *distances, const QsWork *work,
                              GError **error);
