// SPDX-License-Identifier: GPL-3.0-or-later
/* Plain, slow methods that share no code with the solvers. Each margin is the reference's own
 * error. */
#pragma once

#include "sim/result.h"

/* LL(d) in the limit, for sizes that are whole numbers. */
typedef struct {
    QsEstimate mean_response;
    QsEstimate response[4], wait[4]; /* p50, p90, p99 and p99.9 */
} QsLatticeAnswer;

QsLatticeAnswer qs_reference_lattice(const QsScenario *scenario);

/* The mean response for exponential sizes of mean 1: under SQ(d) in the limit, on servers with
 * several workers; or with d = 1, of one shared queue before that many. */
QsEstimate qs_reference_workers(double load, guint d, guint workers);

/* A large cluster that starts empty, followed job by job: its busy share at a time, and its mean
 * workload under LL(d) or queue length otherwise. The margins are 5 standard errors. */
void qs_reference_transient(const QsScenario *scenario, gboolean by_work, double time,
                            guint servers, QsEstimate *busy, QsEstimate *mean);
