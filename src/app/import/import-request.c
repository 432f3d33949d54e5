// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/import/import-request.h"

#include "app/object.h"

#include <stdatomic.h>

typedef struct {
    QsImportRequest request;
    QsImportResult result;
    QsImportDone done;
    gpointer done_data;
    _Atomic double progress; /* each thread touches it at a hand-over, which orders the rest */
} Reading;

void qs_import_request_set(QsImportRequest *request, QsImportSetting setting, const char *value)
{
    char *copy = g_strdup(value);
    g_free(request->values[setting]);
    request->values[setting] = copy;
}

void qs_import_request_copy(QsImportRequest *to, const QsImportRequest *from)
{
    QS_SET_REF(g_ptr_array, &to->files, from->files);
    for (QsImportSetting setting = 0; setting < QS_N_IMPORT_SETTINGS; setting++)
        qs_import_request_set(to, setting, from->values[setting]);
}

void qs_import_request_clear(QsImportRequest *request)
{
    qs_import_request_copy(request, &(QsImportRequest){0});
}

static void reading_free(gpointer data)
{
    Reading *reading = data;
    qs_import_request_clear(&reading->request);
    g_clear_pointer(&reading->result.trace, qs_trace_unref);
    g_clear_pointer(&reading->result.recovery, qs_recovery_unref);
    g_clear_pointer(&reading->result.report, qs_import_report_free);
    g_clear_error(&reading->result.error);
    g_free(reading);
}

static void store_progress(double fraction, gpointer data)
{
    atomic_exchange(&((Reading *)data)->progress, fraction);
}

static void read_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Reading *reading = data;
    QsImportResult *result = &reading->result;
    store_progress(0, reading);
    QsImportOptions options;
    for (QsImportSetting setting = 0; setting < QS_N_IMPORT_SETTINGS; setting++)
        options.values[setting] = reading->request.values[setting];
    const QsWork work = {cancellable, .progress = store_progress, .progress_data = reading};
    result->trace =
        qs_import_files(reading->request.files, &options, &work, &result->report, &result->error);
    if (result->trace && qs_trace_is_of_requests(result->trace))
        result->recovery = qs_recover(result->trace, NULL, &work, NULL);
    store_progress(1, reading);
    g_task_return_boolean(task, TRUE);
}

static void finished(GObject *source, GAsyncResult *result, gpointer data)
{
    Reading *reading = g_task_get_task_data(G_TASK(result));
    store_progress(1, reading);
    if (g_task_propagate_boolean(G_TASK(result), NULL))
        reading->done(&reading->result, reading->done_data);
}

GTask *qs_import_request_start(const QsImportRequest *request, QsImportDone done, gpointer data)
{
    Reading *reading = g_new0(Reading, 1);
    qs_import_request_copy(&reading->request, request);
    reading->done = done;
    reading->done_data = data;
    store_progress(0, reading);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GTask *task = g_task_new(NULL, cancellable, finished, NULL);
    g_task_set_task_data(task, reading, reading_free);
    g_task_run_in_thread(task, read_in_thread);
    return task;
}

double qs_import_task_progress(GTask *task)
{
    return atomic_load(&((Reading *)g_task_get_task_data(task))->progress);
}
