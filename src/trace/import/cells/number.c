// SPDX-License-Identifier: GPL-3.0-or-later
/* Up to 15 digits with a small exponent are rounded correctly, by one exact multiplication or
 * division (Clinger, "How to read floating point numbers accurately", 1990). Longer numbers are
 * within two units in the last place. g_ascii_strtod() takes four times as long. */
#include "trace/import/cells/number.h"

#include "trace/import/cells/index.h"

#include <math.h>

const guint64 qs_whole_powers[QS_MAX_DIGITS + 1] = {1,
                                                    10,
                                                    100,
                                                    1000,
                                                    10000,
                                                    100000,
                                                    1000000,
                                                    10000000,
                                                    100000000,
                                                    1000000000,
                                                    10000000000,
                                                    100000000000,
                                                    1000000000000,
                                                    10000000000000,
                                                    100000000000000,
                                                    1000000000000000,
                                                    10000000000000000,
                                                    100000000000000000,
                                                    1000000000000000000,
                                                    10000000000000000000U};

const double qs_powers[QS_MAX_EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const struct {
    int exponent;
    double factor;
    const char *words[12];
} units[QS_N_UNITS] = {
    [QS_UNIT_AUTO] = {0, 1, {0}},
    [QS_UNIT_NS] = {-9, 1, {"ns", "nsec", "nsecs", "nano", "nanos", "nanosecond", "nanoseconds"}},
    [QS_UNIT_TICKS] = {-7, 1, {"100ns"}}, /* "ticks" in a name could be of any clock */
    [QS_UNIT_US] = {-6,
                    1,
                    {"us", "\u00b5s", "\u03bcs", "\xb5s", "usec", "usecs", "micro", "micros",
                     "microsec", "microsecond", "microseconds"}},
    [QS_UNIT_MS] = {-3,
                    1,
                    {"ms", "msec", "msecs", "milli", "millis", "millisec", "millisecs",
                     "millisecond", "milliseconds"}},
    [QS_UNIT_S] = {0, 1, {"s", "sec", "secs", "second", "seconds"}},
    [QS_UNIT_MIN] = {0, 60, {"m", "min", "mins", "minute", "minutes"}},
    [QS_UNIT_H] = {0, 3600, {"h", "hr", "hrs", "hour", "hours"}},
    [QS_UNIT_D] = {0, QS_SECONDS_A_DAY, {"d", "day", "days"}},
};

static const char *add_digits(const char *at, const char *end, gboolean fraction, QsDecimal *number)
{
    for (; qs_is_digit_at(at, end); at++) {
        if (number->digits < qs_whole_powers[QS_MAX_DIGITS - 1]) {
            number->digits = number->digits * 10 + (guint)(*at - '0');
            number->exponent -= fraction;
        } else {
            number->exponent += !fraction;
        }
    }
    return at;
}

static const char *past(const char *at, const char *end, const char *text)
{
    const gsize length = strlen(text);
    return (gsize)(end - at) >= length && memcmp(at, text, length) == 0 ? at + length : NULL;
}

/* The start of the next group of digits, if a thousands separator leads to one. */
static const char *next_group(const char *at, const char *end, char mark)
{
    static const char *const others[] = {" ", "'", "\u00a0", "\u202f", "\u2009", "\u2019", "\xa0"};
    if (end - at < 4)
        return NULL;
    const char *group = *at == (mark == '.' ? ',' : '.') ? at + 1 : NULL;
    for (gsize i = 0; !group && *at != mark && i < G_N_ELEMENTS(others); i++)
        group = past(at, end, others[i]);
    if (!group)
        return NULL;
    int ignored;
    const char *after = qs_scan_digits(group, end, 4, &ignored);
    for (const char *pair = group; *at == ',' && pair - group < QS_MAX_DIGITS &&
                                   after == pair + 2 && after < end && *after == ',';) {
        pair = after + 1; /* India has pairs before the last three: 12,34,567 */
        after = qs_scan_digits(pair, end, 4, &ignored);
        if (after == pair + 3)
            return group;
    }
    return after == group + 3 ? group : NULL;
}

static const char *scan_exponent(const char *at, const char *end, QsDecimal *number)
{
    if (end - at < 2 || (*at != 'e' && *at != 'E'))
        return at;
    const char *digits = at + 1 + (at[1] == '+' || at[1] == '-');
    int exponent;
    const char *after = qs_scan_digits(digits, end, 4, &exponent);
    number->exponent += at[1] == '-' ? -exponent : exponent;
    return after > digits ? after : at;
}

const char *qs_scan_decimal(const char *at, const char *end, char mark, QsDecimal *number)
{
    const char *minus = at < end && *at == '-' ? at + 1 : past(at, end, "\u2212");
    *number = (QsDecimal){.negative = minus != NULL};
    const char *first = minus ? minus : at + (at < end && *at == '+');

    at = add_digits(first, end, FALSE, number);
    if (at > first && at - first <= 3 && *first != '0')
        for (const char *group; (group = next_group(at, end, mark));)
            at = add_digits(group, end, FALSE, number);
    if (at < end && *at == mark && (at > first || qs_is_digit_at(at + 1, end)))
        at = add_digits(at + 1, end, TRUE, number);
    return at > first ? scan_exponent(at, end, number) : NULL;
}

const char *qs_scan_fraction(const char *at, const char *end, double *fraction)
{
    guint64 digits = 0;
    int places = 0;
    if (qs_is_digit_at(at + 1, end) && (*at == '.' || *at == ',')) {
        for (at++; qs_is_digit_at(at, end); at++) {
            if (places < QS_MAX_DIGITS) {
                digits = digits * 10 + (guint)(*at - '0');
                places++;
            }
        }
    }
    *fraction = (double)digits / qs_powers[places];
    return at;
}

static double scale(guint64 digits, int exponent)
{
    if (ABS(exponent) > QS_MAX_EXACT_POWER)
        return digits == 0 ? 0 : (double)digits * pow(10, exponent);
    return exponent < 0 ? (double)digits / qs_powers[-exponent]
                        : (double)digits * qs_powers[exponent];
}

double qs_decimal_seconds(QsDecimal number, QsUnit unit)
{
    const double size = scale(number.digits, number.exponent + units[unit].exponent);
    return (number.negative ? -size : size) * units[unit].factor;
}

QsInstant qs_decimal_instant(QsDecimal number, QsUnit unit)
{
    const int places = -(number.exponent + units[unit].exponent);
    if (places <= 0 || places > QS_MAX_DIGITS)
        return (QsInstant){qs_decimal_seconds(number, unit), 0};
    const guint64 one = qs_whole_powers[places], whole = number.digits / one;
    const double factor = number.negative ? -units[unit].factor : units[unit].factor;
    return (QsInstant){factor * (double)whole, factor * scale(number.digits % one, -places)};
}

QsUnit qs_unit_from_word(QsCell word)
{
    static QsIndex words; /* in lower case */
    static GByteArray *meanings;
    if (g_once_init_enter(&meanings)) {
        GByteArray *all = g_byte_array_new();
        for (QsUnit unit = QS_UNIT_NS; unit < QS_N_UNITS; unit++)
            for (const char *const *text = units[unit].words; *text; text++)
                if (qs_index_add(&words, (QsCell){*text, *text + strlen(*text)}, 0, G_MAXUINT) ==
                    (int)all->len)
                    g_byte_array_append(all, &(guint8){(guint8)unit}, 1);
        g_once_init_leave(&meanings, all);
    }
    char lower[16], *end = lower;
    for (word = qs_cell_trim(word); word.start < word.end && end < lower + sizeof lower;
         word.start++)
        *end++ = g_ascii_isupper(*word.start) ? (char)(*word.start | 0x20) : *word.start;
    const int place = qs_index_find(&words, (QsCell){lower, end}, 0);
    return place < 0 ? QS_UNIT_AUTO : meanings->data[place];
}

double qs_unit_seconds(QsUnit unit)
{
    return qs_decimal_seconds((QsDecimal){.digits = 1}, unit);
}
