// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/figure-output.h"

typedef struct {
    QsFigure *figure;
    QsExportSettings settings;
    gboolean by_name; /* the format is the one that the file's name asks for */
} Output;

static Output *output_new(const QsFigure *figure, const QsExportSettings *settings)
{
    Output *output = g_new(Output, 1);
    *output = (Output){qs_figure_ref(figure), settings ? *settings : QS_EXPORT_DEFAULTS, !settings};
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
    Output *output = data;
    g_autofree char *name = g_file_get_basename(file);
    GError *error = NULL;

    if ((!output->by_name || qs_export_format_for_name(name, &output->settings.format, &error)) &&
        qs_export_to_file(output->figure, &output->settings, file, cancellable, &error))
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

#define QS_TYPE_FIGURE_CONTENT (qs_figure_content_get_type())
G_DECLARE_FINAL_TYPE(QsFigureContent, qs_figure_content, QS, FIGURE_CONTENT, GdkContentProvider)

struct _QsFigureContent {
    GdkContentProvider parent_instance;
    Output *output;
};

G_DEFINE_FINAL_TYPE(QsFigureContent, qs_figure_content, GDK_TYPE_CONTENT_PROVIDER)

static GdkContentFormats *content_ref_formats(GdkContentProvider *provider)
{
    const char *types[] = {qs_export_mime_type(QS_EXPORT_PNG), qs_export_mime_type(QS_EXPORT_SVG)};
    return gdk_content_formats_new(types, G_N_ELEMENTS(types));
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

static void on_pasted(GObject *stream, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) paste = data;
    GError *error = NULL;

    if (g_output_stream_write_all_finish(G_OUTPUT_STREAM(stream), result, NULL, &error))
        g_task_return_boolean(paste, TRUE);
    else
        g_task_return_error(paste, error);
}

static void on_drawn(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) paste = data;
    GOutputStream *stream = g_task_get_task_data(paste);
    GError *error = NULL;
    GBytes *bytes = g_task_propagate_pointer(G_TASK(result), &error);
    if (!bytes) {
        g_task_return_error(paste, error);
        return;
    }

    g_object_set_data_full(G_OBJECT(paste), "bytes", bytes, (GDestroyNotify)g_bytes_unref);
    g_output_stream_write_all_async(stream, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                    G_PRIORITY_DEFAULT, g_task_get_cancellable(paste), on_pasted,
                                    g_object_ref(paste));
}

static void content_write_async(GdkContentProvider *provider, const char *mime_type,
                                GOutputStream *stream, int priority, GCancellable *cancellable,
                                GAsyncReadyCallback callback, gpointer data)
{
    const Output *copied = QS_FIGURE_CONTENT(provider)->output;
    Output *output = output_new(copied->figure, &copied->settings);
    const gboolean svg = g_str_equal(mime_type, qs_export_mime_type(QS_EXPORT_SVG));
    output->settings.format = svg ? QS_EXPORT_SVG : QS_EXPORT_PNG;

    GTask *paste = g_task_new(provider, cancellable, callback, data);
    g_task_set_task_data(paste, g_object_ref(stream), g_object_unref);
    g_autoptr(GTask) drawing = g_task_new(NULL, cancellable, on_drawn, paste);
    g_task_set_task_data(drawing, output, output_free);
    g_task_run_in_thread(drawing, draw_on_thread);
}

static gboolean content_write_finish(GdkContentProvider *provider, GAsyncResult *result,
                                     GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void qs_figure_content_finalize(GObject *object)
{
    output_free(QS_FIGURE_CONTENT(object)->output);
    G_OBJECT_CLASS(qs_figure_content_parent_class)->finalize(object);
}

static void qs_figure_content_class_init(QsFigureContentClass *class)
{
    GdkContentProviderClass *provider_class = GDK_CONTENT_PROVIDER_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = qs_figure_content_finalize;
    provider_class->ref_formats = content_ref_formats;
    provider_class->write_mime_type_async = content_write_async;
    provider_class->write_mime_type_finish = content_write_finish;
}

static void qs_figure_content_init(QsFigureContent *self)
{
}

void qs_figure_copy(const QsFigure *figure, const QsExportSettings *settings,
                    GdkClipboard *clipboard)
{
    g_autoptr(GObject) content = g_object_new(QS_TYPE_FIGURE_CONTENT, NULL);
    QS_FIGURE_CONTENT(content)->output = output_new(figure, settings);
    gdk_clipboard_set_content(clipboard, GDK_CONTENT_PROVIDER(content));
}
