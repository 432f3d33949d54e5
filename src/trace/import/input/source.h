// SPDX-License-Identifier: GPL-3.0-or-later
/* A stream of bytes: a file, or a stage that unpacks or rewrites the source below it. All the
 * sources of a file count against its limits together. */
#pragma once

#include "model/shared.h"
#include "trace/import/cells/cell.h"

#include <gio/gio.h>

#define QS_SOURCE_HEAD 4096 /* enough to tell what kind of file this is */
#define QS_CHARACTER_ROOM 16

typedef struct QsSource QsSource;
QS_DECLARE_SHARED(QsSource, qs_source)

/* A stage has one of the two functions, and ends by giving nothing. */
typedef struct {
    gboolean (*read)(gpointer state, QsSource *below, char *buffer, gsize size, gsize *length,
                     GError **error);
    gboolean (*write)(gpointer state, QsSource *below, GString *text, GError **error);
    GDestroyNotify free; /* may be NULL */
} QsSourceStage;

/* `size` is 0 if unknown. Stages add what they doubt to `warnings`. */
QsSource *qs_source_new(GInputStream *stream, guint64 size, GCancellable *cancellable,
                        GPtrArray *warnings);
QsSource *qs_source_new_stage(QsSource *below, const QsSourceStage *stage, gpointer state);

/* Fills the buffer to within a character of its size, unless the source ends first. */
gboolean qs_source_read(QsSource *source, char *buffer, gsize size, gsize *length, GError **error);
/* About `size` bytes, which stay to be read. A zero follows them. */
gboolean qs_source_peek(QsSource *source, gsize size, QsCell *head, GError **error);
void qs_source_drop(QsSource *source, gsize count); /* of the bytes that were peeked at */
gboolean qs_source_drain(QsSource *source, GError **error);

gboolean qs_source_ended(const QsSource *source);
gboolean qs_source_failed(const QsSource *source); /* some read of this file has */
gsize qs_source_most_left(const QsSource *source); /* G_MAXSIZE unless its end has been seen */
double qs_source_fraction(const QsSource *source); /* of the file read so far; 0 if unknown */
/* Whether a count in the text read so far is on course to pass its limit. Reading all the way there
 * would take many seconds. */
gboolean qs_source_will_exceed(const QsSource *source, guint64 count, guint64 limit);
void qs_source_warn_cut_short(const QsSource *source);

/* Words the failure to open or read a file; a cancel stays one. */
gboolean qs_refuse_unreadable(const GError *cause, GError **error);
/* Each states its limit, and returns FALSE. */
gboolean qs_refuse_nesting(GError **error);
gboolean qs_refuse_many_parts(GError **error);
gboolean qs_refuse_long_line(guint64 line, GError **error);
