// SPDX-License-Identifier: GPL-3.0-or-later
/* An exported page, drawn on a worker thread as large as the widget allows.
 *
 * Signal "drawn" (const char *warning): as from qs_export_warning(). */
#pragma once

#include "plot/export/export.h"

#include <gtk/gtk.h>

#define QS_TYPE_EXPORT_PREVIEW (qs_export_preview_get_type())
G_DECLARE_FINAL_TYPE(QsExportPreview, qs_export_preview, QS, EXPORT_PREVIEW, GtkWidget)

/* The settings must be valid. */
void qs_export_preview_show(QsExportPreview *self, const QsFigure *figure,
                            const QsExportSettings *settings);
