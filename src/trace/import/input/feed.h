// SPDX-License-Identifier: GPL-3.0-or-later
/* A file's text as lines in which ASCII stands for itself, a few megabytes at a time. */
#pragma once

#include "trace/import/input/source.h"
#include "trace/import/table/record.h"

typedef struct {
    char *memory;
    char *start, *end;
    gboolean last;
} QsBlock;

typedef struct {
    QsSource *source;
    const char *encoding; /* what it was decoded from; NULL if its bytes are the file's own */
    gboolean by_records;  /* its lines are a document's records, and not the file's own lines */
    gboolean is_empty;    /* why it could not be opened */
    QsCursor cursor;      /* the whole lines of the block that have not been read */

    QsBlock block, next;
    gboolean fetched;
    GError *fetch_error;
} QsFeed;

/* Refuses what is empty or is not text. `encoding` is NULL to guess it. */
gboolean qs_feed_open(QsFeed *text, QsSource *source, const char *encoding, GError **error);
void qs_feed_clear(QsFeed *text);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsFeed, qs_feed_clear)

/* Reads the next block, which may be done while other threads read this one. */
void qs_feed_fetch(QsFeed *text);
/* Moves to the next block, with the rest of this one in front of it. */
gboolean qs_feed_advance(QsFeed *text, GError **error);
/* Advances if little is left of the block, so that a table can be found at the cursor. */
gboolean qs_feed_top_up(QsFeed *text, GError **error);
