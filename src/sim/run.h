// SPDX-License-Identifier: GPL-3.0-or-later
/* One independent run, taken a batch at a time so that its caller can cancel and look on. */
#pragma once

#include "sim/simulator.h"

typedef struct QsSimRun QsSimRun;

/* The plan has its jobs set, and outlives the run, as does the tally. Runs with different numbers
 * are independent. */
QsSimRun *qs_sim_run_new(const QsSimPlan *plan, guint64 number, QsTally *tally);
void qs_sim_run_free(QsSimRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsSimRun, qs_sim_run_free)

/* FALSE if the backlog has grown too large to go on. */
gboolean qs_sim_run_advance(QsSimRun *run);
gboolean qs_sim_run_finished(const QsSimRun *run);
double qs_sim_run_progress(const QsSimRun *run);
