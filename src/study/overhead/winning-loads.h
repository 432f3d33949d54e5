// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "study/common/sweep.h"

/* Of QsRange: the loads at which LL(d), with the scenario's overhead, has a lower mean response
 * than SQ(d). A line of a sweep of qs_tolerate() brackets the ends, which are then solved for if
 * `exact`, and otherwise interpolated. */
GArray *qs_winning_loads(const QsScenario *scenario, const QsSweep *tolerances, gsize line,
                         gboolean exact, const QsWork *work);
