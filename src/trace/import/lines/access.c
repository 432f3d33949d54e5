// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/lines/readers.h"

#define MIN_STAMP_BYTES 19
#define MAX_STAMP_BYTES 40

/* Where a prefix has an ISO date in brackets, a web server's own stamp may still follow. */
gboolean qs_find_stamp(QsCell line, QsCell *stamp)
{
    gboolean found = FALSE;
    for (const char *at = line.start; *(at = qs_find_stop(at, '[', '[')) == '['; at++) {
        if (line.end - at < MIN_STAMP_BYTES + 3 || !g_ascii_isdigit(at[1]))
            continue;
        const gboolean common = at[3] == '/' && at[7] == '/', iso = at[5] == '-' && at[8] == '-';
        const char *close = common || iso ? qs_find_stop(at + MIN_STAMP_BYTES, ']', '[') : at;
        if (*close != ']' || close[1] != ' ' || close - at > MAX_STAMP_BYTES)
            continue;
        *stamp = (QsCell){at + 1, close};
        found = TRUE;
        if (common || close[2] == '"')
            break;
    }
    return found;
}

QsCell qs_prefix_host(QsCell prefix)
{
    const QsCell none = {prefix.start, prefix.start};
    if (qs_cell_is_empty(prefix))
        return none;
    QsCell rest = prefix;
    const char *priority_end = *prefix.start == '<' ? qs_find_stop(prefix.start, '>', ' ') : NULL;
    if (priority_end && prefix.end - priority_end > 3 && memcmp(priority_end, ">1 ", 3) == 0) {
        qs_next_field(&rest, ' '); /* RFC 5424: a version, a time, the host */
        qs_next_field(&rest, ' ');
        return qs_next_field(&rest, ' ');
    }
    const QsCell last = qs_take_last_word(&rest);
    if (!qs_cell_is_empty(last) && last.end[-1] == ':') { /* RFC 3164: a time, the host, a tag */
        const QsCell host = qs_take_last_word(&rest);
        const gboolean is_time = host.end - host.start > 2 && host.end[-3] == ':';
        return is_time || qs_cell_is_empty(rest) ? none : host;
    }
    /* Compose writes "name | ", and kubectl "[pod/name/container] ". */
    rest = prefix;
    const QsCell first = qs_next_field(&rest, ' ');
    return qs_cell_find(prefix, "| ") || strncmp(first.start, "[pod/", 5) == 0 ? first : none;
}

static QsLineKind split_access(QsCell line, QsFields *fields, QsCell *cells)
{
    QsCell stamp;
    if (!qs_find_stamp(line, &stamp))
        return QS_LINE_OTHER;
    QsCell before = {line.start, stamp.start - 1}, rest = {stamp.end + 1, line.end};
    for (int i = QS_ACCESS_TIME; i-- > 0;)
        cells[i] = qs_take_last_word(&before);
    cells[QS_ACCESS_TIME] = stamp;
    const QsCell zone = qs_take_last_word(&stamp);
    if (!qs_cell_is_empty(stamp))
        cells[QS_ACCESS_TIME + 1] = zone;

    gboolean after_quotes = FALSE, has_status = FALSE;
    guint place = 0;
    for (QsWord word; qs_next_word(&rest, &word); after_quotes = word.opening == '"') {
        has_status = has_status || (after_quotes && qs_cell_is_digits(word.value, 3, 3));
        qs_put_word(fields, &word, &place, cells);
    }
    return has_status ? QS_LINE_RECORD : QS_LINE_OTHER;
}

/* The zone has a column too, so that the columns' numbers are those of the words between blanks. */
const QsLineReader qs_access_reader = {
    .split = split_access,
    .names = (const char *const[]){"client", "ident", "user", "time", "zone", NULL},
};
