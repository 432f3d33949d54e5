// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d)'s workload over time, on a grid of workloads. Time is in the model's unit. The state holds
 * each cell's mean and rise of the workload ccdf, in turn. */
#pragma once

#include "solver/least-work/grid.h"
#include "solver/numerics/band-ode.h"

typedef struct QsLlFlow QsLlFlow;

/* For the cells between n + 1 rising edges, the first at 0. The model and the edges are borrowed.
 * Fails only when cancelled. */
QsLlFlow *qs_ll_flow_new(const QsLlModel *model, const double *edges, gsize n, const QsWork *work,
                         GError **error);
void qs_ll_flow_free(QsLlFlow *flow);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLlFlow, qs_ll_flow_free)

QsBandSystem qs_ll_flow_system(QsLlFlow *flow);
