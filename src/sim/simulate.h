// SPDX-License-Identifier: GPL-3.0-or-later
/* The way in to the simulator: independent runs of a plan, on the work's threads. */
#pragma once

#include "model/work.h"
#include "sim/result.h"
#include "sim/simulator.h"

/* Called a few times a second on a worker thread, one call at a time. The result is borrowed. */
typedef void (*QsSimPartial)(const QsSimResult *partial, gpointer data);

/* The plan alone decides the result. `on_partial` may be NULL. */
QsSimResult *qs_simulate(const QsSimPlan *plan, const QsWork *work, QsSimPartial on_partial,
                         gpointer data, GError **error);
