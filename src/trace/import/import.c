// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import.h"

#include "model/error.h"
#include "model/file-name.h"
#include "trace/import/options.h"
#include "trace/import/report.h"
#include "trace/import/review.h"
#include "trace/import/table/totals.h"

#include <glib/gi18n.h>
#include <math.h>

/* A wrong decimal mark can hide the dates that show a wrong order. */
#define MAX_PASSES 3

typedef struct {
    const char *name;
    GInputStream *stream;
    guint64 size; /* 0 if it is not known */
    const QsImportOptions *options;
    const QsWork *work;

    QsImportReport *report;
    guint passes;
    QsEvidence evidence; /* from the passes so far */
} Request;

static GCancellable *cancellable_of(const QsWork *work)
{
    return work ? work->cancellable : NULL;
}

static double find_origin(const QsPlan *plan)
{
    const GArray *rows = plan->table->rows;
    g_auto(QsRowReader) reader;
    qs_row_reader_init(&reader, plan);
    for (guint i = 0; i < rows->len; i++) {
        QsCursor row = qs_row_at(rows, i)->place;
        double duration, arrival;
        if (qs_read_rows(&reader, &row, row.at + 1, &duration, &arrival) > 0)
            return floor(arrival);
    }
    return 0;
}

static gboolean make_plan(Request *request, QsPlan *plan, GError **error)
{
    if (!qs_plan_roles(plan, error))
        return FALSE;
    qs_plan_units(plan);
    qs_plan_trim_roles(plan);
    if (!qs_plan_confirm_units(plan, error))
        return FALSE;
    const QsEvidence sampled = qs_plan_sample_evidence(plan);
    if (request->passes == 0)
        request->evidence = sampled;
    qs_plan_notation(plan, &request->evidence);
    plan->may_have_totals = qs_may_have_totals(plan->table);
    plan->origin = find_origin(plan);
    return TRUE;
}

/* Fails without an error if the file must be read again, in the notation that it turned out to
 * have. */
static gboolean settle_notation(Request *request, QsPlan *plan, const QsJobs *jobs, GError **error)
{
    gboolean changed = FALSE;
    if (++request->passes < MAX_PASSES) {
        qs_evidence_add(&request->evidence, &jobs->tally.evidence);
        changed = qs_plan_notation(plan, &request->evidence);
    }
    if (!qs_plan_confirm_notation(plan, &request->evidence, error))
        return FALSE;
    if (changed && !g_seekable_seek(G_SEEKABLE(request->stream), 0, G_SEEK_SET, NULL, NULL))
        return qs_plan_ask_notation(plan, &request->evidence, error);
    return !changed;
}

static gboolean read_once(Request *request, QsJobs *jobs, GError **error)
{
    g_autoptr(QsSource) source =
        qs_source_new(request->stream, request->size, request->options->values[QS_IMPORT_ENCODING],
                      cancellable_of(request->work), error);
    g_auto(QsBlock) block = {0};
    if (!source || !qs_block_read(&block, source, error))
        return FALSE;
    g_autoptr(QsTable) table = qs_table_find(qs_block_cursor(&block, 1), request->options, error);
    if (!table)
        return FALSE;

    QsPlan plan = {request->options, table, qs_format_recognise(table, request->name),
                   .columns = {-1, -1, -1, -1}, .unit_column = -1};
    g_clear_pointer(&request->report, qs_import_report_free);
    plan.report = request->report = qs_report_for_table(table, &plan.format);
    qs_review_layout(&plan, qs_source_encoding(source));
    const gboolean planned = make_plan(request, &plan, error);
    qs_review_rows(&plan, planned);
    return planned && qs_read_jobs(&plan, source, &block, request->work, jobs, error) &&
           settle_notation(request, &plan, jobs, error) && qs_review_jobs(&plan, jobs, error);
}

static QsTrace *read_trace(Request *request, GError **error)
{
    for (;;) {
        g_auto(QsJobs) jobs = {0};
        g_autoptr(GError) failure = NULL;
        if (read_once(request, &jobs, &failure)) {
            QsTrace *trace =
                qs_trace_new(request->name, jobs.count, g_steal_pointer(&jobs.durations),
                             g_steal_pointer(&jobs.arrivals));
            qs_review_trace(request->report, trace);
            qs_work_progress(request->work, 1);
            return trace;
        }
        if (failure) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
    }
}

static QsTrace *run(Request *request, QsImportReport **report, GError **error)
{
    static const QsImportOptions guess_all = {0};
    request->options = request->options ? request->options : &guess_all;
    QsTrace *trace =
        qs_import_options_check(request->options, error) ? read_trace(request, error) : NULL;
    if (report)
        *report = g_steal_pointer(&request->report);
    g_clear_pointer(&request->report, qs_import_report_free);
    return trace;
}

static void explain_open_failure(const GError *cause, GError **error)
{
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_propagate_error(error, g_error_copy(cause));
    else if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        qs_refuse(error, _("There is no such file."));
    else if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY))
        qs_refuse(error, _("This is a directory, not a file."));
    else if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED))
        qs_refuse(error, _("The file cannot be read: permission is denied."));
    else
        qs_refuse(error, _("The file cannot be read: %s."), cause->message);
}

QsTrace *qs_import_file(GFile *file, const QsImportOptions *options, const QsWork *work,
                        QsImportReport **report, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable_of(work), &cause);
    if (report)
        *report = NULL;
    if (!stream) {
        explain_open_failure(cause, error);
        return NULL;
    }
    g_autoptr(GFileInfo) info = g_file_input_stream_query_info(
        stream, G_FILE_ATTRIBUTE_STANDARD_SIZE, cancellable_of(work), NULL);
    g_autofree char *name = qs_file_display_name(file);
    Request request = {
        .name = name,
        .stream = G_INPUT_STREAM(stream),
        .size = info ? g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_STANDARD_SIZE) : 0,
        .options = options,
        .work = work,
    };
    return run(&request, report, error);
}

QsTrace *qs_import_bytes(const char *name, GBytes *bytes, const QsImportOptions *options,
                         const QsWork *work, QsImportReport **report, GError **error)
{
    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(bytes);
    Request request = {name, stream, g_bytes_get_size(bytes), .options = options, .work = work};
    return run(&request, report, error);
}
