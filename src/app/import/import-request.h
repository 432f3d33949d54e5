// SPDX-License-Identifier: GPL-3.0-or-later
/* Files with what the user has said about them, and the reading of them on a worker. */
#pragma once

#include "recover/recover.h"
#include "trace/import.h"

typedef struct {
    GPtrArray *files; /* of GFile; never changed */
    char *values[QS_N_IMPORT_SETTINGS];
} QsImportRequest;

void qs_import_request_set(QsImportRequest *request, QsImportSetting setting, const char *value);
void qs_import_request_copy(QsImportRequest *to, const QsImportRequest *from);
void qs_import_request_clear(QsImportRequest *request);

typedef struct {
    QsTrace *trace;         /* NULL if there is an error */
    QsRecovery *recovery;   /* of a trace of requests; else NULL */
    QsImportReport *report; /* NULL if no table was found */
    GError *error;
} QsImportResult;

/* May take the result's members. */
typedef void (*QsImportDone)(QsImportResult *result, gpointer data);

/* Calls `done` on the main thread, unless the returned task is cancelled first. */
GTask *qs_import_request_start(const QsImportRequest *request, QsImportDone done, gpointer data);
double qs_import_task_progress(GTask *task);
