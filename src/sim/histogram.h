// SPDX-License-Identifier: GPL-3.0-or-later
/* The bins in which response times, in mean job sizes, are counted. A bin is read from a double's
 * exponent and leading bits, so it costs no logarithm and is at most 0.1% wide. It includes its
 * upper edge, which makes the ccdf exact there. Bins form groups, for which each run's count is
 * kept. */
#pragma once

#include <glib.h>
#include <string.h>

#define QS_BIN_SHIFT 42 /* leaves 10 bits: 1024 bins to a doubling */
#define QS_FIRST_BIN ((guint64)(1023 - 56) << 10)
#define QS_BINS ((gsize)96 << 10) /* from 2⁻⁵⁶ to 2⁴⁰; the end bins take all beyond */
#define QS_BINS_PER_GROUP 32
#define QS_BIN_GROUPS (QS_BINS / QS_BINS_PER_GROUP)

static inline gsize qs_bin_of(double time)
{
    guint64 bits;
    memcpy(&bits, &time, sizeof bits);
    const guint64 bin = ((bits - 1) >> QS_BIN_SHIFT) - QS_FIRST_BIN;
    if (G_UNLIKELY(bin >= QS_BINS))
        return time < 1 ? 0 : QS_BINS - 1;
    return bin;
}

static inline double qs_bin_lower_edge(gsize bin)
{
    const guint64 bits = (bin + QS_FIRST_BIN) << QS_BIN_SHIFT;
    double edge;
    memcpy(&edge, &bits, sizeof edge);
    return edge;
}
