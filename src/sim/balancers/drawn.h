// SPDX-License-Identifier: GPL-3.0-or-later
/* The choice of qs_choose_fewest_drawn(), for loops that have it inline. */
#pragma once

#include "sim/engine/engine.h"

QS_INLINE guint32 qs_fewest_drawn(const QsPick *pick, gsize d, gsize rows)
{
    const guint32 *weights = pick->engine->weights;
    guint32 best = pick->drawn[0];
    guint64 fewest = qs_pick_count_in(pick, best, rows);
    for (gsize k = 1; k < d; k++) {
        const guint32 other = pick->drawn[k];
        const guint64 count = qs_pick_count_in(pick, other, rows);
        /* A branch here would be mispredicted every other time. */
        const guint64 wins = -(guint64)(count * weights[best] < fewest * weights[other]);
        best ^= (best ^ other) & (guint32)wins;
        fewest ^= (fewest ^ count) & wins;
    }
    return best;
}
