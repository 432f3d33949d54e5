// SPDX-License-Identifier: GPL-3.0-or-later
/* Where a phase-type job is after a time s: the row vector α·exp(As). */
#pragma once

#include "model/size.h"

typedef struct QsPhaseFlow QsPhaseFlow;

/* The law's arrays must outlive it. */
QsPhaseFlow *qs_phase_flow_new(const QsPhaseType *law);
void qs_phase_flow_free(QsPhaseFlow *flow);

/* α·exp(As)·weights */
double qs_phase_flow_weigh(const QsPhaseFlow *flow, double s, const double *weights);
