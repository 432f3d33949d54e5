// SPDX-License-Identifier: GPL-3.0-or-later
/* The methods behind qs_transient_solve(), which has checked the plan. */
#pragma once

#include "solver/transient/transient.h"

QsTransient *qs_transient_workload(const QsTransientPlan *plan, const QsWork *work, GError **error);
QsTransient *qs_transient_queue(const QsTransientPlan *plan, const QsWork *work, GError **error);

/* With room for a distribution only if the plan wants one. */
QsTransient *qs_transient_new(const QsTransientPlan *plan, const QsMethod *method, gsize n_points);
/* The largest relative difference between two solutions of one plan. */
double qs_transient_distance(const QsTransient *a, const QsTransient *b);
/* Brings the distribution at one time within [0, 1], and irons out any rise. */
void qs_transient_tidy_ccdf(QsTransient *transient, gsize time);
