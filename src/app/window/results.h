// SPDX-License-Identifier: GPL-3.0-or-later
/* From the document, through a study's worker, to the report on show; and back from its gestures.
 *
 * Signal "changed" (QsWorker *worker): the worker on show has, or another has come on show. */
#pragma once

#include "app/window/report-view.h"
#include "app/window/shell.h"
#include "app/worker/worker.h"

#define QS_TRACES_PANEL "traces"

#define QS_TYPE_RESULTS (qs_results_get_type())
G_DECLARE_FINAL_TYPE(QsResults, qs_results, QS, RESULTS, GObject)

QsResults *qs_results_new(QsShell *shell, QsReportView *view);

void qs_results_follow_document(QsResults *self, gboolean dragging);
void qs_results_run_if_waiting(QsResults *self);
/* Stops and drops every panel's worker. */
void qs_results_forget(QsResults *self);

/* That of the panel on show; NULL until the document has been followed, and after forgetting. */
QsWorker *qs_results_get_worker(QsResults *self);
/* With its zoom and its pins; NULL if there is none. */
QsFigure *qs_results_dup_figure(QsResults *self);
