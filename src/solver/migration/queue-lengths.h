// SPDX-License-Identifier: GPL-3.0-or-later
/* The queue lengths that go with qs_migration_integral(), for a law that is not phase-type. */
#pragma once

#include "solver/migration/integral.h"
#include "solver/solution.h"

/* Lists them for as long as they keep four digits. Fails only when cancelled. */
gboolean qs_migration_list_lengths(const QsScenario *scenario, double removal_rate,
                                   const QsMigrationMeans *means, QsSolution *solution,
                                   const QsWork *work, GError **error);
