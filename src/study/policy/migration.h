// SPDX-License-Identifier: GPL-3.0-or-later
/* Stealing and sharing for every size law. One that is not phase-type gives way to its stand-in: a
 * warning says so, and the error estimate includes the gap between the two. */
#pragma once

#include "solver/migration/migration.h"

/* A mean that is infinite for the scenario's own law is given as such. */
QsSolver qs_solve_migration;

/* The warnings may be NULL. */
gboolean qs_crossover(const QsScenario *scenario, QsCrossover *crossover, GPtrArray *warnings,
                      const QsWork *work, GError **error);
