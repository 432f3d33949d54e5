// SPDX-License-Identifier: GPL-3.0-or-later
/* What an overhead τ makes of the mass V and the inflow u of phase-type/step.h: a job first sits
 * out τ, so the mass that counts at s is V(s − τ) + the integral of u over [s − τ, s]. */
#pragma once

#include "solver/phase-type/step.h"

typedef struct QsLlDelay QsLlDelay;

/* Before the first step, both u and V have the value `before`. */
QsLlDelay *qs_ll_delay_new(double overhead, double before);
void qs_ll_delay_free(QsLlDelay *delay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLlDelay, qs_ll_delay_free)

/* Over the next step, the delayed mass is `known` plus the returned map of the step's inflow. */
const QsNodeMap *qs_ll_delay_mass(QsLlDelay *delay, const QsPhStep *step, const double *state,
                                  double *known);

void qs_ll_delay_record(QsLlDelay *delay, double length, const double *inflow, const double *mass);
/* Replaces u and V by 1 − u and 1 − V throughout the past. */
void qs_ll_delay_complement(QsLlDelay *delay);
