// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import.h"

#include "model/file-name.h"
#include "trace/import/merge.h"
#include "trace/import/options.h"

#include <glib/gi18n.h>

typedef struct {
    const char *name;
    const GPtrArray *files; /* or NULL for the bytes */
    GBytes *bytes;
    const QsWork *work;
    guint index; /* of the file being read */
} Request;

static guint count_files(const Request *request)
{
    return request->files ? request->files->len : 1;
}

static void tell_progress(double fraction, gpointer data)
{
    const Request *request = data;
    qs_work_progress(request->work, (request->index + fraction) / count_files(request));
}

/* `size` is 0 if it is not known. */
static GInputStream *open_file(GFile *file, GCancellable *cancellable, guint64 *size,
                               GError **error)
{
    g_autoptr(GError) cause = NULL;
    GFileInputStream *stream = g_file_read(file, cancellable, &cause);
    if (!stream) {
        qs_refuse_unreadable(cause, error);
        return NULL;
    }
    g_autoptr(GFileInfo) info =
        g_file_input_stream_query_info(stream, G_FILE_ATTRIBUTE_STANDARD_SIZE, cancellable, NULL);
    *size = info ? g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_STANDARD_SIZE) : 0;
    return G_INPUT_STREAM(stream);
}

static gboolean read_file(const Request *request, QsMerge *merge, GError **error)
{
    GCancellable *cancellable = merge->work->cancellable;
    GFile *file = request->files ? request->files->pdata[request->index] : NULL;
    guint64 size = file ? 0 : g_bytes_get_size(request->bytes);
    g_autofree char *name = file ? qs_file_display_name(file) : g_strdup(request->name);
    g_autoptr(GInputStream) stream = file ? open_file(file, cancellable, &size, error)
                                          : g_memory_input_stream_new_from_bytes(request->bytes);
    g_autoptr(QsSource) source =
        stream ? qs_source_new(stream, size, cancellable, merge->warnings) : NULL;
    merge->can_read_again &=
        stream && g_seekable_seek(G_SEEKABLE(stream), 0, G_SEEK_CUR, NULL, NULL);
    if (source && qs_merge_file(merge, source, name, error))
        return TRUE;
    if (!source)
        g_clear_pointer(&merge->report, qs_import_report_free);
    if (merge->has_several)
        g_prefix_error(error, "%s: ", name);
    return FALSE;
}

static QsTrace *run(Request *request, const QsImportOptions *options, QsImportReport **report,
                    GError **error)
{
    static const QsImportOptions guess_all = {0};
    options = options ? options : &guess_all;
    if (report)
        *report = NULL;
    if (!qs_import_options_check(options, error))
        return NULL;
    QsWork work = request->work ? *request->work : (QsWork){.threads = 1};
    work.progress = tell_progress;
    work.progress_data = request;
    g_autoptr(GArray) evidence = g_array_new(FALSE, FALSE, sizeof(QsEvidence));
    for (QsHindsight hindsight = {evidence, .readings = 1};; hindsight.readings++) {
        g_auto(QsMerge) merge;
        qs_merge_init(&merge, options, &hindsight);
        merge.work = &work;
        merge.has_several = count_files(request) > 1;
        for (request->index = 0;
             request->index < count_files(request) && read_file(request, &merge, error);)
            request->index++;
        QsTrace *trace = request->index == count_files(request)
                             ? qs_merge_finish(&merge, request->name, error)
                             : NULL;
        if (merge.must_read_again)
            continue;
        if (report)
            *report = qs_merge_take_report(&merge);
        if (trace)
            qs_work_progress(request->work, 1);
        return trace;
    }
}

char *qs_import_name(const GPtrArray *files)
{
    g_autofree char *first = qs_file_display_name(files->pdata[0]);
    if (files->len == 1)
        return g_steal_pointer(&first);
    /* Translators: the name of a trace that was merged from several files. */
    return g_strdup_printf(_("%s and %u more"), first, files->len - 1);
}

QsTrace *qs_import_files(const GPtrArray *files, const QsImportOptions *options, const QsWork *work,
                         QsImportReport **report, GError **error)
{
    g_autofree char *name = qs_import_name(files);
    return run(&(Request){name, files, .work = work}, options, report, error);
}

QsTrace *qs_import_file(GFile *file, const QsImportOptions *options, const QsWork *work,
                        QsImportReport **report, GError **error)
{
    return qs_import_files(&(GPtrArray){(gpointer[]){file}, 1}, options, work, report, error);
}

QsTrace *qs_import_bytes(const char *name, GBytes *bytes, const QsImportOptions *options,
                         const QsWork *work, QsImportReport **report, GError **error)
{
    return run(&(Request){name, .bytes = bytes, .work = work}, options, report, error);
}
