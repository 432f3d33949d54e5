// SPDX-License-Identifier: GPL-3.0-or-later
/* The large-cluster limits of the policies that choose a server for each job. Each checks the
 * scenario, and picks the best method that answers it. */
#pragma once

#include "solver/solution.h"

QsSolver qs_solve_least_work;
QsSolver qs_solve_shortest_queue;
QsSolver qs_sq_llw;     /* Li, Lui and Wang's approximation of SQ(d) */
QsSolver qs_redundancy; /* d replicas, cancelled on completion */
QsSolver qs_no_waiting; /* every job finds an idle server */

/* Not a limit: one shared queue before the scenario's own number of servers. */
QsSolver qs_erlang_c;
