// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d)'s three distributions, from a solution on the grid. */
#pragma once

#include "solver/least-work/grid.h"
#include "solver/solution.h"

/* How far down a profile's waiting ccdf must go, for the distributions at this detail. */
double qs_ll_times_depth(const QsLlModel *model, QsDetail detail);

/* Sets the solution's distributions, and adds their own error to its distribution_error. Fails
 * only when cancelled. */
gboolean qs_ll_times_attach(QsSolution *solution, const QsLlModel *model,
                            const QsLlProfile *profile, QsDetail detail, const QsWork *work,
                            GError **error);
