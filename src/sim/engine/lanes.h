// SPDX-License-Identifier: GPL-3.0-or-later
/* As many doubles side by side as the instructions that a file is compiled for can take. The width
 * never changes a result. */
#pragma once

#include "sim/pairs.h"

#if defined(__AVX512F__)
#define QS_LANES 8
#define QS_LANES_SHIFTED 7, 8, 9, 10, 11, 12, 13, 14
#define QS_LANES_CALL(name) _mm512_##name
#elif defined(__AVX2__)
#define QS_LANES 4
#define QS_LANES_SHIFTED 3, 4, 5, 6
#define QS_LANES_CALL(name) _mm256_##name
#else
#define QS_LANES 2
#define QS_LANES_SHIFTED 1, 2
#endif
#if QS_LANES > 2
#include <immintrin.h>
#endif

#define QS_MAX_LANES 8 /* lists are a multiple of this long */

typedef double QsLanes __attribute__((vector_size(8 * QS_LANES), aligned(8)));
/* In halves, since SSE2 has few instructions for whole numbers of 64 bits. */
typedef gint32 QsLanesMask __attribute__((vector_size(8 * QS_LANES), aligned(8)));

#define QS_INLINE G_ALWAYS_INLINE static inline
/* Steps through a list. */
#define QS_EACH_LANES(i, length)                                                                   \
    _Pragma("GCC unroll 4") for (gsize i = 0; (i) < (length); (i) += QS_LANES)

QS_INLINE QsLanes *qs_lanes_at(const double *values)
{
    return (QsLanes *)values;
}

QS_INLINE QsLanes qs_lanes_of(double value)
{
    return value - (QsLanes){0};
}

QS_INLINE QsLanes qs_lanes_min(QsLanes a, QsLanes b)
{
#if QS_LANES > 2
    return QS_LANES_CALL(min_pd)(a, b);
#else
    return qs_pair_min(a, b);
#endif
}

QS_INLINE QsLanes qs_lanes_max(QsLanes a, QsLanes b)
{
#if QS_LANES > 2
    return QS_LANES_CALL(max_pd)(a, b);
#else
    return qs_pair_max(a, b);
#endif
}

/* In each lane, a > b ? yes : no. */
QS_INLINE QsLanes qs_lanes_if_above(QsLanes a, QsLanes b, QsLanes yes, QsLanes no)
{
#if QS_LANES == 8
    return _mm512_mask_mov_pd(no, _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ), yes);
#else
    const QsLanesMask above = (QsLanesMask)(a > b);
    return (QsLanes)((above & (QsLanesMask)yes) | (~above & (QsLanesMask)no));
#endif
}

/* How many values lie above a bound. With labels, which may be NULL, only those with this one. */
QS_INLINE gsize qs_lanes_count(const double *values, gsize length, double bound,
                               const double *labels, double label)
{
    gsize count = 0;
    QsLanesMask counts = {0};
    QS_EACH_LANES (i, length) {
#if QS_LANES == 8
        __mmask8 counted =
            _mm512_cmp_pd_mask(*qs_lanes_at(values + i), qs_lanes_of(bound), _CMP_GT_OQ);
        if (labels)
            counted = _mm512_mask_cmp_pd_mask(counted, *qs_lanes_at(labels + i), qs_lanes_of(label),
                                              _CMP_EQ_OQ);
        count += __builtin_popcount(counted);
#else
        QsLanesMask counted = (QsLanesMask)(*qs_lanes_at(values + i) > bound);
        if (labels)
            counted &= (QsLanesMask)(*qs_lanes_at(labels + i) == label);
#if QS_LANES == 4
        count += __builtin_popcount(_mm256_movemask_pd((QsLanes)counted));
#else
        counts -= counted;
#endif
#endif
    }
    return count + counts[0] + counts[2];
}

/* Puts a value in its place among falling ones, of which the last drops out. */
QS_INLINE void qs_lanes_insert(double *values, gsize length, double value)
{
    const QsLanes all = qs_lanes_of(value);
    QsLanes before = all;
    QS_EACH_LANES (i, length) {
        const QsLanes old = *qs_lanes_at(values + i);
        *qs_lanes_at(values + i) = qs_lanes_max(
            old, qs_lanes_min(__builtin_shufflevector(before, old, QS_LANES_SHIFTED), all));
        before = old;
    }
}

/* The same at a given place. Moving the later values would store to an address that is known late,
 * which holds up every load after it. */
QS_INLINE void qs_lanes_insert_at(double *values, gsize length, gsize place, double value)
{
    static const double first_places[QS_MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    const QsLanes all = qs_lanes_of(value), at = qs_lanes_of((int)place);
    QsLanes before = all, places = *qs_lanes_at(first_places);
    QS_EACH_LANES (i, length) {
        const QsLanes old = *qs_lanes_at(values + i);
        const QsLanes moved = qs_lanes_if_above(
            places, at, __builtin_shufflevector(before, old, QS_LANES_SHIFTED), all);
        *qs_lanes_at(values + i) = qs_lanes_if_above(at, places, old, moved);
        before = old;
        places += QS_LANES;
    }
}

/* A running sum of a list, which adds its terms in one order at every width. */
typedef union {
    QsLanes lanes[QS_MAX_LANES / QS_LANES];
    QsPair pairs[QS_MAX_LANES / 2];
} QsLanesSum;

QS_INLINE void qs_lanes_add(QsLanesSum *sum, gsize place, QsLanes terms)
{
    QsLanes *part = &sum->lanes[place % QS_MAX_LANES / QS_LANES];
    *part = place < QS_MAX_LANES ? terms : *part + terms;
}

QS_INLINE double qs_lanes_total(const QsLanesSum *sum)
{
    const QsPair total = (sum->pairs[0] + sum->pairs[1]) + (sum->pairs[2] + sum->pairs[3]);
    return total[0] + total[1];
}
