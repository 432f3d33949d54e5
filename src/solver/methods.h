// SPDX-License-Identifier: GPL-3.0-or-later
/* The methods for LL(d) and SQ(d), one a file. The tables of solve.c say what each answers. They
 * take a scenario that has been checked, and is stable. */
#pragma once

#include "solver/solution.h"

QsSolver qs_ll_exponential, qs_ll_phase_type, qs_ll_volterra;

/* With d = 1, SQ(d) and LL(d) are the same M/G/1 queue. The times then come from the LL(d) method,
 * and these are asked only for queue_ccdf. */
QsSolver qs_sq_exponential, qs_sq_phase_type, qs_sq_age;

/* SQ(d) and random routing, on servers with several workers. It checks the scenario itself. */
QsSolver qs_sq_workers;
