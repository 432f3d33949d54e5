// SPDX-License-Identifier: GPL-3.0-or-later
/* The readers that several formats share, and the parts that a format's own reader is made of. */
#pragma once

#include "trace/import/table/record.h"

/* json.c: an object on each line, with nested keys as dotted names. */
extern const QsLineReader qs_json_reader;

/* words.c: key=value words, with any others among them. */
extern const QsLineReader qs_key_value_reader;

typedef struct {
    QsCell key;   /* empty unless it is key=value */
    QsCell value; /* without its quotes or brackets */
    char opening; /* the quote or bracket, or 0 */
} QsWord;

/* Takes the next word off `rest`. A list such as `0.1, 0.2 : 0.3` is one word. */
gboolean qs_next_word(QsCell *rest, QsWord *word);
/* Takes the values of up to `count` words, and returns how many there were. */
guint qs_next_words(QsCell *rest, QsCell *cells, guint count);
/* Puts a word in the column of its key, or else in that of `place`, which it counts up. */
void qs_put_word(QsFields *fields, const QsWord *word, guint *place, QsCell *cells);
/* Takes the last item off one of nginx's lists. */
QsCell qs_take_last_item(QsCell *list);

/* access.c: a web server's line, with its stamp in brackets, a quoted request and a status. What
 * syslog or a container runtime puts in front is passed over. */
extern const QsLineReader qs_access_reader;

enum {
    QS_ACCESS_TIME = 3,
    QS_ACCESS_FIRST_WORD = 5
};

/* The stamp between its brackets. A blank follows the second. */
gboolean qs_find_stamp(QsCell line, QsCell *stamp);
/* The machine or container that such a prefix names; empty if it names none. */
QsCell qs_prefix_host(QsCell prefix);

/* pattern.c: lines as nginx's log_format or Apache's LogFormat describes them. */
extern const QsLineReader qs_pattern_reader;
QsFields *qs_pattern_compile(const char *text, GError **error);

/* Takes the text up to the separator, or to the end. */
static inline QsCell qs_next_field(QsCell *rest, char separator)
{
    const char *stop = qs_find_stop(rest->start, separator, separator);
    const QsCell field = {rest->start, MIN(stop, rest->end)};
    rest->start = MIN(stop + 1, rest->end);
    return field;
}

static inline QsCell qs_take_last_word(QsCell *text)
{
    const char *end = text->end;
    while (end > text->start && end[-1] == ' ')
        end--;
    const char *start = qs_find_word_start(text->start, end);
    text->end = start;
    return (QsCell){start, end};
}

/* The end of a quoted text whose quotes are escaped with backslashes; `end` if it is not closed. */
static inline const char *qs_find_closing_quote(const char *at, const char *end)
{
    while (at < end && *(at = qs_find_stop(at, '"', '\\')) != '"')
        at += 2;
    return MIN(at, end);
}
