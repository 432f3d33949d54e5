// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/import/import-view-private.h"

#include "app/document/file-name.h"

#define TICK_MS 100 /* a read that is quicker than this shows no progress bar */

G_DEFINE_FINAL_TYPE(QsImportView, qs_import_view, ADW_TYPE_BIN)

enum {
    PROP_BUSY = 1,
    PROP_PROGRESS,
    PROP_HAS_TABLE,
    N_PROPS
};
enum {
    IMPORTED,
    FAILED,
    N_SIGNALS
};

static GParamSpec *properties[N_PROPS];
static guint signals[N_SIGNALS];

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
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_BUSY]);
}

static gboolean tick(gpointer data)
{
    QsImportView *self = data;
    self->progress = qs_import_task_progress(self->task);
    if (self->progress > 0)
        gtk_progress_bar_set_fraction(self->progress_meter, self->progress);
    else
        gtk_progress_bar_pulse(self->progress_meter);
    gtk_widget_set_visible(self->progress_bar, TRUE);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PROGRESS]);
    return G_SOURCE_CONTINUE;
}

static void set_report(QsImportView *self, QsImportReport *report)
{
    const gboolean had_table = self->report != NULL;
    g_clear_pointer(&self->report, qs_import_report_free);
    self->report = report;
    if (had_table != (report != NULL))
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_HAS_TABLE]);
}

static void read_done(QsImportResult *result, gpointer data)
{
    g_autoptr(QsImportView) self = g_object_ref(data); /* a handler may destroy it */
    const gboolean mendable = result->report != NULL;
    const QsImportQuestion *question = mendable ? result->report->question : NULL;
    g_autofree char *problem =
        result->error ? g_strdup(question ? question->text : result->error->message) : NULL;
    g_autofree char *name = qs_file_display_name(self->wanted.file);

    if (mendable) {
        qs_import_request_copy(&self->shown, &self->wanted);
        set_report(self, g_steal_pointer(&result->report));
        gtk_label_set_text(self->title, name);
        qs_import_preview_show(self->preview, self->report);
        qs_import_view_show_notes(self, result->trace, problem);
    }
    become_idle(self);
    if (result->trace)
        g_signal_emit(self, signals[IMPORTED], 0, result->trace);
    else
        g_signal_emit(self, signals[FAILED], 0, problem, mendable);
}

void qs_import_view_read(QsImportView *self)
{
    const gboolean was_busy = self->task != NULL;
    drop_task(self);
    self->task = qs_import_request_start(&self->wanted, read_done, self);
    self->ticker = g_timeout_add(TICK_MS, tick, self);
    self->progress = 0;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PROGRESS]);
    if (!was_busy)
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_BUSY]);
}

void qs_import_view_open(QsImportView *self, GFile *file)
{
    qs_import_request_copy(&self->wanted, &(QsImportRequest){.file = file});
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
    set_report(self, NULL);
    become_idle(self);
}

gboolean qs_import_view_get_busy(QsImportView *self)
{
    return self->task != NULL;
}

static void qs_import_view_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    const QsImportView *self = QS_IMPORT_VIEW(object);
    if (id == PROP_BUSY)
        g_value_set_boolean(value, self->task != NULL);
    else if (id == PROP_PROGRESS)
        g_value_set_double(value, self->progress);
    else if (id == PROP_HAS_TABLE)
        g_value_set_boolean(value, self->report != NULL);
    else
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
}

static void qs_import_view_dispose(GObject *object)
{
    QsImportView *self = QS_IMPORT_VIEW(object);
    self->showing = TRUE;
    drop_task(self);
    qs_import_request_clear(&self->shown);
    qs_import_request_clear(&self->wanted);
    g_clear_pointer(&self->report, qs_import_report_free);
    g_clear_object(&self->actions);
    G_OBJECT_CLASS(qs_import_view_parent_class)->dispose(object);
}

static void bind_template(GtkWidgetClass *widget)
{
    g_type_ensure(QS_TYPE_IMPORT_PREVIEW);
    gtk_widget_class_set_template_from_resource(widget,
                                                QS_RESOURCE_PATH "/ui/import/import-view.ui");
    gtk_widget_class_bind_template_child(widget, QsImportView, pages);
    gtk_widget_class_bind_template_child(widget, QsImportView, title);
    gtk_widget_class_bind_template_child(widget, QsImportView, subtitle);
    gtk_widget_class_bind_template_child(widget, QsImportView, problem);
    gtk_widget_class_bind_template_child(widget, QsImportView, doubts);
    gtk_widget_class_bind_template_child(widget, QsImportView, skipped);
    gtk_widget_class_bind_template_child(widget, QsImportView, guesses);
    gtk_widget_class_bind_template_child(widget, QsImportView, table_page);
    gtk_widget_class_bind_template_child(widget, QsImportView, problem_bar);
    gtk_widget_class_bind_template_child(widget, QsImportView, progress_bar);
    gtk_widget_class_bind_template_child(widget, QsImportView, progress_meter);
    gtk_widget_class_bind_template_child(widget, QsImportView, answers);
    gtk_widget_class_bind_template_child(widget, QsImportView, filter_column);
    gtk_widget_class_bind_template_child(widget, QsImportView, filter_value);
    gtk_widget_class_bind_template_child(widget, QsImportView, preview);
}

static void qs_import_view_class_init(QsImportViewClass *klass)
{
    GObjectClass *object = G_OBJECT_CLASS(klass);
    object->get_property = qs_import_view_get_property;
    object->dispose = qs_import_view_dispose;

    const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
    properties[PROP_BUSY] = g_param_spec_boolean("busy", NULL, NULL, FALSE, flags);
    properties[PROP_PROGRESS] = g_param_spec_double("progress", NULL, NULL, 0, 1, 0, flags);
    properties[PROP_HAS_TABLE] = g_param_spec_boolean("has-table", NULL, NULL, FALSE, flags);
    g_object_class_install_properties(object, N_PROPS, properties);

    signals[IMPORTED] = g_signal_new("imported", QS_TYPE_IMPORT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[FAILED] = g_signal_new("failed", QS_TYPE_IMPORT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_BOOLEAN);
    bind_template(GTK_WIDGET_CLASS(klass));
}

static void qs_import_view_init(QsImportView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qs_import_view_add_controls(self);
}

GtkWidget *qs_import_view_new(void)
{
    return g_object_new(QS_TYPE_IMPORT_VIEW, NULL);
}
