// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/describe.h"

#include "plot/number.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3

static void describe_series(GString *text, const QsFigure *figure, const QsSeries *series)
{
    const char *name = qs_figure_series_name(figure, series);
    if (!name)
        return;

    const QsPoint *points = (const QsPoint *)series->points->data;
    guint first = 0, end = series->points->len;
    while (first < end && !isfinite(points[first].y))
        first++;
    while (first < end && !isfinite(points[end - 1].y))
        end--;

    g_string_append_c(text, ' ');
    if (series->hidden) {
        g_string_append_printf(text, _("%s is hidden."), name);
    } else if (first == end || series->kind == QS_SERIES_BARS) {
        g_string_append_printf(text, _("It includes %s."), name);
    } else {
        g_autofree char *x0 = qs_number_with_unit(&figure->x, points[first].x, DIGITS);
        g_autofree char *y0 = qs_number_with_unit(&figure->y, points[first].y, DIGITS);
        g_autofree char *x1 = qs_number_with_unit(&figure->x, points[end - 1].x, DIGITS);
        g_autofree char *y1 = qs_number_with_unit(&figure->y, points[end - 1].y, DIGITS);
        /* Translators: a curve's name, its first y and x, and its last y and x. */
        g_string_append_printf(text, _("%s runs from %s at %s to %s at %s."), name, y0, x0, y1, x1);
    }
}

static void describe_mark(GString *text, const QsFigure *figure, const QsMark *mark)
{
    g_autofree char *place = mark->kind == QS_MARK_HORIZONTAL
                                 ? qs_number_with_unit(&figure->y, mark->y, DIGITS)
                                 : qs_number_with_unit(&figure->x, mark->x, DIGITS);
    g_autofree char *end = qs_number_with_unit(&figure->x, mark->x_end, DIGITS);
    g_string_append_c(text, ' ');
    if (mark->kind == QS_MARK_SPAN)
        g_string_append_printf(text, _("“%s” is shaded from %s to %s."), mark->label, place, end);
    else
        g_string_append_printf(text, _("“%s” is marked at %s."), mark->label, place);
}

char *qs_figure_describe(const QsFigure *figure)
{
    g_autofree char *x = qs_axis_caption(&figure->x), *y = qs_axis_caption(&figure->y);
    g_autoptr(GString) text = g_string_new(NULL);

    if (figure->heat_map) {
        g_autofree char *heat = qs_axis_caption(&figure->heat_map->axis);
        g_string_printf(text, _("A heat map of “%s” over “%s” and “%s”."), heat, x, y);
    } else {
        g_string_printf(text, _("A plot of “%s” against “%s”."), y, x);
    }
    for (guint i = 0; i < figure->series->len; i++)
        describe_series(text, figure, figure->series->pdata[i]);
    for (guint i = 0; i < figure->marks->len; i++)
        if (g_array_index(figure->marks, QsMark, i).label)
            describe_mark(text, figure, &g_array_index(figure->marks, QsMark, i));
    return g_utf8_make_valid(text->str, -1);
}
