// SPDX-License-Identifier: GPL-3.0-or-later
/* A modal window that previews a figure, asks where to save it, writes it and closes.
 *
 * Signal "exported" (GFile *file): the file has been written. Failures show in the dialog. */
#pragma once

#include "plot/figure.h"

#include <adwaita.h>

#define QS_TYPE_EXPORT_DIALOG (qs_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(QsExportDialog, qs_export_dialog, QS, EXPORT_DIALOG, AdwWindow)

/* The name is the one to suggest for the file, with no extension. The settings, which may be
 * NULL, keep the choices for the next time. */
GtkWindow *qs_export_dialog_new(GtkWindow *parent, const QsFigure *figure, const char *name,
                                GSettings *settings);
/* What follows the choice of a file. An extension that names a format overrides the chosen one. */
void qs_export_dialog_save(QsExportDialog *self, GFile *file);
