// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/layout/extent.h"

#include "plot/geometry.h"
#include "plot/markers.h"

#include <math.h>

#define PADDING 0.04 /* of the span */

/* The least and greatest of the values that a scale can show. */
typedef struct {
    QsScale scale;
    double min, max;
} Bounds;

static Bounds no_bounds(const QsAxis *axis)
{
    return (Bounds){axis->scale, INFINITY, -INFINITY};
}

static gboolean is_on_scale(QsScale scale, double value)
{
    return isfinite(value) && !(scale == QS_SCALE_LOG && value <= 0) &&
           !(scale == QS_SCALE_NEAR_ONE && value >= 1);
}

static void include(Bounds *bounds, double value)
{
    if (!is_on_scale(bounds->scale, value))
        return;
    bounds->min = MIN(bounds->min, value);
    bounds->max = MAX(bounds->max, value);
}

static void include_all(Bounds *bounds, const double *values, gsize count)
{
    for (gsize i = 0; i < count; i++)
        include(bounds, values[i]);
}

static double fixed_end(const QsAxis *axis, double value)
{
    return is_on_scale(axis->scale, value) ? qs_scale_forward(axis->scale, value) : NAN;
}

/* Opens a span that has no width, at whichever ends are free. */
static QsRange open_up(const QsAxis *axis, QsRange span, QsRange fixed)
{
    const double anchor = isnan(fixed.min) ? span.max : span.min;
    double reach = 0.5;
    if (axis->scale == QS_SCALE_LINEAR)
        reach = anchor == 0 ? 1 : fmax(fabs(anchor) / 10, axis->whole ? 1 : 0);

    if (isnan(fixed.min) == isnan(fixed.max) && (anchor != 0 || axis->scale == QS_SCALE_LOG))
        return (QsRange){anchor - reach, anchor + reach};
    if (isnan(fixed.min) && !isnan(fixed.max))
        return (QsRange){anchor - 2 * reach, anchor};
    return (QsRange){anchor, anchor + (anchor == 0 ? 1 : 2 * reach)};
}

static QsRange settle(const QsAxis *axis, Bounds bounds, double padding)
{
    const QsRange fixed = {fixed_end(axis, axis->range.min), fixed_end(axis, axis->range.max)};
    QsRange span = {0, 1};
    if (bounds.min <= bounds.max)
        span = (QsRange){qs_scale_forward(axis->scale, fmax(bounds.min, -1e300)),
                         qs_scale_forward(axis->scale, fmin(bounds.max, 1e300))};
    span.min = isnan(fixed.min) ? span.min : fixed.min;
    span.max = isnan(fixed.max) ? span.max : fixed.max;

    /* Values that differ only by rounding are equal, unless the range was asked for. */
    const double noise = isnan(fixed.min) || isnan(fixed.max) ? 1e-9 * fabs(span.max) : 0;
    if (!(span.max - span.min > noise))
        return qs_span_limit(axis->scale, open_up(axis, span, fixed));

    const double margin = padding * span.max - padding * span.min;
    if (isnan(fixed.min)) {
        const gboolean near_zero =
            axis->scale == QS_SCALE_LINEAR && padding > 0 && span.min >= 0 && span.min < 3 * margin;
        span.min = near_zero ? 0 : span.min - margin;
    }
    if (isnan(fixed.max))
        span.max += margin;
    return qs_span_limit(axis->scale, span);
}

/* Hidden curves give up their room, unless nothing else is left. */
static gboolean counts(const QsFigure *figure, const QsSeries *series)
{
    for (guint i = 0; series->hidden && i < figure->series->len; i++)
        if (!((const QsSeries *)figure->series->pdata[i])->hidden)
            return FALSE;
    return TRUE;
}

QsRange qs_extent_x(const QsFigure *figure)
{
    Bounds bounds = no_bounds(&figure->x), padded = bounds;
    if (figure->heat_map) {
        include_all(&bounds, figure->heat_map->x, figure->heat_map->columns);
        return settle(&figure->x, bounds, 0);
    }

    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        const gboolean markers = qs_series_has_points(series);
        for (guint j = 0; counts(figure, series) && j < series->points->len; j++)
            include(markers ? &padded : &bounds, g_array_index(series->points, QsPoint, j).x);
    }
    for (guint i = 0; i < figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(figure->marks, QsMark, i);
        if (mark->kind == QS_MARK_VERTICAL || mark->kind == QS_MARK_POINT)
            include(&padded, mark->x);
    }

    /* Lines run from edge to edge, but a marker or a guide at an end needs room. */
    const gboolean pad = padded.min <= bounds.min || padded.max >= bounds.max;
    include(&bounds, padded.min);
    include(&bounds, padded.max);
    return settle(&figure->x, bounds, pad ? PADDING * 0.75 : 0);
}

static void include_series(Bounds *bounds, const QsSeries *series, QsRange x)
{
    const QsPoint *points = (const QsPoint *)series->points->data;
    const guint count = series->points->len;
    const guint edges = series->kind == QS_SERIES_BARS ? 1 : 0;
    const gboolean joined = series->kind != QS_SERIES_POINTS;

    for (guint i = 0; i + edges < count; i++) {
        const double here = points[i].x;
        const double before = joined && i > 0 ? points[i - 1].x : here;
        const double after = joined && i + 1 < count ? points[i + 1].x : here;
        /* A point just outside still counts, for the line that it sends in. */
        if (!(here >= x.min && here <= x.max) && !(here < x.min && after > x.min * (1 + 1e-9)) &&
            !(here > x.max && before < x.max * (1 - 1e-9)))
            continue;
        if (series->kind != QS_SERIES_AREA)
            include(bounds, points[i].y);
        include(bounds, points[i].low);
        include(bounds, points[i].high);
    }
    if (series->kind == QS_SERIES_BARS)
        include(bounds, 0);
}

QsRange qs_extent_y(const QsFigure *figure, QsRange x_span)
{
    Bounds bounds = no_bounds(&figure->y);
    if (figure->heat_map) {
        include_all(&bounds, figure->heat_map->y, figure->heat_map->rows);
        return settle(&figure->y, bounds, 0);
    }

    const double slack = 1e-12 * (x_span.max - x_span.min);
    const QsRange x = {qs_scale_inverse(figure->x.scale, x_span.min - slack),
                       qs_scale_inverse(figure->x.scale, x_span.max + slack)};
    for (guint i = 0; i < figure->series->len; i++)
        if (counts(figure, figure->series->pdata[i]))
            include_series(&bounds, figure->series->pdata[i], x);
    for (guint i = 0; i < figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(figure->marks, QsMark, i);
        if (mark->kind == QS_MARK_HORIZONTAL ||
            (mark->kind == QS_MARK_POINT && mark->x >= x.min && mark->x <= x.max))
            include(&bounds, mark->y);
    }
    return settle(&figure->y, bounds, PADDING);
}

QsRange qs_extent_heat(const QsHeatMap *map)
{
    Bounds bounds = no_bounds(&map->axis);
    include_all(&bounds, map->values, map->columns * map->rows);
    return settle(&map->axis, bounds, 0);
}
