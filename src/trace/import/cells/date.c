// SPDX-License-Identifier: GPL-3.0-or-later
/* GDateTime takes three times as long, reads only ISO 8601, and stops at microseconds. */
#include "trace/import/cells/date.h"

#define FIRST_SERIAL_DAY 20000 /* 1954 */
#define NO_DAY G_MININT
#define FIRST_YEAR 1900 /* earlier ones, such as 0001, stand for "never" */
#define LAST_YEAR 9000  /* and so does 9999 */

typedef struct {
    const char *at, *end;
} Scanner;

typedef struct {
    int year, month, day;
    gboolean swappable, dotted; /* the day and month are numbers that precede the year */
    QsInstant time;
    gboolean has_time, has_offset;
} Date;

static gboolean take(Scanner *text, char byte)
{
    const gboolean found = text->at < text->end && *text->at == byte;
    text->at += found;
    return found;
}

static gboolean take_word(Scanner *text, const char *word)
{
    const gsize length = strlen(word);
    const gboolean found =
        (gsize)(text->end - text->at) >= length && g_ascii_strncasecmp(text->at, word, length) == 0;
    text->at += found ? length : 0;
    return found;
}

/* Returns the number of digits. */
static int take_number(Scanner *text, int most, int *value)
{
    const char *start = text->at;
    text->at = qs_scan_digits(start, text->end, most, value);
    return (int)(text->at - start);
}

static void skip_spaces(Scanner *text)
{
    while (text->at < text->end &&
           (take(text, ' ') || (*text->at == '\xe2' && take_word(text, "\u202f")) ||
            (*text->at == '\xc2' && take_word(text, "\u00a0"))))
        continue;
}

/* The position, from 1, of an English name or its first three letters; 0 if there is none. */
static int take_name(Scanner *text, const char *const *names)
{
    const char *after = text->at;
    while (after < text->end && g_ascii_isalpha(*after))
        after++;
    const gsize length = after - text->at;
    for (int i = 0; length >= 3 && names[i]; i++) {
        if (g_ascii_strncasecmp(text->at, names[i], length) == 0) {
            text->at = after;
            return i + 1;
        }
    }
    return 0;
}

static int take_month(Scanner *text)
{
    static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                         "june",     "july",     "august", "september", "october",
                                         "november", "december", NULL};
    return take_name(text, months);
}

static void skip_weekday(Scanner *text)
{
    static const char *const days[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday",    NULL};
    if (take_name(text, days))
        take(text, ',');
    skip_spaces(text);
}

static int century_of(int short_year)
{
    return short_year < 69 ? 2000 : 1900;
}

static gboolean take_year(Scanner *text, gboolean may_be_short, int *year)
{
    const int digits = take_number(text, 4, year);
    if (digits == 2)
        *year += century_of(*year);
    return digits == 4 || (digits == 2 && may_be_short);
}

static gboolean take_half_day(Scanner *text, int *hour)
{
    skip_spaces(text);
    if (text->end - text->at < 2 || (text->at[1] != 'M' && text->at[1] != 'm'))
        return TRUE;
    const gboolean afternoon = take_word(text, "pm");
    if (!afternoon && !take_word(text, "am"))
        return TRUE;
    const gboolean valid = *hour <= 12;
    *hour = *hour % 12 + (afternoon ? 12 : 0);
    return valid;
}

/* Some names mean several zones, but any of those gives the same gaps. */
static gboolean take_zone(Scanner *text, int *hours)
{
    static const struct {
        const char *name;
        int hours;
    } zones[] = {{"utc", 0},   {"gmt", 0},   {"z", 0},     {"bst", 1},  {"wet", 0},  {"west", 1},
                 {"cet", 1},   {"cest", 2},  {"eet", 2},   {"eest", 3}, {"jst", 9},  {"est", -5},
                 {"edt", -4},  {"cst", -6},  {"cdt", -5},  {"mst", -7}, {"mdt", -6}, {"pst", -8},
                 {"pdt", -7},  {"msk", 3},   {"ist", 1},   {"hkt", 8},  {"sgt", 8},  {"kst", 9},
                 {"aest", 10}, {"aedt", 11}, {"nzst", 12}, {"nzdt", 13}};
    for (gsize i = 0; text->at < text->end && g_ascii_isalpha(*text->at) && i < G_N_ELEMENTS(zones);
         i++) {
        if (take_word(text, zones[i].name)) {
            *hours = zones[i].hours;
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean take_offset(Scanner *text, Date *date)
{
    skip_spaces(text);
    if (text->at == text->end)
        return TRUE;
    int hours = 0, minutes;
    date->has_offset = take_zone(text, &hours);
    const int sign = take(text, '+') ? 1 : -take(text, '-');
    if (sign == 0) {
        date->time.whole -= hours * 3600;
        return TRUE;
    }
    if (take_number(text, 2, &hours) == 0)
        return FALSE;
    take(text, ':');
    if (take_number(text, 2, &minutes) == 1 || hours > 23 || minutes > 59)
        return FALSE;
    date->time.whole -= sign * (hours * 3600 + minutes * 60);
    date->has_offset = TRUE;
    skip_spaces(text);
    take_zone(text, &hours); /* "+0100 CET" says the same twice */
    if (text->at < text->end &&
        ((*text->at == '[' && text->end[-1] == ']') || (*text->at == '(' && text->end[-1] == ')')))
        text->at = text->end; /* so does Java's "[Europe/Paris]", or JavaScript's "(Japan Time)" */
    return TRUE;
}

/* After the seconds: ".25", or milliseconds, as ":250" or joined on. */
static void take_fraction(Scanner *text, char mark, double *fraction)
{
    Scanner rest = *text;
    int milliseconds;
    text->at = qs_scan_fraction(text->at, text->end, fraction);
    if (text->at == rest.at && (!mark || take(&rest, ':')) &&
        take_number(&rest, 4, &milliseconds) == 3) {
        *fraction = milliseconds / 1000.0;
        *text = rest;
    }
}

/* `mark` stands between the hours, minutes and seconds; 0 for none. */
static gboolean take_time(Scanner *text, char mark, Date *date)
{
    int hour, minute, second = 0;
    if (take_number(text, 2, &hour) == 0 || (!take(text, mark ? mark : ':') && mark) ||
        take_number(text, 2, &minute) != 2)
        return FALSE;
    if (take(text, mark ? mark : ':') ||
        (!mark && text->at < text->end && g_ascii_isdigit(*text->at))) {
        if (take_number(text, 2, &second) != 2)
            return FALSE;
        take_fraction(text, mark, &date->time.part);
    }
    if (!take_half_day(text, &hour) || minute > 59 || second > 60 || hour > 24 ||
        (hour == 24 && minute + second > 0))
        return FALSE;
    date->time.whole = hour * 3600 + minute * 60 + second;
    date->has_time = TRUE;
    return take_offset(text, date);
}

/* "Jan 6, 2025", or "Jan 6 08:00:00 2025" as ctime() writes it. */
static gboolean take_month_first(Scanner *text, Date *date)
{
    date->month = take_month(text);
    skip_spaces(text);
    if (date->month == 0 || take_number(text, 2, &date->day) == 0)
        return FALSE;
    take(text, ',');
    skip_spaces(text);
    if (text->end - text->at > 2 && text->at[2] == ':' && !take_time(text, ':', date))
        return FALSE;
    skip_spaces(text);
    return take_year(text, FALSE, &date->year);
}

static gboolean take_numbered(Scanner *text, Date *date)
{
    int first;
    const int digits = take_number(text, 4, &first);
    if (digits == 3 || text->at == text->end)
        return FALSE;
    if (digits == 4 && g_ascii_isdigit(*text->at)) { /* 20250106T080000 */
        date->year = first;
        if (take_number(text, 2, &date->month) + take_number(text, 2, &date->day) != 4)
            return FALSE;
        take(text, 'T');
        return take_time(text, 0, date);
    }

    const char mark = *text->at++;
    if (mark != '-' && mark != '/' && mark != '.' && mark != ' ')
        return FALSE;
    const gboolean named = take_number(text, 2, &date->month) == 0;
    if (named)
        date->month = take_month(text);
    if (!take(text, mark) || (mark == ' ' && !named))
        return FALSE;
    if (digits == 4) {
        date->year = first;
        return take_number(text, 2, &date->day) > 0;
    }
    date->day = first;
    date->swappable = !named;
    date->dotted = mark == '.';
    /* 25-01-06 could start with its year, and 1.2.10 is a version. */
    return take_year(text, named || mark == '/' || (mark == '.' && digits == 2), &date->year);
}

static gboolean take_date(Scanner *text, Date *date)
{
    if (text->at < text->end && !g_ascii_isdigit(*text->at))
        skip_weekday(text);
    if (text->at == text->end ||
        !(g_ascii_isdigit(*text->at) ? take_numbered : take_month_first)(text, date))
        return FALSE;
    if (text->at == text->end || date->has_time)
        return text->at == text->end;
    if (!take(text, 'T') && !take(text, ' ') && !take(text, 't') && !take(text, ',') &&
        !take(text, ':') && !take(text, '_'))
        return FALSE;
    skip_spaces(text);
    take_word(text, "@ "); /* as Kibana writes it */
    const gboolean dotted = text->end - text->at > 6 &&
                            (text->at[4] == '.' || text->at[5] == '.') && text->at[1] != ':' &&
                            text->at[2] != ':';
    return take_time(text, dotted ? '.' : ':', date) && text->at == text->end;
}

/* From 1970, in the Gregorian calendar; NO_DAY if there is no such date. With GDate, reading a
 * file of ISO dates takes 27% more instructions. */
static int day_number(int year, int month, int day)
{
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    const int leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12 || day < 1 ||
        day > before[month] - before[month - 1] + (month == 2 && leap))
        return NO_DAY;
    const int past = year - 1, leap_days_before_1970 = 477;
    return 365 * (year - 1970) + past / 4 - past / 100 + past / 400 - leap_days_before_1970 +
           before[month - 1] + (month > 2 && leap) + day - 1;
}

gboolean qs_day_from_number(double number, gboolean padded, QsInstant *instant)
{
    if (!(number >= (padded ? 0 : FIRST_SERIAL_DAY) && number < 1e8) || number != (int)number)
        return FALSE;
    const int whole = (int)number, year = whole / 10000;
    const int century = year >= 100 ? 0 : century_of(year);
    const int day = !padded && year < 10
                        ? whole - QS_SERIAL_DAY_1970
                        : day_number(century + year, whole / 100 % 100, whole % 100);
    *instant = (QsInstant){day * QS_SECONDS_A_DAY, 0};
    return day != NO_DAY;
}

static void add_shift(QsDateEvidence *evidence, int shift)
{
    evidence->least_shift = evidence->any ? MIN(evidence->least_shift, shift) : shift;
    evidence->most_shift = evidence->any ? MAX(evidence->most_shift, shift) : shift;
    evidence->any = TRUE;
}

void qs_date_evidence_add(QsDateEvidence *sum, const QsDateEvidence *more)
{
    if (more->any) {
        add_shift(sum, more->least_shift);
        add_shift(sum, more->most_shift);
    }
    sum->day_first |= more->day_first;
    sum->month_first |= more->month_first;
    sum->either |= more->either;
    sum->dotted |= more->dotted;
    sum->with_offset |= more->with_offset;
    sum->without_offset |= more->without_offset;
}

static int two_digits(const char *at, guint *faults)
{
    const guint tens = (guint)(at[0] - '0'), units = (guint)(at[1] - '0');
    *faults |= (tens > 9) | (units > 9);
    return (at[0] & 15) * 10 + (at[1] & 15);
}

/* take_date() for the commonest form, 2025-01-06T08:00:00 with any fraction and "Z". It saves
 * a third of the instructions on such a file. */
static gboolean take_plain_iso(Scanner text, Date *date)
{
    const char *at = text.at;
    if (text.end - at < 19 || at[4] != '-' || at[7] != '-' || (at[10] != 'T' && at[10] != ' ') ||
        at[13] != ':' || at[16] != ':')
        return FALSE;
    guint faults = 0;
    const int year = two_digits(at, &faults) * 100 + two_digits(at + 2, &faults);
    const int month = two_digits(at + 5, &faults), day = two_digits(at + 8, &faults);
    const int hour = two_digits(at + 11, &faults), minute = two_digits(at + 14, &faults);
    const int second = two_digits(at + 17, &faults);
    const gboolean is_utc = text.end[-1] == 'Z';
    double fraction = 0;
    if (faults || hour > 23 || minute > 59 || second > 59 ||
        (text.end > at + 19 && qs_scan_fraction(at + 19, text.end, &fraction) != text.end - is_utc))
        return FALSE;
    *date = (Date){year, month, day, .time = {hour * 3600 + minute * 60 + second, fraction},
                   .has_offset = is_utc};
    return TRUE;
}

/* And for web servers' 06/Jan/2025:08:00:00, with any fraction or offset. */
static gboolean take_common_log(Scanner text, Date *date)
{
    static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    const char *at = text.at;
    if (text.end - at < 20 || at[2] != '/' || at[6] != '/' || at[11] != ':' || at[14] != ':' ||
        at[17] != ':')
        return FALSE;
    int month = 0;
    while (month < 12 && memcmp(months + 3 * month, at + 3, 3) != 0)
        month++;
    guint faults = month == 12;
    const int day = two_digits(at, &faults);
    const int year = two_digits(at + 7, &faults) * 100 + two_digits(at + 9, &faults);
    const int hour = two_digits(at + 12, &faults), minute = two_digits(at + 15, &faults);
    const int second = two_digits(at + 18, &faults);
    double fraction = 0;
    text.at = qs_scan_fraction(at + 20, text.end, &fraction);
    if (faults || hour > 23 || minute > 59 || second > 59)
        return FALSE;
    *date = (Date){year, month + 1, day, .time = {hour * 3600 + minute * 60 + second, fraction}};
    if (text.at == text.end || (take_offset(&text, date) && text.at == text.end))
        return TRUE;
    *date = (Date){0};
    return FALSE;
}

gboolean qs_parse_date(QsCell cell, gboolean day_first, QsDateEvidence *evidence,
                       QsInstant *instant)
{
    Scanner text = {cell.start, cell.end};
    Date date = {0};
    if (take(&text, '[') && text.at < text.end && text.end[-1] == ']')
        text.end--;
    if (!take_plain_iso(text, &date) && !take_common_log(text, &date) && !take_date(&text, &date))
        return FALSE;

    const int straight = day_number(date.year, date.month, date.day);
    const int swapped = date.swappable ? day_number(date.year, date.day, date.month) : straight;
    if (straight != NO_DAY && swapped != NO_DAY) {
        add_shift(evidence, straight - swapped);
        evidence->either |= date.swappable;
        evidence->dotted |= date.dotted;
    } else {
        evidence->day_first |= straight != NO_DAY;
        evidence->month_first |= swapped != NO_DAY;
    }
    const int day = day_first ? straight : swapped;
    if (day == NO_DAY)
        return FALSE;
    evidence->with_offset |= date.has_offset;
    evidence->without_offset |= !date.has_offset;
    *instant = (QsInstant){day * QS_SECONDS_A_DAY + date.time.whole, date.time.part};
    return TRUE;
}

gboolean qs_parse_time_of_day(QsCell cell, QsInstant *instant)
{
    Scanner text = {cell.start, cell.end};
    Date date = {0};
    if (!take_time(&text, ':', &date) || text.at != text.end)
        return FALSE;
    *instant = date.time;
    return TRUE;
}
