// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/pages.h"

#include "app/plot/figure-table.h"

struct QsPages {
    QsShell *shell;
    QsResults *results;
    QsPageWidgets widgets;
    QsFigureTable *numbers; /* both are NULL until they are needed */
    QsImportView *import_view;
};

gboolean qs_pages_is_on_show(const QsPages *self, const char *page)
{
    return g_str_equal(gtk_stack_get_visible_child_name(self->widgets.stack), page);
}

gboolean qs_pages_is_importing(const QsPages *self)
{
    return self->import_view && qs_import_view_get_busy(self->import_view);
}

static void show_numbers(QsPages *self)
{
    if (!qs_pages_is_on_show(self, "numbers"))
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

void qs_pages_show(QsPages *self, const char *page)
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

QsImportView *qs_pages_add_import_view(QsPages *self)
{
    self->import_view = g_object_new(QS_TYPE_IMPORT_VIEW, NULL);
    gtk_stack_add_named(self->widgets.stack, GTK_WIDGET(self->import_view), "import");
    g_signal_connect_swapped(self->import_view, "busy-changed", G_CALLBACK(show_status), self);
    return self->import_view;
}

void qs_pages_offer_import_view(QsPages *self, gboolean offered)
{
    gtk_widget_set_visible(self->widgets.import_button, offered);
    if (!offered && qs_pages_is_on_show(self, "import"))
        qs_pages_show(self, "plot");
}

static void change_page(QsPages *self, GVariant *state)
{
    const char *const pages[] = {"plot", "numbers", "import", NULL};

    if (g_strv_contains(pages, g_variant_get_string(state, NULL)))
        qs_pages_show(self, g_variant_get_string(state, NULL));
}

static void next_page(QsPages *self)
{
    if (qs_pages_is_on_show(self, "plot"))
        qs_pages_show(self, "numbers");
    else if (qs_pages_is_on_show(self, "numbers") &&
             gtk_widget_get_visible(self->widgets.import_button))
        qs_pages_show(self, "import");
    else
        qs_pages_show(self, "plot");
}

static void stop(QsPages *self)
{
    if (qs_pages_is_importing(self))
        qs_import_view_cancel(self->import_view);
    else
        qs_worker_stop(qs_results_get_worker(self->results));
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
    return self;
}
