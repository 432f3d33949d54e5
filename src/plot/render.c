// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/render.h"

#include "plot/paint.h"

static void use_ink(cairo_t *cr, const QsLayout *layout, QsInk ink)
{
    qs_paint_colour(cr, qs_theme_ink(layout->page.theme, ink));
}

/* A hairline, drawn as a rectangle so that it covers whole pixels. */
static void add_rule(cairo_t *cr, const QsLayout *layout, QsBox rule)
{
    const double width = qs_paint_hairline(layout);
    const double left = qs_paint_align(layout, rule.x, width) - width / 2;
    const double top = qs_paint_align(layout, rule.y, width) - width / 2;
    cairo_rectangle(cr, left, top, qs_layout_snap(layout, rule.width) + width,
                    qs_layout_snap(layout, rule.height) + width);
}

static QsBox snapped(const QsLayout *layout, QsBox box)
{
    const double x = qs_layout_snap(layout, box.x), y = qs_layout_snap(layout, box.y);
    return (QsBox){x, y, qs_layout_snap(layout, qs_box_right(box)) - x,
                   qs_layout_snap(layout, qs_box_bottom(box)) - y};
}

static void clip_out_clearings(cairo_t *cr, const QsLayout *layout)
{
    qs_paint_box(cr, snapped(layout, qs_box_grow(layout->frame, layout->em)));
    for (guint i = 0; i < layout->clearings->len; i++)
        qs_paint_box(cr, snapped(layout, g_array_index(layout->clearings, QsBox, i)));
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_clip(cr);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_WINDING);
}

static void draw_grid(cairo_t *cr, const QsLayout *layout, gboolean major)
{
    const QsBox frame = layout->frame;
    cairo_save(cr);
    clip_out_clearings(cr, layout);
    for (guint i = 0; i < layout->x_grid->len; i++) {
        const QsGridLine line = g_array_index(layout->x_grid, QsGridLine, i);
        if (line.major == major)
            add_rule(cr, layout, (QsBox){line.place, frame.y, 0, frame.height});
    }
    for (guint i = 0; i < layout->y_grid->len; i++) {
        const QsGridLine line = g_array_index(layout->y_grid, QsGridLine, i);
        if (line.major == major)
            add_rule(cr, layout, (QsBox){frame.x, line.place, frame.width, 0});
    }
    use_ink(cr, layout, major ? QS_INK_GRID : QS_INK_FINE_GRID);
    cairo_fill(cr);
    cairo_restore(cr);
}

static void draw_axes(cairo_t *cr, const QsLayout *layout)
{
    const QsBox frame = layout->frame;
    const double bottom = qs_box_bottom(frame), full = QS_TICK_LENGTH * layout->em;

    add_rule(cr, layout, (QsBox){frame.x, frame.y, 0, frame.height});
    add_rule(cr, layout, (QsBox){frame.x, bottom, frame.width, 0});
    for (guint i = 0; i < layout->x_grid->len; i++) {
        const QsGridLine line = g_array_index(layout->x_grid, QsGridLine, i);
        add_rule(cr, layout, (QsBox){line.place, bottom, 0, line.major ? full : full / 2});
    }
    for (guint i = 0; i < layout->y_grid->len; i++) {
        const QsGridLine line = g_array_index(layout->y_grid, QsGridLine, i);
        const double length = qs_layout_snap(layout, line.major ? full : full / 2);
        add_rule(cr, layout, (QsBox){frame.x - length, line.place, length, 0});
    }
    use_ink(cr, layout, QS_INK_AXIS);
    cairo_fill(cr);
}

static void draw_colour_bar(cairo_t *cr, const QsLayout *layout)
{
    const QsBox bar = layout->bar;
    for (guint i = 0; i < layout->bands->len; i++) {
        const QsHeatBand *band = &g_array_index(layout->bands, QsHeatBand, i);
        const double value = qs_scale_inverse(layout->bar_ruler.scale, band->level);
        const double bottom = qs_ruler_place(&layout->bar_ruler, value);
        qs_paint_colour(cr, band->colour);
        qs_paint_box(cr, snapped(layout, (QsBox){bar.x, bar.y, bar.width, bottom - bar.y}));
        cairo_fill(cr);
        if (i > 0) {
            use_ink(cr, layout, QS_INK_AXIS);
            add_rule(cr, layout, (QsBox){qs_box_right(bar), bottom, 0.15 * layout->em, 0});
            cairo_fill(cr);
        }
    }
}

static void draw_heat_map(cairo_t *cr, const QsLayout *layout)
{
    const QsHeatBand *bands = (const QsHeatBand *)layout->bands->data;
    for (guint i = 0; i < layout->bands->len; i++) {
        qs_paint_colour(cr, bands[i].colour);
        qs_paint_path(cr, bands[i].region);
        cairo_fill(cr);
    }

    cairo_save(cr);
    clip_out_clearings(cr, layout);
    for (guint i = 1; i < layout->bands->len; i++) {
        const gboolean strong = bands[i].is_centre || layout->page.theme.high_contrast;
        qs_paint_colour(
            cr, qs_colour_fade(qs_colour_contrasting(bands[i].colour), strong ? 0.85 : 0.4));
        cairo_set_line_width(cr, (bands[i].is_centre ? 0.12 : 0.06) * layout->em);
        qs_paint_path(cr, bands[i].contour);
        cairo_stroke(cr);
    }
    cairo_restore(cr);
    draw_colour_bar(cr, layout);
}

static void draw_marks(cairo_t *cr, const QsLayout *layout, QsMarkKind kind)
{
    for (guint i = 0; i < layout->figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(layout->figure->marks, QsMark, i);
        QsBox box;
        if (mark->kind == kind && qs_layout_mark_box(layout, mark, &box))
            qs_paint_mark(cr, layout, mark, kind == QS_MARK_SPAN ? snapped(layout, box) : box);
    }
}

static void draw_series(cairo_t *cr, const QsLayout *layout, gboolean faded)
{
    const QsOutline *outlines = (const QsOutline *)layout->outlines->data;
    QsSeries *const *series = (QsSeries *const *)layout->figure->series->pdata;
    const guint count = layout->outlines->len;

    cairo_save(cr);
    qs_paint_box(cr, snapped(layout, layout->frame));
    cairo_clip(cr);
    for (guint i = 0; i < count; i++)
        if (series[i]->faded == faded)
            qs_paint_fill(cr, layout, series[i], outlines[i].fill);
    cairo_restore(cr);

    /* A line along an edge keeps its full width. */
    cairo_save(cr);
    qs_paint_box(cr, snapped(layout, qs_box_grow(layout->frame, 0.08 * layout->em)));
    cairo_clip(cr);
    for (guint i = 0; i < count; i++) {
        if (series[i]->faded == faded) {
            qs_paint_line(cr, layout, series[i], outlines[i].line);
            qs_paint_whiskers(cr, layout, series[i], outlines[i].whiskers);
        }
    }
    cairo_restore(cr);

    for (guint i = 0; i < count; i++)
        if (series[i]->faded == faded)
            qs_paint_markers(cr, layout, series[i], outlines[i].markers);
}

static QsBox mark_swatch(QsMarkKind kind, QsBox box)
{
    const QsSpot middle = {box.x + box.width / 2, box.y + box.height / 2};
    if (kind == QS_MARK_HORIZONTAL)
        return (QsBox){box.x, middle.y, box.width, 0};
    if (kind == QS_MARK_VERTICAL)
        return (QsBox){middle.x, box.y + 0.1 * box.height, 0, 0.8 * box.height};
    if (kind == QS_MARK_POINT)
        return (QsBox){middle.x, middle.y, 0, 0};
    return (QsBox){box.x, box.y + 0.15 * box.height, box.width, 0.7 * box.height};
}

/* A key is drawn once, in grey, like the first series that has it. */
static void draw_swatch(cairo_t *cr, const QsLayout *layout, const QsLegendEntry *entry)
{
    gboolean keyed = FALSE;
    for (guint i = 0; i < layout->figure->series->len; i++) {
        QsSeries sample = *(const QsSeries *)layout->figure->series->pdata[i];
        if (g_strcmp0(sample.label, entry->label) == 0) {
            qs_paint_swatch(cr, layout, &sample, entry->swatch);
        } else if (!keyed && g_strcmp0(sample.key, entry->label) == 0) {
            sample.pen = (QsPen){.colour = QS_COLOUR_NEUTRAL, .dash = sample.pen.dash};
            qs_paint_swatch(cr, layout, &sample, entry->swatch);
            keyed = TRUE;
        }
    }
}

static void draw_legend(cairo_t *cr, const QsLayout *layout)
{
    if (layout->entries->len > 0 && layout->legend_place.side == QS_LEGEND_INSIDE) {
        const double width = qs_paint_hairline(layout);
        qs_paint_rounded_box(cr, qs_box_grow(snapped(layout, layout->legend), -width / 2),
                             0.35 * layout->em);
        cairo_set_dash(cr, NULL, 0, 0);
        cairo_set_line_width(cr, width);
        qs_paint_colour(cr, qs_colour_fade(qs_theme_ink(layout->page.theme, QS_INK_GRID), 1.6));
        cairo_stroke(cr);
    }
    for (guint i = 0; i < layout->entries->len; i++) {
        const QsLegendEntry *entry = &g_array_index(layout->entries, QsLegendEntry, i);
        if (entry->mark)
            qs_paint_mark(cr, layout, entry->mark, mark_swatch(entry->mark->kind, entry->swatch));
        else
            draw_swatch(cr, layout, entry);
    }
}

static void draw_plates(cairo_t *cr, const QsLayout *layout)
{
    for (guint i = 0; i < layout->plates->len; i++) {
        QsBox plate = g_array_index(layout->plates, QsBox, i);
        plate.x -= 0.15 * layout->em;
        plate.width += 0.3 * layout->em;
        qs_paint_rounded_box(cr, plate, 0.3 * layout->em);
        qs_paint_colour(cr, qs_colour_fade(qs_theme_ink(layout->page.theme, QS_INK_PAPER), 0.88));
        cairo_fill(cr);
    }
}

void qs_render_shapes(const QsLayout *layout, cairo_t *cr)
{
    cairo_save(cr);
    if (layout->figure->heat_map) {
        draw_heat_map(cr, layout);
    } else {
        draw_grid(cr, layout, FALSE);
        draw_grid(cr, layout, TRUE);
    }
    draw_marks(cr, layout, QS_MARK_SPAN);
    draw_axes(cr, layout);
    draw_marks(cr, layout, QS_MARK_HORIZONTAL);
    draw_marks(cr, layout, QS_MARK_VERTICAL);
    draw_series(cr, layout, TRUE);
    draw_series(cr, layout, FALSE);
    draw_marks(cr, layout, QS_MARK_POINT);
    draw_legend(cr, layout);
    draw_plates(cr, layout);
    cairo_restore(cr);
}

void qs_render(const QsLayout *layout, QsTypesetter *typesetter, cairo_t *cr)
{
    qs_render_shapes(layout, cr);
    for (guint i = 0; i < layout->texts->len; i++)
        qs_text_draw(&g_array_index(layout->texts, QsText, i), typesetter, cr,
                     layout->page.density);
}
