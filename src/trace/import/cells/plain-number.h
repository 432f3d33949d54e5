// SPDX-License-Identifier: GPL-3.0-or-later
/* The commonest kind of cell, digits with at most a decimal mark, read eight bytes at a time and
 * without a branch for each digit. It gives just what qs_scan_decimal() would, and saves a third
 * of the instructions on a CSV file. The cell must lie in a block of text, since bytes on both
 * sides of it are read. */
#pragma once

#include "trace/import/cells/number.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define QS_EACH_BYTE(byte) (G_GUINT64_CONSTANT(0x0101010101010101) * (byte))

typedef struct {
    guint64 whole, fraction;
    int whole_digits, places;
} QsPlainNumber;

/* The `count` ≤ 8 digits before `end`. Sets bits of `faults` if one is no digit. */
static inline guint64 qs_eight_digits(const char *end, gssize count, guint64 *faults)
{
    guint64 word;
    memcpy(&word, end - 8, 8);
    const guint64 wanted = ~(G_MAXUINT64 >> (4 * count) >> (4 * count));
    word = (GUINT64_FROM_LE(word) ^ QS_EACH_BYTE('0')) & wanted;
    *faults |= ((word + QS_EACH_BYTE(0x76)) | word) & QS_EACH_BYTE(0x80);
    /* Neighbours merge into numbers of two digits, then four, then eight. */
    word = (word * 10 + (word >> 8)) & G_GUINT64_CONSTANT(0x00ff00ff00ff00ff);
    word = (word * 100 + (word >> 16)) & G_GUINT64_CONSTANT(0x0000ffff0000ffff);
    return (word * 10000 + (word >> 32)) & G_MAXUINT32;
}

G_ALWAYS_INLINE static inline guint64 qs_digits_before(const char *end, gssize count,
                                                       guint64 *faults)
{
    if (count <= 8)
        return qs_eight_digits(end, count, faults);
    const guint64 high = count > 16 ? qs_eight_digits(end - 16, count - 16, faults) : 0;
    const guint64 middle = qs_eight_digits(end - 8, MIN(count - 8, 8), faults);
    return (high * 100000000 + middle) * 100000000 + qs_eight_digits(end, 8, faults);
}

/* The first mark, or the cell's end if there is none; it need not look past 16 bytes. */
static inline const char *qs_find_mark(QsCell cell, char mark)
{
#ifdef __SSE2__
    const __m128i marks = _mm_set1_epi32((int)((guchar)mark * 0x01010101U));
    const int found =
        _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)cell.start), marks));
    return found ? MIN(cell.start + __builtin_ctz(found), cell.end) : cell.end;
#else
    const char *found = memchr(cell.start, mark, cell.end - cell.start);
    return found ? found : cell.end;
#endif
}

G_ALWAYS_INLINE static inline gboolean qs_read_plain_number(QsCell cell, char mark,
                                                            QsPlainNumber *number)
{
    const char *point = qs_find_mark(cell, mark);
    const gssize digits = point - cell.start, places = MAX(cell.end - point - 1, 0);
    if (digits == 0 || digits > QS_MAX_DIGITS || places > QS_MAX_DIGITS)
        return FALSE;
    guint64 faults = 0;
    *number = (QsPlainNumber){qs_digits_before(point, digits, &faults),
                              places > 0 ? qs_digits_before(cell.end, places, &faults) : 0,
                              (int)digits, (int)places};
    return faults == 0 && (digits + places <= QS_MAX_DIGITS || number->whole == 0);
}

static inline QsDecimal qs_plain_decimal(const QsPlainNumber *number)
{
    return (QsDecimal){number->whole * qs_whole_powers[number->places] + number->fraction,
                       -number->places, FALSE};
}

static inline double qs_plain_seconds(const QsPlainNumber *number, QsUnit unit)
{
    const QsDecimal decimal = qs_plain_decimal(number);
    if (unit != QS_UNIT_S && unit != QS_UNIT_MS && unit != QS_UNIT_AUTO)
        return qs_decimal_seconds(decimal, unit);
    return (double)decimal.digits / qs_powers[number->places + (unit == QS_UNIT_MS ? 3 : 0)];
}

static inline QsInstant qs_plain_instant(const QsPlainNumber *number, QsUnit unit)
{
    if (unit != QS_UNIT_S && unit != QS_UNIT_AUTO)
        return qs_decimal_instant(qs_plain_decimal(number), unit);
    return (QsInstant){(double)number->whole, (double)number->fraction / qs_powers[number->places]};
}
