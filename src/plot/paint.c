// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/paint.h"

#include "plot/markers.h"

#include <math.h>

#define LINE_WIDTH 0.145   /* in ems */
#define MARKER_SPACING 6.5 /* along a line: at least so many ems */
#define MAX_LINE_MARKERS 8
#define MANY_MARKERS 150
#define CROWD_OF_MARKERS 3000

void qs_paint_colour(cairo_t *cr, QsColour colour)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
}

void qs_paint_path(cairo_t *cr, const GArray *path)
{
    const QsSpot *spots = (const QsSpot *)path->data;
    for (guint i = 0; i < path->len; i++) {
        if (isnan(spots[i].x))
            continue;
        if (i == 0 || isnan(spots[i - 1].x))
            cairo_move_to(cr, spots[i].x, spots[i].y);
        else
            cairo_line_to(cr, spots[i].x, spots[i].y);
    }
}

void qs_paint_box(cairo_t *cr, QsBox box)
{
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
}

void qs_paint_rounded_box(cairo_t *cr, QsBox box, double radius)
{
    const QsBox inner = qs_box_grow(box, -radius);
    cairo_new_sub_path(cr);
    cairo_arc(cr, qs_box_right(inner), inner.y, radius, -G_PI_2, 0);
    cairo_arc(cr, qs_box_right(inner), qs_box_bottom(inner), radius, 0, G_PI_2);
    cairo_arc(cr, inner.x, qs_box_bottom(inner), radius, G_PI_2, G_PI);
    cairo_arc(cr, inner.x, inner.y, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

double qs_paint_hairline(const QsLayout *layout)
{
    const double density = layout->page.density, wanted = 0.06 * layout->em;
    return density > 0 ? fmax(round(wanted * density), 1) / density : wanted;
}

double qs_paint_align(const QsLayout *layout, double place, double thickness)
{
    return qs_layout_snap(layout, place - thickness / 2 + 1e-6) + thickness / 2;
}

static double line_width(const QsLayout *layout)
{
    return LINE_WIDTH * layout->em * (layout->page.theme.high_contrast ? 1.3 : 1);
}

static QsColour series_colour(const QsLayout *layout, const QsSeries *series)
{
    const double faded = layout->page.theme.high_contrast ? 0.7 : 0.52;
    return qs_colour_fade(qs_theme_pen(layout->page.theme, series->pen),
                          series->hidden ? 0.25 : (series->faded ? faded : 1));
}

static void set_stroke(cairo_t *cr, QsDash dash, double width)
{
    /* In line widths, before the round caps lengthen each dash by one. */
    static const struct {
        int count;
        double lengths[6];
    } patterns[] = {[QS_DASH_SOLID] = {0},
                    [QS_DASH_DASHED] = {2, {3, 2.7}},
                    [QS_DASH_DOTTED] = {2, {0.1, 2.2}},
                    [QS_DASH_DASH_DOT] = {4, {4, 2.3, 0.1, 2.3}},
                    [QS_DASH_LONG] = {2, {7.5, 2.7}},
                    [QS_DASH_DOT_DOT] = {6, {3.6, 2, 0.1, 2, 0.1, 2}},
                    [QS_DASH_BOLD] = {0}};
    double lengths[6];
    for (int i = 0; i < 6; i++)
        lengths[i] = patterns[dash].lengths[i] * width;
    cairo_set_dash(cr, lengths, patterns[dash].count, 0);
    cairo_set_line_width(cr, dash == QS_DASH_BOLD ? 2 * width : width);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
}

void qs_paint_fill(cairo_t *cr, const QsLayout *layout, const QsSeries *series, const GArray *path)
{
    const QsColour colour = series_colour(layout, series);
    const gboolean bars = series->kind == QS_SERIES_BARS;
    qs_paint_path(cr, path);
    qs_paint_colour(cr, qs_colour_fade(colour, bars ? 0.32 : 0.2));
    cairo_fill_preserve(cr);
    if (bars) {
        set_stroke(cr, QS_DASH_SOLID, 0.55 * line_width(layout));
        qs_paint_colour(cr, colour);
        cairo_stroke(cr);
    }
    cairo_new_path(cr);
}

/* A path that scribbles over itself is slow to stroke whole, and too dense for dashes. */
static gboolean is_scribble(const QsLayout *layout, const GArray *path)
{
    const QsSpot *spots = (const QsSpot *)path->data;
    double length = 0;
    for (guint i = 1; i < path->len; i++) {
        const double step = fabs(spots[i].x - spots[i - 1].x) + fabs(spots[i].y - spots[i - 1].y);
        length += isnan(step) ? 0 : step;
    }
    return length > 20 * (layout->frame.width + layout->frame.height);
}

/* Upright segments become rectangles, which Cairo fills far faster than it strokes. */
static void paint_scribble(cairo_t *cr, const GArray *path, double width)
{
    const QsSpot *spots = (const QsSpot *)path->data;
    set_stroke(cr, QS_DASH_SOLID, width);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
    for (guint i = 1; i < path->len; i++) {
        const QsSpot from = spots[i - 1], to = spots[i];
        if (fabs(to.x - from.x) <= width) {
            cairo_rectangle(cr, (from.x + to.x - width) / 2, from.y, width, to.y - from.y);
            cairo_fill(cr);
        } else if (!isnan(from.x) && !isnan(to.x)) {
            cairo_move_to(cr, from.x, from.y);
            cairo_line_to(cr, to.x, to.y);
            cairo_stroke(cr);
        }
    }
}

static void paint_stroke(cairo_t *cr, const QsLayout *layout, const QsSeries *series,
                         const GArray *path)
{
    const QsSpot *spots = (const QsSpot *)path->data;
    const double width = line_width(layout) * (series->faded ? 0.8 : 1);
    qs_paint_colour(cr, series_colour(layout, series));
    if (is_scribble(layout, path)) {
        paint_scribble(cr, path, width / 2);
    } else {
        set_stroke(cr, series->pen.dash, width);
        qs_paint_path(cr, path);
        cairo_stroke(cr);
    }

    /* A point between two gaps would not show otherwise. */
    for (guint i = 0; i + 1 < path->len; i++) {
        if (isnan(spots[i + 1].x) && (i == 0 || isnan(spots[i - 1].x))) {
            cairo_arc(cr, spots[i].x, spots[i].y, width, 0, 2 * G_PI);
            cairo_fill(cr);
        }
    }
}

void qs_paint_whiskers(cairo_t *cr, const QsLayout *layout, const QsSeries *series,
                       const GArray *path)
{
    const double cap = 0.22 * layout->em, width = qs_paint_hairline(layout);
    qs_paint_colour(cr, series_colour(layout, series));
    set_stroke(cr, QS_DASH_SOLID, 1.2 * width);
    for (guint i = 0; i + 1 < path->len; i += 3) {
        const QsSpot *ends = &g_array_index(path, QsSpot, i);
        cairo_move_to(cr, ends[0].x, ends[0].y);
        cairo_line_to(cr, ends[1].x, ends[1].y);
        for (int end = 0; end < 2; end++) {
            cairo_move_to(cr, ends[end].x - cap, ends[end].y);
            cairo_rel_line_to(cr, 2 * cap, 0);
        }
        cairo_stroke(cr);
    }
}

static void marker_path(cairo_t *cr, QsMarkerShape shape, QsSpot at, double radius)
{
    /* Corners lie in turn at the reach and at the inner one, in radii; the first is so many eighths
     * of a turn from the top. */
    static const struct {
        int corners, first;
        double reach, inner;
    } shapes[] = {[QS_MARKER_SQUARE] = {4, 1, 1.25, 1.25},  [QS_MARKER_UP] = {3, 0, 1.4, 1.4},
                  [QS_MARKER_DIAMOND] = {4, 0, 1.35, 1.05}, [QS_MARKER_DOWN] = {3, 4, 1.4, 1.4},
                  [QS_MARKER_STAR] = {10, 0, 1.55, 0.7},    [QS_MARKER_PLUS] = {8, 0, 1.65, 0.6},
                  [QS_MARKER_CROSS] = {8, 1, 1.65, 0.6}};
    cairo_new_sub_path(cr);
    if (shape == QS_MARKER_CIRCLE)
        cairo_arc(cr, at.x, at.y, radius, 0, 2 * G_PI);
    for (int i = 0; i < shapes[shape].corners; i++) {
        const double angle = G_PI_4 * shapes[shape].first + 2 * G_PI * i / shapes[shape].corners;
        const double reach = radius * (i % 2 ? shapes[shape].inner : shapes[shape].reach);
        cairo_line_to(cr, at.x + reach * sin(angle), at.y - reach * cos(angle));
    }
    cairo_close_path(cr);
}

void qs_paint_markers(cairo_t *cr, const QsLayout *layout, const QsSeries *series,
                      const GArray *spots)
{
    const QsMarker marker = qs_series_marker(series);
    const double radius = QS_MARKER_RADIUS * layout->em * (spots->len > MANY_MARKERS ? 0.6 : 0.9);
    set_stroke(cr, QS_DASH_SOLID, 0.36 * radius);
    for (guint i = 0; i < spots->len; i++) {
        const QsSpot spot = g_array_index(spots, QsSpot, i);
        const gboolean crowded = spots->len > CROWD_OF_MARKERS;
        if (crowded)
            cairo_rectangle(cr, spot.x - radius / 2, spot.y - radius / 2, radius, radius);
        else
            marker_path(cr, marker.shape, spot, radius);
        if (marker.open && !crowded) {
            qs_paint_colour(cr, qs_theme_ink(layout->page.theme, QS_INK_PAPER));
            cairo_fill_preserve(cr);
        }
        qs_paint_colour(cr, series_colour(layout, series));
        (marker.open && !crowded ? cairo_stroke : cairo_fill)(cr);
    }
}

/* 0 for a gap, and for what lies outside the frame. */
static double shown_length(const QsLayout *layout, QsSpot from, QsSpot to)
{
    const QsSpot middle = {(from.x + to.x) / 2, (from.y + to.y) / 2};
    return qs_box_has(qs_box_grow(layout->frame, 0.01 * layout->em), middle)
               ? hypot(to.x - from.x, to.y - from.y)
               : 0;
}

/* Each marker starts at its own place, so that lines which coincide still show them all. */
static GArray *spots_along(const QsLayout *layout, QsMarker marker, const GArray *path)
{
    const QsSpot *spots = (const QsSpot *)path->data;
    GArray *chosen = qs_path_new();
    double length = 0;
    for (guint i = 1; i < path->len; i++)
        length += shown_length(layout, spots[i - 1], spots[i]);
    const double count = fmin(floor(length / (MARKER_SPACING * layout->em)), MAX_LINE_MARKERS);
    const double spacing = length / fmax(count, 1);
    double ahead = spacing * (0.15 + 0.8 * fmod(0.382 * marker.shape + 0.19 * marker.open, 1));
    for (guint i = 1; i < path->len && length > 0; i++) {
        const QsSpot from = spots[i - 1], to = spots[i];
        const double step = shown_length(layout, from, to);
        while (ahead < step) {
            const QsSpot spot = {from.x + (to.x - from.x) * ahead / step,
                                 from.y + (to.y - from.y) * ahead / step};
            /* The frame would cut it. */
            if (qs_box_has(qs_box_grow(layout->frame, -QS_MARKER_RADIUS * layout->em), spot))
                g_array_append_val(chosen, spot);
            ahead += spacing;
        }
        ahead -= step;
    }
    return chosen;
}

void qs_paint_line(cairo_t *cr, const QsLayout *layout, const QsSeries *series, const GArray *path)
{
    paint_stroke(cr, layout, series, path);
    if (series->marker.shape == QS_MARKER_NONE || qs_series_has_points(series))
        return;
    g_autoptr(GArray) spots = spots_along(layout, series->marker, path);
    qs_paint_markers(cr, layout, series, spots);
}

static gboolean has_band(const QsSeries *series)
{
    /* A sample is enough, and keeps this quick however long the series is. */
    for (guint i = 0; i < series->points->len; i += series->points->len / 64 + 1)
        if (!isnan(g_array_index(series->points, QsPoint, i).low))
            return TRUE;
    return FALSE;
}

void qs_paint_swatch(cairo_t *cr, const QsLayout *layout, const QsSeries *series, QsBox box)
{
    const QsSeriesKind kind = series->kind;
    const double left = box.x + 0.1 * layout->em, right = qs_box_right(box) - 0.1 * layout->em;
    const double middle = qs_layout_snap(layout, box.y + box.height / 2), half = 0.36 * layout->em;
    const gboolean markers = qs_series_has_points(series);
    const gboolean filled = kind == QS_SERIES_BARS || kind == QS_SERIES_AREA;
    g_autoptr(GArray) path = qs_path_new();

    if (filled || (!markers && has_band(series))) {
        const QsSpot corners[] = {{left, middle - half},
                                  {right, middle - half},
                                  {right, middle + half},
                                  {left, middle + half},
                                  {left, middle - half}};
        g_array_append_vals(path, corners, G_N_ELEMENTS(corners));
        qs_paint_fill(cr, layout, series, path);
    }
    if (!filled && kind != QS_SERIES_POINTS) {
        qs_path_add(g_array_set_size(path, 0), left, middle);
        qs_path_add(path, right, middle);
        paint_stroke(cr, layout, series, path);
    }
    if (qs_series_marker(series).shape != QS_MARKER_NONE) {
        qs_path_add(g_array_set_size(path, 0), (left + right) / 2, middle);
        qs_paint_markers(cr, layout, series, path);
    }
}

void qs_paint_mark(cairo_t *cr, const QsLayout *layout, const QsMark *mark, QsBox box)
{
    const QsTheme theme = layout->page.theme;
    const QsColour colour = qs_theme_pen(theme, mark->pen);

    if (mark->kind == QS_MARK_SPAN) {
        qs_paint_colour(cr, qs_colour_fade(colour, theme.high_contrast ? 0.22 : 0.12));
        qs_paint_box(cr, box);
        cairo_fill(cr);
    } else if (mark->kind == QS_MARK_POINT) {
        const double radius = QS_MARKER_RADIUS * layout->em;
        qs_paint_colour(cr, qs_theme_ink(theme, QS_INK_PAPER));
        cairo_arc(cr, box.x, box.y, 1.55 * radius, 0, 2 * G_PI);
        cairo_fill(cr);
        qs_paint_colour(cr, mark->pen.colour == QS_COLOUR_NEUTRAL ? qs_theme_ink(theme, QS_INK_TEXT)
                                                                  : colour);
        cairo_arc(cr, box.x, box.y, 1.15 * radius, 0, 2 * G_PI);
        cairo_fill(cr);
    } else {
        const double width = qs_paint_hairline(layout);
        set_stroke(cr, mark->pen.dash, 0.8 * line_width(layout));
        cairo_set_line_width(cr, (mark->pen.dash == QS_DASH_DOTTED ? 1.5 : 1) * width);
        qs_paint_colour(cr, colour);
        cairo_move_to(cr, qs_paint_align(layout, box.x, width),
                      qs_paint_align(layout, box.y, width));
        cairo_rel_line_to(cr, box.width, box.height);
        cairo_stroke(cr);
    }
}
