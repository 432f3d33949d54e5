// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/layout/clutter.h"

#include <math.h>

#define MAX_CELLS 400 /* along a side */

struct QsClutter {
    QsBox frame;
    int columns, rows;
    guint8 *cells;
};

QsClutter *qs_clutter_new(QsBox frame, double cell)
{
    QsClutter *clutter = g_new(QsClutter, 1);
    clutter->frame = frame;
    clutter->columns = (int)fmin(frame.width / cell + 1, MAX_CELLS);
    clutter->rows = (int)fmin(frame.height / cell + 1, MAX_CELLS);
    clutter->cells = g_malloc0_n(clutter->columns, clutter->rows);
    return clutter;
}

void qs_clutter_free(QsClutter *clutter)
{
    g_free(clutter->cells);
    g_free(clutter);
}

static int column_at(const QsClutter *clutter, double x)
{
    const double column = (x - clutter->frame.x) / clutter->frame.width * clutter->columns;
    return (int)CLAMP(column, 0, clutter->columns - 1);
}

static int row_at(const QsClutter *clutter, double y)
{
    const double row = (y - clutter->frame.y) / clutter->frame.height * clutter->rows;
    return (int)CLAMP(row, 0, clutter->rows - 1);
}

void qs_clutter_add_box(QsClutter *clutter, QsBox box, QsClutterLevel level)
{
    if (!qs_box_overlaps(qs_box_grow(box, 0.01), clutter->frame))
        return;
    const int left = column_at(clutter, box.x), right = column_at(clutter, qs_box_right(box));
    const int bottom = row_at(clutter, qs_box_bottom(box));
    for (int row = row_at(clutter, box.y); row <= bottom; row++) {
        guint8 *cells = &clutter->cells[row * clutter->columns];
        for (int column = left; column <= right; column++)
            cells[column] = MAX(cells[column], (guint8)level);
    }
}

/* Calls back with the part of each segment that lies in each column that it crosses. */
static void walk(QsClutter *clutter, const GArray *path,
                 void (*visit)(QsClutter *clutter, QsBox part, gpointer data), gpointer data)
{
    const QsSpot *spots = (const QsSpot *)path->data;
    const double cell = clutter->frame.width / clutter->columns;
    for (guint i = 0; i + 1 < path->len; i++) {
        if (isnan(spots[i].x))
            continue;
        const QsSpot from = spots[i], to = isnan(spots[i + 1].x) ? from : spots[i + 1];
        const int steps = (int)(fabs(to.x - from.x) / cell) + 1;
        const double dx = (to.x - from.x) / steps, dy = (to.y - from.y) / steps;
        for (int step = 0; step < steps; step++)
            visit(clutter,
                  (QsBox){from.x + step * dx + MIN(dx, 0), from.y + step * dy + MIN(dy, 0),
                          fabs(dx), fabs(dy)},
                  data);
    }
}

static void add_ink(QsClutter *clutter, QsBox part, gpointer data)
{
    qs_clutter_add_box(clutter, part, QS_CLUTTER_INK);
}

static void widen_columns(QsClutter *clutter, QsBox part, gpointer data)
{
    QsRange *heights = data;
    if (qs_box_right(part) < clutter->frame.x || part.x > qs_box_right(clutter->frame))
        return;
    for (int i = column_at(clutter, part.x); i <= column_at(clutter, qs_box_right(part)); i++)
        heights[i] =
            (QsRange){fmin(heights[i].min, part.y), fmax(heights[i].max, qs_box_bottom(part))};
}

static void add_fill(QsClutter *clutter, const GArray *outline)
{
    if (outline->len == 0)
        return;
    QsRange heights[MAX_CELLS];
    for (int i = 0; i < MAX_CELLS; i++)
        heights[i] = (QsRange){NAN, NAN};
    walk(clutter, outline, widen_columns, heights);

    const double cell = clutter->frame.width / clutter->columns;
    for (int i = 0; i < clutter->columns; i++) {
        const QsBox strip = {clutter->frame.x + (i + 0.5) * cell, heights[i].min, 0,
                             heights[i].max - heights[i].min};
        if (!isnan(strip.y))
            qs_clutter_add_box(clutter, strip, QS_CLUTTER_FILL);
    }
}

void qs_clutter_add_outline(QsClutter *clutter, const QsOutline *outline, double marker_radius)
{
    walk(clutter, outline->line, add_ink, NULL);
    walk(clutter, outline->whiskers, add_ink, NULL);
    add_fill(clutter, outline->fill);
    for (guint i = 0; i < outline->markers->len; i++) {
        const QsSpot spot = g_array_index(outline->markers, QsSpot, i);
        qs_clutter_add_box(clutter, qs_box_grow((QsBox){spot.x, spot.y, 0, 0}, marker_radius),
                           QS_CLUTTER_INK);
    }
}

QsClutterLevel qs_clutter_in(const QsClutter *clutter, QsBox box)
{
    if (!qs_box_holds(clutter->frame, box))
        return QS_CLUTTER_INK;
    const int left = column_at(clutter, box.x), right = column_at(clutter, qs_box_right(box));
    const int bottom = row_at(clutter, qs_box_bottom(box));
    guint8 worst = QS_CLUTTER_NONE;
    for (int row = row_at(clutter, box.y); row <= bottom && worst < QS_CLUTTER_INK; row++)
        for (int column = left; column <= right; column++)
            worst = MAX(worst, clutter->cells[row * clutter->columns + column]);
    return worst;
}
