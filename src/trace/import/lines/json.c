// SPDX-License-Identifier: GPL-3.0-or-later
/* Finds each value where it lies, and builds no tree: json-glib would allocate for every one. A
 * list is one cell, as it is written. */
#include "trace/import/lines/readers.h"

#include "trace/import.h"

#define MAX_PREFIX_BYTES 200

typedef struct {
    const char *at, *end;
    QsFields *fields;
    QsCell *cells;
    gboolean too_deep;
} Parser;

static inline char peek(Parser *parser)
{
    while (*parser->at == ' ' || *parser->at == '\t')
        parser->at++;
    return *parser->at;
}

static inline gboolean take(Parser *parser, char byte)
{
    const gboolean found = *parser->at == byte || peek(parser) == byte;
    parser->at += found;
    return found;
}

static inline gboolean take_string(Parser *parser, QsCell *text)
{
    if (!take(parser, '"'))
        return FALSE;
    *text = (QsCell){parser->at, qs_find_closing_quote(parser->at, parser->end)};
    parser->at = MIN(text->end + 1, parser->end);
    return text->end < parser->end;
}

static gboolean skip_nested(Parser *parser, guint depth)
{
    guint open = 0;
    do {
        const char byte = *parser->at;
        QsCell ignored;
        if (parser->at == parser->end || (byte == '"' && !take_string(parser, &ignored)))
            return FALSE;
        parser->at += byte != '"';
        open += (guint)((byte == '[' || byte == '{') - (byte == ']' || byte == '}'));
        parser->too_deep = depth + open > QS_MAX_IMPORT_NESTING;
    } while (open > 0 && !parser->too_deep);
    return open == 0;
}

static gboolean take_value(Parser *parser, guint depth, QsCell *value)
{
    const char first = peek(parser);
    if (first == '"')
        return take_string(parser, value);
    value->start = parser->at;
    if (first != '[' && first != '{')
        parser->at = qs_find_stop(parser->at, ',', '}');
    else if (!skip_nested(parser, depth))
        return FALSE;
    value->end = parser->at;
    return TRUE;
}

/* From just after its brace. */
static gboolean take_object(Parser *parser, guint parent, guint depth)
{
    do {
        QsCell name, value;
        if (*parser->at != '"' && take(parser, '}')) /* it is empty, or ends in a comma */
            return TRUE;
        if (!take_string(parser, &name) || !take(parser, ':'))
            return FALSE;
        const int key = qs_fields_key(parser->fields, name, parent);
        if (key >= 0 && depth < QS_MAX_IMPORT_NESTING && take(parser, '{')) {
            if (!take_object(parser, (guint)key, depth + 1))
                return FALSE;
        } else if (take_value(parser, depth, &value)) {
            parser->cells[qs_fields_column_of_key(parser->fields, key)] = value;
        } else {
            return FALSE;
        }
    } while (take(parser, ','));
    return take(parser, '}');
}

/* As syslog, a container runtime or joined files leave one; but not the first cells of a table. */
static gboolean is_prefix(QsCell text)
{
    const QsCell trimmed = qs_cell_trim(text);
    return qs_cell_is_empty(trimmed) ||
           (text.end - text.start < MAX_PREFIX_BYTES && text.end[-1] == ' ' && *text.start != '#' &&
            (strchr(":|]FZ-", trimmed.end[-1]) || qs_cell_find(text, "| ")));
}

static QsLineKind split_json(QsCell line, QsFields *fields, QsCell *cells)
{
    const char *brace = qs_find_stop(line.start, '{', '{');
    if (brace == line.end || (brace > line.start && !is_prefix((QsCell){line.start, brace})))
        return QS_LINE_OTHER;
    Parser parser = {brace + 1, line.end, fields, cells, FALSE};
    if (!take_object(&parser, QS_NO_PARENT, 1))
        return parser.too_deep ? QS_LINE_TOO_DEEP : QS_LINE_OTHER;
    take(&parser, ',');
    return qs_cell_is_empty(qs_cell_trim((QsCell){parser.at, line.end})) ? QS_LINE_RECORD
                                                                         : QS_LINE_OTHER;
}

const QsLineReader qs_json_reader = {.split = split_json, .least_share = 0.1};
