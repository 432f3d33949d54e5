// SPDX-License-Identifier: GPL-3.0-or-later
/* On a cell with ccdf a at its start and b at its end, the ccdf at a share t of its width is
 * b + (a − b)(1 − t)(1 − κt). The bend κ puts it through the middle node, and is held within
 * [−1, 1], where the quadratic cannot rise. */
#include "solver/shortest-queue/age-table.h"

#include <gsl/gsl_interp.h>
#include <math.h>

typedef struct {
    double ccdf, bend;
} Edge;

typedef struct {
    double *times; /* of the edges */
    Edge *edges;
    gsize last;
    double busy;
    QsSize *own_size;
    gboolean heavy;
    double tail_decay; /* past the last edge, for each unit of time, or of its logarithm if heavy */
} Curve;

gsize qs_age_cells_in_use(const QsAgeMesh *mesh, const double *ccdf)
{
    gsize cells = 1;
    while (cells < qs_age_mesh_cells(mesh) && ccdf[2 * cells] >= QS_AGE_FLOOR &&
           ccdf[2 * cells - 1] >= QS_AGE_FLOOR)
        cells++;
    return cells;
}

static double tail_distance(const Curve *curve, double from, double to)
{
    return curve->heavy ? log(to / from) : to - from;
}

static double busy_ccdf(const Curve *curve, double s, double *density)
{
    const double *times = curve->times, end = times[curve->last];
    if (s >= end) {
        const double ccdf =
            curve->edges[curve->last].ccdf * exp(-curve->tail_decay * tail_distance(curve, end, s));
        *density = ccdf * curve->tail_decay / (curve->heavy ? s : 1);
        return ccdf;
    }

    const gsize cell = gsl_interp_bsearch(times, s, 0, curve->last);
    const Edge *edge = &curve->edges[cell];
    const double width = times[cell + 1] - times[cell];
    const double drop = edge[0].ccdf - edge[1].ccdf;
    const double t = (s - times[cell]) / width;
    *density = drop * (1 + edge->bend * (1 - 2 * t)) / width;
    return fmin(edge[1].ccdf + drop * (1 - t) * (1 - edge->bend * t), edge[0].ccdf);
}

static double curve_ccdf(gconstpointer data, double s)
{
    const Curve *curve = data;
    double density;
    const double alone = curve->own_size ? qs_size_survival(curve->own_size, s) : 0;
    return curve->busy * busy_ccdf(curve, s, &density) + (1 - curve->busy) * alone;
}

static double curve_density(gconstpointer data, double s)
{
    const Curve *curve = data;
    double density;
    busy_ccdf(curve, s, &density);
    const double alone = curve->own_size ? qs_size_density(curve->own_size, s) : 0;
    return curve->busy * density + (1 - curve->busy) * alone;
}

static void curve_free(gpointer data)
{
    Curve *curve = data;
    g_clear_pointer(&curve->own_size, qs_size_unref);
    g_free(curve->times);
    g_free(curve->edges);
    g_free(curve);
}

static const QsDistributionKind curve_kind = {curve_ccdf, curve_density, curve_free};

QsDistribution *qs_age_table_distribution(const QsAgeTable *table, double unit)
{
    const gsize cells = qs_age_cells_in_use(table->mesh, table->ccdf);
    const double *times = qs_age_mesh_edges(table->mesh);
    Edge *edges = g_new0(Edge, cells + 1);
    edges[0].ccdf = 1;
    for (gsize j = 0; j < cells; j++) {
        const double start = edges[j].ccdf;
        const double end = fmin(fmax(table->ccdf[2 * j + 2], 0), start);
        const double bend = 2 * (start + end - 2 * table->ccdf[2 * j + 1]) / (start - end);
        edges[j].bend = start > end ? CLAMP(bend, -1.0, 1.0) : 0;
        edges[j + 1].ccdf = end;
    }

    Curve *curve = g_new(Curve, 1);
    *curve = (Curve){
        .times = g_memdup2(times, (cells + 1) * sizeof *times),
        .edges = edges,
        .last = cells,
        .busy = table->busy,
        .own_size = table->own_size ? qs_size_ref(table->own_size) : NULL,
        .heavy = isfinite(table->tail_index),
    };
    if (edges[cells].ccdf > 0) {
        /* A power tail is extended a very long way, so its slope is taken over a wide base. */
        gsize base = cells - 1;
        while (curve->heavy && base > 1 && times[base] > times[cells] / 8 &&
               edges[base].ccdf < 100 * edges[cells].ccdf)
            base--;
        const double fall = log(edges[base].ccdf / edges[cells].ccdf);
        /* The last cells may be flat with rounding, but no tail outlasts the rest of one job. */
        const double least = curve->heavy ? table->tail_index - 1 : 1 / times[cells];
        curve->tail_decay = fmax(fall / tail_distance(curve, times[base], times[cells]), least);
    }
    QsDistribution *distribution = qs_distribution_new(&curve_kind, curve, unit);
    if (table->own_size)
        qs_distribution_set_sizes(distribution, table->own_size, TRUE);
    return distribution;
}
