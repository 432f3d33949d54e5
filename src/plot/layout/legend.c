// SPDX-License-Identifier: GPL-3.0-or-later
/* The legend: a grid of entries, filled down its columns. Above the frame, entries of very unequal
 * lengths may run on like words instead. */
#include "plot/layout/layout-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_ENTRIES 64

/* In ems. */
#define SWATCH_WIDTH 2.1
#define SWATCH_GAP 0.5
#define COLUMN_GAP 1.1
#define PADDING 0.5
#define INSET 0.6

typedef struct {
    QsLegendEntry entries[MAX_ENTRIES];
    QsText texts[MAX_ENTRIES];
    int count, left_out;
    double em, row_height;
} Legend;

static void legend_clear(Legend *legend)
{
    for (int i = 0; i < legend->count; i++)
        qs_text_clear(&legend->texts[i]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Legend, legend_clear)

static gboolean are_all_hidden(const QsFigure *figure, const char *entry)
{
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        if (!series->hidden && qs_series_is_under(series, entry))
            return FALSE;
    }
    return TRUE;
}

static void add_entry(Legend *legend, const QsDraft *draft, const char *label, const QsMark *mark)
{
    if (!label || !*label)
        return;
    for (int i = 0; i < legend->count; i++)
        if (!mark && g_str_equal(legend->entries[i].label, label))
            return;
    if (legend->count == MAX_ENTRIES) {
        legend->left_out++;
        return;
    }

    const double limit = draft->room.width - (SWATCH_WIDTH + SWATCH_GAP) * legend->em;
    QsText text = qs_draft_text(draft, label, QS_SMALL_TEXT, fmax(limit, 1), 1);
    text.struck = !mark && are_all_hidden(draft->layout->figure, label);
    text.colour = qs_colour_fade(text.colour, text.struck ? 0.55 : 1);
    legend->row_height = fmax(legend->row_height, text.box.height + 0.15 * legend->em);
    legend->entries[legend->count] = (QsLegendEntry){.label = label, .mark = mark};
    legend->texts[legend->count++] = text;
}

static void gather(Legend *legend, const QsDraft *draft)
{
    const QsFigure *figure = draft->layout->figure;
    legend->em = draft->layout->em;
    QsSeries *const *series = (QsSeries *const *)figure->series->pdata;
    for (guint i = 0; i < figure->series->len; i++)
        add_entry(legend, draft, series[i]->label, NULL);
    for (guint i = 0; i < figure->series->len; i++)
        add_entry(legend, draft, series[i]->key, NULL);
    for (guint i = 0; i < figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(figure->marks, QsMark, i);
        if (draft->in_legend[i])
            add_entry(legend, draft, mark->label, mark);
    }
}

/* Returns the entry's right edge. */
static double place_entry(Legend *legend, int index, double left, double top)
{
    QsText *text = &legend->texts[index];
    const double em = legend->em, indent = (SWATCH_WIDTH + SWATCH_GAP) * em;
    text->box.x = left + indent;
    text->box.y = top + (legend->row_height - text->box.height) / 2;
    legend->entries[index].box = (QsBox){left, top, indent + text->box.width, legend->row_height};
    legend->entries[index].swatch = (QsBox){left, top, SWATCH_WIDTH * em, legend->row_height};
    return qs_box_right(text->box);
}

/* These two arrange the entries from a top left corner, and return the box that they fill. */
static QsBox arrange(Legend *legend, int columns, double x, double y)
{
    const int rows = (legend->count + columns - 1) / columns;
    double left = x, right = x;

    for (int i = 0; i < legend->count; i++) {
        if (i > 0 && i % rows == 0)
            left = right + COLUMN_GAP * legend->em;
        right = fmax(right, place_entry(legend, i, left, y + (i % rows) * legend->row_height));
    }
    return (QsBox){x, y, right - x, rows * legend->row_height};
}

static QsBox run_on(Legend *legend, double width, double x, double y)
{
    double left = x, top = y, right = x;
    for (int i = 0; i < legend->count; i++) {
        if (place_entry(legend, i, left, top) > x + width && left > x) {
            top += legend->row_height;
            place_entry(legend, i, x, top);
        }
        right = fmax(right, qs_box_right(legend->entries[i].box));
        left = qs_box_right(legend->entries[i].box) + COLUMN_GAP * legend->em;
    }
    return (QsBox){x, y, right - x, top + legend->row_height - y};
}

static void keep(Legend *legend, QsDraft *draft, QsLegendPlace place, QsBox box)
{
    draft->layout->legend_place = place;
    draft->layout->legend = box;
    for (int i = 0; i < legend->count; i++)
        if (qs_draft_put(draft, &legend->texts[i]) && legend->entries[i].label)
            g_array_append_val(draft->layout->entries, legend->entries[i]);
}

/* Shares of the frame's spare width and height, best first. */
static const QsSpot anchors[] = {{1, 0},    {0, 0},    {1, 1},    {0, 1},   {0.5, 0}, {1, 0.5},
                                 {0, 0.5},  {0.5, 1},  {1, 0.2},  {0, 0.2}, {1, 0.8}, {0, 0.8},
                                 {0.25, 0}, {0.75, 0}, {0.25, 1}, {0.75, 1}};

static gboolean try_inside(Legend *legend, QsDraft *draft, QsLegendPlace place)
{
    const double padding = PADDING * legend->em;
    const QsBox frame = qs_box_grow(draft->layout->frame, -INSET * legend->em);
    QsBox box = qs_box_grow(arrange(legend, place.columns, 0, 0), padding);
    box.x = frame.x + anchors[place.anchor].x * (frame.width - box.width);
    box.y = frame.y + anchors[place.anchor].y * (frame.height - box.height);

    if (!qs_box_holds(frame, box) || box.width * box.height > 0.36 * frame.width * frame.height ||
        qs_clutter_in(draft->clutter, qs_box_grow(box, 0.2 * legend->em)) != QS_CLUTTER_NONE)
        return FALSE;
    arrange(legend, place.columns, box.x + padding, box.y + padding);
    keep(legend, draft, place, box);
    g_array_append_val(draft->layout->clearings, box);
    return TRUE;
}

gboolean qs_place_legend_inside(QsDraft *draft)
{
    g_auto(Legend) legend = {0};
    gather(&legend, draft);
    if (legend.count == 0)
        return TRUE;
    if (legend.left_out > 0)
        return FALSE;

    const QsLegendPlace before = draft->layout->page.legend;
    if (before.columns > 0 && try_inside(&legend, draft, before))
        return TRUE;
    for (int columns = 1; columns <= MIN(legend.count, 3); columns++)
        for (int anchor = 0; anchor < (int)G_N_ELEMENTS(anchors); anchor++)
            if (try_inside(&legend, draft, (QsLegendPlace){QS_LEGEND_INSIDE, columns, anchor}))
                return TRUE;
    return FALSE;
}

static gboolean try_right(Legend *legend, QsDraft *draft, int columns)
{
    QsBox *room = &draft->room;
    const QsBox size = arrange(legend, columns, 0, 0);
    if (size.width > 0.3 * room->width || size.height > room->height - legend->em)
        return FALSE;
    const QsBox box =
        arrange(legend, columns, qs_box_right(*room) - size.width, room->y + 0.4 * legend->em);
    room->width -= box.width + 0.6 * legend->em;
    keep(legend, draft, (QsLegendPlace){.side = QS_LEGEND_RIGHT}, box);
    return TRUE;
}

static int most_columns(Legend *legend, double width)
{
    int columns = legend->count;
    while (columns > 1 && arrange(legend, columns, 0, 0).width > width)
        columns--;
    return columns;
}

/* Gives up the last entry, and ends the legend with a count of what is missing. */
static void shorten(Legend *legend, const QsDraft *draft)
{
    if (legend->entries[legend->count - 1].label)
        legend->left_out++;
    else if (legend->count > 1) {
        qs_text_clear(&legend->texts[--legend->count]);
        legend->left_out++;
    }
    g_autofree char *more =
        g_strdup_printf(ngettext("and %d more", "and %d more", legend->left_out), legend->left_out);
    qs_text_clear(&legend->texts[legend->count - 1]);
    legend->texts[legend->count - 1] = qs_draft_text(draft, more, QS_SMALL_TEXT, 0, 1);
    legend->entries[legend->count - 1] = (QsLegendEntry){0};
    draft->layout->abridged = TRUE;
}

/* A grid is easier to read, so it gives way only where it would crowd the plot. */
static QsBox arrange_above(Legend *legend, QsBox room)
{
    const int columns = most_columns(legend, room.width);
    const QsBox grid = arrange(legend, columns, 0, 0), rows = run_on(legend, room.width, 0, 0);
    const gboolean as_grid = grid.height <= fmax(rows.height, 0.25 * room.height);
    const double x = room.x + fmax(room.width - (as_grid ? grid : rows).width, 0) / 2;
    return as_grid ? arrange(legend, columns, x, room.y) : run_on(legend, room.width, x, room.y);
}

static void place_above(Legend *legend, QsDraft *draft)
{
    QsBox *room = &draft->room;
    const double most = (draft->layout->page.exact_font ? 0.45 : 0.36) * room->height;
    while (legend->count > 1 && arrange_above(legend, *room).height > most)
        shorten(legend, draft);

    const QsBox box = arrange_above(legend, *room);
    room->y += box.height + 0.1 * legend->em;
    room->height -= box.height + 0.1 * legend->em;
    keep(legend, draft, (QsLegendPlace){.side = QS_LEGEND_ABOVE}, box);
}

void qs_place_legend_outside(QsDraft *draft)
{
    g_auto(Legend) legend = {0};
    gather(&legend, draft);
    if (legend.count == 0)
        return;
    if (legend.left_out > 0)
        shorten(&legend, draft);

    /* Whichever side takes the smaller share of the page. */
    const QsBox room = draft->room;
    const double above = arrange(&legend, most_columns(&legend, room.width), 0, 0).height;
    for (int columns = 1; columns <= 2 && !draft->layout->figure->heat_map; columns++)
        if (arrange(&legend, columns, 0, 0).width / room.width < 1.3 * above / room.height &&
            try_right(&legend, draft, columns))
            return;
    place_above(&legend, draft);
}
