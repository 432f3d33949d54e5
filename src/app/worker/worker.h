// SPDX-License-Identifier: GPL-3.0-or-later
/* Runs one study off the main thread, and keeps its latest report. The newest request wins.
 *
 * Signal "changed": the report or the state has. */
#pragma once

#include "study/study.h"

#define QS_TYPE_WORKER (qs_worker_get_type())
G_DECLARE_FINAL_TYPE(QsWorker, qs_worker, QS, WORKER, GObject)

typedef enum {
    QS_WORKER_DONE,
    QS_WORKER_BUSY,
    QS_WORKER_WAITING, /* for Run */
    QS_WORKER_STOPPED,
    QS_WORKER_FAILED,
} QsWorkerState;

/* What a worker calls on its thread: qs_study_run(), or a test's stand-in. */
typedef QsReport *(*QsStudyFunc)(const QsProject *project, QsRange zoom, const QsReport *previous,
                                 const QsWork *work, QsDraftFunc on_draft, gpointer data,
                                 GError **error);

QsWorker *qs_worker_new(QsStudyFunc run, gboolean waits_for_run);

/* While a drag goes on, work under way may show something before it gives way. */
void qs_worker_request(QsWorker *self, const QsProject *project, QsRange zoom, gboolean dragging);
/* Starts on the latest request after all, or afresh. */
void qs_worker_run(QsWorker *self);
void qs_worker_stop(QsWorker *self);

/* For the requests to come. */
void qs_worker_set_waits_for_run(QsWorker *self, gboolean waits_for_run);
gboolean qs_worker_waits_for_run(QsWorker *self);
QsWorkerState qs_worker_get_state(QsWorker *self);
double qs_worker_get_progress(QsWorker *self); /* negative if the study has given none */
const char *qs_worker_get_failure(QsWorker *self);

/* The latest report and the project that it answers; NULL before the first. */
const QsReport *qs_worker_get_report(QsWorker *self);
const QsProject *qs_worker_get_answered(QsWorker *self);
/* Whether that is the project of the latest request. */
gboolean qs_worker_is_current(QsWorker *self);
