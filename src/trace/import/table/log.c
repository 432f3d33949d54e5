// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/log.h"

#include "model/error.h"
#include "trace/import/input/source.h"
#include "trace/import/lines/readers.h"
#include "trace/import/report.h"

#include <glib/gi18n.h>

/* A program may print this many lines as it starts, before its first request. */
#define MAX_LEADING_LINES 5000

typedef struct {
    guint lines, records;
    gboolean from_first_line, too_deep;
} Count;

/* Learns the fields too, from the lines that turn out to be records. */
static Count try_reader(const QsDialect *dialect, QsCursor text, QsCell *cells)
{
    Count count = {0};
    while (text.at < text.end && count.lines < MAX_LEADING_LINES &&
           count.records < QS_SAMPLE_ROWS) {
        QsCursor again = text;
        const gboolean blank = qs_is_line_end(*text.at);
        const QsLineKind kind = qs_split_line(dialect, &text, cells);
        count.too_deep |= kind == QS_LINE_TOO_DEEP;
        if (kind == QS_LINE_RECORD) {
            count.from_first_line |= count.lines == 0;
            count.records++;
            dialect->fields->learning = TRUE;
            qs_split_line(dialect, &again, cells);
            dialect->fields->learning = FALSE;
        }
        count.lines += !blank;
    }
    return count;
}

static gboolean refuse_pattern(QsCursor text, GError **error)
{
    const char *start = qs_cell_trim((QsCell){text.at, text.end}).start;
    g_autofree char *line =
        qs_cell_text((QsCell){start, start < text.end ? qs_rest_of_line(start).end : start});
    g_autofree char *shown = qs_shorten(line);
    return qs_refuse(error, _("No line fits the log format that was given. The first is “%s”."),
                     shown);
}

gboolean qs_log_find(QsCursor text, const QsLineReader *const *readers, const char *pattern,
                     QsDialect *dialect, gboolean *from_first_line, GError **error)
{
    static const QsLineReader *const given[] = {&qs_pattern_reader, NULL};
    g_autofree QsCell *cells = g_new(QsCell, QS_MAX_LOG_COLUMNS + 1);
    for (readers = pattern ? given : readers; *readers; readers++) {
        g_autoptr(QsFields) fields =
            pattern ? qs_pattern_compile(pattern, NULL) : qs_fields_new((*readers)->names);
        const Count count =
            try_reader(&(QsDialect){.reader = *readers, .fields = fields}, text, cells);
        if (count.too_deep)
            return qs_refuse_nesting(error);
        if (count.records > 0 && count.records >= (*readers)->least_share * count.lines &&
            fields->names->len > 0) {
            dialect->reader = *readers;
            dialect->fields = g_steal_pointer(&fields);
            *from_first_line = count.from_first_line;
            return TRUE;
        }
    }
    return !pattern || refuse_pattern(text, error);
}
