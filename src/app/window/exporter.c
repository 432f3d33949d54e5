// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/exporter.h"

#include "app/object.h"
#include "app/plot/export-dialog.h"
#include "app/plot/export-report.h"
#include "app/plot/figure-output.h"
#include "app/window/report-table.h"
#include "model/file-name.h"

#include <glib/gi18n.h>

struct QsExporter {
    QsShell *shell;
    QsResults *results;
    GdkClipboard *clipboard;
    QsProject *to_export; /* its export opens when its plot is finished; may be NULL */
};

static void on_exported(QsShell *shell, GFile *file)
{
    g_autofree char *name = qs_file_display_name(file);
    g_autofree char *text = g_strdup_printf(_("Exported “%s”"), name);

    qs_shell_toast(shell, text, NULL, NULL);
}

static void open_export_dialog(QsExporter *self)
{
    const QsStudy *study = qs_project_study(qs_document_get_project(self->shell->document));
    g_autoptr(QsFigure) figure = qs_results_dup_figure(self->results);

    if (!figure)
        return;

    GtkWindow *dialog =
        qs_export_dialog_new(self->shell->window, figure, study->key, self->shell->settings);
    g_signal_connect_swapped(dialog, "exported", G_CALLBACK(on_exported), self->shell);
    gtk_window_present(dialog);
}

/* A draft, or the curve for earlier settings, is not what should go into a paper. */
static void export(QsExporter *self)
{
    qs_shell_commit_typing(self->shell);

    QsWorker *worker = qs_results_get_worker(self->results);
    if (qs_worker_get_state(worker) == QS_WORKER_BUSY) {
        QS_SET_REF(qs_project, &self->to_export, qs_document_get_project(self->shell->document));
        qs_shell_toast(self->shell, _("The export will open when the plot is finished"), NULL,
                       NULL);
    } else if (qs_worker_is_current(worker)) {
        open_export_dialog(self);
    }
}

static void on_result(QsExporter *self, QsWorker *worker)
{
    GActionMap *actions = self->shell->actions;
    const QsWorkerState state = qs_worker_get_state(worker);
    const QsReport *report = qs_worker_get_report(worker);
    const gboolean has_figure = report && report->figure;
    const gboolean awaited = self->to_export == qs_document_get_project(self->shell->document);

    qs_actions_enable(actions, "export",
                      has_figure && (qs_worker_is_current(worker) || state == QS_WORKER_BUSY));
    qs_actions_enable(actions, "copy-figure", has_figure);
    qs_actions_enable(actions, "copy-table", report && report->table->len > 0);
    if (!awaited || state != QS_WORKER_BUSY)
        g_clear_pointer(&self->to_export, qs_project_unref);
    if (awaited && state == QS_WORKER_DONE)
        open_export_dialog(self);
}

static void on_report_written(GObject *file, GAsyncResult *result, gpointer data)
{
    QsShell *shell = data;
    g_autoptr(GtkWindow) window = shell->window;
    g_autoptr(GError) error = NULL;
    const gboolean written = qs_report_export_finish(result, &error);

    if (shell->closed)
        return;
    if (written)
        on_exported(shell, G_FILE(file));
    else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        qs_shell_alert(shell, _("Could Not Export the Report"), error->message);
}

static void on_report_file_chosen(gpointer data, const GPtrArray *files)
{
    QsShell *shell = data;

    if (files->len > 0)
        qs_report_export_async(g_object_ref(shell->window),
                               qs_document_get_project(shell->document), files->pdata[0],
                               on_report_written, shell);
}

static void on_log_wanted(GtkWindow *window, const char *response)
{
    if (g_str_has_prefix(response, "win."))
        gtk_widget_activate_action(GTK_WIDGET(window), response, NULL);
}

static void ask_for_log(GtkWindow *window)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        window, _("A Report Needs a Log"),
        _("The report describes your own system: its cluster, the best setting for its balancer, "
          "and the servers that it needs. Open your balancer’s log first.")));

    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "win.open-sample-log",
                                     _("Try a Sample Log"), "win.open", _("Open a Log…"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "win.open", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "win.open");
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_log_wanted), window,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void export_report(QsShell *shell)
{
    qs_shell_commit_typing(shell);
    if (!qs_project_trace(qs_document_get_project(shell->document))) {
        ask_for_log(shell->window);
        return;
    }
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        _("Export Report"), shell->window, GTK_FILE_CHOOSER_ACTION_SAVE, _("_Export"), NULL);

    /* Translators: the name that is suggested for the file. */
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), _("report.pdf"));
    qs_shell_choose(shell, chooser, on_report_file_chosen, shell);
}

static void confirm_copy(QsExporter *self, const char *text)
{
    QsWorker *worker = qs_results_get_worker(self->results);

    if (!qs_worker_is_current(worker))
        text = _("Copied the result for earlier settings");
    else if (qs_worker_get_report(worker)->draft)
        text = _("Copied a result that is not finished");
    qs_shell_toast(self->shell, text, NULL, NULL);
}

static void copy_figure(QsExporter *self)
{
    g_autoptr(QsFigure) figure = qs_results_dup_figure(self->results);

    qs_figure_copy(figure, &QS_EXPORT_DEFAULTS, self->clipboard);
    confirm_copy(self, _("Copied the figure"));
}

static void copy_table(QsExporter *self)
{
    g_autofree char *text =
        qs_report_table_text(qs_worker_get_report(qs_results_get_worker(self->results)));

    gdk_clipboard_set_text(self->clipboard, text);
    confirm_copy(self, _("Copied the table"));
}

static void copy_command(QsExporter *self)
{
    qs_shell_commit_typing(self->shell);

    const QsProject *project = qs_document_get_project(self->shell->document);
    GFile *file = qs_document_get_file(self->shell->document);
    const QsProject *saved = qs_document_get_saved(self->shell->document);
    /* A command can only find the trace in the project's file. */
    const gboolean trace_saved =
        file && saved && qs_project_whole_trace(saved) == qs_project_whole_trace(project);
    g_autofree char *command =
        qs_project_command(project, trace_saved ? g_file_peek_path(file) : NULL);

    gdk_clipboard_set_text(self->clipboard, command);
    if (qs_project_whole_trace(project) && !trace_saved)
        qs_shell_toast(self->shell, _("Copied. The command needs this project saved."), _("_Save"),
                       "win.save");
    else
        qs_shell_toast(self->shell, _("Copied the command"), NULL, NULL);
}

QsExporter *qs_exporter_new(QsShell *shell, QsResults *results)
{
    QsExporter *self = g_new(QsExporter, 1);

    *self = (QsExporter){shell, results, gtk_widget_get_clipboard(GTK_WIDGET(shell->window)), NULL};
    g_signal_connect_swapped(results, "changed", G_CALLBACK(on_result), self);
    qs_actions_add(shell->actions, "export", NULL, G_CALLBACK(export), self);
    qs_actions_add(shell->actions, "export-report", NULL, G_CALLBACK(export_report), shell);
    qs_actions_add(shell->actions, "copy-figure", NULL, G_CALLBACK(copy_figure), self);
    qs_actions_add(shell->actions, "copy-table", NULL, G_CALLBACK(copy_table), self);
    qs_actions_add(shell->actions, "copy-command", NULL, G_CALLBACK(copy_command), self);
    return self;
}

void qs_exporter_free(QsExporter *self)
{
    g_clear_pointer(&self->to_export, qs_project_unref);
    g_free(self);
}
