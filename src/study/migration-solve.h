/* Stealing and sharing for every size law. One that is not phase-type is replaced by a fit, and a
 * warning says so. */
#pragma once

#include "solver/migration.h"

/* The law that the solvers are given: the same one if it is phase-type, or else a fit, for which
 * sentences are added to the warnings. These own their strings, and may be NULL. */
QsSize *qs_migration_size(const QsSize *size, GPtrArray *warnings, const QsWork *work,
                          GError **error);

/* qs_migration_solve() on that law. To solve many loads, fit once with the function above. */
QsSolution *qs_migration_solve_any(const QsScenario *scenario, const QsMigration *migration,
                                   QsDetail detail, QsProbing *probing, const QsWork *work,
                                   GError **error);
