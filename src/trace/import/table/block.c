// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/block.h"

#include "trace/import.h"

/* Fixed, so that no result depends on the number of threads. */
#define BLOCK_SIZE (4 << 20)
/* A row cut short by the block's end: its part up to an open quote, and its part within. */
#define TAIL_ROOM (2 * QS_MAX_IMPORT_LINE_BYTES)

void qs_block_clear(QsBlock *block)
{
    g_clear_pointer(&block->memory, g_free);
}

gboolean qs_block_read(QsBlock *block, QsSource *source, GError **error)
{
    /* A source that has already seen its end is a small file, and this is its only block. */
    const gsize size = MIN(qs_source_most_left(source), BLOCK_SIZE);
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
    memset(block->start - QS_TEXT_MARGIN, 0, QS_TEXT_MARGIN);
    memset(block->end, 0, QS_TEXT_MARGIN);
    return TRUE;
}

gboolean qs_block_prepend(QsBlock *block, const char *tail, const char *tail_end)
{
    const gsize length = tail_end - tail;
    if (length > TAIL_ROOM)
        return FALSE;
    block->start -= length;
    memcpy(block->start, tail, length);
    memset(block->start - QS_TEXT_MARGIN, 0, QS_TEXT_MARGIN);
    return TRUE;
}

QsCursor qs_block_cursor(const QsBlock *block, guint64 first_line)
{
    const char *end = block->end;
    /* The LF of a CR LF may be in the next block. */
    if (end > block->start && end[-1] == '\r')
        end--;
    while (end > block->start && !qs_is_line_end(end[-1]))
        end--;
    return (QsCursor){.at = block->start, .end = end, .last = block->last, .line = first_line};
}
