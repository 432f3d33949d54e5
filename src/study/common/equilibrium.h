// SPDX-License-Identifier: GPL-3.0-or-later
/* Any policy's equilibrium, by any method, for any cluster size. */
#pragma once

#include "solver/migration/migration.h"
#include "solver/solve.h"

typedef struct {
    QsScenario scenario;
    gboolean migrates; /* chooses between the next two */
    QsPolicy policy;
    QsMigration migration;
    gboolean by_fixed_point; /* for LL(d) */
    guint64 servers;         /* 0 is the large-cluster limit */
} QsEquilibriumQuestion;

/* With a number of servers, the means and the queue lengths carry the 1/N correction, and what has
 * none is left out. The probes spent are set for stealing and sharing. */
QsSolution *qs_equilibrium(const QsEquilibriumQuestion *question, double *probes_spent,
                           const QsWork *work, GError **error);
