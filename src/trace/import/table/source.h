// SPDX-License-Identifier: GPL-3.0-or-later
/* A file's bytes as text in which ASCII stands for itself: unzipped, and decoded from UTF-16. */
#pragma once

#include <gio/gio.h>

typedef struct QsSource QsSource;

/* Refuses what is empty or is not text. `size` is 0 if unknown, and `encoding` NULL to guess it. */
QsSource *qs_source_new(GInputStream *stream, guint64 size, const char *encoding,
                        GCancellable *cancellable, GError **error);
void qs_source_free(QsSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsSource, qs_source_free)

/* Fills the buffer to within a character of its size, unless the text ends first. */
gboolean qs_source_read(QsSource *source, char *buffer, gsize size, gsize *length, GError **error);
gboolean qs_source_ended(const QsSource *source);
gsize qs_source_most_left(const QsSource *source); /* G_MAXSIZE unless its end has been seen */
double qs_source_fraction(const QsSource *source); /* of the file read so far; 0 if unknown */
/* Whether a count in the text read so far is on course to pass its limit. Reading all the way there
 * would take many seconds. */
gboolean qs_source_will_exceed(const QsSource *source, guint64 count, guint64 limit);
/* What the text was decoded from, or NULL if its bytes are the file's own. */
const char *qs_source_encoding(const QsSource *source);
