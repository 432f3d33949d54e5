// SPDX-License-Identifier: GPL-3.0-or-later
/* One row of advice in the large-cluster limit. */
#pragma once

#include "study/advisor/advice.h"

/* The range of loads that is searched, as shares of the load at which a policy turns unstable. */
#define QS_MIN_ADVICE_LOAD 1e-6
#define QS_MIN_ADVICE_TOLERANCE 1e-9 /* relative, of a load that is found */

/* The limit's metric at a load, to the accuracy of a plot; NaN if the solver fails. */
double qs_advice_metric_at(const QsGoal *goal, const QsAdviceRow *row, double load,
                           const QsWork *work);
/* Whether jobs that never wait would do. */
gboolean qs_limit_is_within_reach(const QsGoal *goal, QsMigrationKind migration, double overhead);
/* Fills in the highest load that meets the target, as roughly as the row says. The guide, which may
 * be NULL, is the same row from a rough search, or another that is like it. Returns the solution
 * near that load, or NULL. */
QsSolution *qs_limit_find_load(const QsGoal *goal, QsAdviceRow *row, const QsAdviceRow *guide,
                               const QsWork *work);
