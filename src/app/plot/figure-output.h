// SPDX-License-Identifier: GPL-3.0-or-later
/* Sends a figure to a file or to the clipboard, drawing it on a worker thread. */
#pragma once

#include "plot/export/export.h"

#include <gtk/gtk.h>

void qs_figure_save_async(const QsFigure *figure, const QsExportSettings *settings, GFile *file,
                          GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
/* The result's source object is the file. */
gboolean qs_figure_save_finish(GAsyncResult *result, GError **error);

/* Offers PNG and SVG, drawn when they are pasted. */
void qs_figure_copy(const QsFigure *figure, const QsExportSettings *settings,
                    GdkClipboard *clipboard);
