// SPDX-License-Identifier: GPL-3.0-or-later
/* Finds each mark's label a place beside it that nothing else uses, and where it cannot be taken
 * for the name of another line. */
#include "plot/layout/layout-private.h"

#include <math.h>

#define SLIDES 17 /* places tried along a guide */
#define GAP 0.45  /* between a mark and its label, in ems */

/* How much further than its own mark, in ems, any other line must be from a label. Words that do
 * not run along their mark are more easily read as the name of something else. */
#define LEEWAY_ALONG 0.35
#define LEEWAY_ACROSS 0.8
#define LEEWAY_AT_DOT 0.1

typedef struct {
    const QsDraft *draft;
    const QsMark *mark;
    QsBox mark_box;
    double leeway;
    QsBox best;
    QsClutterLevel level; /* under the best */
} Search;

static double distance_between(QsBox a, QsBox b)
{
    return hypot(fmax(fmax(a.x - qs_box_right(b), b.x - qs_box_right(a)), 0),
                 fmax(fmax(a.y - qs_box_bottom(b), b.y - qs_box_bottom(a)), 0));
}

static gboolean outline_meets(const QsOutline *outline, QsBox box)
{
    for (guint i = 0; i < outline->markers->len; i++)
        if (qs_box_has(box, g_array_index(outline->markers, QsSpot, i)))
            return TRUE;
    return qs_path_meets(outline->line, box);
}

static QsBox reach_of(const Search *search, QsBox label, double leeway)
{
    return qs_box_grow(label, distance_between(label, search->mark_box) +
                                  leeway * search->draft->layout->em);
}

static gboolean could_name(const Search *search, QsBox label, const QsMark *other)
{
    QsBox box;
    if (other == search->mark || !qs_layout_mark_box(search->draft->layout, other, &box))
        return FALSE;
    if (other->kind == QS_MARK_SPAN)
        return qs_box_overlaps(label, box) && distance_between(search->mark_box, box) > 0;
    /* Words that end near an upright guide are how that one would be named. */
    const gboolean crossing =
        other->kind == QS_MARK_VERTICAL && search->mark->kind == QS_MARK_HORIZONTAL;
    return qs_box_overlaps(reach_of(search, label, crossing ? 2 * LEEWAY_ACROSS : search->leeway),
                           box);
}

/* Whether a reader could take a label here for that of a curve or of another mark. A dot's own
 * curves do not count. */
static gboolean is_misleading(const Search *search, QsBox label)
{
    const QsLayout *layout = search->draft->layout;
    const QsBox reach = reach_of(search, label, search->leeway);
    const QsBox dot = qs_box_grow(search->mark_box, QS_MARKER_RADIUS * layout->em);
    const gboolean is_dot = search->mark->kind == QS_MARK_POINT;

    for (guint i = 0; i < layout->figure->marks->len; i++)
        if (could_name(search, label, &g_array_index(layout->figure->marks, QsMark, i)))
            return TRUE;
    for (guint i = 0; i < layout->outlines->len; i++) {
        const QsOutline *outline = &g_array_index(layout->outlines, QsOutline, i);
        if (outline_meets(outline, reach) && !(is_dot && outline_meets(outline, dot)))
            return TRUE;
    }
    return FALSE;
}

/* The first of the least cluttered places wins. */
static void try_place(Search *search, double x, double y, QsBox size)
{
    const QsBox box = {x, y, size.width, size.height};
    if (search->level == QS_CLUTTER_NONE)
        return;
    const QsBox padded = qs_box_grow(box, 0.1 * search->draft->layout->em);
    const QsClutterLevel level = qs_clutter_in(search->draft->clutter, padded);
    if (level < search->level && qs_draft_is_free(search->draft, padded) &&
        !is_misleading(search, box)) {
        search->best = box;
        search->level = level;
    }
}

static void try_round_point(Search *search, QsBox mark, QsBox size, double gap)
{
    static const QsSpot directions[] = {{1, -1}, {0, -1}, {-1, -1}, {1, 1},
                                        {0, 1},  {-1, 1}, {1, 0},   {-1, 0}};
    for (int ring = 0; ring < 2; ring++) {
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
    Search search = {draft, mark, mark_box, .level = QS_CLUTTER_INK};

    for (int form = 0; form < (upright ? 3 : 2) && search.level == QS_CLUTTER_INK; form++) {
        text.limit = form == 1 ? fmax(0.65 * length, 7 * layout->em) : 0;
        text.lines = 2;
        text.turned = form == 2;
        search.leeway = mark->kind == QS_MARK_POINT ? LEEWAY_AT_DOT
                        : upright && !text.turned   ? LEEWAY_ACROSS
                                                    : LEEWAY_ALONG;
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
