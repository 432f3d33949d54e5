// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/importer.h"

#include "app/document/settings.h"
#include "app/object.h"
#include "study/common/format.h"

#include <glib/gi18n.h>

struct QsImporter {
    QsShell *shell;
    QsPages *pages;
    QsImportView *view; /* NULL until it is needed */
    GFile *file;        /* the one being opened */
    QsTrace *imported;  /* the one that the view's table gave */
    gboolean needs_help;
};

/* The table belongs on show only while it describes the project's trace, or asks a question. */
void qs_importer_follow_document(QsImporter *self)
{
    const QsProject *project = qs_document_get_project(self->shell->document);
    const QsTrace *trace = qs_project_whole_trace(project);

    qs_pages_offer_import_view(self->pages,
                               g_str_equal(qs_project_study(project)->key, QS_TRACES_PANEL) &&
                                   (self->needs_help || (trace && trace == self->imported)));
}

static void show_view(QsImporter *self)
{
    qs_shell_show_panel(self->shell, QS_TRACES_PANEL);
    qs_importer_follow_document(self);
    qs_pages_show(self->pages, "import");
}

static void announce(QsImporter *self, const QsTrace *trace)
{
    const gsize n_jobs = qs_trace_n_jobs(trace);
    g_autofree char *count = qs_format_count((double)n_jobs);
    g_autofree char *text = g_strdup_printf(ngettext("Read %s job", "Read %s jobs", n_jobs), count);

    qs_shell_toast(self->shell, text, _("Check _Columns"), "win.show-import");
}

static void on_imported(QsImporter *self, const QsTrace *trace)
{
    g_autoptr(GFile) file = g_steal_pointer(&self->file);

    QS_SET_REF(qs_trace, &self->imported, trace);
    self->needs_help = FALSE;
    qs_document_set_trace(self->shell->document, trace);
    if (file)
        qs_settings_set_recent(self->shell->settings, file, TRUE);
    if (!qs_pages_is_on_show(self->pages, "import"))
        announce(self, trace);
}

static void on_failed(QsImporter *self, const char *message, gboolean mendable)
{
    if (mendable) {
        self->needs_help = TRUE;
        show_view(self);
        return;
    }

    g_autoptr(GFile) file = g_steal_pointer(&self->file);
    if (file)
        qs_shell_report_unopened(self->shell, file, message);
    else
        qs_shell_alert(self->shell, _("Could Not Read the Trace"), message);
}

void qs_importer_open(QsImporter *self, GFile *file)
{
    if (!self->view) {
        self->view = qs_pages_add_import_view(self->pages);
        g_signal_connect_swapped(self->view, "imported", G_CALLBACK(on_imported), self);
        g_signal_connect_swapped(self->view, "failed", G_CALLBACK(on_failed), self);
    }
    g_set_object(&self->file, file);
    qs_import_view_open(self->view, file);
}

void qs_importer_cancel(QsImporter *self)
{
    if (self->view)
        qs_import_view_cancel(self->view);
}

void qs_importer_forget(QsImporter *self)
{
    g_clear_object(&self->file);
    g_clear_pointer(&self->imported, qs_trace_unref);
    self->needs_help = FALSE;
    if (self->view)
        qs_import_view_clear(self->view);
}

QsImporter *qs_importer_new(QsShell *shell, QsPages *pages)
{
    QsImporter *self = g_new(QsImporter, 1);

    *self = (QsImporter){.shell = shell, .pages = pages};
    qs_actions_add(shell->actions, "show-import", NULL, G_CALLBACK(show_view), self);
    return self;
}

void qs_importer_free(QsImporter *self)
{
    qs_importer_forget(self);
    g_free(self);
}
