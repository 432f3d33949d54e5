// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/source.h"

#include "model/error.h"
#include "trace/import.h"

#include <glib/gi18n.h>

#define FORECAST_PARTS 40 /* one of which is read before any forecast */
#define FORECAST_MARGIN 1.05
/* Each layer of packing, a workbook's two stages, decoding and two of rewriting. */
#define MAX_STAGES (QS_MAX_IMPORT_PACKINGS + 6)

typedef struct {
    GCancellable *cancellable;
    GPtrArray *warnings;
    guint64 size;
    guint64 produced[MAX_STAGES]; /* by all the sources at each height above the file */
    gboolean failed;
} File;

struct QsSource {
    File *file;
    QsSource *below;
    guint height;
    const QsSourceStage *stage;
    gpointer state;
    GString *held; /* made, and not yet read from `held_at` on */
    gsize held_at;
    gboolean ended;
};

static void clear(gpointer data)
{
    QsSource *source = data;
    if (source->stage->free)
        source->stage->free(source->state);
    g_string_free(source->held, TRUE);
    if (source->below)
        qs_source_unref(source->below);
    else
        g_free(source->file);
}

QS_DEFINE_SHARED(QsSource, qs_source, clear)

QsSource *qs_source_new_stage(QsSource *below, const QsSourceStage *stage, gpointer state)
{
    QsSource *source = g_atomic_rc_box_new(QsSource);
    *source = (QsSource){.stage = stage, .state = state, .held = g_string_new(NULL)};
    if (below) {
        source->file = below->file;
        source->below = qs_source_ref(below);
        source->height = MIN(below->height + 1, MAX_STAGES - 1);
    }
    return source;
}

QsSource *qs_source_new(GInputStream *stream, guint64 size, GCancellable *cancellable,
                        GPtrArray *warnings)
{
    static const QsSourceStage from_stream = {.free = g_object_unref};
    QsSource *source = qs_source_new_stage(NULL, &from_stream, g_object_ref(stream));
    source->file = g_new(File, 1);
    *source->file = (File){cancellable, warnings, .size = size};
    return source;
}

gboolean qs_source_will_exceed(const QsSource *source, guint64 count, guint64 limit)
{
    const double fraction = qs_source_fraction(source);
    return count >= limit / FORECAST_PARTS && fraction > 0 &&
           (double)count / fraction > FORECAST_MARGIN * (double)limit;
}

static gboolean check_limits(const QsSource *source, GError **error)
{
    const File *file = source->file;
    const guint64 produced = file->produced[source->height];
    if (produced > QS_MIN_EXPANDED_BYTES && produced / QS_MAX_IMPORT_EXPANSION > file->produced[0])
        return qs_refuse(error,
                         _("The file unpacks to more than %d times its size, which is the "
                           "limit. Unpack it first, if you trust it."),
                         QS_MAX_IMPORT_EXPANSION);
    const gboolean exceeds = MAX(produced, file->size) > QS_MAX_IMPORT_BYTES;
    if (!exceeds && !qs_source_will_exceed(source, produced, QS_MAX_IMPORT_BYTES))
        return TRUE;
    g_autofree char *limit = g_format_size(QS_MAX_IMPORT_BYTES);
    return qs_refuse(
        error,
        exceeds ? _("The file holds more text than the limit of %s.")
                : _("Going by its first part, the file unpacks to more text than the limit of %s."),
        limit);
}

gboolean qs_refuse_unreadable(const GError *cause, GError **error)
{
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        return qs_refuse(error, _("There is no such file."));
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY))
        return qs_refuse(error, _("This is a directory, not a file."));
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED))
        return qs_refuse(error, _("The file cannot be read: permission is denied."));
    if (!g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return qs_refuse(error, _("The file cannot be read: %s."), cause->message);
    g_propagate_error(error, g_error_copy(cause));
    return FALSE;
}

static gboolean read_stream(QsSource *source, char *buffer, gsize size, gsize *length,
                            GError **error)
{
    GCancellable *cancellable = source->file->cancellable;
    g_autoptr(GError) cause = NULL;
    return g_input_stream_read_all(source->state, buffer, size, length, cancellable, &cause) ||
           (!g_cancellable_set_error_if_cancelled(cancellable, error) &&
            qs_refuse_unreadable(cause, error));
}

/* Runs the stage once: into the buffer, or, if it writes, into what is held. */
static gboolean produce(QsSource *source, char *buffer, gsize size, gsize *length, GError **error)
{
    const QsSourceStage *stage = source->stage;
    const gsize held = source->held->len;
    *length = 0;
    gboolean done = !g_cancellable_set_error_if_cancelled(source->file->cancellable, error);
    if (done && stage->write)
        done = stage->write(source->state, source->below, source->held, error);
    else if (done && stage->read)
        done = stage->read(source->state, source->below, buffer, size, length, error);
    else if (done)
        done = read_stream(source, buffer, size, length, error);
    const gsize made = *length + source->held->len - held;
    source->ended = made == 0;
    source->file->produced[source->height] += made;
    done = done && check_limits(source, error);
    source->file->failed |= !done;
    return done;
}

void qs_source_drop(QsSource *source, gsize count)
{
    source->held_at += count;
}

gboolean qs_source_read(QsSource *source, char *buffer, gsize size, gsize *length, GError **error)
{
    for (*length = 0;;) {
        gsize more = MIN(size - *length, source->held->len - source->held_at);
        memcpy(buffer + *length, source->held->str + source->held_at, more);
        source->held_at += more;
        *length += more;
        if (source->ended || *length == size || (*length > 0 && size - *length < QS_CHARACTER_ROOM))
            return TRUE;
        g_string_truncate(source->held, source->held_at = 0);
        if (!produce(source, buffer + *length, size - *length, &more, error))
            return FALSE;
        *length += more;
    }
}

gboolean qs_source_peek(QsSource *source, gsize size, QsCell *head, GError **error)
{
    GString *held = g_string_erase(source->held, 0, (gssize)source->held_at);
    source->held_at = 0;
    while (!source->ended && held->len < size) {
        char buffer[QS_SOURCE_HEAD];
        gsize length;
        if (!produce(source, buffer, sizeof buffer, &length, error))
            return FALSE;
        g_string_append_len(held, buffer, (gssize)length);
    }
    *head = (QsCell){held->str, held->str + held->len};
    return TRUE;
}

gboolean qs_source_drain(QsSource *source, GError **error)
{
    char buffer[16 * QS_SOURCE_HEAD];
    for (gsize length; !qs_source_ended(source);)
        if (!qs_source_read(source, buffer, sizeof buffer, &length, error))
            return FALSE;
    return TRUE;
}

gboolean qs_source_ended(const QsSource *source)
{
    return qs_source_most_left(source) == 0;
}

gboolean qs_source_failed(const QsSource *source)
{
    return source->file->failed;
}

gsize qs_source_most_left(const QsSource *source)
{
    return source->ended ? source->held->len - source->held_at : G_MAXSIZE;
}

double qs_source_fraction(const QsSource *source)
{
    const File *file = source->file;
    return file->size > 0 ? (double)file->produced[0] / (double)file->size : 0;
}

void qs_source_warn_cut_short(const QsSource *source)
{
    qs_sentences_add(
        source->file->warnings,
        _("The file stops short of its proper end. The records before that are read."));
}

gboolean qs_refuse_nesting(GError **error)
{
    return qs_refuse(error, _("The file’s values are nested deeper than the limit of %d levels."),
                     QS_MAX_IMPORT_NESTING);
}

gboolean qs_refuse_many_parts(GError **error)
{
    return qs_refuse(error,
                     _("There are more files, sheets or changes of fields than the limit of %d."),
                     QS_MAX_IMPORT_PARTS);
}

gboolean qs_refuse_long_line(guint64 line, GError **error)
{
    return qs_refuse(error, _("Line %lu is longer than the limit of %d bytes."), (gulong)line,
                     QS_MAX_IMPORT_LINE_BYTES);
}
