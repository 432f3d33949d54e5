// SPDX-License-Identifier: GPL-3.0-or-later
/* Workbooks in Office Open XML (.xlsx, ECMA-376). */
#pragma once

#include "trace/import/input/unpack.h"

/* Each looks at the start of a zip archive. */
gboolean qs_is_workbook(QsCell head);
gboolean qs_is_open_document(QsCell head);

gboolean qs_workbook_for_each_sheet(QsSource *file, QsMemberFunc visit, gpointer data,
                                    GError **error);

/* What a sheet's cells refer to. */
typedef struct {
    GString *strings;    /* the shared ones, each with a zero after it */
    GArray *string_ends; /* of guint32 */
    GByteArray *styles;  /* whether each shows a date or a time */
    gboolean from_1904;
} QsWorkbook;

/* sheet.c: a sheet as CSV, a line for each row, with dates and times written as such. */
QsSource *qs_source_new_sheet(QsSource *below, const QsWorkbook *workbook);
