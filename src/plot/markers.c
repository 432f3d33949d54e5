// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/markers.h"

/* All the series of one pen. */
typedef struct {
    QsPen pen;
    gboolean has_line, has_points;
    gboolean has_bare_points; /* with no line through them to show the dash */
    QsMarker marker;
} Case;

gboolean qs_series_has_line(const QsSeries *series)
{
    return series->kind == QS_SERIES_LINE || series->kind == QS_SERIES_STEPS ||
           series->kind == QS_SERIES_LINE_POINTS;
}

gboolean qs_series_has_points(const QsSeries *series)
{
    return series->kind == QS_SERIES_POINTS || series->kind == QS_SERIES_LINE_POINTS;
}

/* Each shape comes twice. A line's are open at first, lest they be taken for data. */
static QsMarker choice_of(QsPen pen, gboolean for_points, guint attempt)
{
    const guint first = pen.variants > 1 ? pen.variant : pen.dash;
    return (QsMarker){QS_MARKER_CIRCLE + (first + attempt / 2) % QS_MARKER_CROSS,
                      attempt % 2 == (for_points ? 1 : 0)};
}

QsMarker qs_series_marker(const QsSeries *series)
{
    return series->marker.shape == QS_MARKER_NONE && qs_series_has_points(series)
               ? choice_of(series->pen, TRUE, 0)
               : series->marker;
}

static Case *case_of(GArray *cases, QsPen pen)
{
    for (guint i = 0; i < cases->len; i++)
        if (qs_pen_equal(g_array_index(cases, Case, i).pen, pen))
            return &g_array_index(cases, Case, i);
    g_array_append_vals(cases, &(Case){.pen = pen}, 1);
    return &g_array_index(cases, Case, cases->len - 1);
}

/* By pen, so that the markers hold still while the legend's order changes. Data choose first. */
static int compare_cases(gconstpointer first, gconstpointer second)
{
    const Case *a = first, *b = second;
    return a->has_points != b->has_points   ? b->has_points - a->has_points
           : a->pen.colour != b->pen.colour ? a->pen.colour - b->pen.colour
           : a->pen.dash != b->pen.dash     ? (int)a->pen.dash - (int)b->pen.dash
                                            : (int)a->pen.variant - (int)b->pen.variant;
}

static gboolean is_taken(const Case *cases, guint index, QsMarker marker)
{
    const Case *own = &cases[index];
    for (const Case *other = cases; other < own; other++) {
        const gboolean rivals = marker.shape == QS_MARKER_NONE
                                    ? other->has_line && other->pen.dash == own->pen.dash
                                    : other->pen.dash == own->pen.dash || other->has_bare_points ||
                                          own->has_bare_points;
        /* A line with points beside it is plain too. */
        if (rivals && ((other->marker.shape == marker.shape && other->marker.open == marker.open) ||
                       (marker.shape == QS_MARKER_NONE && other->has_bare_points)))
            return TRUE;
    }
    return FALSE;
}

/* Of the lines that differ only as variants, none is plain. */
static gboolean has_siblings(const GArray *cases, const Case *own)
{
    for (guint i = 0; i < cases->len; i++) {
        const Case *other = &g_array_index(cases, Case, i);
        if (other != own && other->has_line && other->pen.colour == own->pen.colour &&
            other->pen.dash == own->pen.dash)
            return TRUE;
    }
    return FALSE;
}

static void choose_marker(GArray *cases, guint index)
{
    const Case *all = (const Case *)cases->data;
    Case *own = &g_array_index(cases, Case, index);
    if (!own->has_points &&
        (!own->has_line || (!has_siblings(cases, own) && !is_taken(all, index, own->marker))))
        return;
    guint attempt = 0;
    while (attempt < QS_MAX_MARKED_CASES &&
           is_taken(all, index, choice_of(own->pen, own->has_points, attempt)))
        attempt++;
    own->marker = choice_of(own->pen, own->has_points, attempt);
}

void qs_figure_choose_markers(QsFigure *figure)
{
    g_autoptr(GArray) cases = g_array_new(FALSE, FALSE, sizeof(Case));
    QsSeries *const *series = (QsSeries *const *)figure->series->pdata;
    for (guint i = 0; i < figure->series->len; i++) {
        Case *own = case_of(cases, series[i]->pen);
        own->has_line |= qs_series_has_line(series[i]);
        own->has_points |= qs_series_has_points(series[i]);
        own->has_bare_points |= series[i]->kind == QS_SERIES_POINTS;
    }
    g_array_sort(cases, compare_cases);
    for (guint i = 0; i < cases->len; i++)
        choose_marker(cases, i);
    for (guint i = 0; i < figure->series->len; i++) {
        const Case *own = case_of(cases, series[i]->pen);
        if (qs_series_has_points(series[i]) || (qs_series_has_line(series[i]) && !own->has_points))
            series[i]->marker = own->marker;
    }
}
