// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/layout/outline.h"

#include "plot/markers.h"

#include <math.h>

#define FAR 1e300 /* stands for an infinite distance */
#define MAX_WHISKERS 2000

GArray *qs_path_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(QsSpot));
}

void qs_path_add(GArray *path, double x, double y)
{
    const QsSpot spot = {x, y};
    g_array_append_val(path, spot);
}

void qs_path_end_piece(GArray *path)
{
    if (path->len > 0 && !isnan(g_array_index(path, QsSpot, path->len - 1).x))
        qs_path_add(path, NAN, NAN);
}

/* Writes a path that is pressed into a box, since Cairo's coordinates overflow, and of which only
 * the first, last, highest and lowest spots of each narrow column are kept. */
typedef struct {
    GArray *path;
    QsBox box;
    double grain;
    gboolean down;
    QsSpot last;
    guint count; /* of the spots in this column, which come next */
    QsSpot first, top, bottom, latest;
} Pen;

static Pen pen_for(GArray *path, const QsViewport *viewport)
{
    return (Pen){.path = path,
                 .box = qs_box_grow(viewport->frame, viewport->margin),
                 .grain = viewport->grain};
}

static void flush_column(Pen *pen)
{
    if (pen->count == 0)
        return;
    const double ends_top = fmin(pen->first.y, pen->latest.y);
    const double ends_bottom = fmax(pen->first.y, pen->latest.y);
    g_array_append_val(pen->path, pen->first);
    if (pen->top.y < ends_top)
        g_array_append_val(pen->path, pen->top);
    if (pen->bottom.y > ends_bottom)
        g_array_append_val(pen->path, pen->bottom);
    if (pen->count > 1)
        g_array_append_val(pen->path, pen->latest);
    pen->count = 0;
}

static void emit(Pen *pen, QsSpot spot)
{
    spot.x = CLAMP(spot.x, pen->box.x, pen->box.x + pen->box.width);
    spot.y = CLAMP(spot.y, pen->box.y, pen->box.y + pen->box.height);
    if (fabs(spot.x - pen->first.x) >= pen->grain)
        flush_column(pen);
    if (pen->count++ == 0)
        pen->first = pen->top = pen->bottom = spot;
    pen->top = spot.y < pen->top.y ? spot : pen->top;
    pen->bottom = spot.y > pen->bottom.y ? spot : pen->bottom;
    pen->latest = spot;
}

/* With a spot wherever the segment crosses the line of a side, clamping keeps its visible part. */
static void emit_crossings(Pen *pen, QsSpot from, QsSpot to)
{
    /* Measured from a very distant end, the crossings would be lost to rounding. */
    const gboolean backwards = fabs(from.x) + fabs(from.y) > fabs(to.x) + fabs(to.y);
    const QsSpot near = backwards ? to : from, far = backwards ? from : to;
    const double dx = far.x - near.x, dy = far.y - near.y;
    const double shares[] = {(pen->box.x - near.x) / dx, (qs_box_right(pen->box) - near.x) / dx,
                             (pen->box.y - near.y) / dy, (qs_box_bottom(pen->box) - near.y) / dy};
    double sorted[G_N_ELEMENTS(shares)];
    int count = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(shares); i++) {
        if (!(shares[i] > 0 && shares[i] < 1))
            continue;
        int slot = count++;
        for (; slot > 0 && (sorted[slot - 1] > shares[i]) != backwards; slot--)
            sorted[slot] = sorted[slot - 1];
        sorted[slot] = shares[i];
    }
    for (int i = 0; i < count; i++)
        emit(pen, (QsSpot){near.x + sorted[i] * dx, near.y + sorted[i] * dy});
}

static void line_to(Pen *pen, double x, double y)
{
    const QsSpot spot = {CLAMP(x, -FAR, FAR), CLAMP(y, -FAR, FAR)};
    if (pen->down && !(qs_box_has(pen->box, spot) && qs_box_has(pen->box, pen->last)))
        emit_crossings(pen, pen->last, spot);
    emit(pen, spot);
    pen->last = spot;
    pen->down = TRUE;
}

static void lift(Pen *pen)
{
    flush_column(pen);
    qs_path_end_piece(pen->path);
    pen->down = FALSE;
}

static void trace_line(Pen *pen, const QsPoint *places, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (isfinite(places[i].x) && isfinite(places[i].y))
            line_to(pen, places[i].x, places[i].y);
        else
            lift(pen);
    }
    lift(pen);
}

static void trace_steps(Pen *pen, const QsPoint *places, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (isnan(places[i].x) || isnan(places[i].y)) {
            lift(pen);
            continue;
        }
        line_to(pen, places[i].x, places[i].y);
        if (i + 1 < count && !isnan(places[i + 1].x))
            line_to(pen, places[i + 1].x, places[i].y);
    }
    lift(pen);
}

static void trace_bars(Pen *pen, const QsPoint *places, guint count, double base)
{
    double left = NAN;
    for (guint i = 0; i + 1 < count; i++) {
        if (isnan(places[i].x) || isnan(places[i + 1].x))
            continue;
        const double top = isnan(places[i].y) ? base : places[i].y;
        if (!pen->down) {
            left = places[i].x;
            line_to(pen, left, base);
        }
        line_to(pen, places[i].x, top);
        line_to(pen, places[i + 1].x, top);
    }
    if (pen->down) {
        line_to(pen, pen->last.x, base);
        line_to(pen, left, base);
    }
    lift(pen);
}

static gboolean has_interval(const QsPoint *place)
{
    return isfinite(place->x) && !isnan(place->low) && !isnan(place->high);
}

static void trace_band(Pen *pen, const QsPoint *places, guint count, gboolean stepped)
{
    for (guint start = 0, end = 0; start < count; start = end + 1) {
        for (end = start; end < count && has_interval(&places[end]); end++) {
            if (stepped && end > start)
                line_to(pen, places[end].x, places[end - 1].high);
            line_to(pen, places[end].x, places[end].high);
        }
        for (guint i = end; i-- > start;) {
            line_to(pen, places[i].x, places[i].low);
            if (stepped && i > start)
                line_to(pen, places[i].x, places[i - 1].low);
        }
        lift(pen);
    }
}

static void trace_whiskers(Pen *pen, const QsPoint *places, guint count)
{
    const double top = pen->box.y, bottom = qs_box_bottom(pen->box);
    for (guint i = 0; i < count; i += count / MAX_WHISKERS + 1) {
        const QsPoint *place = &places[i];
        if (!has_interval(place) || place->x < pen->box.x || place->x > qs_box_right(pen->box))
            continue;
        qs_path_add(pen->path, place->x, CLAMP(place->low, top, bottom));
        qs_path_add(pen->path, place->x, CLAMP(place->high, top, bottom));
        qs_path_end_piece(pen->path);
    }
}

/* Of markers that would cover each other, one is kept. */
static void place_markers(GArray *markers, const QsPoint *places, guint count,
                          const QsViewport *viewport)
{
    const QsBox box = qs_box_grow(viewport->frame, viewport->grain);
    const double cell = fmax(3 * viewport->grain, fmax(box.width, box.height) / 1000);
    const gsize columns = (gsize)(box.width / cell) + 2, rows = (gsize)(box.height / cell) + 2;
    g_autofree guint8 *taken = g_new0(guint8, columns * rows);

    for (guint i = 0; i < count; i++) {
        const QsSpot spot = {places[i].x, places[i].y};
        if (!qs_box_has(box, spot))
            continue;
        const gsize row = (gsize)(fabs(spot.y - box.y) / cell);
        guint8 *slot = &taken[row * columns + (gsize)(fabs(spot.x - box.x) / cell)];
        if (!*slot)
            g_array_append_val(markers, spot);
        *slot = 1;
    }
}

static QsPoint *place_points(const QsSeries *series, const QsViewport *viewport, gboolean *sorted)
{
    const QsPoint *points = (const QsPoint *)series->points->data;
    QsPoint *places = g_new(QsPoint, series->points->len);
    *sorted = TRUE;
    for (guint i = 0; i < series->points->len; i++) {
        const QsPoint *point = &points[i];
        places[i] = (QsPoint){qs_ruler_place(viewport->x, point->x),
                              isfinite(point->y) ? qs_ruler_place(viewport->y, point->y) : NAN,
                              isnan(point->low) ? NAN : qs_ruler_place(viewport->y, point->low),
                              isnan(point->high) ? NAN : qs_ruler_place(viewport->y, point->high)};
        *sorted = *sorted && point->x >= (i > 0 ? points[i - 1].x : -INFINITY);
    }
    return places;
}

void qs_outline_init(QsOutline *outline, const QsSeries *series, const QsViewport *viewport)
{
    *outline = (QsOutline){qs_path_new(), qs_path_new(), qs_path_new(), qs_path_new(), FALSE};
    if (series->hidden)
        return;

    const guint count = series->points->len;
    g_autofree QsPoint *places = place_points(series, viewport, &outline->sorted);
    Pen line = pen_for(outline->line, viewport), fill = pen_for(outline->fill, viewport);
    Pen whiskers = pen_for(outline->whiskers, viewport);

    if (series->kind == QS_SERIES_STEPS)
        trace_steps(&line, places, count);
    else if (qs_series_has_line(series))
        trace_line(&line, places, count);

    if (qs_series_has_points(series)) {
        trace_whiskers(&whiskers, places, count);
        place_markers(outline->markers, places, count, viewport);
    } else if (series->kind == QS_SERIES_BARS) {
        trace_bars(&fill, places, count, qs_ruler_place(viewport->y, 0));
    } else {
        trace_band(&fill, places, count, series->kind == QS_SERIES_STEPS);
    }
}

void qs_outline_clear(QsOutline *outline)
{
    g_array_unref(outline->line);
    g_array_unref(outline->fill);
    g_array_unref(outline->whiskers);
    g_array_unref(outline->markers);
}

/* It does if their bounds overlap, and the box has corners on both sides of it. */
static gboolean segment_meets(QsSpot from, QsSpot to, QsBox box)
{
    if (MAX(from.x, to.x) < box.x || MIN(from.x, to.x) > box.x + box.width ||
        MAX(from.y, to.y) < box.y || MIN(from.y, to.y) > box.y + box.height)
        return FALSE;
    const double dx = to.x - from.x, dy = to.y - from.y;
    const double middle =
        dx * (box.y + box.height / 2 - from.y) - dy * (box.x + box.width / 2 - from.x);
    return 2 * fabs(middle) <= fabs(dx) * box.height + fabs(dy) * box.width;
}

gboolean qs_path_meets(const GArray *path, QsBox box)
{
    const QsSpot *spots = (const QsSpot *)path->data;
    for (guint i = 0; i < path->len; i++) {
        const gboolean goes_on = i + 1 < path->len && !isnan(spots[i + 1].x);
        if (!isnan(spots[i].x) && segment_meets(spots[i], spots[i + goes_on], box))
            return TRUE;
    }
    return FALSE;
}
