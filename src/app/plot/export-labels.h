// SPDX-License-Identifier: GPL-3.0-or-later
/* A field for each of a figure's labels. The window that the dialog belongs to keeps what was
 * typed, for the next figure that has the same label.
 *
 * Signal "changed": some label has. */
#pragma once

#include "plot/labels.h"

#include <adwaita.h>

#define QS_TYPE_EXPORT_LABELS (qs_export_labels_get_type())
G_DECLARE_FINAL_TYPE(QsExportLabels, qs_export_labels, QS, EXPORT_LABELS, GtkBox)

/* Once. The window may be NULL. */
void qs_export_labels_show(QsExportLabels *self, const QsFigure *figure, GtkWindow *window);
const GPtrArray *qs_export_labels_get(QsExportLabels *self); /* of QsLabel */
