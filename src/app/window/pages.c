// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/pages.h"

#include "app/document/settings.h"
#include "app/object.h"
#include "app/plot/figure-table.h"
#include "study/common/format.h"
#include "trace/import.h"

#include <glib/gi18n.h>

struct QsPages {
    QsShell *shell;
    QsResults *results;
    QsPageWidgets widgets;
    QsFigureTable *numbers; /* NULL until it is needed */

    QsImportView *import_view; /* NULL until it is needed */
    GPtrArray *trace_files;    /* those being opened */
    QsTrace *imported;         /* the one that the import view's table gave */
    gboolean import_needs_help;
};

static gboolean is_on_show(const QsPages *self, const char *page)
{
    return g_str_equal(gtk_stack_get_visible_child_name(self->widgets.stack), page);
}

gboolean qs_pages_is_importing(const QsPages *self)
{
    return self->import_view && qs_import_view_get_busy(self->import_view);
}

static void show_numbers(QsPages *self)
{
    if (!is_on_show(self, "numbers"))
        return;

    QsWorker *worker = qs_results_get_worker(self->results);
    /* A table cannot be dimmed for someone who has it read out. */
    const gboolean outdated =
        !worker || (!qs_worker_is_current(worker) && qs_worker_get_state(worker) != QS_WORKER_BUSY);
    g_autoptr(QsFigure) figure = outdated ? NULL : qs_results_dup_figure(self->results);
    qs_figure_table_set_figure(self->numbers, figure);
}

static void show_status(QsPages *self)
{
    QsWorker *worker = qs_results_get_worker(self->results);
    const gboolean importing = qs_pages_is_importing(self);

    if (!worker || self->shell->closed)
        return;
    qs_actions_enable(self->shell->actions, "stop",
                      qs_worker_get_state(worker) == QS_WORKER_BUSY || importing);
    qs_status_view_show(self->widgets.status, worker, importing ? self->import_view : NULL);
}

static void show_page(QsPages *self, const char *page)
{
    if (g_str_equal(page, "import") && !gtk_widget_get_visible(self->widgets.import_button))
        return;
    if (g_str_equal(page, "numbers") && !self->numbers) {
        self->numbers = g_object_new(QS_TYPE_FIGURE_TABLE, NULL);
        gtk_stack_add_named(self->widgets.stack, GTK_WIDGET(self->numbers), page);
    }
    gtk_stack_set_visible_child_name(self->widgets.stack, page);
    gtk_widget_set_visible(self->widgets.plot_tools, g_str_equal(page, "plot"));
    qs_actions_set_state(self->shell->actions, "page", g_variant_new_string(page));
    show_numbers(self);
}

static void change_page(QsPages *self, GVariant *state)
{
    const char *const pages[] = {"plot", "numbers", "import", NULL};

    if (g_strv_contains(pages, g_variant_get_string(state, NULL)))
        show_page(self, g_variant_get_string(state, NULL));
}

static void next_page(QsPages *self)
{
    if (is_on_show(self, "plot"))
        show_page(self, "numbers");
    else if (is_on_show(self, "numbers") && gtk_widget_get_visible(self->widgets.import_button))
        show_page(self, "import");
    else
        show_page(self, "plot");
}

static void stop(QsPages *self)
{
    if (qs_pages_is_importing(self))
        qs_import_view_cancel(self->import_view);
    else
        qs_worker_stop(qs_results_get_worker(self->results));
}

/* The table belongs on show only while it describes the project's trace, or asks a question. */
void qs_pages_follow_document(QsPages *self)
{
    const QsProject *project = qs_document_get_project(self->shell->document);
    const QsTrace *trace = qs_project_whole_trace(project);
    const gboolean offered = g_str_equal(qs_project_study(project)->key, QS_TRACES_PANEL) &&
                             (self->import_needs_help || (trace && trace == self->imported));

    gtk_widget_set_visible(self->widgets.import_button, offered);
    if (!offered && is_on_show(self, "import"))
        show_page(self, "plot");
}

static void show_import(QsPages *self)
{
    qs_shell_show_panel(self->shell, QS_TRACES_PANEL);
    qs_pages_follow_document(self);
    show_page(self, "import");
}

static void announce(QsPages *self, const QsTrace *trace)
{
    const gsize n_jobs = qs_trace_n_jobs(trace);
    g_autofree char *count = qs_format_count((double)n_jobs);
    const QsUnit assumed = qs_unit_from_key(qs_trace_log(trace)->assumed_unit);
    g_autofree char *text =
        /* Translators: the second %s is a unit, such as "seconds". */
        assumed ? g_strdup_printf(
                      ngettext("Read %s job, assuming %s", "Read %s jobs, assuming %s", n_jobs),
                      count, qs_unit_label(assumed))
                : g_strdup_printf(ngettext("Read %s job", "Read %s jobs", n_jobs), count);

    qs_shell_toast(self->shell, text, _("Check _Columns"), "win.show-import");
}

/* A scheduler's log names servers too. */
static gboolean is_balancers_log(const QsTrace *trace, const QsRecovery *recovery)
{
    const QsTraceLog *log = qs_trace_log(trace);

    return (recovery && recovery->recovered) ||
           (log->servers && qs_format_is_of_requests(log->format) && qs_trace_can_replay(trace));
}

static void on_imported(QsPages *self, const QsTrace *trace, const QsRecovery *recovery)
{
    g_autoptr(GPtrArray) files = g_steal_pointer(&self->trace_files);

    QS_SET_REF(qs_trace, &self->imported, trace);
    self->import_needs_help = FALSE;
    qs_document_open_log(self->shell->document, trace, recovery);
    if (files && files->len == 1)
        qs_settings_set_recent(self->shell->settings, files->pdata[0], TRUE);
    if (qs_import_view_has_alarm(self->import_view)) {
        show_import(self);
    } else if (!is_on_show(self, "import")) {
        if (files && is_balancers_log(trace, recovery))
            qs_shell_show_panel(self->shell, "balancers");
        announce(self, trace);
    }
}

static void on_failed(QsPages *self, const char *message, gboolean mendable)
{
    if (mendable) {
        self->import_needs_help = TRUE;
        show_import(self);
        return;
    }

    g_autoptr(GPtrArray) files = g_steal_pointer(&self->trace_files);
    if (files && files->len == 1)
        qs_shell_report_unopened(self->shell, files->pdata[0], message);
    else
        qs_shell_alert(self->shell, _("Could Not Read the Trace"), message);
}

static void set_trace_unit(QsPages *self, GVariant *unit)
{
    const QsTrace *trace = qs_project_whole_trace(qs_document_get_project(self->shell->document));

    if (trace && trace == self->imported && !self->import_needs_help)
        qs_import_view_set_unit(self->import_view, g_variant_get_string(unit, NULL));
    else
        qs_shell_toast(self->shell, _("Open the trace’s file again to change its unit"),
                       _("_Open…"), "win.open");
}

void qs_pages_import(QsPages *self, GPtrArray *files)
{
    if (!self->import_view) {
        self->import_view = g_object_new(QS_TYPE_IMPORT_VIEW, NULL);
        gtk_stack_add_named(self->widgets.stack, GTK_WIDGET(self->import_view), "import");
        g_signal_connect_swapped(self->import_view, "busy-changed", G_CALLBACK(show_status), self);
        g_signal_connect_swapped(self->import_view, "imported", G_CALLBACK(on_imported), self);
        g_signal_connect_swapped(self->import_view, "failed", G_CALLBACK(on_failed), self);
    }
    QS_SET_REF(g_ptr_array, &self->trace_files, files);
    qs_import_view_open(self->import_view, files);
}

void qs_pages_cancel_import(QsPages *self)
{
    if (self->import_view)
        qs_import_view_cancel(self->import_view);
}

void qs_pages_reset(QsPages *self)
{
    g_clear_pointer(&self->trace_files, g_ptr_array_unref);
    g_clear_pointer(&self->imported, qs_trace_unref);
    self->import_needs_help = FALSE;
    if (self->import_view)
        qs_import_view_clear(self->import_view);
    show_page(self, "plot");
}

QsPages *qs_pages_new(QsShell *shell, QsResults *results, QsPageWidgets widgets)
{
    QsPages *self = g_new(QsPages, 1);

    *self = (QsPages){.shell = shell, .results = results, .widgets = widgets};
    g_signal_connect_swapped(results, "changed", G_CALLBACK(show_numbers), self);
    g_signal_connect_swapped(results, "changed", G_CALLBACK(show_status), self);
    qs_actions_add_stateful(shell->actions, "page", g_variant_new_string("plot"),
                            G_CALLBACK(change_page), self);
    qs_actions_add(shell->actions, "next-page", NULL, G_CALLBACK(next_page), self);
    qs_actions_add(shell->actions, "stop", NULL, G_CALLBACK(stop), self);
    qs_actions_add(shell->actions, "trace-unit", "s", G_CALLBACK(set_trace_unit), self);
    qs_actions_add(shell->actions, "show-import", NULL, G_CALLBACK(show_import), self);
    return self;
}

void qs_pages_free(QsPages *self)
{
    g_clear_pointer(&self->trace_files, g_ptr_array_unref);
    g_clear_pointer(&self->imported, qs_trace_unref);
    g_free(self);
}
