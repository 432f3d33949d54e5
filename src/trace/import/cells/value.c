// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/cells/value.h"

#include <math.h>

#define MAX_VALUE_LENGTH 400

static const char *skip_spaces(const char *at, const char *end)
{
    return qs_cell_trim((QsCell){at, end}).start;
}

/* East Asian keyboards type U+FF01 to U+FF1F for "!" to "?", the digits among them. */
static gboolean parse_full_width(QsCell cell, char mark, QsDecimal *number)
{
    char narrow[MAX_VALUE_LENGTH], *end = narrow;
    for (const char *at = cell.start; at < cell.end; at++) {
        const gboolean wide = cell.end - at >= 3 && at[0] == '\xef' && at[1] == '\xbc';
        if (end == narrow + sizeof narrow)
            return FALSE;
        at += wide ? 2 : 0;
        *end++ = (char)(wide ? (guchar)*at - 0x60 : *at);
    }
    return qs_scan_decimal(narrow, end, mark, number) == end;
}

static gboolean parse_number(QsCell cell, char mark, QsDecimal *number)
{
    return qs_scan_decimal(cell.start, cell.end, mark, number) == cell.end ||
           (*cell.start == '\xef' && parse_full_width(cell, mark, number));
}

/* [D-]H:MM:SS, D-H:MM or M:SS, as Slurm writes them, with any fraction of a second. */
static gboolean parse_clock(QsCell cell, QsUnit unit, double *seconds)
{
    int days = 0, parts[3] = {0}, count = 1;
    const char *at = qs_scan_digits(cell.start, cell.end, 9, &parts[0]);
    if (at == cell.start || at == cell.end)
        return FALSE;
    const gboolean has_days = *at == '-' || *at == '.';
    if (has_days) {
        const char *hours = at + 1;
        days = parts[0];
        at = qs_scan_digits(hours, cell.end, 2, &parts[0]);
        if (at == hours || parts[0] > 23)
            return FALSE;
    }
    for (; count < 3 && at < cell.end && *at == ':'; count++) {
        const char *digits = at + 1;
        at = qs_scan_digits(digits, cell.end, 2, &parts[count]);
        if (at == digits || parts[count] > 59)
            return FALSE;
    }
    double fraction;
    if (count < 2 || qs_scan_fraction(at, cell.end, &fraction) != cell.end)
        return FALSE;
    const gboolean is_whole = at == cell.end; /* only seconds have a fraction, as in 59:50.0 */
    if (count == 3)
        *seconds = parts[0] * 3600.0 + parts[1] * 60 + parts[2] + fraction;
    else
        *seconds = (parts[0] * 60.0 + parts[1] + fraction) *
                   (has_days || (unit == QS_UNIT_H && is_whole) ? 60 : 1);
    *seconds += days * QS_SECONDS_A_DAY;
    return TRUE;
}

/* Numbers with units, from the largest down: "1h 30m", "2 days, 03:04:05", or ISO 8601's PT1M30S.
 */
static gboolean parse_suffixed(QsCell cell, char mark, double *seconds)
{
    const char *at = cell.start;
    const gboolean iso = at < cell.end && *at == 'P';
    gboolean iso_time = FALSE;
    QsUnit last = QS_N_UNITS;
    double sum = 0, sign = 1, rest;
    for (at += iso; at < cell.end;) {
        if (iso && *at == 'T') {
            iso_time = TRUE;
            at++;
        }
        if (last == QS_UNIT_D && parse_clock((QsCell){at, cell.end}, QS_UNIT_H, &rest)) {
            sum += rest;
            break;
        }
        QsDecimal number;
        if (!(at = qs_scan_decimal(at, cell.end, mark, &number)))
            return FALSE;
        const char *word = at = skip_spaces(at, cell.end);
        while (at < cell.end && (g_ascii_isalpha(*at) || (guchar)*at > 127) && !(iso && at > word))
            at++;
        const QsUnit unit = qs_unit_from_word((QsCell){word, at});
        if (unit == QS_UNIT_AUTO || unit >= last || (iso && !iso_time && unit != QS_UNIT_D))
            return FALSE;
        sign = number.negative ? -1 : sign;
        sum += fabs(qs_decimal_seconds(number, unit));
        last = unit;
        at = skip_spaces(at + (at < cell.end && *at == ','), cell.end);
    }
    *seconds = sign * sum;
    return last != QS_N_UNITS;
}

gboolean qs_cell_is_missing(QsCell cell)
{
    static const char *const words[] = {"",    "-",   "na",  "n/a",  "#n/a",    "nan",
                                        "nat", "nil", "\\n", "null", "none",    "unknown",
                                        "?",   "--",  ".",   "<na>", "invalid", NULL};
    return qs_cell_is_any(cell, words);
}

QsKind qs_cell_kind(QsCell cell, double *value)
{
    QsDecimal number;
    QsDateEvidence ignored = {0};
    QsInstant instant;
    *value = NAN;
    cell = qs_cell_trim(cell);
    if (cell.start == cell.end)
        return QS_KIND_MISSING;
    if (cell.end - cell.start > MAX_VALUE_LENGTH)
        return QS_KIND_TEXT;
    const gboolean is_number = parse_number(cell, '.', &number) || parse_number(cell, ',', &number);
    /* 20250106080000, to the minute, second or millisecond, is no epoch time in any unit. */
    const gssize length = cell.end - cell.start;
    const gboolean is_compact =
        (length == 12 || length == 14 || length == 17) && is_number && number.exponent == 0 &&
        (strncmp(cell.start, "19", 2) == 0 || strncmp(cell.start, "20", 2) == 0);
    if ((!is_number || is_compact) && (qs_parse_date(cell, TRUE, &ignored, &instant) ||
                                       qs_parse_date(cell, FALSE, &ignored, &instant))) {
        *value = instant.whole + instant.part;
        return QS_KIND_DATE;
    }
    if (is_number) {
        *value = qs_decimal_seconds(number, QS_UNIT_S);
        return QS_KIND_NUMBER;
    }
    if (parse_clock(cell, QS_UNIT_S, value))
        return QS_KIND_CLOCK;
    if (qs_parse_time_of_day(cell, &instant)) {
        *value = instant.whole + instant.part;
        return QS_KIND_CLOCK;
    }
    if (parse_suffixed(cell, '.', value) || parse_suffixed(cell, ',', value))
        return QS_KIND_SUFFIXED;
    return qs_cell_is_missing(cell) ? QS_KIND_MISSING : QS_KIND_TEXT;
}

static gboolean fits_mark(QsCell cell, char mark)
{
    QsDecimal number;
    double seconds;
    return parse_number(cell, mark, &number) || parse_suffixed(cell, mark, &seconds);
}

void qs_mark_evidence_note(QsMarkEvidence *evidence, QsCell cell)
{
    cell = qs_cell_trim(cell);
    const gsize length = cell.end - cell.start;
    if (length == 0 || memchr(cell.start, ':', length))
        return;
    const gboolean has_point = memchr(cell.start, '.', length) != NULL;
    if (!has_point && !memchr(cell.start, ',', length)) {
        int ignored;
        const gssize digits = qs_scan_digits(cell.start, cell.end, 4, &ignored) - cell.start;
        evidence->short_whole += digits > 0 && digits < 4;
        evidence->long_whole += digits == 4;
        return;
    }
    const gboolean point = fits_mark(cell, '.'), comma = fits_mark(cell, ',');
    evidence->point += point && !comma;
    evidence->comma += comma && !point;
    evidence->either_point += point && comma && has_point;
    evidence->either_comma += point && comma && !has_point;
}

void qs_mark_evidence_add(QsMarkEvidence *sum, const QsMarkEvidence *more)
{
    sum->point += more->point;
    sum->comma += more->comma;
    sum->either_point += more->either_point;
    sum->either_comma += more->either_comma;
    sum->short_whole += more->short_whole;
    sum->long_whole += more->long_whole;
}

gboolean qs_parse_duration(QsCell cell, const QsNotation *notation, double *seconds)
{
    QsDecimal number;
    cell = qs_cell_trim(cell);
    if (!parse_number(cell, notation->mark, &number))
        return parse_clock(cell, notation->unit, seconds) ||
               parse_suffixed(cell, notation->mark, seconds);
    *seconds = qs_decimal_seconds(number, notation->unit);
    return TRUE;
}

/* A number among dates, or a date among numbers, is on another clock, and so is not read. */
gboolean qs_parse_instant(QsCell cell, const QsNotation *notation, QsDateEvidence *evidence,
                          QsInstant *instant)
{
    QsDecimal number;
    cell = qs_cell_trim(cell);
    if (notation->kind == QS_KIND_DATE)
        return qs_parse_date(cell, notation->day_first, evidence, instant);
    if (parse_number(cell, notation->mark, &number)) {
        *instant = qs_decimal_instant(number, notation->unit);
        return TRUE;
    }
    if (notation->kind == QS_KIND_MISSING &&
        qs_parse_date(cell, notation->day_first, evidence, instant))
        return TRUE;
    if (notation->unit == QS_UNIT_H && qs_parse_time_of_day(cell, instant))
        return TRUE;
    instant->part = 0;
    return parse_clock(cell, notation->unit, &instant->whole) ||
           qs_parse_time_of_day(cell, instant) ||
           parse_suffixed(cell, notation->mark, &instant->whole);
}

gboolean qs_parse_day_number(QsCell cell, QsInstant *instant)
{
    QsDecimal number;
    cell = qs_cell_trim(cell);
    const gboolean padded = qs_cell_is_digits(cell, 6, 6) && *cell.start == '0';
    for (const char *mark = ".,"; *mark; mark++)
        if (parse_number(cell, *mark, &number) &&
            qs_day_from_number(qs_decimal_seconds(number, QS_UNIT_S), padded, instant))
            return TRUE;
    return FALSE;
}
