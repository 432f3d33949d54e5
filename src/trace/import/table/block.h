// SPDX-License-Identifier: GPL-3.0-or-later
/* A source's text, a few megabytes at a time. */
#pragma once

#include "trace/import/table/record.h"
#include "trace/import/table/source.h"

typedef struct {
    char *memory;
    char *start, *end;
    gboolean last;
} QsBlock;

void qs_block_clear(QsBlock *block);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsBlock, qs_block_clear)

/* Replaces the block's text with the source's next. The last block ends with a line end. */
gboolean qs_block_read(QsBlock *block, QsSource *source, GError **error);
/* Puts the unread tail of the block before in front of it; FALSE if that is too long for a row. */
gboolean qs_block_prepend(QsBlock *block, const char *tail, const char *tail_end);
/* Over the block's whole lines. */
QsCursor qs_block_cursor(const QsBlock *block, guint64 first_line);
