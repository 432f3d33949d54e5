// SPDX-License-Identifier: GPL-3.0-or-later
/* Quoting follows RFC 4180, except that a quote which is not closed at the end of a cell is an
 * ordinary character, so that one stray quote cannot swallow the rows after it. */
#include "trace/import/table/record.h"

#include "trace/import.h"

typedef enum {
    QUOTED,
    NOT_QUOTED,
    UNFINISHED
} Quoting;

static gboolean is_padding(const QsDialect *dialect, char byte)
{
    return byte == ' ' || (byte == '\t' && dialect->separator != '\t');
}

static const char *skip_padding(const QsDialect *dialect, const char *at)
{
    while (is_padding(dialect, *at))
        at++;
    return at;
}

static const char *past_line_end(const char *at)
{
    return at + 1 + (at[0] == '\r' && at[1] == '\n');
}

static guint64 count_lines(const char *at, const char *end)
{
    guint64 lines = 0;
    for (at = qs_find_stop(at, '"', '"'); at < end; at = qs_find_stop(at + 1, '"', '"'))
        lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return lines;
}

/* From the opening quote. If the cell is quoted, moves to the separator or line end after it. */
static Quoting read_quoted(const QsDialect *dialect, QsCursor *cursor, QsCell *cell)
{
    const char *open = cursor->at, *close = open + 1;
    const gboolean far = cursor->end - open > QS_MAX_IMPORT_LINE_BYTES;
    const char *limit = far ? open + QS_MAX_IMPORT_LINE_BYTES : cursor->end;
    for (;; close += 2) {
        close = close < limit ? memchr(close, '"', limit - close) : NULL;
        if (!close)
            return far || cursor->last ? NOT_QUOTED : UNFINISHED;
        if (close[1] != '"')
            break;
    }
    const char *next = close + 1;
    if (dialect->separator != QS_SEPARATOR_BLANKS)
        next = skip_padding(dialect, next);
    if (*next != dialect->separator && !qs_is_line_end(*next) && !is_padding(dialect, *next))
        return NOT_QUOTED;
    *cell = (QsCell){open + 1, close};
    cursor->line += count_lines(open + 1, close);
    cursor->at = next;
    return QUOTED;
}

gboolean qs_is_date_before_time(QsCell cell)
{
    const char *date = cell.start, *time = cell.end + 1;
    if (cell.end - date < 8 || cell.end - date > 10 || *cell.end != ' ' ||
        !g_ascii_isdigit(time[0]) || (time[1] != ':' && time[2] != ':') || !g_ascii_isdigit(*date))
        return FALSE;
    guint marks = 0;
    for (; date < cell.end; date++)
        marks += *date == '-' || *date == '/' || *date == '.';
    return marks == 2;
}

gboolean qs_fits_ruler(QsCell line, QsCell ruler)
{
    for (gssize i = 0; i < line.end - line.start; i++)
        if (line.start[i] != ' ' && (i >= ruler.end - ruler.start || ruler.start[i] == ' '))
            return FALSE;
    return TRUE;
}

/* Cuts the row where the ruler has gaps, so that a cell may be empty or hold blanks. Returns 0,
 * without moving, if the row has text in a gap. */
static guint split_by_ruler(QsCell ruler, QsCursor *cursor, QsCell *cells, guint room)
{
    const char *line = cursor->at;
    const gssize length = qs_rest_of_line(line).end - line, width = ruler.end - ruler.start;
    if (!qs_fits_ruler((QsCell){line, line + length}, ruler))
        return 0;
    guint count = 0;
    for (gssize from = 0, to = 0; to < width; from = ++to) {
        while (to < width && ruler.start[to] == '-')
            to++;
        if (to > from && count++ < room)
            cells[count - 1] =
                qs_cell_trim((QsCell){line + MIN(from, length), line + MIN(to, length)});
    }
    qs_skip_line(cursor);
    return count;
}

/* The end of a cell that is not quoted. */
static const char *find_cell_end(const QsDialect *dialect, const char *start)
{
    const char separator = dialect->separator, *tail = dialect->separator_tail;
    if (separator == QS_SEPARATOR_BLANKS) {
        const char *end = qs_find_stop(start, ' ', '\t');
        return qs_is_date_before_time((QsCell){start, end}) ? qs_find_stop(end + 1, ' ', '\t')
                                                            : end;
    }
    const char *end = qs_find_stop(start, separator, separator);
    while (*tail && *end == separator && strncmp(end + 1, tail, strlen(tail)) != 0)
        end = qs_find_stop(end + 1, separator, separator);
    return end;
}

guint qs_split_row(const QsDialect *dialect, QsCursor *cursor, QsCell *cells, guint room)
{
    const gboolean blanks = dialect->separator == QS_SEPARATOR_BLANKS;
    QsCursor row = *cursor;
    guint count =
        blanks && dialect->ruler.start ? split_by_ruler(dialect->ruler, cursor, cells, room) : 0;
    if (count > 0)
        return count;
    const gboolean wrapped = dialect->wrapped && *row.at == '"';
    const gsize step = 1 + strlen(dialect->separator_tail);
    for (row.at += wrapped;; row.at += step) {
        row.at = skip_padding(dialect, row.at);
        if (blanks && count > 0 && qs_is_line_end(*row.at))
            break;
        QsCell cell = {row.at, row.at};
        const Quoting quoting =
            *row.at == '"' && dialect->quotes ? read_quoted(dialect, &row, &cell) : NOT_QUOTED;
        if (quoting == UNFINISHED)
            return 0;
        if (quoting == NOT_QUOTED)
            row.at = cell.end = find_cell_end(dialect, row.at);
        if (wrapped && qs_is_line_end(*row.at) && cell.end > cell.start && cell.end[-1] == '"')
            cell.end--;
        if (count < room)
            cells[count] = cell;
        count++;
        if (qs_is_line_end(*row.at))
            break;
    }
    cursor->at = past_line_end(row.at);
    cursor->line = row.line + 1;
    return count;
}

QsLineKind qs_split_line(const QsDialect *dialect, QsCursor *cursor, QsCell *cells)
{
    const QsCell line = qs_rest_of_line(cursor->at);
    const QsCell empty = {line.start, line.start};
    for (guint i = 0, width = dialect->fields->names->len; i <= width; i++)
        cells[i] = empty;
    cursor->at = past_line_end(line.end);
    cursor->line++;
    /* Joined files leave a byte-order mark, and a log that was emptied while in use leaves zeros.
     */
    const char *start = line.start + (memcmp(line.start, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
    while (start < line.end && (*start == ' ' || *start == 0))
        start++;
    return dialect->reader->split((QsCell){start, line.end}, dialect->fields, cells);
}

void qs_dialect_copy(const QsDialect *dialect, QsCell cell, GString *bytes)
{
    if (dialect->reader)
        qs_cell_unescape(qs_cell_trim(cell), g_string_truncate(bytes, 0));
    else
        qs_cell_copy(cell, bytes);
}

char *qs_dialect_text(const QsDialect *dialect, QsCell cell)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    qs_dialect_copy(dialect, cell, bytes);
    return qs_bytes_to_text(bytes->str);
}

void qs_skip_line(QsCursor *cursor)
{
    cursor->at = past_line_end(qs_rest_of_line(cursor->at).end);
    cursor->line++;
}

gboolean qs_is_comment(const QsDialect *dialect, const char *line)
{
    line = skip_padding(dialect, line);
    if (!dialect->comments || *line == dialect->separator)
        return FALSE;
    /* A spreadsheet's error, such as #N/A, is a value. */
    if (*line == '#')
        return strncmp(line, "#N/A", 4) != 0 && strncmp(line, "#DIV/0!", 7) != 0 &&
               strncmp(line, "#VALUE!", 7) != 0 && strncmp(line, "#REF!", 5) != 0;
    return *line == ';' || *line == '%' || strncmp(line, "//", 2) == 0 ||
           strncmp(line, "```", 3) == 0;
}

gboolean qs_is_filler(const QsDialect *dialect, const char *start, const char *end)
{
    guint dashes = 0;
    for (const char *at = qs_cell_trim((QsCell){start, end}).start; at < end; at++) {
        if (*at == '-' || *at == '=' || *at == '+')
            dashes++;
        else if (*at != dialect->separator && *at != '"' && *at != '\032' && !g_ascii_isspace(*at))
            return FALSE;
    }
    return dashes == 0 || dashes >= 3;
}
