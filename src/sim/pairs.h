// SPDX-License-Identifier: GPL-3.0-or-later
/* Two doubles side by side. Every x86-64 and ARM64 processor has vectors of this size. */
#pragma once

#include <glib.h>

typedef double QsPair __attribute__((vector_size(16)));
typedef gint64 QsPairMask __attribute__((vector_size(16)));

static inline QsPair qs_pair_of(double value)
{
    return (QsPair){value, value};
}

/* How many of eight values lie above a bound, without a branch. */
static inline gsize qs_pairs_above(const QsPair values[4], double bound)
{
    const QsPair both = qs_pair_of(bound);
    const QsPairMask sum = (QsPairMask)(values[0] > both) + (QsPairMask)(values[1] > both) +
                           (QsPairMask)(values[2] > both) + (QsPairMask)(values[3] > both);
    return (gsize)(-sum[0] - sum[1]);
}

static inline QsPair qs_pair_min(QsPair a, QsPair b)
{
#ifdef __SSE2__
    return __builtin_ia32_minpd(a, b);
#else
    return (QsPair){a[0] < b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]};
#endif
}

static inline QsPair qs_pair_max(QsPair a, QsPair b)
{
#ifdef __SSE2__
    return __builtin_ia32_maxpd(a, b);
#else
    return (QsPair){a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]};
#endif
}
