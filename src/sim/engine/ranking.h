// SPDX-License-Identifier: GPL-3.0-or-later
/* Numbered items, of which the one with the least key is always at hand. It is a tournament: a
 * change replays one item's matches, which takes a fixed number of steps and no branch. */
#pragma once

#include <glib.h>

#define QS_RANKING_ITEM_BITS 24
#define QS_RANKING_TIE_BITS (64 - QS_RANKING_ITEM_BITS)
#define QS_UNRANKED G_MAXDOUBLE /* the key that every item starts with */

typedef struct {
    double key;
    guint64 label; /* the tie-breaker, above the item's number */
} QsRank;

/* It starts as all zeros, with room for no item. */
typedef struct {
    QsRank *nodes; /* [1] has won, [k] is the better of [2k] and [2k + 1], and the items end it */
    guint32 capacity;
} QsRanking;

void qs_ranking_init(QsRanking *ranking, guint32 items);
/* Doubles the capacity; FALSE without the memory. */
gboolean qs_ranking_grow(QsRanking *ranking);
void qs_ranking_clear(QsRanking *ranking);

static inline double qs_ranking_least(const QsRanking *ranking)
{
    return ranking->nodes[1].key;
}

static inline guint32 qs_rank_item(QsRank rank)
{
    return rank.label & ((1u << QS_RANKING_ITEM_BITS) - 1);
}

static inline guint32 qs_ranking_first(const QsRanking *ranking)
{
    return qs_rank_item(ranking->nodes[1]);
}

/* The first in the item's own part, when the items are halved so many times. */
static inline guint32 qs_ranking_first_of_part(const QsRanking *ranking, guint32 item,
                                               guint halvings)
{
    const gsize leaf = (gsize)ranking->capacity + item;
    return qs_rank_item(ranking->nodes[leaf << halvings >> __builtin_ctz(ranking->capacity)]);
}

G_ALWAYS_INLINE static inline void qs_ranking_play(QsRanking *ranking, guint32 item, QsRank rank,
                                                   gboolean breaks_ties)
{
    QsRank *nodes = ranking->nodes;
    for (gsize node = (gsize)ranking->capacity + item; node > 1; node /= 2) {
        const QsRank rival = nodes[node ^ 1];
        const guint64 lost = (rival.key < rank.key) |
                             (breaks_ties & (rival.key <= rank.key) & (rival.label < rank.label));
        nodes[node] = rank;
        rank.label ^= (rank.label ^ rival.label) & -lost;
        rank.key = rank.key < rival.key ? rank.key : rival.key;
    }
    nodes[1] = rank;
}

/* A ranking takes only one of these two. The first leaves open which of equal keys wins. */
static inline void qs_ranking_set(QsRanking *ranking, guint32 item, double key)
{
    qs_ranking_play(ranking, item, (QsRank){key, item}, FALSE);
}

/* Among equal keys the least tie-breaker wins, and then the least item. */
static inline void qs_ranking_set_tied(QsRanking *ranking, guint32 item, double key, guint64 tie)
{
    qs_ranking_play(ranking, item, (QsRank){key, tie << QS_RANKING_ITEM_BITS | item}, TRUE);
}
