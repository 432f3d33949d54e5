// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/figure-output.h"

typedef struct {
    QsFigure *figure;
    QsExportSettings settings;
} Output;

static Output *output_new(const QsFigure *figure, const QsExportSettings *settings)
{
    Output *output = g_new(Output, 1);
    *output = (Output){qs_figure_ref(figure), *settings};
    return output;
}

static void output_free(gpointer data)
{
    Output *output = data;
    qs_figure_unref(output->figure);
    g_free(output);
}

static void save_on_thread(GTask *task, gpointer file, gpointer data, GCancellable *cancellable)
{
    const Output *output = data;
    GError *error = NULL;

    if (qs_export_to_file(output->figure, &output->settings, file, cancellable, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void qs_figure_save_async(const QsFigure *figure, const QsExportSettings *settings, GFile *file,
                          GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(file, cancellable, callback, data);
    /* A file that has been written is reported as written, however late the cancellation. */
    g_task_set_check_cancellable(task, FALSE);
    g_task_set_task_data(task, output_new(figure, settings), output_free);
    g_task_run_in_thread(task, save_on_thread);
}

gboolean qs_figure_save_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void draw_on_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Output *output = data;
    GError *error = NULL;
    GBytes *bytes = qs_export_to_bytes(output->figure, &output->settings, &error);

    if (bytes)
        g_task_return_pointer(task, bytes, (GDestroyNotify)g_bytes_unref);
    else
        g_task_return_error(task, error);
}

static void on_pasted(GObject *stream, GAsyncResult *result, gpointer paste)
{
    GError *error = NULL;

    if (g_output_stream_write_all_finish(G_OUTPUT_STREAM(stream), result, NULL, &error))
        gdk_content_serializer_return_success(paste);
    else
        gdk_content_serializer_return_error(paste, error);
}

static void on_drawn(GObject *source, GAsyncResult *result, gpointer paste)
{
    GError *error = NULL;
    GBytes *bytes = g_task_propagate_pointer(G_TASK(result), &error);
    if (!bytes) {
        gdk_content_serializer_return_error(paste, error);
        return;
    }

    gdk_content_serializer_set_task_data(paste, bytes, (GDestroyNotify)g_bytes_unref);
    g_output_stream_write_all_async(
        gdk_content_serializer_get_output_stream(paste), g_bytes_get_data(bytes, NULL),
        g_bytes_get_size(bytes), G_PRIORITY_DEFAULT, gdk_content_serializer_get_cancellable(paste),
        on_pasted, paste);
}

static void serialize(GdkContentSerializer *paste)
{
    Output *output = g_value_dup_boxed(gdk_content_serializer_get_value(paste));
    g_autoptr(GTask) task =
        g_task_new(NULL, gdk_content_serializer_get_cancellable(paste), on_drawn, paste);

    output->settings.format = GPOINTER_TO_INT(gdk_content_serializer_get_user_data(paste));
    g_task_set_task_data(task, output, output_free);
    g_task_run_in_thread(task, draw_on_thread);
}

static gpointer output_copy(gpointer data)
{
    const Output *output = data;
    return output_new(output->figure, &output->settings);
}

static void offer_as(GType type, QsExportFormat format)
{
    gdk_content_register_serializer(type, qs_export_mime_type(format), serialize,
                                    GINT_TO_POINTER(format), NULL);
}

void qs_figure_copy(const QsFigure *figure, const QsExportSettings *settings,
                    GdkClipboard *clipboard)
{
    static GType type;
    Output *output = output_new(figure, settings);

    if (!type) {
        type = g_boxed_type_register_static("QsCopiedFigure", output_copy, output_free);
        offer_as(type, QS_EXPORT_PNG);
        offer_as(type, QS_EXPORT_SVG);
    }
    gdk_clipboard_set(clipboard, type, output);
    output_free(output);
}
