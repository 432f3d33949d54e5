// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/file.h"

#include "model/error.h"
#include "model/file-name.h"
#include "plot/export/save.h"

#include <glib/gi18n.h>

#define MAX_BYTES ((gsize)QS_MAX_PROJECT_MIB << 20)
#define CHUNK_BYTES (1 << 20)
#define SNIFFED_BYTES 256

/* In chunks, since a pipe or a device does not tell its size. */
static GBytes *read_bounded(GFile *file, GCancellable *cancellable, GError **error)
{
    g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable, error);
    if (!stream)
        return NULL;

    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (gsize got = CHUNK_BYTES; got == CHUNK_BYTES;) {
        const guint before = bytes->len;
        g_byte_array_set_size(bytes, before + CHUNK_BYTES);
        if (!g_input_stream_read_all(G_INPUT_STREAM(stream), bytes->data + before, CHUNK_BYTES,
                                     &got, cancellable, error))
            return NULL;
        g_byte_array_set_size(bytes, before + (guint)got);
        if (bytes->len > MAX_BYTES)
            return qs_refuse_null(error, _("It is larger than the limit of %d MiB."),
                                  QS_MAX_PROJECT_MIB);
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

QsProject *qs_project_load(GFile *file, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(GBytes) bytes = read_bounded(file, cancellable, &failure);
    QsProject *project = bytes ? qs_project_decode(bytes, &failure) : NULL;
    if (!project && !g_cancellable_set_error_if_cancelled(cancellable, error)) {
        g_autofree char *name = qs_file_display_name(file);
        qs_refuse(error, _("The project “%s” cannot be opened. %s"), name, failure->message);
    }
    return project;
}

static gboolean save_encoded(GBytes *bytes, GFile *file, GCancellable *cancellable, GError **error)
{
    if (g_bytes_get_size(bytes) > MAX_BYTES)
        return qs_refuse(error,
                         _("The trace has too many jobs for a project, which may hold %d MiB. "
                           "Open a part of it instead."),
                         QS_MAX_PROJECT_MIB);
    return qs_save_bytes(file, bytes, cancellable, error);
}

gboolean qs_project_save(const QsProject *project, GFile *file, GCancellable *cancellable,
                         GError **error)
{
    g_autoptr(GBytes) bytes = qs_project_encode(project);
    return save_encoded(bytes, file, cancellable, error);
}

gboolean qs_project_save_what_fits(const QsProject *project, GFile *file, gboolean *left_out,
                                   GError **error)
{
    g_autoptr(GBytes) bytes = qs_project_encode(project);
    *left_out = qs_project_kept(project) && g_bytes_get_size(bytes) > MAX_BYTES;
    if (!*left_out)
        return save_encoded(bytes, file, NULL, error);
    g_clear_pointer(&bytes, g_bytes_unref);
    g_autoptr(QsProject) bare = qs_project_ref(project);
    qs_project_keep(&bare, NULL);
    return qs_project_save(bare, file, NULL, error);
}

gboolean qs_file_is_project(GFile *file, GCancellable *cancellable)
{
    g_autofree char *name = qs_file_display_name(file);
    if (g_str_has_suffix(name, QS_PROJECT_EXTENSION))
        return TRUE;
    /* A look into a pipe would use up its first bytes. */
    if (g_file_query_file_type(file, G_FILE_QUERY_INFO_NONE, cancellable) != G_FILE_TYPE_REGULAR)
        return FALSE;

    g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable, NULL);
    char start[SNIFFED_BYTES + 1] = {0};
    return stream &&
           g_input_stream_read_all(G_INPUT_STREAM(stream), start, SNIFFED_BYTES, NULL, cancellable,
                                   NULL) &&
           strchr(start, '{') && strstr(start, "\"" QS_PROJECT_FORMAT "\"");
}
