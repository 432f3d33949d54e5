// SPDX-License-Identifier: GPL-3.0-or-later
/* Builds a solution's queue_ccdf, which may have more levels than anyone can use. */
#pragma once

#include "solver/solution.h"

#define QS_MAX_QUEUE_LIST 100000
/* A tail that takes more levels than this to look geometric may only be changing slowly. */
#define QS_QUEUE_SETTLING 1000

/* Appends P(queue ≥ k) for the next k. It returns FALSE once the list is complete: the value was
 * negligible, or the list is full, which marks it as cut. */
gboolean qs_queue_list_add(QsSolution *solution, double value);

/* Completes the list with this value, and each later one so many times the one before. */
void qs_queue_list_add_geometric(QsSolution *solution, double value, double ratio);

/* A sentence for whoever shows a list that was cut; otherwise NULL. */
char *qs_queue_list_warning(const QsSolution *solution);
