// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/figure.h"

#include <math.h>

static const QsAxis open_axis = {.unit_size = 1, .range = {NAN, NAN}, .bounds = {NAN, NAN}};

static void series_free(gpointer data)
{
    QsSeries *series = data;
    g_free(series->label);
    g_free(series->name);
    g_free(series->key);
    g_array_unref(series->points);
    g_free(series);
}

static void mark_clear(gpointer data)
{
    const QsMark *mark = data;
    g_free((char *)mark->label);
}

static void axis_clear(QsAxis *axis)
{
    g_free(axis->title);
    g_free(axis->unit);
    g_strfreev(axis->names);
}

static void heat_map_clear(gpointer box)
{
    QsHeatMap *map = box;
    g_free(map->x);
    g_free(map->y);
    g_free(map->values);
    axis_clear(&map->axis);
}

static void figure_clear(gpointer box)
{
    QsFigure *figure = box;
    g_free(figure->title);
    axis_clear(&figure->x);
    axis_clear(&figure->y);
    g_ptr_array_unref(figure->series);
    g_array_unref(figure->marks);
    if (figure->heat_map)
        g_atomic_rc_box_release_full(figure->heat_map, heat_map_clear);
}

static void replace_text(char **text, const char *value)
{
    char *copy = g_strdup(value);
    g_free(*text);
    *text = copy;
}

static gboolean same_end(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

gboolean qs_range_equal(QsRange a, QsRange b)
{
    return same_end(a.min, b.min) && same_end(a.max, b.max);
}

QsFigure *qs_figure_new(void)
{
    QsFigure *figure = g_atomic_rc_box_new0(QsFigure);
    figure->x = figure->y = open_axis;
    figure->series = g_ptr_array_new_with_free_func(series_free);
    figure->marks = g_array_new(FALSE, FALSE, sizeof(QsMark));
    g_array_set_clear_func(figure->marks, mark_clear);
    return figure;
}

QsFigure *qs_figure_ref(const QsFigure *figure)
{
    return g_atomic_rc_box_acquire((QsFigure *)figure);
}

void qs_figure_unref(QsFigure *figure)
{
    g_atomic_rc_box_release_full(figure, figure_clear);
}

void qs_figure_set_title(QsFigure *figure, const char *title)
{
    replace_text(&figure->title, title);
}

void qs_axis_set(QsAxis *axis, const char *title, QsScale scale)
{
    replace_text(&axis->title, title);
    axis->scale = scale;
}

void qs_axis_set_unit(QsAxis *axis, const char *unit, double unit_size)
{
    replace_text(&axis->unit, unit);
    axis->unit_size = unit_size;
}

gboolean qs_pen_equal(QsPen a, QsPen b)
{
    return a.colour == b.colour && a.dash == b.dash && a.variant == b.variant;
}

QsPen qs_pen_variant(QsPen pen, gsize variant, gsize variants)
{
    return (QsPen){pen.colour, pen.dash, (guint)variant, (guint)variants};
}

QsSeries *qs_figure_add_series(QsFigure *figure, const char *label, QsSeriesKind kind, QsPen pen)
{
    QsSeries *series = g_new(QsSeries, 1);
    *series = (QsSeries){.label = g_strdup(label),
                         .kind = kind,
                         .pen = pen,
                         .points = g_array_new(FALSE, FALSE, sizeof(QsPoint))};
    g_ptr_array_add(figure->series, series);
    return series;
}

void qs_series_set_name(QsSeries *series, const char *name)
{
    replace_text(&series->name, name);
}

void qs_series_set_key(QsSeries *series, const char *key)
{
    replace_text(&series->key, key);
}

void qs_series_join(QsSeries *series, const char *case_label, const char *key)
{
    qs_series_set_name(series, series->label);
    replace_text(&series->label, case_label);
    qs_series_set_key(series, key);
}

gboolean qs_series_is_under(const QsSeries *series, const char *entry)
{
    return g_strcmp0(series->label, entry) == 0 || g_strcmp0(series->key, entry) == 0;
}

void qs_series_add(QsSeries *series, double x, double y)
{
    qs_series_add_interval(series, x, y, NAN, NAN);
}

void qs_series_add_interval(QsSeries *series, double x, double y, double low, double high)
{
    const QsPoint point = {x, y, low, high};
    g_array_append_val(series->points, point);
}

void qs_figure_add_mark(QsFigure *figure, const QsMark *mark)
{
    QsMark copy = *mark;
    copy.label = g_strdup(mark->label);
    g_array_append_val(figure->marks, copy);
}

QsHeatMap *qs_figure_add_heat_map(QsFigure *figure, gsize columns, gsize rows)
{
    g_return_val_if_fail(!figure->heat_map, NULL);
    QsHeatMap *map = g_atomic_rc_box_new(QsHeatMap);
    *map = (QsHeatMap){.columns = columns,
                       .rows = rows,
                       .x = g_new0(double, columns),
                       .y = g_new0(double, rows),
                       .values = g_new(double, columns *rows),
                       .axis = open_axis,
                       .centre = NAN};
    for (gsize i = 0; i < columns * rows; i++)
        map->values[i] = NAN;
    figure->heat_map = map;
    return map;
}

static void axis_copy(QsAxis *copy, const QsAxis *axis)
{
    *copy = *axis;
    copy->title = g_strdup(axis->title);
    copy->unit = g_strdup(axis->unit);
    copy->names = g_strdupv(axis->names);
}

gboolean qs_figure_has_data(const QsFigure *figure)
{
    const QsHeatMap *map = figure->heat_map;
    for (gsize i = 0; map && i < map->columns * map->rows; i++)
        if (isfinite(map->values[i]))
            return TRUE;
    for (guint i = 0; i < figure->series->len; i++) {
        const GArray *points = ((const QsSeries *)figure->series->pdata[i])->points;
        for (guint j = 0; j < points->len; j++)
            if (isfinite(g_array_index(points, QsPoint, j).y))
                return TRUE;
    }
    return FALSE;
}

QsFigure *qs_figure_duplicate(const QsFigure *figure)
{
    QsFigure *copy = qs_figure_new();
    copy->title = g_strdup(figure->title);
    axis_copy(&copy->x, &figure->x);
    axis_copy(&copy->y, &figure->y);
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        qs_figure_share_series(copy, series, series->label);
    }
    for (guint i = 0; i < figure->marks->len; i++)
        qs_figure_add_mark(copy, &g_array_index(figure->marks, QsMark, i));
    if (figure->heat_map)
        copy->heat_map = g_atomic_rc_box_acquire(figure->heat_map);
    return copy;
}

QsHeatMap *qs_figure_unshare_heat_map(QsFigure *figure)
{
    QsHeatMap *shared = figure->heat_map, *map = g_atomic_rc_box_dup(sizeof *map, shared);
    map->x = g_memdup2(shared->x, map->columns * sizeof(double));
    map->y = g_memdup2(shared->y, map->rows * sizeof(double));
    map->values = g_memdup2(shared->values, map->columns * map->rows * sizeof(double));
    axis_copy(&map->axis, &shared->axis);
    g_atomic_rc_box_release_full(shared, heat_map_clear);
    figure->heat_map = map;
    return map;
}

QsSeries *qs_figure_share_series(QsFigure *figure, const QsSeries *series, const char *label)
{
    QsSeries *copy = g_memdup2(series, sizeof *series);
    copy->label = g_strdup(label);
    copy->name = g_strdup(series->name);
    copy->key = g_strdup(series->key);
    copy->points = g_array_ref(series->points);
    g_ptr_array_add(figure->series, copy);
    return copy;
}

const char *qs_figure_legend_label(const QsFigure *figure, const QsSeries *series)
{
    for (guint i = 0; !series->label && i < figure->series->len; i++) {
        const QsSeries *other = figure->series->pdata[i];
        if (other->label && qs_pen_equal(other->pen, series->pen) && other->faded == series->faded)
            return other->label;
    }
    return series->label;
}

const char *qs_figure_series_name(const QsFigure *figure, const QsSeries *series)
{
    return series->name ? series->name : qs_figure_legend_label(figure, series);
}

char *qs_axis_caption(const QsAxis *axis)
{
    const gboolean has_unit = axis->unit && *axis->unit;
    if (axis->title && *axis->title && has_unit)
        return g_strdup_printf("%s (%s)", axis->title, axis->unit);
    return g_strdup(has_unit ? axis->unit : axis->title ? axis->title : "");
}

double qs_scale_forward(QsScale scale, double value)
{
    if (scale == QS_SCALE_LOG)
        return log10(value);
    return scale == QS_SCALE_NEAR_ONE ? -log1p(-value) / G_LN10 : value;
}

double qs_scale_inverse(QsScale scale, double position)
{
    if (scale == QS_SCALE_LOG)
        return pow(10, position);
    return scale == QS_SCALE_NEAR_ONE ? -expm1(-position * G_LN10) : position;
}

double qs_scale_between(QsScale scale, double from, double to, double share)
{
    const double start = qs_scale_forward(scale, from), end = qs_scale_forward(scale, to);
    return isfinite(end - start) ? qs_scale_inverse(scale, start + share * (end - start)) : NAN;
}
