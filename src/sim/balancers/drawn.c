// SPDX-License-Identifier: GPL-3.0-or-later
/* Rules that draw servers by weight, and take the one with the fewest jobs for its weight: SQ(d),
 * random routing, and nginx's `random` and `random two least_conn`. */
#include "sim/engine/engine.h"

G_ALWAYS_INLINE static inline guint32 fewest_of(const QsPick *pick, gsize d)
{
    const guint32 *weights = pick->engine->weights;
    guint32 best = pick->drawn[0];
    guint64 fewest = qs_pick_count(pick, best);
    for (gsize k = 1; k < d; k++) {
        const guint32 other = pick->drawn[k];
        const guint64 count = qs_pick_count(pick, other);
        /* A branch here would be mispredicted every other time. */
        const guint64 wins = -(guint64)(count * weights[best] < fewest * weights[other]);
        best ^= (best ^ other) & (guint32)wins;
        fewest ^= (fewest ^ count) & wins;
    }
    return best;
}

guint32 qs_choose_fewest_drawn(gpointer state, const QsPick *pick)
{
    if (pick->d == 1)
        return pick->drawn[0];
    return pick->d == 2 ? fewest_of(pick, 2) : fewest_of(pick, pick->d);
}

const QsDispatcher qs_fewest_drawn_dispatcher = {.chances = qs_chances_by_weight,
                                                 .choose = qs_choose_fewest_drawn};
const QsDispatcher qs_random_dispatcher = {
    .blind = TRUE, .chances = qs_chances_by_weight, .choose = qs_choose_fewest_drawn};
const QsDispatcher qs_nginx_random_two_dispatcher = {
    .distinct = TRUE, .chances = qs_chances_by_weight, .choose = qs_choose_fewest_drawn};
