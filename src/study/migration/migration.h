// SPDX-License-Identifier: GPL-3.0-or-later
/* What the parts of the Steal or Share study have in common. */
#pragma once

#include "solver/migration/migration.h"
#include "study/common/sweep.h"
#include "study/policy/questions.h"

#define QS_MAP_LIMITS ((QsRange){1e-6, QS_MAX_PROBE_RATE}) /* the budgets that a zoom can reach */

typedef enum {
    QS_SIDE_STEAL,
    QS_SIDE_SHARE,
    QS_N_SIDES,
} QsSide;

typedef enum {
    QS_MIGRATION_VIEW_RESPONSE,
    QS_MIGRATION_VIEW_MAP,
    QS_MIGRATION_VIEW_QUEUE,
    QS_MIGRATION_VIEW_PROBES,
} QsMigrationView;

/* A point of a sweep. The map's value is the crossover load. */
typedef enum {
    QS_MIGRATION_VALUE,
    QS_MIGRATION_ERROR,
    QS_MIGRATION_SPENT,
    QS_MIGRATION_WIDTH,
} QsMigrationColumn;

/* Everything that does not depend on the project's load. */
typedef struct {
    GPtrArray *laws;       /* of QsSize: the one that is solved, then the map's others */
    GPtrArray *warnings;   /* sentences */
    QsCrossover crossover; /* its load is NaN under a probe limit */
    /* Over the budget with a line for each law, or over the load with one for each QsSide.
     * NULL for the queue lengths. */
    QsSweep *sweep;
} QsMigrationNumbers;

/* The answers at the project's load, by QsSide. */
typedef struct {
    QsScenario scenario;
    QsSolution *solutions[QS_N_SIDES];
    QsSolution *unmoved;
} QsMigrationAnswer;

QsMigrationView qs_migration_view(const QsProject *project);
const QsPolicy *qs_side_policy(QsSide side);

QsFigure *qs_migration_figure(const QsProject *project, const QsMigrationNumbers *numbers,
                              const QsMigrationAnswer *answer);
/* Fills in the finding, the table and the method. */
void qs_migration_describe(const QsProject *project, const QsMigrationNumbers *numbers,
                           const QsMigrationAnswer *answer, QsReport *report);
