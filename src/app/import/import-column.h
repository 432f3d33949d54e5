// SPDX-License-Identifier: GPL-3.0-or-later
/* The head of one column of the preview: its name, with menus for its role and its unit. */
#pragma once

#include "trace/import.h"

#include <adwaita.h>

#define QS_TYPE_IMPORT_COLUMN (qs_import_column_get_type())
G_DECLARE_FINAL_TYPE(QsImportColumn, qs_import_column, QS, IMPORT_COLUMN, AdwBin)

/* A choice activates an ancestor's action: "import.role" with the column and a QsRole, which is
 * QS_N_ROLES for none, or "import.unit" with a QsRole and a QsUnit. Both take "(uu)". */
GtkWidget *qs_import_column_new(guint index, const char *name);
void qs_import_column_show(QsImportColumn *self, const QsImportReport *report);
