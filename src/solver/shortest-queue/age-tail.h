// SPDX-License-Identifier: GPL-3.0-or-later
/* How SQ(d)'s levels uₖ = P(queue ≥ k) behave for large k, when job sizes have a heavy tail. */
#pragma once

#include "solver/shortest-queue/age-levels.h"

gboolean qs_age_wait_is_infinite(const QsAgeProblem *problem);
/* Whether they fall like a power of k, yet have a finite sum. */
gboolean qs_age_levels_fall_slowly(const QsAgeProblem *problem);

/* Where they fall slowly: the sum of those after these, whose number is a multiple of 4. */
double qs_age_later_levels(const QsAgeProblem *problem, const GArray *queue_ccdf);
/* Where they do not: fewer than the number that it takes for them to become negligible. */
double qs_age_levels_needed(const QsAgeProblem *problem);
