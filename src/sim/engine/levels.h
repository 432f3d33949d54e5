// SPDX-License-Identifier: GPL-3.0-or-later
/* Numbered items on whole-numbered levels, each level in the order in which its items came. The
 * first item of the lowest level is always at hand, and a move by one level takes constant time. */
#pragma once

#include <glib.h>

typedef struct {
    guint32 next, previous;
} QsLink;

typedef struct {
    QsLink *links; /* the items, and then for each level the head of its ring */
    guint32 items, levels, lowest;
} QsLevels;

/* All are on level 0, in turn from the first. */
void qs_levels_init(QsLevels *levels, guint32 items, guint32 first);
void qs_levels_clear(QsLevels *levels);
void qs_levels_reach(QsLevels *levels, guint32 level);

static inline guint32 qs_levels_first(const QsLevels *levels)
{
    return levels->links[levels->items + levels->lowest].next;
}

/* To the end of a level, which may be its own. */
static inline void qs_levels_move(QsLevels *levels, guint32 item, guint32 level)
{
    if (G_UNLIKELY(level >= levels->levels))
        qs_levels_reach(levels, level);
    QsLink *links = levels->links;
    const QsLink old = links[item];
    links[old.previous].next = old.next;
    links[old.next].previous = old.previous;

    const guint32 head = levels->items + level, last = links[head].previous;
    links[item] = (QsLink){head, last};
    links[last].next = links[head].previous = item;

    levels->lowest = MIN(levels->lowest, level);
    levels->lowest += qs_levels_first(levels) >= levels->items; /* the usual step, with no branch */
    while (G_UNLIKELY(qs_levels_first(levels) >= levels->items))
        levels->lowest++;
}
