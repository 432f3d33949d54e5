// SPDX-License-Identifier: GPL-3.0-or-later
/* What the methods behind qs_transient_solve() share. It has checked their plan. */
#pragma once

#include "solver/transient/transient.h"

/* With room for a distribution only if the plan wants one. */
QsTransient *qs_transient_new(const QsTransientPlan *plan, const QsMethod *method, gsize n_points);
/* The largest relative difference between two solutions of one plan. */
double qs_transient_distance(const QsTransient *a, const QsTransient *b);
/* Brings the distribution at one time within [0, 1], and irons out any rise. */
void qs_transient_tidy_ccdf(QsTransient *transient, gsize time);
