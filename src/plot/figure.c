#include "plot/figure.h"

#include <math.h>

static const QsAxis open_axis = {.unit_size = 1, .range = {NAN, NAN}};

static void series_free(gpointer data)
{
    QsSeries *series = data;
    g_free(series->label);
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
}

static void heat_map_free(QsHeatMap *map)
{
    g_free(map->x);
    g_free(map->y);
    g_free(map->values);
    axis_clear(&map->axis);
    g_free(map);
}

static void figure_clear(gpointer box)
{
    QsFigure *figure = box;
    g_free(figure->title);
    axis_clear(&figure->x);
    axis_clear(&figure->y);
    g_ptr_array_unref(figure->series);
    g_array_unref(figure->marks);
    g_clear_pointer(&figure->heat_map, heat_map_free);
}

static void replace_text(char **text, const char *value)
{
    char *copy = g_strdup(value);
    g_free(*text);
    *text = copy;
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
    QsHeatMap *map = g_new(QsHeatMap, 1);
    *map = (QsHeatMap){.columns = columns,
                       .rows = rows,
                       .x = g_new0(double, columns),
                       .y = g_new0(double, rows),
                       .values = g_new(double, columns *rows),
                       .axis = open_axis,
                       .centre = NAN};
    for (gsize i = 0; i < columns * rows; i++)
        map->values[i] = NAN;
    g_clear_pointer(&figure->heat_map, heat_map_free);
    figure->heat_map = map;
    return map;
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
