// SPDX-License-Identifier: GPL-3.0-or-later
/* The stationary methods, one a file, among which qs_solve() chooses. It has already dealt with an
 * overhead that makes LL(d) unstable, and has cleared the overhead for the other policies. */
#pragma once

#include "solver/solution.h"

QsSolver qs_ll_exponential; /* no overhead */
QsSolver qs_ll_phase_type;
QsSolver qs_ll_volterra; /* any law */

/* With d = 1, SQ(d) and LL(d) are the same M/G/1 queue. qs_solve() then takes the times from the
 * LL(d) method and asks these only for queue_ccdf. */
QsSolver qs_sq_exponential;
QsSolver qs_sq_phase_type;
QsSolver qs_sq_age; /* any law */

QsSolver qs_sq_llw;
QsSolver qs_redundancy;
