// SPDX-License-Identifier: GPL-3.0-or-later
/* The files within a file, through every layer of packing. */
#pragma once

#include "trace/import/input/source.h"

typedef struct {
    QsSource *source;
    const char *path;  /* in an archive, or a sheet's name; NULL for the file itself */
    gboolean is_sheet; /* of a workbook, written out as CSV */
} QsMemberFile;

/* Need not read the source to its end. */
typedef gboolean (*QsMemberFunc)(const QsMemberFile *member, gpointer data, GError **error);

gboolean qs_unpack(QsSource *file, QsMemberFunc visit, gpointer data, GError **error);
