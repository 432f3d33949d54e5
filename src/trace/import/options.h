// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "trace/import/table/table.h"

/* Refuses a setting whose value is wrong for any file. */
gboolean qs_import_options_check(const QsImportOptions *options, GError **error);
QsUnit qs_import_options_unit(const QsImportOptions *options, QsRole role);
/* Sets the column that a setting names, or −1 if it is absent or QS_NO_COLUMN. */
gboolean qs_import_options_column(const QsImportOptions *options, QsImportSetting setting,
                                  const QsTable *table, const QsImportReport *report, int *column,
                                  GError **error);
