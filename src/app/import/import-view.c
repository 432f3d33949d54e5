// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/import/import-view-private.h"

#include "app/object.h"
#include "app/widgets/template.h"

#define TICK_MS 100 /* a read that is quicker than this shows no progress bar */

G_DEFINE_FINAL_TYPE(QsImportView, qs_import_view, ADW_TYPE_BIN)

static guint imported_signal, failed_signal, busy_changed_signal;

static void drop_task(QsImportView *self)
{
    if (self->task)
        g_cancellable_cancel(g_task_get_cancellable(self->task));
    g_clear_object(&self->task);
    g_clear_handle_id(&self->ticker, g_source_remove);
}

static void become_idle(QsImportView *self)
{
    drop_task(self);
    qs_import_request_copy(&self->wanted, &self->shown);
    gtk_widget_set_visible(self->progress_bar, FALSE);
    gtk_widget_set_sensitive(self->table_page, TRUE);
    gtk_stack_set_visible_child_name(self->pages, self->report ? "table" : "empty");
    if (self->report)
        qs_import_view_show_controls(self);
    g_signal_emit(self, busy_changed_signal, 0);
}

static gboolean tick(gpointer data)
{
    QsImportView *self = data;
    const double progress = qs_import_view_get_progress(self);
    if (progress > 0)
        gtk_progress_bar_set_fraction(self->progress_meter, progress);
    else
        gtk_progress_bar_pulse(self->progress_meter);
    gtk_widget_set_visible(self->progress_bar, TRUE);
    return G_SOURCE_CONTINUE;
}

static void read_done(QsImportResult *result, gpointer data)
{
    g_autoptr(QsImportView) self = g_object_ref(data); /* a handler may destroy it */
    const gboolean mendable = result->report != NULL;
    const QsImportQuestion *question = mendable ? result->report->question : NULL;
    g_autofree char *problem =
        result->error ? g_strdup(question ? question->text : result->error->message) : NULL;
    g_autofree char *name = qs_import_name(self->wanted.files);

    if (mendable) {
        qs_import_request_copy(&self->shown, &self->wanted);
        g_clear_pointer(&self->report, qs_import_report_free);
        self->report = g_steal_pointer(&result->report);
        gtk_label_set_text(self->title, name);
        qs_import_preview_show(self->preview, self->report);
        qs_import_view_show_notes(self, result->trace, problem);
    }
    become_idle(self);
    if (result->trace)
        g_signal_emit(self, imported_signal, 0, result->trace, result->recovery);
    else
        g_signal_emit(self, failed_signal, 0, problem, mendable);
}

void qs_import_view_read(QsImportView *self)
{
    const gboolean was_busy = self->task != NULL;
    drop_task(self);
    self->task = qs_import_request_start(&self->wanted, read_done, self);
    self->ticker = g_timeout_add(TICK_MS, tick, self);
    if (!was_busy)
        g_signal_emit(self, busy_changed_signal, 0);
}

void qs_import_view_open(QsImportView *self, GPtrArray *files)
{
    qs_import_request_copy(&self->wanted, &(QsImportRequest){.files = files});
    /* The controls on show belong to the file before. */
    gtk_widget_set_sensitive(self->table_page, FALSE);
    qs_import_view_read(self);
}

void qs_import_view_cancel(QsImportView *self)
{
    if (self->task)
        become_idle(self);
}

void qs_import_view_clear(QsImportView *self)
{
    qs_import_request_clear(&self->shown);
    g_clear_pointer(&self->report, qs_import_report_free);
    become_idle(self);
}

gboolean qs_import_view_has_alarm(QsImportView *self)
{
    return self->report && self->report->alarms->len > 0;
}

gboolean qs_import_view_get_busy(QsImportView *self)
{
    return self->task != NULL;
}

double qs_import_view_get_progress(QsImportView *self)
{
    return self->task ? qs_import_task_progress(self->task) : 0;
}

static void qs_import_view_dispose(GObject *object)
{
    QsImportView *self = QS_IMPORT_VIEW(object);
    self->showing = TRUE;
    drop_task(self);
    qs_import_request_clear(&self->shown);
    qs_import_request_clear(&self->wanted);
    g_clear_pointer(&self->typed_format, g_free);
    g_clear_pointer(&self->report, qs_import_report_free);
    G_OBJECT_CLASS(qs_import_view_parent_class)->dispose(object);
}

static void qs_import_view_class_init(QsImportViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_import_view_dispose;
    imported_signal =
        QS_NEW_SIGNAL(class, "imported", G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_POINTER);
    failed_signal = QS_NEW_SIGNAL(class, "failed", G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_BOOLEAN);
    busy_changed_signal = QS_NEW_SIGNAL(class, "busy-changed", G_TYPE_NONE, 0);

    g_type_ensure(QS_TYPE_IMPORT_PREVIEW);
    QS_SET_TEMPLATE(class, "import/import-view.ui");
    QS_BIND_CHILDREN(class, QsImportView, progress_bar, progress_meter, pages, table_page);
    QS_BIND_CHILDREN(class, QsImportView, title, subtitle, filter_column, filter_value, preview);
    QS_BIND_CHILDREN(class, QsImportView, problem_bar, problem, answers, doubts, skipped, guesses);
    QS_BIND_CHILDREN(class, QsImportView, format_button);
}

static void qs_import_view_init(QsImportView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qs_import_view_add_controls(self);
}
