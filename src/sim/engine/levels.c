// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/levels.h"

void qs_levels_init(QsLevels *levels, guint32 items, guint32 first)
{
    *levels = (QsLevels){g_new(QsLink, items + 1), items, 1, 0};
    guint32 previous = items;
    for (guint32 k = 0; k <= items; k++) {
        const guint32 item = k < items ? (first + k) % items : items;
        levels->links[previous].next = item;
        levels->links[item].previous = previous;
        previous = item;
    }
}

void qs_levels_clear(QsLevels *levels)
{
    g_free(levels->links);
}

void qs_levels_reach(QsLevels *levels, guint32 level)
{
    const guint32 end = levels->items + 2 * level;
    levels->links = g_renew(QsLink, levels->links, end);
    for (guint32 head = levels->items + levels->levels; head < end; head++)
        levels->links[head] = (QsLink){head, head};
    levels->levels = 2 * level;
}
