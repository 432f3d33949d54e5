// SPDX-License-Identifier: GPL-3.0-or-later
/* Stealing and sharing for every size law. One that is not phase-type is replaced by a fit, and a
 * warning says so. */
#pragma once

#include "solver/migration/migration.h"

/* The law that the solvers are given: the same one if it is phase-type, or else a fit, for which
 * sentences are added to the warnings. These own their strings, and may be NULL. */
QsSize *qs_migration_size(const QsSize *size, GPtrArray *warnings, const QsWork *work,
                          GError **error);

/* qs_migration_solve() with that law in place of the scenario's. The error estimate includes the
 * fit's distance, and a mean that is infinite for the scenario's own law is given as such. */
QsSolution *qs_migration_solve_fitted(const QsScenario *scenario, const QsSize *fit,
                                      const QsMigration *migration, QsDetail detail,
                                      QsProbing *probing, const QsWork *work, GError **error);

/* The two in one, for a single load. */
QsSolution *qs_migration_solve_any(const QsScenario *scenario, const QsMigration *migration,
                                   QsDetail detail, QsProbing *probing, const QsWork *work,
                                   GError **error);

/* The relative error of a fit's crossover as that of the size itself. */
double qs_migration_crossover_error(const QsSize *size, const QsSize *fit,
                                    const QsCrossover *crossover);
