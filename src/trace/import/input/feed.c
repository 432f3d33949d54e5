// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/feed.h"

#include "model/error.h"
#include "trace/import.h"
#include "trace/import/input/converter.h"
#include "trace/import/input/documents.h"

#include <glib/gi18n.h>

/* Fixed, so that no result depends on the number of threads. */
#define BLOCK_SIZE (2 << 20)
/* A row cut short by the block's end: its part up to an open quote, and its part within. */
#define TAIL_ROOM (2 * QS_MAX_IMPORT_LINE_BYTES)
G_STATIC_ASSERT(MIN(BLOCK_SIZE, TAIL_ROOM) >= QS_MAX_IMPORT_LEAD_BYTES);

static const char *guess_wide_encoding(QsCell head)
{
    if (QS_STARTS_WITH(head, "\xff\xfe\0\0"))
        return "UTF-32LE";
    if (QS_STARTS_WITH(head, "\0\0\xfe\xff"))
        return "UTF-32BE";
    if (QS_STARTS_WITH(head, "\xff\xfe"))
        return "UTF-16LE";
    if (QS_STARTS_WITH(head, "\xfe\xff"))
        return "UTF-16BE";

    /* Without a mark, UTF-16 shows as ASCII with a zero after, or before, each character. */
    const gsize length = MIN(head.end - head.start, QS_SOURCE_HEAD);
    gsize little = 0, big = 0;
    for (gsize i = 0; i + 1 < length; i += 2) {
        little += g_ascii_isprint(head.start[i]) && head.start[i + 1] == 0;
        big += head.start[i] == 0 && g_ascii_isprint(head.start[i + 1]);
    }
    if (MAX(little, big) * 4 < length || length < 4)
        return NULL;
    return little > big ? "UTF-16LE" : "UTF-16BE";
}

static gboolean check_known_binary(QsCell head, GError **error)
{
    if (QS_STARTS_WITH(head, "PK\3\4") || QS_STARTS_WITH(head, "\xd0\xcf\x11\xe0"))
        return qs_refuse(error,
                         _("The file is binary: a spreadsheet of a kind that cannot be read, "
                           "or one with a password. Save it as .xlsx or CSV."));
    if (QS_STARTS_WITH(head, "Rar!\x1a") || QS_STARTS_WITH(head, "7z\xbc\xaf"))
        return qs_refuse(error, _("The file is binary: a RAR or 7-Zip archive. Unpack it first."));
    return TRUE;
}

static gboolean check_is_text(QsCell head, GError **error)
{
    const gsize length = MIN(head.end - head.start, QS_SOURCE_HEAD);
    gsize controls = 0;
    for (const char *at = head.start; at < head.start + length; at++)
        controls += g_ascii_iscntrl(*at) && !g_ascii_isspace(*at) && *at != '\033';
    if (controls * 25 > length)
        return qs_refuse(error, _("The file is binary, not a table of text."));
    head = qs_cell_trim(head);
    if (g_ascii_strncasecmp(head.start, "<!doctype html", 14) == 0 ||
        g_ascii_strncasecmp(head.start, "<html", 5) == 0)
        return qs_refuse(error, _("The file is an HTML page, not a log or a table."));
    return TRUE;
}

/* Takes the stage, which is NULL after a failure, and looks at its start. */
static gboolean stack(QsFeed *text, QsSource *stage, QsCell *head, GError **error)
{
    if (!stage)
        return FALSE;
    qs_source_unref(text->source);
    text->source = stage;
    return qs_source_peek(stage, QS_SOURCE_HEAD, head, error);
}

static gboolean decode(QsFeed *text, const char *encoding, QsCell *head, GError **error)
{
    text->encoding = encoding ? encoding : guess_wide_encoding(*head);
    if (text->encoding &&
        !stack(text, qs_source_new_decoder(text->source, text->encoding, error), head, error))
        return FALSE;
    if (QS_STARTS_WITH(*head, "\xef\xbb\xbf")) {
        qs_source_drop(text->source, 3);
        head->start += 3;
    }
    return TRUE;
}

/* Past comments, and the fence that a document has when it was copied from Markdown. */
static QsCell past_remarks(QsCell head)
{
    for (head = qs_cell_trim(head);
         QS_STARTS_WITH(head, "//") || QS_STARTS_WITH(head, "#") || QS_STARTS_WITH(head, "```");)
        head = qs_cell_trim(
            (QsCell){MIN(head.start + strcspn(head.start, "\r\n"), head.end), head.end});
    return head;
}

static gboolean rewrite_document(QsFeed *text, QsCell *head, GError **error)
{
    if (qs_is_docker_log(*head))
        return stack(text, qs_source_new_docker_lines(text->source), head, error);
    const QsCell start = past_remarks(*head);
    if (qs_is_xml(start)) {
        text->by_records = TRUE;
        qs_source_drop(text->source, start.start - head->start);
        return stack(text, qs_source_new_xml_records(text->source, text->encoding != NULL), head,
                     error);
    }
    if (*start.start != '{' && *start.start != '[')
        return TRUE;
    if (!qs_source_peek(text->source, QS_DOCUMENT_HEAD, head, error))
        return FALSE;
    const QsCell document = past_remarks(*head);
    text->by_records = qs_is_json_document(document);
    if (!text->by_records)
        return TRUE;
    qs_source_drop(text->source, document.start - head->start);
    return stack(text, qs_source_new_json_records(text->source, document, error), head, error);
}

/* A size below the usual is for a small file's only block. */
static gboolean read_block(QsBlock *block, QsSource *source, gsize size, GError **error)
{
    const gsize lead = QS_TEXT_MARGIN + (size < BLOCK_SIZE ? 0 : TAIL_ROOM);
    if (!block->memory)
        block->memory = g_malloc(lead + size + 1 + QS_TEXT_MARGIN);
    gsize length = 0;
    block->start = block->memory + lead;
    if (!qs_source_read(source, block->start, size, &length, error))
        return FALSE;
    block->end = block->start + length;
    block->last = qs_source_ended(source);
    if (block->last)
        *block->end++ = '\n';
    memset(block->end, 0, QS_TEXT_MARGIN);
    return TRUE;
}

static void enter_block(QsFeed *text, guint64 first_line)
{
    const QsBlock *block = &text->block;
    const char *end = block->end;
    memset(block->start - QS_TEXT_MARGIN, 0, QS_TEXT_MARGIN);
    /* The LF of a CR LF may be in the next block. */
    if (end > block->start && end[-1] == '\r')
        end--;
    while (end > block->start && !qs_is_line_end(end[-1]))
        end--;
    text->cursor = (QsCursor){block->start, end, block->last, first_line};
}

gboolean qs_feed_open(QsFeed *text, QsSource *source, const char *encoding, GError **error)
{
    QsCell head;
    *text = (QsFeed){.source = qs_source_ref(source)};
    if (!qs_source_peek(source, QS_SOURCE_HEAD, &head, error) || !check_known_binary(head, error) ||
        !decode(text, encoding, &head, error) || !check_is_text(head, error) ||
        !rewrite_document(text, &head, error))
        return FALSE;
    text->is_empty = head.start == head.end;
    if (text->is_empty)
        return qs_refuse(error, "%s",
                         text->by_records ? _("The file has no records, so no durations.")
                                          : _("The file is empty."));
    if (!read_block(&text->block, text->source, MIN(qs_source_most_left(text->source), BLOCK_SIZE),
                    error))
        return FALSE;
    enter_block(text, 1);
    return TRUE;
}

void qs_feed_clear(QsFeed *text)
{
    g_clear_pointer(&text->source, qs_source_unref);
    g_free(text->block.memory);
    g_free(text->next.memory);
    g_clear_error(&text->fetch_error);
}

void qs_feed_fetch(QsFeed *text)
{
    if (!text->fetched && !text->block.last)
        read_block(&text->next, text->source, BLOCK_SIZE, &text->fetch_error);
    text->fetched = TRUE;
}

gboolean qs_feed_advance(QsFeed *text, GError **error)
{
    qs_feed_fetch(text);
    if (text->fetch_error) {
        g_propagate_error(error, g_steal_pointer(&text->fetch_error));
        return FALSE;
    }
    const QsBlock done = text->block;
    const gsize tail = done.end - text->cursor.at;
    if (tail > TAIL_ROOM)
        return qs_refuse_long_line(text->cursor.line, error);
    text->block = text->next;
    text->next = done;
    text->fetched = FALSE;
    text->block.start -= tail;
    memcpy(text->block.start, text->cursor.at, tail);
    enter_block(text, text->cursor.line);
    return TRUE;
}

gboolean qs_feed_top_up(QsFeed *text, GError **error)
{
    return text->block.last || text->block.end - text->cursor.at > TAIL_ROOM ||
           qs_feed_advance(text, error);
}
