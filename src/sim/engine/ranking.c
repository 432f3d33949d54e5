// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/ranking.h"

#include <stdlib.h>

static void adopt(QsRanking *ranking, QsRank *nodes, guint32 capacity)
{
    for (gsize node = 0; node < 2 * (gsize)capacity; node++)
        nodes[node] = (QsRank){QS_UNRANKED, 0};
    /* The old tournament becomes the first half of the new one, level by level. */
    for (gsize width = 1; width <= ranking->capacity; width *= 2)
        memcpy(&nodes[2 * width], &ranking->nodes[width], width * sizeof *nodes);
    if (ranking->nodes)
        nodes[1] = nodes[2];
    g_free(ranking->nodes);
    *ranking = (QsRanking){nodes, capacity};
}

void qs_ranking_init(QsRanking *ranking, guint32 items)
{
    const guint32 capacity = items > 1 ? 1u << g_bit_storage(items - 1) : 1;
    *ranking = (QsRanking){0};
    adopt(ranking, g_new(QsRank, 2 * (gsize)capacity), capacity);
}

gboolean qs_ranking_grow(QsRanking *ranking)
{
    const guint32 capacity = MAX(2 * ranking->capacity, 1);
    const gsize match = 2 * sizeof(QsRank); /* whose two sides should share a cache line */
    QsRank *nodes =
        capacity <= 1u << QS_RANKING_ITEM_BITS ? aligned_alloc(match, capacity * match) : NULL;
    if (nodes)
        adopt(ranking, nodes, capacity);
    return nodes != NULL;
}

void qs_ranking_clear(QsRanking *ranking)
{
    g_free(ranking->nodes);
}
