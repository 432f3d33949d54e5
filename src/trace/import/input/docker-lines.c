// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/documents.h"

#include "trace/import.h"

#define OPENING "{\"log\":\""
#define PIECE 16384 /* Docker cuts longer lines into pieces of this many bytes */

gboolean qs_is_docker_log(QsCell head)
{
    return QS_STARTS_WITH(head, OPENING) && qs_cell_find(head, "\"stream\":\"std");
}

static void unwrap(QsCell line, GString *out)
{
    const gsize before = out->len;
    if (QS_STARTS_WITH(line, OPENING)) {
        const char *start = line.start + strlen(OPENING), *end = start;
        while (end < line.end && *end != '"')
            end += 1 + (*end == '\\');
        qs_cell_unescape((QsCell){start, MIN(end, line.end)}, out);
    } else {
        g_string_append_len(out, line.start, line.end - line.start);
    }
    if (out->len == before || (out->len - before != PIECE && out->str[out->len - 1] != '\n'))
        g_string_append_c(out, '\n');
}

static gboolean write_lines(gpointer state, QsSource *below, GString *out, GError **error)
{
    guint64 *lines = state;
    const gsize before = out->len;
    for (gsize size = QS_SOURCE_HEAD; size <= 2 * QS_MAX_IMPORT_LINE_BYTES; size *= 2) {
        QsCell text;
        if (!qs_source_peek(below, size, &text, error))
            return FALSE;
        const gboolean is_all = qs_source_most_left(below) != G_MAXSIZE;
        const char *start = text.start;
        for (const char *at = start; at <= text.end; at++) {
            if (at < text.end ? *at != '\n' && *at != '\r' : !is_all)
                continue;
            if (at > start) {
                unwrap((QsCell){start, at}, out);
                ++*lines;
            }
            start = MIN(at + 1, text.end);
        }
        qs_source_drop(below, start - text.start);
        if (is_all || out->len > before)
            return TRUE;
    }
    return qs_refuse_long_line(*lines + 1, error);
}

QsSource *qs_source_new_docker_lines(QsSource *below)
{
    static const QsSourceStage stage = {.write = write_lines, .free = g_free};
    return qs_source_new_stage(below, &stage, g_new0(guint64, 1));
}
