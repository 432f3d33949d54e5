// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/archive.h"

#include "model/error.h"
#include "trace/import.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n.h>

#define TAR_MAGIC_AT 257

struct QsArchive {
    struct archive *reader;
    QsSource *below, *file;
    char *path;
    guint entries;
    GError *error; /* from below */
    gboolean opened;
    char input[QS_SOURCE_HEAD]; /* small, so that the share of the file read so far is true */
};

QsPacking qs_packing_of(QsCell head)
{
    if (QS_STARTS_WITH(head, "\x1f\x8b"))
        return QS_PACKING_GZIP;
    if (QS_STARTS_WITH(head, "\375\067zXZ"))
        return QS_PACKING_XZ;
    /* The second starts a frame to be skipped, as pzstd writes one. */
    if (QS_STARTS_WITH(head, "\x28\xb5\x2f\xfd") || QS_STARTS_WITH(head, "\x50\x2a\x4d\x18"))
        return QS_PACKING_ZSTD;
    if (QS_STARTS_WITH(head, "BZh") && head.end - head.start > 10 &&
        (memcmp(head.start + 4, "1AY&SY", 6) == 0 || head.start[4] == '\x17'))
        return QS_PACKING_BZIP2;
    if (QS_STARTS_WITH(head, "PK\3\4"))
        return QS_PACKING_ZIP;
    return head.end - head.start >= 512 && memcmp(head.start + TAR_MAGIC_AT, "ustar", 5) == 0 &&
                   memchr(head.start, 0, TAR_MAGIC_AT)
               ? QS_PACKING_TAR
               : QS_PACKING_NONE;
}

static la_ssize_t supply(struct archive *reader, void *data, const void **input)
{
    QsArchive *archive = data;
    gsize length;
    *input = archive->input;
    return !archive->error && qs_source_read(archive->below, archive->input, sizeof archive->input,
                                             &length, &archive->error)
               ? (la_ssize_t)length
               : ARCHIVE_FATAL;
}

QsArchive *qs_archive_new(QsSource *below, QsPacking packing, GBytes *whole)
{
    static int (*const supports[])(struct archive *) = {
        [QS_PACKING_XZ] = archive_read_support_filter_xz,
        [QS_PACKING_ZSTD] = archive_read_support_filter_zstd,
        [QS_PACKING_BZIP2] = archive_read_support_filter_bzip2,
        [QS_PACKING_TAR] = archive_read_support_format_tar,
        [QS_PACKING_ZIP] = archive_read_support_format_zip,
    };
    QsArchive *archive = g_new0(QsArchive, 1);
    struct archive *reader = archive->reader = archive_read_new();
    archive->below = qs_source_ref(below);
    if (packing < QS_PACKING_TAR) {
        archive_read_support_format_raw(reader);
        archive_read_support_format_empty(reader);
    }
    /* Short of OK, libarchive would run another program to do the work. */
    archive->opened =
        supports[packing](reader) == ARCHIVE_OK &&
        (whole ? archive_read_open_memory(reader, g_bytes_get_data(whole, NULL),
                                          g_bytes_get_size(whole))
               : archive_read_open(reader, archive, NULL, supply, NULL)) == ARCHIVE_OK;
    return archive;
}

void qs_archive_free(QsArchive *archive)
{
    g_clear_pointer(&archive->file, qs_source_unref);
    archive_read_free(archive->reader);
    qs_source_unref(archive->below);
    g_clear_error(&archive->error);
    g_free(archive->path);
    g_free(archive);
}

gboolean qs_refuse_damaged_archive(GError **error)
{
    return qs_refuse(error, _("The archive is damaged or cut short."));
}

static gboolean fail(QsArchive *archive, GError **error)
{
    if (archive->error)
        g_propagate_error(error, g_error_copy(archive->error));
    else if (archive_read_has_encrypted_entries(archive->reader) > 0)
        qs_refuse(error, _("The archive is encrypted. Unpack it first."));
    else
        qs_refuse_damaged_archive(error);
    return FALSE;
}

static gboolean read_file(gpointer state, QsSource *below, char *buffer, gsize size, gsize *length,
                          GError **error)
{
    QsArchive *archive = state;
    const la_ssize_t count = archive_read_data(archive->reader, buffer, size);
    *length = (gsize)MAX(count, 0);
    return count >= 0 || fail(archive, error);
}

gboolean qs_archive_next(QsArchive *archive, QsSource **file, const char **path, GError **error)
{
    static const QsSourceStage stage = {.read = read_file};
    *file = NULL;
    g_clear_pointer(&archive->file, qs_source_unref);
    for (struct archive_entry *entry; !*file;) {
        const int status =
            archive->opened ? archive_read_next_header(archive->reader, &entry) : ARCHIVE_FATAL;
        if (status == ARCHIVE_EOF && !archive->error)
            return TRUE;
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
            return fail(archive, error);
        if (++archive->entries > QS_MAX_IMPORT_PARTS)
            return qs_refuse_many_parts(error);
        const char *name = archive_entry_pathname(entry);
        g_free(archive->path);
        *path = archive->path = qs_bytes_to_text(name ? name : "");
        if (archive_entry_filetype(entry) == AE_IFREG && !archive_entry_hardlink(entry))
            *file = archive->file = qs_source_new_stage(archive->below, &stage, archive);
    }
    return TRUE;
}
