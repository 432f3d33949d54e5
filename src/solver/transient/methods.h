// SPDX-License-Identifier: GPL-3.0-or-later
/* What the methods behind qs_transient_solve() share. It has checked their plan. */
#pragma once

#include "solver/transient/transient.h"

#define QS_ROUGH_TRANSIENT 5e-4 /* a tolerance from here on is worth less work */

/* With room for a distribution only if the plan wants one. Its points start as 1, 2, … */
QsTransient *qs_transient_new(const QsTransientPlan *plan, const QsMethod *method, gsize n_points);
double qs_relative_distance(double a, double b);
/* The largest relative difference between two solutions of one plan. */
double qs_transient_distance(const QsTransient *a, const QsTransient *b);
/* For a method that counts jobs; a workload is in mean job sizes. */
void qs_transient_set_queue(QsTransient *transient, const QsTransientPlan *plan, gsize time,
                            double busy, double mean);
/* Brings the distribution at one time within [0, 1], and irons out any rise. */
void qs_transient_tidy_ccdf(QsTransient *transient, gsize time);

/* The queue lengths for any size law. */
QsTransient *qs_transient_by_ages(const QsTransientPlan *plan, const QsWork *work, GError **error);
/* What that may miss besides, as a relative error, when a backlog's jobs end together. */
double qs_transient_ripple(const QsTransientPlan *plan, const QsTransient *transient);
/* The same with exact jumps, for sizes on a coarse lattice. NULL if it does not suit the plan,
 * would take too long, or is cancelled. */
QsTransient *qs_transient_by_cohorts(const QsTransientPlan *plan, const QsWork *work);

/* A method's work on one question, in operations of its own. */
typedef struct {
    double left;    /* the method gives up below 0 */
    double reserve; /* only the runs that any answer needs may go below this */
    double given, a_second;
    double *budget;
} QsAllowance;

/* The most, or what the plan's budget has left. Clearing it charges that budget. */
QsAllowance qs_allowance(const QsTransientPlan *plan, double most, double a_second);
void qs_allowance_clear(QsAllowance *allowance);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsAllowance, qs_allowance_clear)
