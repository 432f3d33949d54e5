// SPDX-License-Identifier: GPL-3.0-or-later
/* The project being worked on: its history, its file, and whether it has been saved.
 *
 * Signals:
 *   "changed" (gboolean dragging)  the project, or anything else here, has changed
 *   "replaced"                     another project has taken its place; "changed" follows */
#pragma once

#include "app/document/edit.h"
#include "study/project/log.h"

#include <gio/gio.h>

#define QS_TYPE_DOCUMENT (qs_document_get_type())
G_DECLARE_FINAL_TYPE(QsDocument, qs_document, QS, DOCUMENT, GObject)

QsDocument *qs_document_new(void);

const QsProject *qs_document_get_project(QsDocument *self);
GFile *qs_document_get_file(QsDocument *self); /* may be NULL */
/* The file's name, an example's, or NULL. */
const char *qs_document_get_name(QsDocument *self);
/* The project as it was opened or last saved; NULL if that is not known. */
const QsProject *qs_document_get_saved(QsDocument *self);
/* Looking at another panel is no modification, and no step to undo. */
gboolean qs_document_is_modified(QsDocument *self);
/* For a trace's sizes it is found on a thread, and "changed" tells when it has been. */
double qs_document_get_mean_size(QsDocument *self);
/* Of a log that names its servers; else NULL. It too is found on a thread, and until then this is
 * the log's last one. After a correction or a new time range, the scenario follows it. */
const QsRecovery *qs_document_get_recovery(QsDocument *self);

/* Starts afresh, with no history. The file and the name may be NULL. */
void qs_document_replace(QsDocument *self, const QsProject *project, GFile *file, const char *name,
                         gboolean modified);
void qs_document_mark_saved(QsDocument *self, const QsProject *saved, GFile *file);

/* These take floating values, as the project's setters do. */
gboolean qs_document_set(QsDocument *self, const char *key, GVariant *value, QsEdit edit,
                         GError **error);
gboolean qs_document_apply(QsDocument *self, GVariant *changes, GError **error);
void qs_document_set_trace(QsDocument *self, const QsTrace *trace);
/* As qs_project_open_log(), in one step. */
void qs_document_open_log(QsDocument *self, const QsTrace *trace, const QsRecovery *recovery);

/* Keeps a result that was computed for that project, unless its trace has gone. It modifies the
 * document, but is no step to undo. */
void qs_document_keep(QsDocument *self, const QsKeptResult *kept, const QsProject *computed_for);

gboolean qs_document_can_undo(QsDocument *self);
gboolean qs_document_can_redo(QsDocument *self);
void qs_document_undo(QsDocument *self);
void qs_document_redo(QsDocument *self);
