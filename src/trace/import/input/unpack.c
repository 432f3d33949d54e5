// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/unpack.h"

#include "model/error.h"
#include "trace/import.h"
#include "trace/import/input/archive.h"
#include "trace/import/input/converter.h"
#include "trace/import/input/workbook.h"

#include <glib/gi18n.h>

typedef struct {
    QsMemberFunc visit;
    gpointer data;
    guint files; /* in all the archives */
} Walk;

static gboolean unpack(Walk *walk, QsSource *source, const char *path, guint layers,
                       GError **error);

/* What macOS and other tools leave beside the files that were packed. */
static gboolean is_hidden(const char *path)
{
    const char *slash = strrchr(path, '/');
    return *(slash ? slash + 1 : path) == '.';
}

static gboolean unpack_archive(Walk *walk, QsSource *source, QsPacking packing, const char *path,
                               guint layers, GError **error)
{
    g_autoptr(QsArchive) archive = qs_archive_new(source, packing, NULL);
    const gboolean named = packing >= QS_PACKING_TAR;
    for (;;) {
        QsSource *file;
        const char *own;
        if (!qs_archive_next(archive, &file, &own, error))
            return FALSE;
        if (!file)
            return TRUE;
        if (named && ++walk->files > QS_MAX_IMPORT_PARTS)
            return qs_refuse_many_parts(error);
        if (!(named && is_hidden(own)) && !unpack(walk, file, named ? own : path, layers, error))
            return FALSE;
        /* libarchive would skip the rest with no regard to the limits. */
        if (named && !qs_source_drain(file, error))
            return FALSE;
    }
}

static gboolean unpack(Walk *walk, QsSource *source, const char *path, guint layers, GError **error)
{
    QsCell head;
    if (!qs_source_peek(source, QS_SOURCE_HEAD, &head, error))
        return FALSE;
    const QsPacking packing = qs_packing_of(head);
    if (packing == QS_PACKING_NONE || (packing == QS_PACKING_ZIP && qs_is_open_document(head)))
        return walk->visit(&(QsMemberFile){source, path, FALSE}, walk->data, error);
    if (layers == QS_MAX_IMPORT_PACKINGS)
        return qs_refuse(error,
                         _("The file is packed more than %d times over, which is the limit."),
                         QS_MAX_IMPORT_PACKINGS);
    if (packing == QS_PACKING_ZIP && qs_is_workbook(head))
        return qs_workbook_for_each_sheet(source, walk->visit, walk->data, error);
    if (packing != QS_PACKING_GZIP)
        return unpack_archive(walk, source, packing, path, layers + 1, error);
    g_autoptr(QsSource) unzipped = qs_source_new_gunzip(source);
    return unpack(walk, unzipped, path, layers + 1, error);
}

gboolean qs_unpack(QsSource *file, QsMemberFunc visit, gpointer data, GError **error)
{
    return unpack(&(Walk){visit, data, 0}, file, NULL, 0, error);
}
