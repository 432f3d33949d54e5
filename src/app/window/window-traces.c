// SPDX-License-Identifier: GPL-3.0-or-later
/* Passes a trace file to the import view, and the jobs that it gives to the document. */
#include "config.h"

#include "app/window/window-private.h"

#include "study/common/format.h"

#include <glib/gi18n.h>

gboolean qs_window_is_importing(QsWindow *self)
{
    return self->import_view && qs_import_view_get_busy(self->import_view);
}

/* The table belongs on show only while it describes the project's trace, or asks a question. */
void qs_window_show_import_button(QsWindow *self)
{
    const QsTrace *trace = qs_project_whole_trace(qs_document_get_project(self->document));
    const gboolean shown = g_str_equal(self->study->key, QS_TRACES_PANEL) &&
                           (self->import_needs_help || (trace && trace == self->imported));

    gtk_widget_set_visible(self->import_button, shown);
    if (!shown && g_str_equal(gtk_stack_get_visible_child_name(self->pages), "import"))
        qs_window_show_page(self, "plot");
}

static void announce(QsWindow *self, const QsTrace *trace)
{
    const gsize n_jobs = qs_trace_n_jobs(trace);
    g_autofree char *count = qs_format_count((double)n_jobs);
    g_autofree char *text = g_strdup_printf(ngettext("Read %s job", "Read %s jobs", n_jobs), count);

    qs_window_toast(self, text, _("Check _Columns"), "win.show-import");
}

static void on_imported(QsWindow *self, const QsTrace *trace)
{
    g_autoptr(GFile) file = g_steal_pointer(&self->trace_file);

    g_clear_pointer(&self->imported, qs_trace_unref);
    self->imported = qs_trace_ref(trace);
    self->import_needs_help = FALSE;
    qs_document_set_trace(self->document, trace);
    if (file)
        qs_window_add_recent(self, file);
    if (gtk_stack_get_visible_child(self->pages) != GTK_WIDGET(self->import_view))
        announce(self, trace);
}

static void on_failed(QsWindow *self, const char *message, gboolean mendable)
{
    if (mendable) {
        self->import_needs_help = TRUE;
        qs_window_show_panel(self, QS_TRACES_PANEL);
        qs_window_show_import_button(self);
        qs_window_show_page(self, "import");
        return;
    }

    g_autoptr(GFile) file = g_steal_pointer(&self->trace_file);
    if (file)
        qs_window_report_unopened(self, file, message);
    else
        qs_window_alert(self, _("Could Not Read the Trace"), message);
}

void qs_window_import(QsWindow *self, GFile *file)
{
    if (!self->import_view) {
        self->import_view = QS_IMPORT_VIEW(qs_import_view_new());
        gtk_stack_add_named(self->pages, GTK_WIDGET(self->import_view), "import");
        g_signal_connect_swapped(self->import_view, "imported", G_CALLBACK(on_imported), self);
        g_signal_connect_swapped(self->import_view, "failed", G_CALLBACK(on_failed), self);
        g_signal_connect_swapped(self->import_view, "notify::busy",
                                 G_CALLBACK(qs_window_show_status), self);
    }
    g_set_object(&self->trace_file, file);
    qs_import_view_open(self->import_view, file);
}

void qs_window_forget_import(QsWindow *self)
{
    g_clear_object(&self->trace_file);
    g_clear_pointer(&self->imported, qs_trace_unref);
    self->import_needs_help = FALSE;
    if (self->import_view)
        qs_import_view_clear(self->import_view);
}
