// SPDX-License-Identifier: GPL-3.0-or-later
/* Takes a result out of the window: into a file, or onto the clipboard. */
#include "config.h"

#include "app/window/window-private.h"

#include "app/document/file-name.h"
#include "app/plot/export-dialog.h"
#include "app/plot/figure-output.h"
#include "app/window/report-table.h"

#include <glib/gi18n.h>

static QsFigure *dup_shown_figure(QsWindow *self)
{
    return qs_plot_view_dup_shown_figure(qs_window_plot(self));
}

static void on_exported(QsWindow *self, GFile *file)
{
    g_autofree char *name = qs_file_display_name(file);
    g_autofree char *text = g_strdup_printf(_("Exported “%s”"), name);

    qs_window_toast(self, text, NULL, NULL);
}

void qs_window_export(QsWindow *self)
{
    g_autoptr(QsFigure) figure = dup_shown_figure(self);

    if (!figure)
        return;

    GtkWindow *dialog = qs_export_dialog_new(GTK_WINDOW(self), figure, self->study->key);
    g_signal_connect_object(dialog, "exported", G_CALLBACK(on_exported), self, G_CONNECT_SWAPPED);
    gtk_window_present(dialog);
}

/* A draft, or the curve for earlier settings, is not what should go into a paper. */
static void export(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QsWindow *self = data;

    qs_window_commit_typing(self);
    if (qs_worker_get_state(qs_window_worker(self)) == QS_WORKER_BUSY) {
        g_clear_pointer(&self->to_export, qs_project_unref);
        self->to_export = qs_project_ref(qs_document_get_project(self->document));
        qs_window_toast(self, _("The export will open when the plot is finished"), NULL, NULL);
    } else if (qs_worker_is_current(qs_window_worker(self))) {
        qs_window_export(self);
    }
}

static void confirm_copy(QsWindow *self, const char *text)
{
    if (!qs_worker_is_current(qs_window_worker(self)))
        text = _("Copied the result for earlier settings");
    else if (qs_window_get_report(self)->draft)
        text = _("Copied a result that is not finished");
    qs_window_toast(self, text, NULL, NULL);
}

static void copy_figure(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(QsFigure) figure = dup_shown_figure(data);

    qs_figure_copy(figure, NULL, gtk_widget_get_clipboard(data));
    confirm_copy(data, _("Copied the figure"));
}

static void copy_table(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autofree char *text = qs_report_table_text(qs_window_get_report(data));

    gdk_clipboard_set_text(gtk_widget_get_clipboard(data), text);
    confirm_copy(data, _("Copied the table"));
}

static void copy_command(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QsWindow *self = data;

    qs_window_commit_typing(self);
    const QsProject *project = qs_document_get_project(self->document);
    GFile *file = qs_document_get_file(self->document);
    const QsProject *saved = qs_document_get_saved(self->document);
    /* A command can only find the trace in the project's file. */
    const gboolean trace_saved =
        file && saved && qs_project_whole_trace(saved) == qs_project_whole_trace(project);
    g_autofree char *command =
        qs_project_command(project, trace_saved ? g_file_peek_path(file) : NULL);

    gdk_clipboard_set_text(gtk_widget_get_clipboard(data), command);
    if (qs_project_whole_trace(project) && !trace_saved)
        qs_window_toast(self, _("Copied. The command needs this project saved."), _("_Save"),
                        "win.save");
    else
        qs_window_toast(self, _("Copied the command"), NULL, NULL);
}

void qs_window_init_output(QsWindow *self)
{
    static const GActionEntry entries[] = {
        {"export", export},
        {"copy-figure", copy_figure},
        {"copy-table", copy_table},
        {"copy-command", copy_command},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
