// SPDX-License-Identifier: GPL-3.0-or-later
/* Writes the report on a project's log on a worker thread, behind a dialog with Cancel. */
#pragma once

#include "study/project/project.h"

#include <gtk/gtk.h>

/* The result's source object is the file. Closing the window cancels the work too. */
void qs_report_export_async(GtkWindow *window, const QsProject *project, GFile *file,
                            GAsyncReadyCallback callback, gpointer data);
gboolean qs_report_export_finish(GAsyncResult *result, GError **error);
