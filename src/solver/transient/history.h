// SPDX-License-Identifier: GPL-3.0-or-later
/* A cluster's queue lengths at the times that a method stepped on, from which those of a plan are
 * read. Times and work are in mean job sizes. */
#pragma once

#include "solver/transient/transient.h"

/* A history should run so many times as far as the plan, to be compared around its last time. */
#define QS_HISTORY_REACH 1.3

typedef struct QsHistory QsHistory;

/* The plan is borrowed. */
QsHistory *qs_history_new(const QsTransientPlan *plan);
void qs_history_free(QsHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsHistory, qs_history_free)

/* Takes P(queue ≥ k) for k from 1 on, and the work left of the jobs in service. Times rise. */
void qs_history_add(QsHistory *history, double time, const double *shares, gsize levels,
                    double residual);

/* The largest relative difference at the plan's times and near them. Two curves that disagree may
 * still cross at the very time that is asked. */
double qs_history_distance(const QsHistory *coarse, const QsHistory *fine);
QsTransient *qs_history_read(const QsHistory *history, const QsMethod *method);
