// SPDX-License-Identifier: GPL-3.0-or-later
/* Reads a trace on a worker, shows how it was read, and lets the user correct that. */
#pragma once

#include "trace/trace.h"

#include <adwaita.h>

#define QS_TYPE_IMPORT_VIEW (qs_import_view_get_type())
G_DECLARE_FINAL_TYPE(QsImportView, qs_import_view, QS, IMPORT_VIEW, AdwBin)

/* Signals, on the main thread. A read that is cancelled or overtaken gives no result.
 *
 *   "imported"  void (QsImportView *, const QsTrace *, const QsRecovery *or_null, gpointer data)
 *               After opening, and after each correction. Take a reference to keep the trace.
 *   "failed"    void (QsImportView *, const char *message, gboolean mendable, gpointer data)
 *               The message is plain text. If `mendable`, the view shows the table with a question
 *               or the problem, and should be brought into sight. If not, it keeps what it had.
 *   "busy-changed"  void (QsImportView *, gpointer data) */

/* The newest request wins. The view may be destroyed at any time. */
void qs_import_view_open(QsImportView *self, GPtrArray *files);
/* Reads them again, with the durations in the unit of this key. */
void qs_import_view_set_unit(QsImportView *self, const char *unit);
void qs_import_view_cancel(QsImportView *self);
/* Cancels, and forgets the file: for when the trace is removed, or comes from a project. */
void qs_import_view_clear(QsImportView *self);

gboolean qs_import_view_has_alarm(QsImportView *self); /* the result is probably wrong */
gboolean qs_import_view_get_busy(QsImportView *self);
double qs_import_view_get_progress(QsImportView *self); /* from 0 to 1 */
