// SPDX-License-Identifier: GPL-3.0-or-later
/* Finds each mark's label a place beside it that nothing else uses. */
#include "plot/layout/layout-private.h"

#include <math.h>

#define SLIDES 17 /* places tried along a guide */
#define GAP 0.45  /* between a mark and its label, in ems */

typedef struct {
    const QsDraft *draft;
    QsBox best;
    QsClutterLevel level; /* under the best */
} Search;

/* The first of the least cluttered places wins. */
static void try_place(Search *search, double x, double y, QsBox size)
{
    const QsBox box = {x, y, size.width, size.height};
    if (search->level == QS_CLUTTER_NONE)
        return;
    const QsBox padded = qs_box_grow(box, 0.1 * search->draft->layout->em);
    const QsClutterLevel level = qs_clutter_in(search->draft->clutter, padded);
    if (level < search->level && qs_draft_is_free(search->draft, padded)) {
        search->best = box;
        search->level = level;
    }
}

static void try_round_point(Search *search, QsBox mark, QsBox size, double gap)
{
    static const QsSpot directions[] = {{1, -1}, {0, -1}, {-1, -1}, {1, 1},
                                        {0, 1},  {-1, 1}, {1, 0},   {-1, 0}};
    for (int ring = 0; ring < 3; ring++) {
        for (gsize i = 0; i < G_N_ELEMENTS(directions); i++) {
            const QsSpot way = directions[i];
            const double reach = gap * (1.2 + 0.9 * ring);
            try_place(search, mark.x + way.x * reach + (way.x - 1) * size.width / 2,
                      mark.y + way.y * reach + (way.y - 1) * size.height / 2, size);
        }
    }
}

/* Down the middle first, and then down each side. */
static void try_in_span(Search *search, QsBox mark, QsBox size, double gap)
{
    const double spare = mark.width - size.width;
    const double offsets[] = {spare / 2, fmin(gap, spare / 2), spare - fmin(gap, spare / 2)};
    for (gsize i = 0; i < G_N_ELEMENTS(offsets) && spare >= gap; i++)
        for (int j = 0; j < SLIDES; j++)
            try_place(search, mark.x + offsets[i],
                      mark.y + gap + j * (mark.height - size.height - 2 * gap) / (SLIDES - 1),
                      size);
}

static void try_along_guide(Search *search, gboolean upright, QsBox mark, QsBox size, double gap)
{
    for (int i = 0; i < SLIDES; i++) {
        const double share = (double)i / (SLIDES - 1);
        const double x = mark.x + gap + (1 - share) * (mark.width - size.width - 2 * gap);
        const double y = mark.y + gap + share * (mark.height - size.height - 2 * gap);
        if (upright) {
            try_place(search, mark.x + gap, y, size);
            try_place(search, mark.x - gap - size.width, y, size);
        } else {
            try_place(search, x, mark.y - 0.85 * gap - size.height, size);
            try_place(search, x, mark.y + 0.85 * gap, size);
        }
    }
}

static void try_places(Search *search, QsMarkKind kind, QsBox mark, QsBox size)
{
    const double gap = GAP * search->draft->layout->em;
    if (kind == QS_MARK_POINT)
        try_round_point(search, mark, size, gap);
    else if (kind == QS_MARK_SPAN)
        try_in_span(search, mark, size, gap);
    else
        try_along_guide(search, kind == QS_MARK_VERTICAL, mark, size, gap);
}

/* Tries the label on one line, then wrapped, and then turned along an upright mark. */
static gboolean place_label(QsDraft *draft, const QsMark *mark, QsBox mark_box)
{
    QsLayout *layout = draft->layout;
    const gboolean upright = mark->kind == QS_MARK_VERTICAL || mark->kind == QS_MARK_SPAN;
    g_auto(QsText) text = qs_draft_text(draft, mark->label, QS_SMALL_TEXT, 0, 1);
    const double length = text.box.width;
    Search search = {.draft = draft, .level = QS_CLUTTER_INK};

    for (int form = 0; form < (upright ? 3 : 2) && search.level == QS_CLUTTER_INK; form++) {
        text.limit = form == 1 ? fmax(0.65 * length, 7 * layout->em) : 0;
        text.lines = 2;
        text.turned = form == 2;
        qs_text_measure(&text, draft->typesetter);
        if (!text.cut)
            try_places(&search, mark->kind, mark_box, text.box);
    }
    if (search.level == QS_CLUTTER_INK)
        return FALSE;

    text.box = search.best;
    if (mark->pen.colour != QS_COLOUR_NEUTRAL && !layout->figure->heat_map)
        text.colour = qs_theme_pen((QsTheme){layout->page.theme.dark, TRUE}, mark->pen);
    const QsBox padded = qs_box_grow(text.box, 0.1 * layout->em);
    g_array_append_val(layout->figure->heat_map ? layout->plates : layout->clearings, padded);
    qs_clutter_add_box(draft->clutter, padded, QS_CLUTTER_INK);
    return qs_draft_put(draft, &text);
}

gboolean qs_place_mark_labels(QsDraft *draft)
{
    const QsLayout *layout = draft->layout;
    const GArray *marks = layout->figure->marks;
    gboolean all_placed = TRUE;
    QsBox box;

    for (guint i = 0; i < marks->len; i++) {
        const QsMark *mark = &g_array_index(marks, QsMark, i);
        const double radius = mark->kind == QS_MARK_POINT ? QS_MARKER_RADIUS * layout->em : 0;
        if (mark->kind != QS_MARK_SPAN && qs_layout_mark_box(layout, mark, &box))
            qs_clutter_add_box(draft->clutter, qs_box_grow(box, radius), QS_CLUTTER_INK);
    }
    for (guint i = 0; i < marks->len; i++) {
        const QsMark *mark = &g_array_index(marks, QsMark, i);
        if (!mark->label || !*mark->label || draft->in_legend[i] ||
            !qs_layout_mark_box(layout, mark, &box))
            continue;
        draft->in_legend[i] = !place_label(draft, mark, box);
        all_placed &= !draft->in_legend[i];
    }
    return all_placed;
}
