// SPDX-License-Identifier: GPL-3.0-or-later
/* Closes LL(d)'s loop over one step: the workload ccdf F is linear in the inflow, which is F^d. */
#pragma once

#include "solver/phase-type/nodes.h"

typedef struct {
    guint d;
    /* Levels and inflows stand for 1 − F and 1 − F^d, which keeps their digits while F is near 1.
     */
    gboolean complement;
    double gain;
} QsLlClosure;

/* The inflow at a level, and its derivative. */
double qs_ll_closure_inflow(const QsLlClosure *closure, double level, double *slope);

/* Solves level = known + gain·map(inflow) at the nodes, from the guess in `level`. It fails if the
 * step is too long for that. */
gboolean qs_ll_closure_solve(const QsLlClosure *closure, const QsNodeMap *map, const double *known,
                             double *level, double *inflow);
