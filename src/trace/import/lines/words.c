// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/lines/readers.h"

#define MIN_PAIRS 2

static gboolean is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

/* The = after a key that starts at `at`, or NULL. */
static const char *find_equals(const char *at)
{
    if (!g_ascii_isalpha(*at) && *at != '_' && *at != '@')
        return NULL;
    for (at++; g_ascii_isalnum(*at) || *at == '_' || *at == '.' || *at == '-'; at++)
        continue;
    return *at == '=' ? at : NULL;
}

static const char *find_word_end(const char *at, const char *end)
{
    for (;;) {
        at = qs_find_stop(at, ' ', '\t');
        if (end - at < 2 || *at != ' ')
            return MIN(at, end);
        if (at[-1] == ',' && !strchr(" \"[", at[1]) && !find_equals(at + 1))
            at++;
        else if (end - at > 3 && at[1] == ':' && at[2] == ' ')
            at += 3;
        else
            return at;
    }
}

gboolean qs_next_word(QsCell *rest, QsWord *word)
{
    const char *at = rest->start, *end = rest->end;
    while (at < end && is_blank(*at))
        at++;
    if (at >= end)
        return FALSE;
    const char *equals = find_equals(at);
    word->key = (QsCell){at, equals ? equals : at};
    at = equals ? equals + 1 : at;

    const char *close = NULL;
    if (*at == '"') {
        /* A quote that no blank follows is inside the text, as where quotes are doubled. */
        close = qs_find_closing_quote(at + 1, end);
        while (end - close > 1 && !is_blank(close[1]) && !(close[1] == ',' && close[2] == ' '))
            close = qs_find_closing_quote(close + 1 + (close[1] == '"'), end);
    } else if (*at == '[') {
        close = qs_find_stop(at, ']', ']');
        close = close < end && (close + 1 == end || is_blank(close[1])) ? close : NULL;
    }
    word->opening = close ? *at : 0;
    word->value = close ? (QsCell){at + 1, close} : (QsCell){at, find_word_end(at, end)};
    rest->start =
        close ? MIN(close + 1 + (close + 1 < end && close[1] == ','), end) : word->value.end;
    word->value.end -= !close && word->value.end > at && word->value.end[-1] == ',';
    return TRUE;
}

guint qs_next_words(QsCell *rest, QsCell *cells, guint count)
{
    guint found = 0;
    for (QsWord word; found < count && qs_next_word(rest, &word); found++)
        cells[found] =
            qs_cell_is_empty(word.key) ? word.value : (QsCell){word.key.start, word.value.end};
    return found;
}

void qs_put_word(QsFields *fields, const QsWord *word, guint *place, QsCell *cells)
{
    cells[qs_cell_is_empty(word->key)
              ? qs_fields_column_of_place(fields, (*place)++)
              : qs_fields_column_of_key(fields, qs_fields_key(fields, word->key, QS_NO_PARENT))] =
        word->value;
}

QsCell qs_take_last_item(QsCell *list)
{
    const char *at = qs_find_word_start(list->start, list->end);
    while (at - list->start >= 2 && at[-2] != ',' && at[-2] != ':')
        at = qs_find_word_start(list->start, at - 1);
    const gboolean is_first = at - list->start < 2;
    const QsCell item = {is_first ? list->start : at, list->end};
    list->end = is_first ? list->start : at - 2;
    return qs_cell_trim(item);
}

/* Of the words with no key, only those before the first pair keep their places from line to line.
 */
static QsLineKind split_pairs(QsCell line, QsFields *fields, QsCell *cells)
{
    guint pairs = 0, place = 0;
    if (!memchr(line.start, '=', line.end - line.start))
        return QS_LINE_OTHER;
    for (QsWord word; qs_next_word(&line, &word);) {
        const gboolean keyed = !qs_cell_is_empty(word.key);
        if (!keyed && qs_is_date_before_time(word.value))
            line.start = word.value.end = qs_find_stop(word.value.end + 1, ' ', '\t');
        if (keyed || pairs == 0)
            qs_put_word(fields, &word, &place, cells);
        pairs += keyed;
    }
    return pairs >= MIN_PAIRS ? QS_LINE_RECORD : QS_LINE_OTHER;
}

const QsLineReader qs_key_value_reader = {.split = split_pairs, .least_share = 0.5};
