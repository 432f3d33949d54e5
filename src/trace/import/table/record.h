// SPDX-License-Identifier: GPL-3.0-or-later
/* Splits text into rows of cells, in place. */
#pragma once

#include "trace/import/lines/line-reader.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Text is read in words, so this many bytes on each side of it must be readable. */
#define QS_TEXT_MARGIN 32

#define QS_SEPARATOR_BLANKS ' ' /* any run of spaces and tabs */
#define QS_SEPARATOR_NONE '\n'

typedef struct {
    char separator;
    char separator_tail[4]; /* the rest of a separator of several characters */
    gboolean quotes, comments;
    gboolean wrapped; /* each whole row is in quotes */
    QsCell ruler;     /* between blanks, dashes that show where the columns are; or NULL */
    const QsLineReader *reader; /* for a log, in place of all the above; or NULL */
    QsFields *fields;
} QsDialect;

typedef struct {
    const char *at, *end; /* the text ends with a line end */
    gboolean last;        /* no text follows it */
    guint64 line;         /* of `at` */
} QsCursor;

/* Reads a row and returns its number of cells, of which it stores up to `room`. Returns 0, and does
 * not move, if a quoted cell may go on in the text that follows. */
guint qs_split_row(const QsDialect *dialect, QsCursor *cursor, QsCell *cells, guint room);
/* The same where the dialect has a reader. There is room for one cell more than it has fields. */
QsLineKind qs_split_line(const QsDialect *dialect, QsCursor *cursor, QsCell *cells);
void qs_skip_line(QsCursor *cursor);

/* A cell's bytes, and its text, with the dialect's escapes undone. */
void qs_dialect_copy(const QsDialect *dialect, QsCell cell, GString *bytes);
char *qs_dialect_text(const QsDialect *dialect, QsCell cell);
/* "2025-01-06 08:00:00" is one cell, even where blanks separate cells. */
gboolean qs_is_date_before_time(QsCell cell);

/* Whether the line has text only where the ruler has dashes. */
gboolean qs_fits_ruler(QsCell line, QsCell ruler);
gboolean qs_is_comment(const QsDialect *dialect, const char *line);
/* Whether a row holds only blanks, separators, empty quotes and the dashes of a rule. */
gboolean qs_is_filler(const QsDialect *dialect, const char *start, const char *end);

static inline gboolean qs_is_line_end(char byte)
{
    return byte == '\n' || byte == '\r';
}

/* The first line end, `one` or `other`, at or after `at`. */
static inline const char *qs_find_stop(const char *at, char one, char other)
{
#ifdef __SSE2__
    /* With _mm_set1_epi8(), GCC stores a byte and loads a word, which stalls. */
    const __m128i ones = _mm_set1_epi32((int)((guchar)one * 0x01010101U));
    const __m128i others = _mm_set1_epi32((int)((guchar)other * 0x01010101U));
    for (;; at += 16) {
        const __m128i text = _mm_loadu_si128((const __m128i *)at);
        const __m128i ends = _mm_or_si128(_mm_cmpeq_epi8(text, _mm_set1_epi8('\n')),
                                          _mm_cmpeq_epi8(text, _mm_set1_epi8('\r')));
        const __m128i stops =
            _mm_or_si128(_mm_cmpeq_epi8(text, ones), _mm_cmpeq_epi8(text, others));
        const int found = _mm_movemask_epi8(_mm_or_si128(ends, stops));
        if (found)
            return at + __builtin_ctz(found);
    }
#else
    while (*at != one && *at != other && !qs_is_line_end(*at))
        at++;
    return at;
#endif
}

/* From `at` to the end of its line. */
static inline QsCell qs_rest_of_line(const char *at)
{
    return (QsCell){at, qs_find_stop(at, '\n', '\n')};
}

/* The place after the last space before `at`, or `first`. */
static inline const char *qs_find_word_start(const char *first, const char *at)
{
#ifdef __SSE2__
    for (; at > first; at -= 16) {
        const __m128i text = _mm_loadu_si128((const __m128i *)(at - 16));
        const int found = _mm_movemask_epi8(_mm_cmpeq_epi8(text, _mm_set1_epi8(' ')));
        if (found)
            return MAX(at + 16 - __builtin_clz(found), first);
    }
    return first;
#else
    while (at > first && at[-1] != ' ')
        at--;
    return at;
#endif
}

/* qs_split_row() for most rows, which saves a tenth on a CSV file: those with just `width` cells,
 * of which none is quoted or starts with a blank. Returns FALSE, without moving, for any other. */
static inline gboolean qs_split_simple_row(const QsDialect *dialect, QsCursor *cursor,
                                           QsCell *cells, guint width)
{
    const char separator = dialect->separator;
    const char *at = cursor->at, *end = at;
    if (separator == QS_SEPARATOR_BLANKS || dialect->separator_tail[0])
        return FALSE;
    for (guint i = 0; i < width; i++, at = end + 1) {
        if (*at == '"' || *at == ' ' || *at == '\t')
            return FALSE;
        end = qs_find_stop(at, separator, separator);
        cells[i] = (QsCell){at, end};
        if (qs_is_line_end(*end) != (i + 1 == width))
            return FALSE;
    }
    cursor->at = at + (end[0] == '\r' && end[1] == '\n');
    cursor->line++;
    return TRUE;
}
