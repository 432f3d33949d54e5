// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/layout/layout-private.h"

#include "plot/layout/extent.h"

#include <math.h>

#define MAX_ATTEMPTS 5

static GArray *array_of(guint size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, TRUE, size);
    g_array_set_clear_func(array, clear);
    return array;
}

static void band_clear(gpointer data)
{
    QsHeatBand *band = data;
    g_free(band->label);
    g_array_unref(band->region);
    g_array_unref(band->contour);
}

static QsLayout *blank_layout(const QsFigure *figure, const QsPage *page, double em)
{
    QsLayout *layout = g_new(QsLayout, 1);
    const QsRange x_span = qs_extent_x(figure);
    *layout = (QsLayout){.figure = qs_figure_ref(figure),
                         .page = *page,
                         .em = em,
                         .x = {figure->x.scale, x_span},
                         .y = {figure->y.scale, qs_extent_y(figure, x_span)},
                         .x_grid = array_of(sizeof(QsGridLine), NULL),
                         .y_grid = array_of(sizeof(QsGridLine), NULL),
                         .outlines = array_of(sizeof(QsOutline), (GDestroyNotify)qs_outline_clear),
                         .texts = array_of(sizeof(QsText), (GDestroyNotify)qs_text_clear),
                         .clearings = array_of(sizeof(QsBox), NULL),
                         .plates = array_of(sizeof(QsBox), NULL),
                         .entries = array_of(sizeof(QsLegendEntry), NULL),
                         .bands = array_of(sizeof(QsHeatBand), band_clear)};
    return layout;
}

void qs_layout_free(QsLayout *layout)
{
    GArray *arrays[] = {layout->x_grid,    layout->y_grid, layout->outlines, layout->texts,
                        layout->clearings, layout->plates, layout->entries,  layout->bands};
    for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_array_unref(arrays[i]);
    qs_figure_unref(layout->figure);
    g_free(layout);
}

static double text_size(const QsLayout *layout, double ems)
{
    return layout->page.exact_font ? layout->em : ems * layout->em;
}

QsText qs_draft_text(const QsDraft *draft, const char *plain, double size, double limit, int lines)
{
    QsText text = {.markup = qs_text_escape(plain),
                   .size = text_size(draft->layout, size),
                   .limit = limit,
                   .lines = lines,
                   .colour = qs_theme_ink(draft->layout->page.theme, QS_INK_TEXT)};
    qs_text_measure(&text, draft->typesetter);
    return text;
}

QsText qs_draft_number(const QsDraft *draft, const char *markup, double size, gboolean bold)
{
    QsText text = {.markup = g_strdup(markup),
                   .size = text_size(draft->layout, size),
                   .bold = bold,
                   .colour = qs_theme_ink(draft->layout->page.theme, QS_INK_QUIET_TEXT)};
    qs_text_measure(&text, draft->typesetter);
    return text;
}

QsText qs_draft_caption(const QsDraft *draft, const QsAxis *axis, gboolean turned, double limit)
{
    g_autofree char *caption = qs_axis_caption(axis);
    QsText text = {.markup = qs_text_escape(caption),
                   .size = draft->layout->em,
                   .align = QS_ALIGN_MIDDLE,
                   .turned = turned,
                   .limit = fmax(limit, 1),
                   .lines = 2,
                   .colour = qs_theme_ink(draft->layout->page.theme, QS_INK_TEXT)};
    if (*caption)
        qs_text_measure(&text, draft->typesetter);
    return text;
}

gboolean qs_draft_is_free(const QsDraft *draft, QsBox box)
{
    const QsLayout *layout = draft->layout;
    for (guint i = 0; i < layout->texts->len; i++)
        if (qs_box_overlaps(box, g_array_index(layout->texts, QsText, i).box))
            return FALSE;
    return qs_box_holds((QsBox){0, 0, layout->page.width, layout->page.height}, box);
}

gboolean qs_draft_put(QsDraft *draft, QsText *text)
{
    if (!qs_draft_is_free(draft, text->box)) {
        qs_text_clear(text);
        return FALSE;
    }
    draft->layout->abridged |= text->cut;
    g_array_append_val(draft->layout->texts, *text);
    text->markup = NULL;
    return TRUE;
}

QsViewport qs_draft_viewport(const QsDraft *draft)
{
    const QsLayout *layout = draft->layout;
    return (QsViewport){&layout->x, &layout->y, layout->frame, layout->em, layout->em / 28};
}

static void place_title(QsDraft *draft)
{
    const QsLayout *layout = draft->layout;
    const char *title = layout->figure->title;
    if (!layout->page.titled || !title || !*title)
        return;

    QsText text = {.markup = qs_text_escape(title),
                   .size = text_size(layout, 1.1),
                   .bold = TRUE,
                   .limit = draft->room.width,
                   .lines = (int)CLAMP(draft->room.height / (6 * layout->em), 1, 4),
                   .colour = qs_theme_ink(layout->page.theme, QS_INK_TEXT),
                   .box = draft->room};
    qs_text_measure(&text, draft->typesetter);
    const double taken = text.box.height + 0.5 * layout->em;
    draft->room.y += taken;
    draft->room.height -= taken;
    qs_draft_put(draft, &text);
}

static void place_series(QsDraft *draft)
{
    QsLayout *layout = draft->layout;
    const QsViewport viewport = qs_draft_viewport(draft);
    g_array_set_size(layout->outlines, layout->figure->series->len);
    for (guint i = 0; i < layout->outlines->len; i++) {
        QsOutline *outline = &g_array_index(layout->outlines, QsOutline, i);
        qs_outline_init(outline, layout->figure->series->pdata[i], &viewport);
        qs_clutter_add_outline(draft->clutter, outline, QS_MARKER_RADIUS * layout->em);
    }
}

/* FALSE if the figure must be laid out again: with more marks in the legend, or the legend out. */
static gboolean fill_in(QsDraft *draft, gboolean *outside)
{
    QsLayout *layout = draft->layout;
    const QsBox page = {0, 0, layout->page.width, layout->page.height};
    draft->room = qs_box_grow(page, -0.6 * layout->em);
    place_title(draft);
    if (*outside)
        qs_place_legend_outside(draft);
    qs_place_axes(draft);

    g_autoptr(QsClutter) clutter = qs_clutter_new(layout->frame, 0.25 * layout->em);
    draft->clutter = clutter;
    place_series(draft);
    const gboolean labelled = qs_place_mark_labels(draft);
    if (layout->figure->heat_map)
        qs_place_heat_map(draft);

    const gboolean done = *outside ? labelled : qs_place_legend_inside(draft);
    *outside |= !done;
    draft->clutter = NULL;
    return done;
}

static QsLayout *lay_out(const QsFigure *figure, const QsPage *page, QsTypesetter *typesetter,
                         double em)
{
    g_autofree gboolean *in_legend = g_new0(gboolean, figure->marks->len);
    gboolean outside = figure->heat_map || page->legend.side != QS_LEGEND_INSIDE;

    for (int attempt = 1;; attempt++) {
        QsDraft draft = {.layout = blank_layout(figure, page, em),
                         .typesetter = typesetter,
                         .in_legend = in_legend};
        if (fill_in(&draft, &outside))
            return draft.layout;
        if (attempt == MAX_ATTEMPTS) {
            draft.layout->abridged = TRUE;
            return draft.layout;
        }
        qs_layout_free(draft.layout);
    }
}

/* Pango keeps every size that it has met, and slows down as they pile up. */
static double stepped(double size)
{
    return fmax(floor(2 * size) / 2, 1);
}

QsLayout *qs_layout_new(const QsFigure *figure, const QsPage *page, QsTypesetter *typesetter)
{
    if (page->exact_font)
        return lay_out(figure, page, typesetter, page->font_size);
    const double largest =
        stepped(fmin(page->width / QS_MIN_PAGE_WIDTH, page->height / QS_MIN_PAGE_HEIGHT));
    const double em = CLAMP(page->font_size, 1, largest);
    QsLayout *layout = lay_out(figure, page, typesetter, em);
    if (!layout->abridged)
        return layout;
    /* Slightly smaller text is better than missing text. */
    qs_layout_free(layout);
    return lay_out(figure, page, typesetter, stepped(0.83 * em));
}

const QsLegendEntry *qs_layout_entry_at(const QsLayout *layout, QsSpot spot)
{
    for (guint i = 0; i < layout->entries->len; i++) {
        const QsLegendEntry *entry = &g_array_index(layout->entries, QsLegendEntry, i);
        if (qs_box_has(entry->box, spot))
            return entry;
    }
    return NULL;
}

gboolean qs_layout_mark_box(const QsLayout *layout, const QsMark *mark, QsBox *box)
{
    const QsBox frame = layout->frame;
    const double x = qs_ruler_place(&layout->x, mark->x), y = qs_ruler_place(&layout->y, mark->y);

    if (mark->kind == QS_MARK_SPAN) {
        const double end = qs_ruler_place(&layout->x, mark->x_end);
        const double left = fmax(fmin(x, end), frame.x);
        const double right = fmin(fmax(x, end), qs_box_right(frame));
        *box = (QsBox){left, frame.y, right - left, frame.height};
        return !isnan(x) && !isnan(end) && right > left;
    }
    if (mark->kind == QS_MARK_HORIZONTAL)
        *box = (QsBox){frame.x, y, frame.width, 0};
    else if (mark->kind == QS_MARK_VERTICAL)
        *box = (QsBox){x, frame.y, 0, frame.height};
    else
        *box = (QsBox){x, y, 0, 0};
    return qs_box_holds(qs_box_grow(frame, 0.01), *box);
}

double qs_layout_snap(const QsLayout *layout, double place)
{
    return qs_snap(place, layout->page.density);
}
