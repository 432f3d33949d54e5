// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-report.h"

#include "app/widgets/accessible.h"
#include "study/system-report/system-report.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <stdatomic.h>

#define PROGRESS_INTERVAL 100 /* ms */

typedef struct {
    QsProject *project;
    _Atomic double progress;

    /* The main thread's own. */
    GtkWindow *dialog; /* weak */
    guint timer;
    GAsyncReadyCallback callback;
    gpointer data;
} Export;

static void export_free(gpointer data)
{
    Export *export = data;
    qs_project_unref(export->project);
    g_free(export);
}

static void note_progress(double fraction, gpointer data)
{
    Export *export = data;
    export->progress = fraction;
}

static void write_on_thread(GTask *task, gpointer file, gpointer data, GCancellable *cancellable)
{
    Export *export = data;
    const QsWork work = {cancellable, .progress = note_progress, .progress_data = export};
    GError *error = NULL;
    g_autoptr(QsSystemReport) report = qs_system_report_new(export->project, NULL, &work, &error);

    if (report && qs_system_report_save(report, file, cancellable, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static gboolean show_progress(gpointer data)
{
    const Export *export = data;
    if (!export->dialog)
        return G_SOURCE_CONTINUE;
    GtkProgressBar *bar =
        GTK_PROGRESS_BAR(adw_message_dialog_get_extra_child(ADW_MESSAGE_DIALOG(export->dialog)));

    /* A study's steps each count from 0. */
    gtk_progress_bar_set_fraction(bar, MAX(export->progress, gtk_progress_bar_get_fraction(bar)));
    return G_SOURCE_CONTINUE;
}

static void on_written(GObject *file, GAsyncResult *result, gpointer data)
{
    Export *export = data;
    GtkWindow *dialog = export->dialog;

    g_source_remove(export->timer);
    g_clear_weak_pointer(&export->dialog);
    if (dialog)
        gtk_window_destroy(dialog);
    export->callback(file, result, export->data);
}

static GtkWindow *new_dialog(GtkWindow *window)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(window, _("Writing the Report"),
                               _("Each balancer is being simulated on more and fewer servers.")));
    GtkWidget *bar = gtk_progress_bar_new();

    qs_accessible_name(bar, _("Progress"));
    adw_message_dialog_set_extra_child(dialog, bar);
    adw_message_dialog_add_response(dialog, "cancel", _("_Cancel"));
    adw_message_dialog_set_close_response(dialog, "cancel");
    gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
    return GTK_WINDOW(dialog);
}

void qs_report_export_async(GtkWindow *window, const QsProject *project, GFile *file,
                            GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Export *export = g_new0(Export, 1);
    g_autoptr(GTask) task = g_task_new(file, cancellable, on_written, export);

    export->project = qs_project_ref(project);
    export->callback = callback;
    export->data = data;
    export->timer = g_timeout_add(PROGRESS_INTERVAL, show_progress, export);
    g_set_weak_pointer(&export->dialog, new_dialog(window));
    g_signal_connect_object(export->dialog, "unrealize", G_CALLBACK(g_cancellable_cancel),
                            cancellable, G_CONNECT_SWAPPED);
    g_signal_connect_object(window, "unrealize", G_CALLBACK(g_cancellable_cancel), cancellable,
                            G_CONNECT_SWAPPED);
    gtk_window_present(export->dialog);

    /* A file that has been written is reported as written, however late the cancellation. */
    g_task_set_check_cancellable(task, FALSE);
    g_task_set_task_data(task, export, export_free);
    g_task_run_in_thread(task, write_on_thread);
}

gboolean qs_report_export_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
