// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d)'s waiting time, response time and workload, from its levels. */
#pragma once

#include "solver/shortest-queue/age-levels.h"
#include "solver/shortest-queue/age-table.h"

/* Each is conditional on meeting a busy server. */
typedef enum {
    QS_AGE_WAIT,
    QS_AGE_RESPONSE,
    QS_AGE_WORKLOAD,
    QS_AGE_N_TIMES,
} QsAgeTime;

typedef struct {
    QsAgeMesh *mesh;
    double *ccdf[QS_AGE_N_TIMES]; /* at the mesh's nodes */
    double *roughness;            /* of each cell: about the relative error of its quadratics */
} QsAgeTimes;

/* The levels hold their mixtures. The mesh is copied. Fails only when cancelled. */
QsAgeTimes *qs_age_times_solve(const QsAgeLevels *levels, const QsAgeMesh *mesh, const QsWork *work,
                               GError **error);
void qs_age_times_free(QsAgeTimes *times);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsAgeTimes, qs_age_times_free)
