// SPDX-License-Identifier: GPL-3.0-or-later
/* The first mesh doubles from cell to cell, with an edge wherever the law is known to put a kink.
 * A cell's error goes as its width³, so one that is r times too rough is cut into ∛r parts. */
#include "solver/shortest-queue/age-mesh.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define FIRST_EDGE 0.0625
#define LAST_EDGE 1e15
#define MAX_ROUNDS 12
#define MAX_PARTS 4
#define MIN_WIDTH 1e-7
#define MAX_MULTIPLES 40
#define ATOM_PROBES 16

static void add_edge(QsAgeMesh *mesh, double time)
{
    if (!(time > 0 && time <= LAST_EDGE))
        return;
    const double *edges = qs_age_mesh_edges(mesh);
    guint place = 0;
    while (place < mesh->len && edges[place] < time * (1 - MIN_WIDTH))
        place++;
    if (place == mesh->len || edges[place] > time * (1 + MIN_WIDTH))
        g_array_insert_val(mesh, place, time);
}

/* Heavy atoms are the quantiles that repeat. The sums of a dominant one leave kinks too. */
static void add_atoms(QsAgeMesh *mesh, const QsAgeLevels *levels)
{
    const QsSize *size = levels->law->size;
    double last = 0;
    guint repeats = 0;
    for (int i = 0; i < ATOM_PROBES; i++) {
        const double atom = qs_size_inverse_survival(size, (i + 0.5) / ATOM_PROBES);
        repeats = atom == last ? repeats + 1 : 0;
        last = atom;
        if (repeats == 1)
            add_edge(mesh, atom);
        if (repeats == ATOM_PROBES - 1)
            for (guint k = 2; k <= MIN(levels->queue_ccdf->len + 1, MAX_MULTIPLES); k++)
                add_edge(mesh, k * atom);
    }
}

static QsAgeMesh *first_mesh(const QsAgeLevels *levels)
{
    const QsSize *size = levels->law->size;
    const double horizon = fmin(levels->law->end * (levels->queue_ccdf->len + 2), LAST_EDGE);
    QsAgeMesh *mesh = g_array_new(FALSE, TRUE, sizeof(double));
    g_array_set_size(mesh, 1);
    for (int i = 0; ldexp(FIRST_EDGE, i - 1) < horizon; i++)
        add_edge(mesh, ldexp(FIRST_EDGE, i));
    if (qs_size_min(size) > FIRST_EDGE / 4)
        add_edge(mesh, qs_size_min(size));
    if (qs_size_max(size) < horizon)
        add_edge(mesh, qs_size_max(size));
    if (qs_size_n_atoms(size) > 0)
        add_atoms(mesh, levels);
    return mesh;
}

static void append_parts(QsAgeMesh *mesh, double from, double to, guint parts)
{
    for (guint i = 1; i < parts; i++) {
        const double edge = from + (to - from) * i / parts;
        g_array_append_val(mesh, edge);
    }
    g_array_append_val(mesh, to);
}

static QsAgeMesh *refine(const QsAgeTimes *times, double tolerance)
{
    const double *edges = qs_age_mesh_edges(times->mesh);
    QsAgeMesh *mesh = g_array_new(FALSE, TRUE, sizeof(double));
    g_array_set_size(mesh, 1);
    for (gsize j = 0; j < qs_age_mesh_cells(times->mesh); j++) {
        const gboolean divisible = edges[j + 1] - edges[j] > MIN_WIDTH * (1 + edges[j]);
        const double parts = fmin(ceil(cbrt(times->roughness[j] / tolerance)), MAX_PARTS);
        append_parts(mesh, edges[j], edges[j + 1], divisible ? (guint)parts : 1);
    }
    return mesh;
}

/* Spends at most half of the cells that are left, on the roughest first, since a cell that is
 * resolved can reveal rough ones behind it. */
static QsAgeMesh *refine_within(const QsAgeTimes *times, double tolerance, gsize max_cells)
{
    const gsize cells = qs_age_mesh_cells(times->mesh);
    const gsize allowed = MAX(cells, (cells + max_cells) / 2);
    QsAgeMesh *mesh = refine(times, tolerance);
    while (qs_age_mesh_cells(mesh) > allowed && isfinite(tolerance)) {
        g_array_unref(mesh);
        tolerance *= 2;
        mesh = refine(times, tolerance);
    }
    return mesh;
}

/* A round that adds a few cells is worth its cost only while the budget lasts and some cell is far
 * too rough. */
static gboolean is_settled(const QsAgeTimes *times, const QsAgeMesh *next, double tolerance,
                           gsize max_cells)
{
    const gsize cells = qs_age_mesh_cells(times->mesh);
    const gsize added = qs_age_mesh_cells(next) - cells;
    const double roughest = gsl_stats_max(times->roughness, 1, cells);
    return added == 0 ||
           (added < cells / 16 && (roughest < 8 * tolerance || cells > max_cells - max_cells / 8));
}

QsAgeTimes *qs_age_mesh_adapt(const QsAgeLevels *levels, double tolerance, gsize max_cells,
                              const QsWork *work, GError **error)
{
    g_autoptr(QsAgeMesh) first = first_mesh(levels);
    QsAgeTimes *times = qs_age_times_solve(levels, first, work, error);
    for (int round = 0; times && round < MAX_ROUNDS; round++) {
        g_autoptr(QsAgeMesh) mesh = refine_within(times, tolerance, max_cells);
        if (is_settled(times, mesh, tolerance, max_cells))
            break;
        qs_age_times_free(times);
        times = qs_age_times_solve(levels, mesh, work, error);
    }
    return times;
}

QsAgeMesh *qs_age_mesh_halve(const QsAgeTimes *times)
{
    gsize in_use = 0;
    for (int time = 0; time < QS_AGE_N_TIMES; time++)
        in_use = MAX(in_use, qs_age_cells_in_use(times->mesh, times->ccdf[time]));

    const double *edges = qs_age_mesh_edges(times->mesh);
    QsAgeMesh *mesh = g_array_new(FALSE, TRUE, sizeof(double));
    g_array_set_size(mesh, 1);
    for (gsize j = 0; j < qs_age_mesh_cells(times->mesh); j++)
        append_parts(mesh, edges[j], edges[j + 1], j <= in_use ? 2 : 1);
    return mesh;
}
