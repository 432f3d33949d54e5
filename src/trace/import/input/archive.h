// SPDX-License-Identifier: GPL-3.0-or-later
/* One layer of packing, through libarchive. */
#pragma once

#include "trace/import/input/source.h"

typedef enum {
    QS_PACKING_NONE,
    QS_PACKING_GZIP, /* which converter.h undoes */
    QS_PACKING_XZ,
    QS_PACKING_ZSTD,
    QS_PACKING_BZIP2,
    QS_PACKING_TAR, /* this and the next hold named files */
    QS_PACKING_ZIP,
} QsPacking;

QsPacking qs_packing_of(QsCell head);

gboolean qs_refuse_damaged_archive(GError **error);

typedef struct QsArchive QsArchive;

/* Reads `below` as it goes, unless `whole` has all its bytes. */
QsArchive *qs_archive_new(QsSource *below, QsPacking packing, GBytes *whole);
void qs_archive_free(QsArchive *archive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsArchive, qs_archive_free)

/* The next plain file and its path, which last until the next call; NULL at the end. */
gboolean qs_archive_next(QsArchive *archive, QsSource **file, const char **path, GError **error);
