// SPDX-License-Identifier: GPL-3.0-or-later
/* The axes' titles and ticks, and the frame that they leave. */
#include "plot/layout/layout-private.h"

#include "plot/layout/ticks.h"

#include <math.h>

/* In ems. */
#define LABEL_GAP (QS_TICK_LENGTH + 0.25)
#define TITLE_GAP 0.4
#define LABEL_HEIGHT 1.45 /* with room for an exponent */

typedef struct {
    GArray *ticks;
    GArray *labels; /* of QsText, one for each labelled tick */
} Scale;

static void scale_clear(Scale *scale)
{
    g_clear_pointer(&scale->ticks, g_array_unref);
    g_clear_pointer(&scale->labels, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scale, scale_clear)

/* Each label is centred on its tick along the ruler; its distance from the axis is set later. */
static Scale label_ticks(const QsDraft *draft, const QsAxis *axis, const QsRuler *ruler,
                         double room)
{
    const QsLayout *layout = draft->layout;
    const Scale scale = {qs_ticks_new(axis, ruler->span, room),
                         g_array_new(FALSE, FALSE, sizeof(QsText))};
    g_array_set_clear_func(scale.labels, (GDestroyNotify)qs_text_clear);

    for (guint i = 0; i < scale.ticks->len; i++) {
        const QsTick *tick = &g_array_index(scale.ticks, QsTick, i);
        if (!tick->label)
            continue;
        QsText text = qs_draft_number(draft, tick->label, QS_SMALL_TEXT, FALSE);
        const double place = qs_ruler_place(ruler, tick->value);
        text.align = ruler == &layout->x ? QS_ALIGN_MIDDLE : QS_ALIGN_END;
        if (ruler == &layout->x)
            text.box.x = place - text.box.width / 2;
        else
            text.box.y = place + 0.35 * text.size - text.baseline;
        g_array_append_val(scale.labels, text);
    }
    return scale;
}

static gboolean is_crowded(const Scale *scale, double gap)
{
    const QsText *labels = (const QsText *)scale->labels->data;
    for (guint i = 1; i < scale->labels->len; i++)
        if (qs_box_overlaps(qs_box_grow(labels[i - 1].box, gap), labels[i].box))
            return TRUE;
    return FALSE;
}

static Scale fit_ticks(const QsDraft *draft, const QsAxis *axis, const QsRuler *ruler)
{
    const double em = draft->layout->em, length = fabs(ruler->end - ruler->start) / em;
    const gboolean across = ruler == &draft->layout->x;
    const double gap = (across ? 0.8 : 0.05) * em;
    /* Ticks spread out as the axis grows, but less than in proportion. */
    double room = across ? 1.45 * sqrt(length) : 1.75 * sqrt(length);

    Scale scale = label_ticks(draft, axis, ruler, room);
    while (room > 1 && is_crowded(&scale, gap)) {
        scale_clear(&scale);
        room *= 0.8;
        scale = label_ticks(draft, axis, ruler, room);
    }
    /* One label gives no scale and two hardly do, so take more if they can be squeezed in. */
    for (int i = 1; i <= 4 && scale.labels->len < 3; i++) {
        Scale finer = label_ticks(draft, axis, ruler, room * pow(1.4, i));
        const gboolean better = !is_crowded(&finer, scale.labels->len < 2 ? gap / 3 : gap);
        scale_clear(better ? &scale : &finer);
        scale = better ? finer : scale;
    }
    return scale;
}

static void keep_ticks(QsDraft *draft, const Scale *scale, const QsRuler *ruler, GArray *grid)
{
    for (guint i = 0; i < scale->ticks->len; i++) {
        const QsTick *tick = &g_array_index(scale->ticks, QsTick, i);
        const QsGridLine line = {qs_ruler_place(ruler, tick->value), tick->label != NULL};
        g_array_append_val(grid, line);
    }
    for (guint i = 0; i < scale->labels->len; i++)
        qs_draft_put(draft, &g_array_index(scale->labels, QsText, i));
}

/* The start of a length that is centred on a ruler, as far as the limits allow. */
static double centre_on(const QsRuler *ruler, double length, double min, double max)
{
    return fmax(fmin((ruler->start + ruler->end - length) / 2, max - length), min);
}

static double widest(const GArray *labels)
{
    double width = 0;
    for (guint i = 0; i < labels->len; i++)
        width = fmax(width, g_array_index(labels, QsText, i).box.width);
    return width;
}

static void set_across(QsLayout *layout, double left, double right)
{
    layout->x.start = qs_layout_snap(layout, left);
    layout->x.end = qs_layout_snap(layout, fmax(right, left + 2 * layout->em));
}

static void place_x_ticks(QsDraft *draft)
{
    QsLayout *layout = draft->layout;
    const double edge = qs_box_right(draft->room) + 0.4 * layout->em;
    g_auto(Scale) scale = fit_ticks(draft, &layout->figure->x, &layout->x);

    if (scale.labels->len > 0) {
        const QsBox last = g_array_index(scale.labels, QsText, scale.labels->len - 1).box;
        if (qs_box_right(last) > edge) {
            set_across(layout, layout->x.start, edge - last.width / 2);
            scale_clear(&scale);
            scale = fit_ticks(draft, &layout->figure->x, &layout->x);
        }
    }
    for (guint i = 0; i < scale.labels->len; i++) {
        QsText *text = &g_array_index(scale.labels, QsText, i);
        text->box.y = layout->y.start + (QS_TICK_LENGTH + 1.3) * layout->em - text->baseline;
    }
    keep_ticks(draft, &scale, &layout->x, layout->x_grid);
}

void qs_place_axes(QsDraft *draft)
{
    QsLayout *layout = draft->layout;
    const QsFigure *figure = layout->figure;
    const QsBox room = draft->room;
    const double em = layout->em;

    g_auto(QsText) x_title = qs_draft_caption(draft, &figure->x, FALSE, room.width);
    x_title.box.y = qs_box_bottom(room) - x_title.box.height;
    const double top = room.y + 0.6 * em;
    const double bottom = x_title.box.y - (LABEL_GAP + LABEL_HEIGHT + 0.1) * em;
    layout->y.end = qs_layout_snap(layout, top);
    layout->y.start = qs_layout_snap(layout, fmax(bottom, top + 2 * em));

    g_auto(QsText) y_title = qs_draft_caption(draft, &figure->y, TRUE, x_title.box.y - room.y);
    g_auto(Scale) y_scale = fit_ticks(draft, &figure->y, &layout->y);
    /* Coarse steps keep the frame still while the numbers change. */
    const double labels = fmax(ceil(widest(y_scale.labels) / (0.6 * em)) * 0.6 * em, 1.8 * em);
    const double bar = figure->heat_map ? qs_plan_heat_map(draft, bottom - top) : 0.7 * em;
    set_across(layout, room.x + y_title.box.width + labels + (TITLE_GAP + LABEL_GAP) * em,
               qs_box_right(room) - bar);

    for (guint i = 0; i < y_scale.labels->len; i++) {
        QsText *text = &g_array_index(y_scale.labels, QsText, i);
        text->box.x = layout->x.start - LABEL_GAP * em - text->box.width;
    }
    keep_ticks(draft, &y_scale, &layout->y, layout->y_grid);
    place_x_ticks(draft);
    layout->frame = (QsBox){layout->x.start, layout->y.end, layout->x.end - layout->x.start,
                            layout->y.start - layout->y.end};

    x_title.box.x = centre_on(&layout->x, x_title.box.width, room.x, qs_box_right(room));
    y_title.box.x = room.x;
    y_title.box.y = centre_on(&layout->y, y_title.box.height, room.y, x_title.box.y);
    layout->abridged |= *x_title.markup && !qs_draft_put(draft, &x_title);
    layout->abridged |= *y_title.markup && !qs_draft_put(draft, &y_title);
}
