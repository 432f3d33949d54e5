// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/layout/cells.h"

#include <math.h>

/* Where each cell begins, and the last one ends: half way between nodes, and within the ruler. */
static double *place_edges(const QsLayout *layout, const QsRuler *ruler, const double *nodes,
                           gsize count)
{
    double *edges = g_new(double, count + 1);
    edges[0] = ruler->start;
    edges[1] = ruler->end;
    for (gsize i = 0; count > 1 && i <= count; i++) {
        const gsize after = CLAMP(i, 1, count - 1);
        const double from = qs_ruler_place(ruler, nodes[after - 1]);
        const double step = qs_ruler_place(ruler, nodes[after]) - from;
        const double edge = from + step * ((double)i - (double)after + 0.5);
        edges[i] = qs_layout_snap(layout, fmin(fmax(edge, fmin(ruler->start, ruler->end)),
                                               fmax(ruler->start, ruler->end)));
    }
    return edges;
}

/* NULL in a hole. The first band takes all that is below the scale. */
static const QsHeatBand *band_of(const QsLayout *layout, double value)
{
    const QsHeatBand *bands = (const QsHeatBand *)layout->bands->data;
    const double level = qs_scale_forward(layout->bar_ruler.scale, value) + 1e-9;
    guint index = layout->bands->len - 1;
    while (index > 0 && !(level >= bands[index].level))
        index--;
    return isnan(value) ? NULL : &bands[index];
}

void qs_cells_trace(const QsLayout *layout)
{
    const QsHeatMap *map = layout->figure->heat_map;
    if (map->columns == 0 || map->rows == 0)
        return;
    g_autofree double *x = place_edges(layout, &layout->x, map->x, map->columns);
    g_autofree double *y = place_edges(layout, &layout->y, map->y, map->rows);
    for (gsize row = 0; row < map->rows; row++) {
        const double *values = &map->values[row * map->columns];
        for (gsize first = 0, end = 1; first < map->columns; first = end++) {
            const QsHeatBand *band = band_of(layout, values[first]);
            while (end < map->columns && band_of(layout, values[end]) == band)
                end++;
            if (!band || x[first] == x[end] || y[row] == y[row + 1])
                continue;
            qs_path_add(band->region, x[first], y[row]);
            qs_path_add(band->region, x[end], y[row]);
            qs_path_add(band->region, x[end], y[row + 1]);
            qs_path_add(band->region, x[first], y[row + 1]);
            qs_path_end_piece(band->region);
        }
    }
}
