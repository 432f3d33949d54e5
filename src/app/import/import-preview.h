// SPDX-License-Identifier: GPL-3.0-or-later
/* The first rows of a file, under column heads that stay in sight. */
#pragma once

#include "trace/import.h"

#include <adwaita.h>

#define QS_TYPE_IMPORT_PREVIEW (qs_import_preview_get_type())
G_DECLARE_FINAL_TYPE(QsImportPreview, qs_import_preview, QS, IMPORT_PREVIEW, AdwBin)

/* While the columns' names stay the same, so do their order, the focus and the scrolling. */
void qs_import_preview_show(QsImportPreview *self, const QsImportReport *report);
