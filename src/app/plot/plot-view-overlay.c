// SPDX-License-Identifier: GPL-3.0-or-later
/* What is drawn over the picture as the pointer moves: a few small nodes, so that it is cheap. */
#include "app/plot/plot-view-private.h"

#include "plot/paint.h"

#include <math.h>

#define MAX_ROWS 24

/* In ems. */
#define PADDING 0.65
#define SWATCH_WIDTH 1.9
#define GAP 0.5
#define OFFSET 1.1

static GdkRGBA to_rgba(QsColour colour)
{
    return (GdkRGBA){(float)colour.red, (float)colour.green, (float)colour.blue,
                     (float)colour.alpha};
}

static GdkRGBA ink(const QsLayout *layout, QsInk which, double alpha)
{
    return to_rgba(qs_colour_fade(qs_theme_ink(layout->page.theme, which), alpha));
}

static graphene_rect_t to_rect(QsBox box)
{
    return GRAPHENE_RECT_INIT((float)box.x, (float)box.y, (float)box.width, (float)box.height);
}

static GskRoundedRect rounded(QsBox box, double radius)
{
    const graphene_rect_t bounds = to_rect(box);
    GskRoundedRect shape;
    return *gsk_rounded_rect_init_from_rect(&shape, &bounds, (float)radius);
}

static void fill(GtkSnapshot *snapshot, QsBox box, double radius, GdkRGBA colour)
{
    const GskRoundedRect shape = rounded(box, radius);
    gtk_snapshot_push_rounded_clip(snapshot, &shape);
    gtk_snapshot_append_color(snapshot, &colour, &shape.bounds);
    gtk_snapshot_pop(snapshot);
}

static void outline(GtkSnapshot *snapshot, QsBox box, double radius, float width, GdkRGBA colour)
{
    const GskRoundedRect shape = rounded(box, radius);
    gtk_snapshot_append_border(snapshot, &shape, (const float[]){width, width, width, width},
                               (const GdkRGBA[]){colour, colour, colour, colour});
}

static GdkRGBA accent(const QsLayout *layout, double alpha)
{
    return to_rgba(qs_colour_fade(qs_theme_pen(layout->page.theme, (QsPen){0}), alpha));
}

typedef struct {
    PangoLayout *text;
    int width, height;
} Line;

static Line new_line(QsPlotView *self, const QsLayout *layout, const char *plain, gboolean bold)
{
    g_autofree char *valid = g_utf8_make_valid(plain, -1);
    Line line = {.text = gtk_widget_create_pango_layout(GTK_WIDGET(self), valid)};
    PangoAttrList *style = pango_attr_list_new();

    pango_attr_list_insert(
        style, pango_attr_size_new_absolute(pango_units_from_double(0.92 * layout->em)));
    pango_attr_list_insert(style, pango_attr_font_features_new("tnum"));
    if (bold)
        pango_attr_list_insert(style, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
    pango_layout_set_attributes(line.text, style);
    pango_attr_list_unref(style);
    pango_layout_set_auto_dir(line.text, FALSE);
    pango_layout_set_width(line.text, pango_units_from_double(0.42 * layout->page.width));
    pango_layout_set_ellipsize(line.text, PANGO_ELLIPSIZE_END);
    pango_layout_get_pixel_size(line.text, &line.width, &line.height);
    return line;
}

/* Draws the line, and frees it. */
static void put_line(GtkSnapshot *snapshot, Line line, double x, double y, GdkRGBA colour)
{
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)round(x), (float)round(y)));
    gtk_snapshot_append_layout(snapshot, line.text, &colour);
    gtk_snapshot_restore(snapshot);
    g_object_unref(line.text);
}

typedef struct {
    Line heading, names[MAX_ROWS], values[MAX_ROWS];
    const QsReading *readings;
    guint count;
    double indent, row_height;
    QsBox box;
} Card;

/* If there is not room for every reading, those around the nearest are kept. */
static void choose_readings(Card *card, const QsReadout *readout, const QsLayout *layout)
{
    const QsReading *all = (const QsReading *)readout->readings->data;
    const int total = (int)readout->readings->len;
    const int room = (int)CLAMP(layout->page.height / (1.45 * layout->em) - 3, 1, MAX_ROWS);
    int nearest = 0;
    for (int i = 0; i < total; i++)
        nearest = all[i].nearest ? i : nearest;
    card->count = MIN(total, room);
    card->readings = all + CLAMP(nearest - room / 2, 0, total - (int)card->count);
}

static void measure_card(Card *card, QsPlotView *self, const QsLayout *layout)
{
    const double em = layout->em;
    double names = 0, values = 0;

    choose_readings(card, self->readout, layout);
    card->heading = new_line(self, layout, self->readout->heading, FALSE);
    card->indent = card->readings[0].series ? (SWATCH_WIDTH + GAP) * em : 0;
    for (guint i = 0; i < card->count; i++) {
        const QsReading *reading = &card->readings[i];
        card->names[i] = new_line(self, layout, reading->name, reading->nearest);
        card->values[i] = new_line(self, layout, reading->value, reading->nearest);
        names = fmax(names, card->names[i].width);
        values = fmax(values, card->values[i].width);
        card->row_height = fmax(card->row_height, card->names[i].height + 1);
    }

    const double inner = fmax(card->heading.width, card->indent + names + 2 * GAP * em + values);
    /* Coarse steps stop the card from trembling as its digits change. */
    const double width = round(ceil(inner / em) * em + 2 * PADDING * em);
    const double height =
        round(card->heading.height + card->count * card->row_height + (2 * PADDING + 0.1) * em);
    const double right = fmax(self->cursor.x, self->readout->spot.x) + OFFSET * em;
    const double left = fmin(self->cursor.x, self->readout->spot.x) - OFFSET * em - width;
    const double x = right + width < layout->page.width - 4 ? right : left;
    const double y = fmin(self->cursor.y - height / 2, layout->page.height - height - 4);
    card->box = (QsBox){round(fmax(fmin(x, layout->page.width - width - 4), 2)), round(fmax(y, 2)),
                        width, height};
}

static void draw_card(QsPlotView *self, const QsLayout *layout, GtkSnapshot *snapshot)
{
    Card card = {0};
    measure_card(&card, self, layout);
    const double em = layout->em, radius = 0.55 * em;
    const QsBox inner = qs_box_grow(card.box, -PADDING * em);
    const double top = inner.y + card.heading.height + 0.2 * em;
    const GdkRGBA text = ink(layout, QS_INK_TEXT, 1);

    fill(snapshot, card.box, radius, ink(layout, QS_INK_PAPER, 0.96));
    if (layout->page.theme.dark)
        fill(snapshot, card.box, radius, ink(layout, QS_INK_GRID, 0.7));
    outline(snapshot, card.box, radius, 1, ink(layout, QS_INK_GRID, 2.2));
    put_line(snapshot, card.heading, inner.x, inner.y, ink(layout, QS_INK_QUIET_TEXT, 1));

    const graphene_rect_t bounds = to_rect(card.box);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    for (guint i = 0; i < card.count; i++) {
        const QsBox swatch = {inner.x, top + i * card.row_height, SWATCH_WIDTH * em,
                              card.row_height};
        if (card.readings[i].series)
            qs_paint_swatch(cr, layout, card.readings[i].series, swatch);
    }
    cairo_destroy(cr);

    for (guint i = 0; i < card.count; i++) {
        const double y = top + i * card.row_height;
        put_line(snapshot, card.names[i], inner.x + card.indent, y, text);
        put_line(snapshot, card.values[i], qs_box_right(inner) - card.values[i].width, y, text);
    }
}

static void draw_readout(QsPlotView *self, const QsLayout *layout, GtkSnapshot *snapshot)
{
    const QsReadout *readout = self->readout;
    const QsBox rule = {floor(readout->spot.x), layout->frame.y, 1, layout->frame.height};
    if (!layout->figure->heat_map)
        fill(snapshot, rule, 0, ink(layout, QS_INK_AXIS, 0.7));

    for (guint i = 0; i < readout->readings->len; i++) {
        const QsReading *reading = &g_array_index(readout->readings, QsReading, i);
        const double radius = (reading->nearest ? 0.45 : 0.35) * layout->em;
        const QsBox dot = qs_box_grow((QsBox){reading->spot.x, reading->spot.y, 0, 0}, radius);
        if (!qs_box_has(qs_box_grow(layout->frame, 1), reading->spot))
            continue;
        fill(snapshot, dot, radius, ink(layout, QS_INK_PAPER, 1));
        outline(snapshot, dot, radius, 2,
                reading->series ? to_rgba(qs_theme_pen(layout->page.theme, reading->series->pen))
                                : ink(layout, QS_INK_TEXT, 1));
    }
    draw_card(self, layout, snapshot);
}

static void draw_key_cursor(QsPlotView *self, const QsLayout *layout, GtkSnapshot *snapshot)
{
    const double x = round(self->cursor.x), y = round(self->cursor.y);
    fill(snapshot, (QsBox){x - 6, y, 13, 1}, 0, ink(layout, QS_INK_TEXT, 1));
    fill(snapshot, (QsBox){x, y - 6, 1, 13}, 0, ink(layout, QS_INK_TEXT, 1));
}

void qs_plot_view_snapshot_overlay(QsPlotView *self, GtkSnapshot *snapshot)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const QsLayout *layout = qs_plot_view_layout(self);
    if (!layout)
        return;

    if (gtk_widget_has_visible_focus(widget))
        outline(snapshot,
                (QsBox){0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)}, 6, 2,
                accent(layout, layout->page.theme.high_contrast ? 0.9 : 0.5));
    const QsLegendEntry *entry = qs_layout_entry_at(layout, self->cursor);
    if (entry && !entry->mark && !self->cursor_from_keys)
        fill(snapshot,
             (QsBox){entry->box.x - 3, entry->box.y, entry->box.width + 6, entry->box.height}, 4,
             ink(layout, QS_INK_GRID, 0.8));

    const gboolean boxing = self->drag == QS_DRAG_BOX || self->drag == QS_DRAG_SELECT;
    if (boxing) {
        const QsBox box = qs_box_grow(qs_plot_view_drag_box(self, layout), 0.5);
        fill(snapshot, box, 0, accent(layout, 0.15));
        outline(snapshot, box, 0, 1, accent(layout, 0.9));
    }
    if (self->cursor_from_keys)
        draw_key_cursor(self, layout, snapshot);
    if (self->readout && self->drag != QS_DRAG_PAN && (!boxing || self->cursor_from_keys))
        draw_readout(self, layout, snapshot);
}
