// SPDX-License-Identifier: GPL-3.0-or-later
/* Between its nodes the map is a monotone cubic along each axis in turn (Fritsch and Butland's
 * slopes), which is smooth and never leaves the range of the nodes on either side. GSL has no such
 * curve that allows holes. Contours are by marching squares. */
#include "plot/layout/field.h"

#include <math.h>

#define MAX_SAMPLES 140 /* along a side */

/* Nodes along one axis. */
typedef struct {
    const double *places; /* rising */
    const double *values;
    gsize count, stride;
} Nodes;

static double secant(const Nodes *nodes, gsize i)
{
    if (i + 1 >= nodes->count)
        return NAN;
    return (nodes->values[(i + 1) * nodes->stride] - nodes->values[i * nodes->stride]) /
           (nodes->places[i + 1] - nodes->places[i]);
}

static double slope(double inner, double outer)
{
    if (isnan(outer))
        return inner;
    return inner * outer > 0 ? 2 / (1 / inner + 1 / outer) : 0;
}

/* At a place between nodes i and i + 1. A hole reaches half way to the next node, whose slope
 * carries on to meet it, so that contours do not bend at its edge. */
static double interpolate(const Nodes *nodes, gsize i, double place)
{
    const double left = nodes->values[i * nodes->stride];
    if (i + 1 >= nodes->count)
        return left;
    const double right = nodes->values[(i + 1) * nodes->stride];
    const double width = nodes->places[i + 1] - nodes->places[i], middle = secant(nodes, i);
    const double t = fmin(fmax((place - nodes->places[i]) / width, 0), 1);
    const double before = i > 0 ? secant(nodes, i - 1) : NAN, after = secant(nodes, i + 1);
    if (!isfinite(middle) || !isfinite(width)) {
        const double rise = t < 0.5 ? before * width * t : after * width * (t - 1);
        return (t < 0.5 ? left : right) + (isfinite(rise) ? rise : 0);
    }

    const double start = slope(middle, before), end = slope(middle, after);
    return left + width * t * (middle * t * (3 - 2 * t) + (1 - t) * (start * (1 - t) - end * t));
}

static void resample(const Nodes *nodes, QsRange places, double *samples, int count, gssize stride)
{
    gsize node = 0;
    for (int i = 0; i < count; i++) {
        const double place = places.min + (places.max - places.min) * i / (count - 1);
        while (node + 2 < nodes->count && !(nodes->places[node + 1] >= place))
            node++;
        samples[i * stride] = interpolate(nodes, node, place);
    }
}

/* Distances from the ruler's start, and the stretch of the ruler that they cover. */
static double *place_nodes(const QsRuler *ruler, const double *values, gsize count, QsRange *cover)
{
    const double length = fabs(ruler->end - ruler->start);
    const double sign = ruler->end > ruler->start ? 1 : -1;
    double *places = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        places[i] = sign * (qs_ruler_place(ruler, values[i]) - ruler->start);
    *cover = count == 1 ? (QsRange){0, length}
                        : (QsRange){fmax(places[0], 0), fmin(places[count - 1], length)};
    return places;
}

static int sample_count(QsRange cover, double grain)
{
    return (int)fmin((cover.max - cover.min) / (8 * grain) + 2, MAX_SAMPLES);
}

QsField *qs_field_new(const QsHeatMap *map, const QsViewport *viewport)
{
    QsField *field = g_new0(QsField, 1);
    if (map->columns == 0 || map->rows == 0)
        return field;
    QsRange across, up;
    g_autofree double *x = place_nodes(viewport->x, map->x, map->columns, &across);
    g_autofree double *y = place_nodes(viewport->y, map->y, map->rows, &up);
    if (!(across.max > across.min && up.max > up.min))
        return field;

    const int columns = sample_count(across, viewport->grain),
              rows = sample_count(up, viewport->grain);
    *field = (QsField){{viewport->x->start + across.min, viewport->y->start - up.max,
                        across.max - across.min, up.max - up.min},
                       columns,
                       rows,
                       g_new(double, columns *rows)};

    g_autofree double *line = g_new(double, map->columns);
    g_autofree double *wide = g_new(double, map->rows *columns);
    for (gsize row = 0; row < map->rows; row++) {
        for (gsize i = 0; i < map->columns; i++) {
            line[i] = qs_scale_forward(map->axis.scale, map->values[row * map->columns + i]);
            line[i] = isfinite(line[i]) ? line[i] : NAN;
        }
        resample(&(Nodes){x, line, map->columns, 1}, across, &wide[row * columns], columns, 1);
    }
    for (int i = 0; i < columns; i++)
        resample(&(Nodes){y, &wide[i], map->rows, columns}, up,
                 &field->values[(rows - 1) * columns + i], rows, -columns);
    return field;
}

void qs_field_free(QsField *field)
{
    g_free(field->values);
    g_free(field);
}

double qs_field_at(const QsField *field, QsSpot spot)
{
    if (!field->values || !qs_box_has(field->box, spot))
        return NAN;
    const double x = (spot.x - field->box.x) / field->box.width * (field->columns - 1);
    const double y = (spot.y - field->box.y) / field->box.height * (field->rows - 1);
    return field->values[CLAMP(lround(y), 0, field->rows - 1) * field->columns +
                         CLAMP(lround(x), 0, field->columns - 1)];
}

/* Clockwise from the top left. */
static void box_corners(const QsField *field, int row, int first, int last, QsSpot corners[4])
{
    const QsBox box = field->box;
    const double dx = box.width / (field->columns - 1), dy = box.height / (field->rows - 1);
    corners[0] = (QsSpot){box.x + first * dx, box.y + row * dy};
    corners[2] = (QsSpot){box.x + last * dx, box.y + (row + 1) * dy};
    corners[1] = (QsSpot){corners[2].x, corners[0].y};
    corners[3] = (QsSpot){corners[0].x, corners[2].y};
}

/* Walks round a cell that the contour crosses, from a corner that is inside the region. */
static void trace_cell(const QsSpot corners[4], const double excess[4], GArray *region,
                       GArray *contour)
{
    int first = 0;
    while (first < 3 && excess[first] < 0)
        first++;
    for (int step = 0; step < 4; step++) {
        const int i = (first + step) % 4, next = (i + 1) % 4;
        if (excess[i] >= 0)
            qs_path_add(region, corners[i].x, corners[i].y);
        if ((excess[i] >= 0) == (excess[next] >= 0))
            continue;
        const double t = fmin(fmax(excess[i] / (excess[i] - excess[next]), 0), 1);
        const QsSpot crossing = {corners[i].x + t * (corners[next].x - corners[i].x),
                                 corners[i].y + t * (corners[next].y - corners[i].y)};
        g_array_append_val(region, crossing);
        g_array_append_val(contour, crossing);
        if (excess[i] < 0)
            qs_path_end_piece(contour);
    }
    qs_path_end_piece(region);
}

/* How many of a cell's corners reach the level; none if it touches a hole. */
static int corners_inside(const QsField *field, int row, int column, double level, double excess[4])
{
    const double *top = &field->values[row * field->columns + column];
    const double *bottom = top + field->columns;
    const double values[] = {top[0], top[1], bottom[1], bottom[0]};
    int inside = 0;
    for (int i = 0; i < 4; i++) {
        if (isnan(values[i]))
            return 0;
        excess[i] = values[i] - level;
        inside += excess[i] >= 0;
    }
    return inside;
}

void qs_field_trace(const QsField *field, double level, GArray *region, GArray *contour)
{
    QsSpot corners[4];
    double excess[4];
    for (int row = 0; row + 1 < field->rows; row++) {
        int run = 0; /* whole cells in a row become one rectangle */
        for (int column = 0; column < field->columns; column++) {
            const int inside =
                column + 1 < field->columns ? corners_inside(field, row, column, level, excess) : 0;
            if (inside == 4) {
                run++;
                continue;
            }
            if (run > 0) {
                box_corners(field, row, column - run, column, corners);
                g_array_append_vals(region, corners, 4);
                qs_path_end_piece(region);
                run = 0;
            }
            if (inside > 0) {
                box_corners(field, row, column, column + 1, corners);
                trace_cell(corners, excess, region, contour);
            }
        }
    }
}
