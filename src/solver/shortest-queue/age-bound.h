// SPDX-License-Identifier: GPL-3.0-or-later
/* What SQ(d)'s distributions lose when a power tail makes queues longer than the levels followed.
 */
#pragma once

#include "solver/solution.h"

/* Adds that loss to the solution's distribution error. Where it is large, the distributions are
 * raised to LL(d)'s, which they can never lie below. */
gboolean qs_age_allow_for_lost_levels(QsSolution *solution, const QsScenario *scenario,
                                      gsize levels, const QsWork *work, GError **error);
