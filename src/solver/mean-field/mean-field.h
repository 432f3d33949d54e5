// SPDX-License-Identifier: GPL-3.0-or-later
/* How the queue lengths of a large cluster move, for phase-type sizes: under SQ(d), stealing or
 * sharing. Time is in mean job sizes. The state holds, at index (k−1) × phases + i, the share of
 * servers that have at least k jobs and are serving in phase i. */
#pragma once

#include "solver/mean-field/rule.h"
#include "solver/numerics/band-ode.h"

/* It holds scratch space, so it belongs to one thread. */
typedef struct QsMeanField QsMeanField;

/* The scenario has been checked for these. */
#define QS_MEAN_FIELD_ANSWERS (QS_FEATURE_PHASES | QS_ANY_MIGRATION)
QsMeanField *qs_mean_field_new(const QsScenario *scenario, const QsWork *work, GError **error);
void qs_mean_field_free(QsMeanField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsMeanField, qs_mean_field_free)

/* For every system that it makes from now on: see QsBandSystem. */
void qs_mean_field_set_allowance(QsMeanField *field, double *allowance);
/* A long step may take a share below 0, where a rate that followed it would run away, so the drift
 * has a corner there. This removes it, for taking derivatives. */
void qs_mean_field_make_smooth(QsMeanField *field);
gsize qs_mean_field_phases(const QsMeanField *field);
/* The equations for queues of up to `levels` ≥ 3 jobs; arrivals to a longer one are lost. The
 * field then has this many levels until the next call. */
QsBandSystem qs_mean_field_system(QsMeanField *field, gsize levels);

/* Puts so many jobs at every server, the first of them just starting. */
void qs_mean_field_fill(const QsMeanField *field, gsize jobs, double *state);
double qs_mean_field_at_least(const QsMeanField *field, const double *state, gsize jobs);
/* The equilibrium, with as many levels as it needs; NULL, with QS_ERROR_INPUT, past max_levels. */
double *qs_mean_field_equilibrium(QsMeanField *field, gsize max_levels, gsize *levels,
                                  const QsWork *work, GError **error);

/* Σ rate × jump × jumpᵀ over all events, as a full matrix. */
double *qs_mean_field_covariance(QsMeanField *field, const double *state);
/* A step for finite differences, small enough for the drift's curvature to change little. */
double qs_mean_field_difference_step(const QsMeanField *field);
