// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/readout.h"

#include "plot/number.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 4
#define MAX_UNSORTED 4000 /* points looked at, when they cannot be bisected */

static void reading_clear(gpointer data)
{
    QsReading *reading = data;
    g_free(reading->name);
    g_free(reading->value);
}

/* Zooming in earns more digits, so that neighbouring places still read differently. */
static int digits_for(const QsRuler *ruler)
{
    const double width = ruler->span.max - ruler->span.min;
    const double size =
        ruler->scale == QS_SCALE_LINEAR ? fmax(fabs(ruler->span.min), fabs(ruler->span.max)) : 1;
    return DIGITS + (int)fmax(log10(size / width), 0);
}

static char *name_and_value(const QsAxis *axis, double value, int digits)
{
    g_autofree char *number = qs_number_with_unit(axis, value, digits);
    if (!axis->title || !*axis->title)
        return g_steal_pointer(&number);
    /* Translators: a quantity and its value. */
    return g_strdup_printf(_("%s: %s"), axis->title, number);
}

static QsReadout *readout_at(const QsLayout *layout, double x, double y)
{
    QsReadout *readout = g_new(QsReadout, 1);
    *readout = (QsReadout){.x = x,
                           .y = y,
                           .spot = {qs_ruler_place(&layout->x, x), qs_ruler_place(&layout->y, y)},
                           .heading = name_and_value(&layout->figure->x, x, digits_for(&layout->x)),
                           .readings = g_array_new(FALSE, FALSE, sizeof(QsReading))};
    g_array_set_clear_func(readout->readings, reading_clear);
    return readout;
}

static gsize nearest_node(const QsRuler *ruler, const double *values, gsize count, double place)
{
    gsize best = 0;
    double least = INFINITY;
    for (gsize i = 0; i < count; i++) {
        const double distance = fabs(qs_ruler_place(ruler, values[i]) - place);
        best = distance < least ? i : best;
        least = fmin(least, distance);
    }
    return best;
}

static QsReadout *read_heat_map(const QsLayout *layout, QsSpot pointer)
{
    const QsHeatMap *map = layout->figure->heat_map;
    if (map->columns == 0 || map->rows == 0)
        return NULL;
    const gsize column = nearest_node(&layout->x, map->x, map->columns, pointer.x);
    const gsize row = nearest_node(&layout->y, map->y, map->rows, pointer.y);
    const QsAxis *y_axis = &layout->figure->y;

    QsReadout *readout = readout_at(layout, map->x[column], map->y[row]);
    g_autofree char *across = readout->heading;
    g_autofree char *up = name_and_value(y_axis, readout->y, DIGITS);
    readout->heading = g_strconcat(across, "\n", up, NULL);
    const QsReading reading = {
        .name = g_strdup(map->axis.title ? map->axis.title : ""),
        .value = qs_number_with_unit(&map->axis, map->values[row * map->columns + column], DIGITS),
        .spot = readout->spot,
        .nearest = TRUE};
    g_array_append_val(readout->readings, reading);
    return readout;
}

/* How many of a sorted series' points lie at or before x. */
static guint count_up_to(const QsSeries *series, double x)
{
    guint low = 0, high = series->points->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(series->points, QsPoint, middle).x <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef struct {
    const QsSeries *series;
    const QsPoint *point;
    double distance;
} Nearest;

static gboolean is_stepped(const QsSeries *series)
{
    return series->kind == QS_SERIES_STEPS || series->kind == QS_SERIES_BARS;
}

static void find_nearest(const QsLayout *layout, guint index, QsSpot pointer, Nearest *nearest)
{
    const QsSeries *series = layout->figure->series->pdata[index];
    guint first = 0, end = series->points->len;
    if (g_array_index(layout->outlines, QsOutline, index).sorted) {
        const guint before = count_up_to(series, qs_ruler_value(&layout->x, pointer.x));
        first = before > 0 ? before - 1 : 0;
        end = MIN(end, is_stepped(series) ? first + 1 : before + 1);
    }

    for (guint i = first; i < end; i += (end - first) / MAX_UNSORTED + 1) {
        const QsPoint *point = &g_array_index(series->points, QsPoint, i);
        const double x = qs_ruler_place(&layout->x, point->x);
        const double dy = fabs(qs_ruler_place(&layout->y, point->y) - pointer.y);
        /* A curve that is out of sight, or has a gap here, comes last but can still be read. */
        const double distance = hypot(x - pointer.x, fmin(dy, layout->frame.height));
        if (distance < nearest->distance && qs_box_has(layout->frame, (QsSpot){x, pointer.y}))
            *nearest = (Nearest){series, point, distance};
    }
}

/* FALSE if the sorted series has nothing at x. */
static gboolean value_at(const QsFigure *figure, const QsSeries *series, double x, QsPoint *point,
                         gboolean *exact)
{
    const guint before = count_up_to(series, x);
    if (before == 0)
        return FALSE;
    const QsPoint *left = &g_array_index(series->points, QsPoint, before - 1), *right = left + 1;
    const gboolean last = before == series->points->len;
    *point = *left;
    *exact = left->x == x || (is_stepped(series) && !last);
    if (*exact)
        return !(last && series->kind == QS_SERIES_BARS);
    if (last || series->kind == QS_SERIES_POINTS)
        return FALSE;

    const QsScale across = figure->x.scale, up = figure->y.scale;
    const double start = qs_scale_forward(across, left->x);
    const double share =
        (qs_scale_forward(across, x) - start) / (qs_scale_forward(across, right->x) - start);
    *point = (QsPoint){x, qs_scale_between(up, left->y, right->y, share),
                       qs_scale_between(up, left->low, right->low, share),
                       qs_scale_between(up, left->high, right->high, share)};
    return !isnan(point->y) || !isnan(point->low);
}

static char *value_text(const QsLayout *layout, const QsSeries *series, QsPoint point)
{
    const QsAxis *axis = &layout->figure->y;
    const int digits = digits_for(&layout->y);
    g_autofree char *value = qs_number_with_unit(axis, point.y, digits);
    if (isnan(point.low) || isnan(point.high))
        return g_steal_pointer(&value);

    g_autofree char *low = qs_number_reading(axis, point.low, digits);
    g_autofree char *high = qs_number_with_unit(axis, point.high, digits);
    /* Translators: the two ends of an interval. */
    g_autofree char *interval = g_strdup_printf(_("%s to %s"), low, high);
    return series->kind == QS_SERIES_AREA ? g_steal_pointer(&interval)
                                          : g_strdup_printf("%s (%s)", value, interval);
}

static void read_series(const QsLayout *layout, guint index, Nearest nearest, QsReadout *readout)
{
    const QsSeries *series = layout->figure->series->pdata[index];
    const gboolean sorted = g_array_index(layout->outlines, QsOutline, index).sorted;
    const gboolean is_nearest = series == nearest.series;
    gboolean exact = TRUE;
    QsPoint point;

    if (is_nearest && series->kind != QS_SERIES_BARS)
        point = *nearest.point;
    else if (!sorted || !value_at(layout->figure, series, readout->x, &point, &exact))
        return;

    g_autofree char *value = value_text(layout, series, point);
    const char *name = qs_figure_series_name(layout->figure, series);
    name = name ? name : layout->figure->y.title;
    const QsReading reading = {.series = series,
                               .name = g_strdup(name ? name : ""),
                               .value = g_strconcat(exact ? "" : "≈\u00a0", value, NULL),
                               .spot = {readout->spot.x, qs_ruler_place(&layout->y, point.y)},
                               .nearest = is_nearest};
    g_array_append_val(readout->readings, reading);
}

/* Beside labelled curves, one with no name to be read under is decoration. */
static gboolean is_readable(const QsLayout *layout, guint index)
{
    const GPtrArray *all = layout->figure->series;
    const QsSeries *series = all->pdata[index];
    const gboolean named = qs_figure_series_name(layout->figure, series) != NULL;
    for (guint i = 0; !named && i < all->len; i++)
        if (((const QsSeries *)all->pdata[i])->label)
            return FALSE;
    return !series->hidden;
}

QsReadout *qs_readout_new(const QsLayout *layout, QsSpot pointer)
{
    if (!qs_box_has(layout->frame, pointer))
        return NULL;
    if (layout->figure->heat_map)
        return read_heat_map(layout, pointer);

    Nearest nearest = {.distance = INFINITY};
    for (guint i = 0; i < layout->outlines->len; i++)
        if (is_readable(layout, i))
            find_nearest(layout, i, pointer, &nearest);

    g_autoptr(QsReadout) readout =
        nearest.point ? readout_at(layout, nearest.point->x, nearest.point->y)
                      : readout_at(layout, qs_ruler_value(&layout->x, pointer.x), NAN);
    for (guint i = 0; i < layout->outlines->len; i++)
        if (is_readable(layout, i))
            read_series(layout, i, nearest, readout);
    return readout->readings->len > 0 ? g_steal_pointer(&readout) : NULL;
}

void qs_readout_free(QsReadout *readout)
{
    g_free(readout->heading);
    g_array_unref(readout->readings);
    g_free(readout);
}

char *qs_readout_to_text(const QsReadout *readout)
{
    GString *text = g_string_new(readout->heading);
    for (guint i = 0; i < readout->readings->len; i++) {
        const QsReading *reading = &g_array_index(readout->readings, QsReading, i);
        g_string_append_c(text, '\n');
        g_string_append_printf(text, _("%s: %s"), reading->name, reading->value);
    }
    return g_string_free(text, FALSE);
}
