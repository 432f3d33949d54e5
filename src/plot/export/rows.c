// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/export/rows.h"

#include "plot/export/csv.h"
#include "plot/number.h"

#include <glib/gi18n.h>
#include <math.h>

static gsize series_rows(const QsSeries *series)
{
    return series->hidden ? 0 : series->points->len;
}

gsize qs_rows_count(const QsFigure *figure)
{
    gsize count = figure->heat_map ? figure->heat_map->columns * figure->heat_map->rows : 0;
    for (guint i = 0; i < figure->series->len; i++)
        count += series_rows(figure->series->pdata[i]);
    return count;
}

QsRow qs_rows_get(const QsFigure *figure, gsize index)
{
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        if (index < series_rows(series)) {
            const QsPoint point = g_array_index(series->points, QsPoint, index);
            const gboolean edge =
                series->kind == QS_SERIES_BARS && index + 1 == series->points->len;
            const char *name = qs_figure_series_name(figure, series);
            return (QsRow){name ? name : "",
                           {NAN, point.x, edge ? NAN : point.y, point.low, point.high, NAN}};
        }
        index -= series_rows(series);
    }
    const QsHeatMap *map = figure->heat_map;
    return (QsRow){"",
                   {NAN, map->x[index % map->columns], map->y[index / map->columns], NAN, NAN,
                    map->values[index]}};
}

static gboolean has_intervals(const QsFigure *figure)
{
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        for (gsize j = 0; j < series_rows(series); j++)
            if (!isnan(g_array_index(series->points, QsPoint, j).low))
                return TRUE;
    }
    return FALSE;
}

const QsAxis *qs_rows_axis(const QsFigure *figure, QsColumn column)
{
    if (column == QS_COLUMN_HEAT && figure->heat_map)
        return &figure->heat_map->axis;
    return column == QS_COLUMN_X ? &figure->x : &figure->y;
}

char *qs_rows_heading(const QsFigure *figure, QsColumn column)
{
    if (column == QS_COLUMN_SERIES)
        return figure->heat_map && figure->series->len == 0 ? NULL : g_strdup(_("Curve"));
    if (column == QS_COLUMN_LOW || column == QS_COLUMN_HIGH)
        return has_intervals(figure)
                   ? g_strdup(column == QS_COLUMN_LOW ? _("Lower bound") : _("Upper bound"))
                   : NULL;
    if (column == QS_COLUMN_HEAT && !figure->heat_map)
        return NULL;
    return qs_axis_caption(qs_rows_axis(figure, column));
}

static void append_number(GString *csv, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    if (!isnan(value))
        g_string_append(csv, g_ascii_formatd(digits, sizeof digits, "%.15g", value));
}

GBytes *qs_rows_to_csv(const QsFigure *figure)
{
    GString *csv = g_string_new(NULL);
    QsColumn columns[QS_COLUMN_COUNT];
    int used = 0;

    for (QsColumn column = 0; column < QS_COLUMN_COUNT; column++) {
        g_autofree char *heading = qs_rows_heading(figure, column);
        if (!heading)
            continue;
        g_string_append(csv, used > 0 ? "," : "");
        qs_csv_append_text(csv, heading);
        columns[used++] = column;
    }
    g_string_append_c(csv, '\n');

    const gsize count = qs_rows_count(figure);
    for (gsize index = 0; index < count; index++) {
        const QsRow row = qs_rows_get(figure, index);
        for (int i = 0; i < used; i++) {
            const double unit = qs_axis_unit_size(qs_rows_axis(figure, columns[i]));
            if (columns[i] == QS_COLUMN_SERIES)
                qs_csv_append_text(csv, row.series);
            else
                append_number(csv, row.numbers[columns[i]] / unit);
            g_string_append_c(csv, i + 1 < used ? ',' : '\n');
        }
    }
    return g_string_free_to_bytes(csv);
}
