// SPDX-License-Identifier: GPL-3.0-or-later
/* How the queue lengths of a large cluster move, for any size law. Time is in mean job sizes. The
 * state has a level for each k from 1 on, with the servers that have at least k jobs, by the cells
 * of their job's age. */
#pragma once

#include "solver/mean-field/rule.h"
#include "solver/numerics/band-ode.h"
#include "solver/transient/level-solver.h"

/* It holds scratch space, so it belongs to one thread. */
typedef struct QsAgeField QsAgeField;

/* For queues of up to `levels` ≥ 3 jobs; arrivals to a longer one are lost. The cells are borrowed,
 * and the work that is done is taken off the allowance. */
QsAgeField *qs_age_field_new(const QsQueueRule *rule, const GArray *cells, gsize levels,
                             double *allowance);
void qs_age_field_free(QsAgeField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsAgeField, qs_age_field_free)

QsBandSystem qs_age_field_system(QsAgeField *field);
