// SPDX-License-Identifier: GPL-3.0-or-later
/* Chooses the times at which SQ(d)'s distributions are computed. */
#pragma once

#include "solver/shortest-queue/age-times.h"

/* Solves on finer and finer meshes, until one meets the tolerance or has about that many cells.
 * Fails only when cancelled. */
QsAgeTimes *qs_age_mesh_adapt(const QsAgeLevels *levels, double tolerance, gsize max_cells,
                              const QsWork *work, GError **error);

/* The times' mesh with each cell halved, as far out as any of them matters. */
QsAgeMesh *qs_age_mesh_halve(const QsAgeTimes *times);
