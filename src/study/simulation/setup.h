// SPDX-License-Identifier: GPL-3.0-or-later
/* What joins the simulator to traces and to the solvers, for every front end that simulates. */
#pragma once

#include "sim/simulate.h"
#include "solver/solution.h"
#include "study/project/option.h"
#include "trace/trace.h"

/* In the order of QsSimPolicy; ends with a NULL key. */
extern const QsChoice qs_simulation_policies[];

char *qs_simulation_policy_label(QsSimPolicy policy, guint d); /* "LL(2)" */
char *qs_format_estimate(QsEstimate time);                     /* "2.21 s ± 0.4%" */

/* Whether the trace, which may be NULL, has arrivals that can be replayed. */
gboolean qs_trace_can_replay(const QsTrace *trace);
/* The plan borrows the trace's arrays. With own_sizes, its scenario has the trace's law. */
gboolean qs_simulation_set_replay(QsSimPlan *plan, const QsTrace *trace, gboolean own_sizes,
                                  GError **error);

/* For rate-based stealing and sharing, sets the attempt rate that spends the budget in the limit.
 * Sharing finds it from `fitted`, a law from qs_migration_size(), or if that is NULL from a fit of
 * its own. Other plans are left alone. */
gboolean qs_simulation_set_budget(QsSimPlan *plan, double budget, const QsSize *fitted,
                                  const QsWork *work, GError **error);

/* The policy's large-cluster limit under Poisson arrivals; QS_ERROR_INPUT if no solver gives it.
 * The budget is that of rate-based stealing and sharing. */
QsSolution *qs_simulation_limit(const QsSimPlan *plan, double budget, QsDetail detail,
                                const QsWork *work, GError **error);

/* Whether a 1/N correction is known; and then c, where the mean response is about the limit + c/N.
 */
gboolean qs_simulation_has_correction(const QsSimPlan *plan);
gboolean qs_simulation_correction(const QsSimPlan *plan, double budget, double *coefficient,
                                  const QsWork *work, GError **error);
