// SPDX-License-Identifier: GPL-3.0-or-later
/* A ccdf held as a quadratic on each cell of a mesh, and the distribution that it gives. */
#pragma once

#include "model/size.h"
#include "solver/distribution.h"

/* A ccdf below this is left to extrapolation. */
#define QS_AGE_FLOOR 1e-14

/* The cells' edges, of double, rising from 0. Node 2j is edge j; node 2j + 1 is cell j's middle. */
typedef GArray QsAgeMesh;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsAgeMesh, g_array_unref)

static inline gsize qs_age_mesh_cells(const QsAgeMesh *mesh)
{
    return mesh->len - 1;
}

static inline const double *qs_age_mesh_edges(const QsAgeMesh *mesh)
{
    return &g_array_index(mesh, double, 0);
}

/* The number of cells up to and including the one in which the ccdf falls below the floor. */
gsize qs_age_cells_in_use(const QsAgeMesh *mesh, const double *ccdf);

/* With probability `busy` the time has this ccdf; otherwise it is 0, or one job of `own_size`,
 * whose mean is 1 and whose jumps stay exact. Past the mesh the ccdf falls like a power if the
 * sizes' tail index is finite, and otherwise exponentially. */
typedef struct {
    const QsAgeMesh *mesh;
    const double *ccdf;
    double busy;
    const QsSize *own_size; /* may be NULL */
    double tail_index;
} QsAgeTable;

/* Copies what it needs. */
QsDistribution *qs_age_table_distribution(const QsAgeTable *table, double unit);
