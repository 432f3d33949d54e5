// SPDX-License-Identifier: GPL-3.0-or-later
/* Decimal numbers and units of time, read without regard to the locale. */
#pragma once

#include "trace/import.h"
#include "trace/import/cells/cell.h"

#define QS_MAX_DIGITS 19      /* that always fit in 64 bits */
#define QS_MAX_EXACT_POWER 22 /* of ten, in a double */
#define QS_SECONDS_A_DAY 86400.0

extern const guint64 qs_whole_powers[QS_MAX_DIGITS + 1];
extern const double qs_powers[QS_MAX_EXACT_POWER + 1];

/* ± digits × 10^exponent. */
typedef struct {
    guint64 digits;
    int exponent;
    gboolean negative;
} QsDecimal;

/* A time in seconds, as a sum: one double cannot hold an epoch time to the nanosecond. */
typedef struct {
    double whole, part;
} QsInstant;

static inline gboolean qs_is_digit_at(const char *at, const char *end)
{
    return at < end && (guint)(*at - '0') < 10;
}

/* Reads up to `most` digits. Returns their end, which is `at` if there are none. */
static inline const char *qs_scan_digits(const char *at, const char *end, int most, int *value)
{
    for (*value = 0; most > 0 && qs_is_digit_at(at, end); most--)
        *value = *value * 10 + (*at++ - '0');
    return at;
}

/* Reads a number whose decimal mark is '.' or ','; the other, a space or an apostrophe may group
 * its thousands. Returns its end, or NULL if there is none. */
const char *qs_scan_decimal(const char *at, const char *end, char mark, QsDecimal *number);
/* Reads ".25" or ",25", if that is what follows. */
const char *qs_scan_fraction(const char *at, const char *end, double *fraction);

double qs_decimal_seconds(QsDecimal number, QsUnit unit);
QsInstant qs_decimal_instant(QsDecimal number, QsUnit unit);

QsUnit qs_unit_from_word(QsCell word); /* "ms", "Seconds"; QS_UNIT_AUTO if it is no unit */
double qs_unit_seconds(QsUnit unit);
