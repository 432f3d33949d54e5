// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/samples.h"

#include <float.h>
#include <math.h>

QsFigure *qs_sample_tails(int curves)
{
    QsFigure *figure = qs_figure_new();
    qs_figure_set_title(figure, "Late binding cuts p99 from 92.2 ms to 44.2 ms");
    qs_axis_set(&figure->x, "Response time", QS_SCALE_LINEAR);
    qs_axis_set_unit(&figure->x, "ms", 1e-3);
    qs_axis_set(&figure->y, "Share of jobs that take longer", QS_SCALE_LOG);
    figure->y.range = (QsRange){1e-6, 1};
    for (int i = 0; i < curves; i++) {
        const int d = i / 2 + 2;
        g_autofree char *label = g_strdup_printf("%s(%d)", i % 2 ? "SQ" : "LL", d);
        QsSeries *series = qs_figure_add_series(figure, label, QS_SERIES_LINE,
                                                (QsPen){i / 2, .dash = i % 2 ? QS_DASH_DASHED : 0});
        for (int j = 0; j <= 300; j++)
            qs_series_add(series, j * 1e-3, exp(-pow(j * d / (i % 2 ? 50.0 : 30.0), 1.1)));
    }
    return figure;
}

QsFigure *qs_sample_ratio(void)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Load", QS_SCALE_NEAR_ONE);
    qs_axis_set(&figure->y, "Ratio of mean response times", QS_SCALE_LINEAR);
    for (int d = 2; d <= 4; d++) {
        const double limit = (d - 1) / log(d);
        g_autofree char *label = g_strdup_printf("d = %d", d);
        g_autofree char *note = g_strdup_printf("limit %.3f", limit);
        QsSeries *series =
            qs_figure_add_series(figure, label, QS_SERIES_LINE, (QsPen){.colour = d - 2});
        for (int j = 0; j <= 100; j++)
            qs_series_add(series, 1 - pow(10, -j / 20.0), limit - (limit - 1) / (1 + j / 12.0));
        qs_figure_add_mark(
            figure,
            &(QsMark){QS_MARK_HORIZONTAL, 0, limit, 0, {d - 2, .dash = QS_DASH_DOTTED}, note});
    }
    qs_figure_add_mark(figure,
                       &(QsMark){QS_MARK_SPAN, 0.5, 0, 0.97, {.colour = 2}, "Late binding wins"});
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_VERTICAL,
                                         0.998,
                                         0,
                                         0,
                                         {QS_COLOUR_NEUTRAL, .dash = QS_DASH_DASHED},
                                         "Unstable from here"});
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_POINT, 0.9, 1.2767, 0, {0}, "Your scenario"});
    return figure;
}

QsFigure *qs_sample_simulation(void)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Servers", QS_SCALE_LOG);
    figure->x.whole = TRUE;
    qs_axis_set(&figure->y, "Mean response time", QS_SCALE_LINEAR);
    qs_axis_set_unit(&figure->y, "s", 1);
    for (int i = 0; i < 2; i++) {
        const QsPen pen = {i, .dash = i ? QS_DASH_DASHED : QS_DASH_SOLID};
        QsSeries *line = qs_figure_add_series(figure, i ? "SQ(2)" : "LL(2)", QS_SERIES_LINE, pen);
        QsSeries *points = qs_figure_add_series(figure, i ? "SQ(2), simulated" : "LL(2), simulated",
                                                QS_SERIES_POINTS, pen);
        for (int j = 0; j <= 80; j++) {
            const double n = 4 * pow(2, j / 10.0), y = 2 + i + 9 / n;
            qs_series_add_interval(line, n, y, y * 0.96, y * 1.04);
            if (j % 10 == 0)
                qs_series_add_interval(points, n, y + 0.05 * sin(j), y - 0.2, y + 0.2);
        }
    }
    return figure;
}

QsFigure *qs_sample_histogram(void)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Job size", QS_SCALE_LOG);
    qs_axis_set(&figure->y, "Jobs", QS_SCALE_LINEAR);
    QsSeries *bars = qs_figure_add_series(figure, "Trace", QS_SERIES_BARS, (QsPen){0});
    QsSeries *steps = qs_figure_add_series(figure, "Fit", QS_SERIES_STEPS, (QsPen){.colour = 1});
    for (int j = 0; j <= 40; j++) {
        const double y = 3e6 * exp(-pow((j - 22) / 9.0, 2));
        qs_series_add(bars, pow(10, j / 5.0 - 3), y * (1 + 0.2 * sin(j * j)));
        qs_series_add(steps, pow(10, j / 5.0 - 3), y);
    }
    return figure;
}

QsFigure *qs_sample_heat_map(double centre)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Load", QS_SCALE_LINEAR);
    qs_axis_set(&figure->y, "Variability (SCV)", QS_SCALE_LOG);
    QsHeatMap *map = qs_figure_add_heat_map(figure, 13, 9);
    qs_axis_set(&map->axis, "SQ(2) ÷ LL(2)", QS_SCALE_LINEAR);
    map->centre = centre;
    for (gsize row = 0; row < map->rows; row++) {
        for (gsize column = 0; column < map->columns; column++) {
            const double x = map->x[column] = 0.05 + 0.075 * (double)column;
            const double y = map->y[row] = 0.25 * pow(2, (double)row);
            map->values[row * map->columns + column] = 0.7 + sin(2.2 * x) * x * log(2 + y) / 2;
        }
    }
    map->values[map->columns * map->rows - 1] = NAN;
    qs_figure_add_mark(
        figure,
        &(QsMark){QS_MARK_POINT, 0.8, 1, 0, {.colour = QS_COLOUR_NEUTRAL}, "Your scenario"});
    return figure;
}

static double hostile_number(GRand *random, double size)
{
    static const double awkward[] = {0,     -0.0,   1,       -1,       NAN,    INFINITY, -INFINITY,
                                     1e300, -1e300, DBL_MAX, -DBL_MAX, 5e-324, 1 - 1e-16};
    if (g_rand_int_range(random, 0, 30) == 0)
        return awkward[g_rand_int_range(random, 0, G_N_ELEMENTS(awkward))];
    return size == 0 ? 3 : size * g_rand_double_range(random, -0.1, 1);
}

static const char *hostile_text(GRand *random)
{
    static const char *const texts[] = {
        NULL,
        "",
        "LL(2)",
        "<b>bold & \"quoted\"",
        "two\nlines\x01",
        "\xff\xfe not UTF-8",
        "=1+1",
        "שלום עולם",
        "Donaudampfschifffahrtsgesellschaftskapitänsmützenabzeichenfabrikant",
        "A label that goes on for far longer than any reasonable page could ever hope to hold"};
    return texts[g_rand_int_range(random, 0, G_N_ELEMENTS(texts))];
}

/* Returns a size for the values along it. */
static double hostile_axis(QsAxis *axis, GRand *random)
{
    static const double sizes[] = {1, 1, 1, 0, 1e-12, 1e9, 1e200, 1e-310};
    const double size = sizes[g_rand_int_range(random, 0, G_N_ELEMENTS(sizes))];
    qs_axis_set(axis, hostile_text(random), g_rand_int_range(random, 0, 3));
    axis->whole = g_rand_int_range(random, 0, 5) == 0;
    if (g_rand_int_range(random, 0, 4) == 0)
        qs_axis_set_unit(axis, hostile_text(random), hostile_number(random, 60));
    if (g_rand_int_range(random, 0, 3) == 0)
        axis->range = (QsRange){hostile_number(random, size), hostile_number(random, size)};
    return size;
}

static QsPen any_pen(GRand *random)
{
    return (QsPen){g_rand_int_range(random, -1, 20), .dash = g_rand_int_range(random, 0, 4)};
}

static void add_hostile_heat_map(QsFigure *figure, GRand *random, double across, double up)
{
    const gsize columns = g_rand_int_range(random, 0, 6), rows = g_rand_int_range(random, 0, 6);
    QsHeatMap *map = qs_figure_add_heat_map(figure, columns, rows);
    const double size = hostile_axis(&map->axis, random);
    map->centre = g_rand_boolean(random) ? NAN : hostile_number(random, size);
    map->cells = g_rand_boolean(random);
    for (gsize i = 0; i < columns; i++)
        map->x[i] = across * (double)i / 4;
    for (gsize i = 0; i < rows; i++)
        map->y[i] = up * (double)i / 4;
    for (gsize i = 0; i < columns * rows; i++)
        map->values[i] = hostile_number(random, size);
}

QsFigure *qs_sample_hostile(GRand *random)
{
    QsFigure *figure = qs_figure_new();
    const double across = hostile_axis(&figure->x, random), up = hostile_axis(&figure->y, random);
    qs_figure_set_title(figure, hostile_text(random));

    for (int i = g_rand_int_range(random, 0, 6); i > 0; i--) {
        const QsSeriesKind kind = g_rand_int_range(random, 0, 6);
        QsSeries *series =
            qs_figure_add_series(figure, hostile_text(random), kind, any_pen(random));
        series->hidden = g_rand_int_range(random, 0, 8) == 0;
        for (int j = g_rand_int_range(random, 0, 8); j > 0; j--) {
            QsPoint point = {.x = hostile_number(random, across)};
            point.y = hostile_number(random, up);
            point.low = hostile_number(random, up);
            point.high = hostile_number(random, up);
            g_array_append_val(series->points, point);
        }
    }
    for (int i = g_rand_int_range(random, 0, 4); i > 0; i--) {
        QsMark mark = {.kind = g_rand_int_range(random, 0, 4)};
        mark.x = hostile_number(random, across);
        mark.y = hostile_number(random, up);
        mark.x_end = hostile_number(random, across);
        mark.pen = any_pen(random);
        mark.label = hostile_text(random);
        qs_figure_add_mark(figure, &mark);
    }
    if (g_rand_int_range(random, 0, 4) == 0)
        add_hostile_heat_map(figure, random, across, up);
    return figure;
}

QsLayout *qs_sample_layout(const QsFigure *figure, double width, double height)
{
    g_autoptr(QsTypesetter) typesetter = qs_typesetter_new(NULL, "Sans");
    const QsPage page = {width, height, .font_size = 14, .density = 1, .titled = TRUE};
    return qs_layout_new(figure, &page, typesetter);
}
