// SPDX-License-Identifier: GPL-3.0-or-later
/* A heat map's bands of colour, their contours and labels, and the colour bar. */
#include "plot/layout/layout-private.h"

#include "plot/layout/cells.h"
#include "plot/layout/extent.h"
#include "plot/layout/field.h"
#include "plot/layout/ticks.h"
#include "plot/number.h"

#include <math.h>

/* In ems. */
#define BAR_GAP 1.0
#define BAR_WIDTH 0.9
#define LABEL_GAP 0.4

static void add_band(QsLayout *layout, double level, const char *label, gboolean is_centre)
{
    const QsHeatBand band = {.level = level,
                             .label = g_strdup(label),
                             .is_centre = is_centre,
                             .region = qs_path_new(),
                             .contour = qs_path_new()};
    g_array_append_val(layout->bands, band);
}

static void choose_levels(QsLayout *layout, QsRange span, double centre, double room)
{
    const QsHeatMap *map = layout->figure->heat_map;
    const double near = 1e-6 * (span.max - span.min);
    g_autoptr(GArray) ticks = qs_ticks_new(&map->axis, span, room);
    g_autofree char *centre_label = qs_number_reading(&map->axis, map->centre, 4);
    gboolean centre_due = centre > span.min + near && centre < span.max - near;

    add_band(layout, span.min, NULL, FALSE);
    for (guint i = 0; i <= ticks->len; i++) {
        const QsTick *tick = i < ticks->len ? &g_array_index(ticks, QsTick, i) : NULL;
        const double level = tick ? qs_scale_forward(map->axis.scale, tick->value) : INFINITY;
        if (tick && !tick->label)
            continue;
        if (centre_due && level > centre + near)
            add_band(layout, centre, centre_label, TRUE);
        centre_due &= level < centre - near;
        if (tick && level > span.min + near && level < span.max - near)
            add_band(layout, level, tick->label, fabs(level - centre) <= near);
    }
}

static void choose_colours(QsLayout *layout, QsRange span, double centre)
{
    QsHeatBand *bands = (QsHeatBand *)layout->bands->data;
    const double reach = fmax(span.max - centre, centre - span.min);
    for (guint i = 0; i < layout->bands->len; i++) {
        const double top = i + 1 < layout->bands->len ? bands[i + 1].level : span.max;
        const double middle = (bands[i].level + top) / 2, offset = (middle - centre) / reach;
        /* Even the bands next to the centre have a clear tint, since the side is the answer. */
        const double share = isfinite(centre) ? 0.5 + copysign(0.06, offset) + 0.44 * offset
                                              : (i + 0.5) / layout->bands->len;
        bands[i].colour = qs_theme_heat(layout->page.theme, isfinite(centre), share);
    }
}

double qs_plan_heat_map(QsDraft *draft, double height)
{
    QsLayout *layout = draft->layout;
    const QsHeatMap *map = layout->figure->heat_map;
    const QsRange span = qs_extent_heat(map);
    const double centre = qs_scale_forward(map->axis.scale, map->centre);

    layout->bar_ruler = (QsRuler){map->axis.scale, span, layout->y.start, layout->y.end};
    choose_levels(layout, span, centre, CLAMP(height / (1.4 * layout->em), 6, 15));
    choose_colours(layout, span, centre);

    double labels = 0;
    for (guint i = 1; i < layout->bands->len; i++) {
        const QsHeatBand *band = &g_array_index(layout->bands, QsHeatBand, i);
        g_auto(QsText) text = qs_draft_number(draft, band->label, QS_SMALL_TEXT, band->is_centre);
        labels = fmax(labels, text.box.width);
    }
    g_auto(QsText) title = qs_draft_caption(draft, &map->axis, TRUE, draft->room.height);
    return (BAR_GAP + BAR_WIDTH + 2 * LABEL_GAP) * layout->em + labels + title.box.width;
}

static void place_bar(QsDraft *draft)
{
    QsLayout *layout = draft->layout;
    const QsBox frame = layout->frame, room = draft->room;
    const double em = layout->em;
    layout->bar = (QsBox){qs_layout_snap(layout, qs_box_right(frame) + BAR_GAP * em), frame.y,
                          qs_layout_snap(layout, BAR_WIDTH * em), frame.height};

    for (guint i = 1; i < layout->bands->len; i++) {
        const QsHeatBand *band = &g_array_index(layout->bands, QsHeatBand, i);
        const double value = qs_scale_inverse(layout->bar_ruler.scale, band->level);
        QsText text = qs_draft_number(draft, band->label, QS_SMALL_TEXT, band->is_centre);
        text.box.x = qs_box_right(layout->bar) + LABEL_GAP * em;
        text.box.y = qs_ruler_place(&layout->bar_ruler, value) + 0.35 * text.size - text.baseline;
        qs_draft_put(draft, &text);
    }

    QsText title = qs_draft_caption(draft, &layout->figure->heat_map->axis, TRUE, room.height);
    title.box.x = qs_box_right(room) - title.box.width;
    title.box.y = fmax(frame.y + (frame.height - title.box.height) / 2, room.y);
    layout->abridged |= !qs_draft_put(draft, &title);
}

/* Whether the box lies on the map, between the contours on either side of a band's own. */
static gboolean is_between_neighbours(const QsLayout *layout, const QsField *field, guint index,
                                      QsBox box)
{
    const QsHeatBand *bands = (const QsHeatBand *)layout->bands->data;
    const double below = index > 1 ? bands[index - 1].level : -INFINITY;
    const double above = index + 1 < layout->bands->len ? bands[index + 1].level : INFINITY;
    for (int row = 0; row <= 2; row++) {
        for (int column = 0; column <= 2; column++) {
            const QsSpot spot = {box.x + column * box.width / 2, box.y + row * box.height / 2};
            const double value = qs_field_at(field, spot);
            if (!(value > below && value < above))
                return FALSE;
        }
    }
    return TRUE;
}

/* On the contour, as near the middle of the frame as there is room. */
static void label_contour(QsDraft *draft, const QsField *field, guint index)
{
    QsLayout *layout = draft->layout;
    const QsHeatBand *band = &g_array_index(layout->bands, QsHeatBand, index);
    const QsBox frame = layout->frame;
    g_auto(QsText) text = qs_draft_number(draft, band->label, 0.85, band->is_centre);
    double least = INFINITY;

    for (guint i = 0; i < band->contour->len; i += 3) {
        const QsSpot spot = g_array_index(band->contour, QsSpot, i);
        const double distance =
            hypot((spot.x - frame.x) / frame.width - 0.5, (spot.y - frame.y) / frame.height - 0.5);
        const QsBox box = {spot.x - text.box.width / 2, spot.y - text.box.height / 2,
                           text.box.width, text.box.height};
        if (distance < least && is_between_neighbours(layout, field, index, box) &&
            qs_clutter_in(draft->clutter, qs_box_grow(box, 0.3 * layout->em)) < QS_CLUTTER_INK) {
            least = distance;
            text.box = box;
        }
    }
    if (isinf(least))
        return;

    const QsBox clearing = qs_box_grow(text.box, 0.1 * layout->em);
    text.colour = qs_colour_contrasting(band->colour);
    if (qs_draft_put(draft, &text)) {
        g_array_append_val(layout->clearings, clearing);
        qs_clutter_add_box(draft->clutter, clearing, QS_CLUTTER_INK);
    }
}

void qs_place_heat_map(QsDraft *draft)
{
    QsLayout *layout = draft->layout;
    place_bar(draft);
    if (layout->figure->heat_map->cells) {
        qs_cells_trace(layout);
        return;
    }

    const QsViewport viewport = qs_draft_viewport(draft);
    g_autoptr(QsField) field = qs_field_new(layout->figure->heat_map, &viewport);
    for (guint i = 0; i < layout->bands->len; i++) {
        const QsHeatBand *band = &g_array_index(layout->bands, QsHeatBand, i);
        qs_field_trace(field, i == 0 ? -INFINITY : band->level, band->region, band->contour);
        if (i > 0)
            label_contour(draft, field, i);
    }
}
