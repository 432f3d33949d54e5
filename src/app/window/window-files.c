// SPDX-License-Identifier: GPL-3.0-or-later
/* Opens projects, traces and examples, from the chooser, a drop, a menu or the command line. */
#include "config.h"

#include "app/window/window-private.h"

#include "app/document/file-name.h"
#include "study/project/examples.h"
#include "study/project/file.h"

#include <glib/gi18n.h>

#define SAMPLE_URI "resource://" QS_RESOURCE_PATH "/data/sample/synthetic-web-requests.csv"

/* A project on its way into the window: from a file, an example, or new. */
typedef struct {
    GFile *file;
    const QsExample *example;
    gboolean at_start;
    guint n_saves;      /* of the window, when the reading began */
    QsProject *project; /* NULL if the file is a trace */
    GError *error;
} Arrival;

static void arrival_free(gpointer data)
{
    Arrival *arrival = data;

    g_clear_object(&arrival->file);
    g_clear_pointer(&arrival->project, qs_project_unref);
    g_clear_error(&arrival->error);
    g_free(arrival);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Arrival, arrival_free)

static void take_in(QsWindow *self, gpointer data)
{
    const Arrival *arrival = data;
    GFile *current = qs_document_get_file(self->document);

    /* The file has been saved since it was read, as an answer to the prompt for example. */
    if (arrival->file && current && g_file_equal(arrival->file, current) &&
        arrival->n_saves != self->n_saves) {
        qs_window_open(self, current);
        return;
    }
    qs_document_replace(self->document, arrival->project, arrival->file,
                        arrival->example ? _(arrival->example->label) : NULL, FALSE);
    if (arrival->file)
        qs_window_add_recent(self, arrival->file);
    if (arrival->example)
        qs_window_run_if_waiting(self);
}

static void import(QsWindow *self, gpointer data)
{
    const Arrival *arrival = data;

    qs_window_import(self, arrival->file);
}

/* A trace takes the place of the job sizes. Undo brings them back, but someone who starts the
 * program on a trace has not seen that the last session's jobs or matrix were there. */
static gboolean displaces_unseen_work(QsWindow *self, const Arrival *arrival)
{
    const QsProject *project = qs_document_get_project(self->document);
    const QsTrace *trace = qs_project_whole_trace(project);
    g_autofree char *name = qs_file_display_name(arrival->file);

    return arrival->at_start && ((trace && !g_str_equal(qs_trace_name(trace), name)) ||
                                 g_str_has_prefix(qs_project_text(project, "size"), "ph:"));
}

static void end_opening(QsWindow *self)
{
    if (!self->opening)
        return;
    gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
    g_cancellable_cancel(self->opening);
    g_clear_object(&self->opening);
}

void qs_window_stop_reading(QsWindow *self)
{
    end_opening(self);
    if (qs_window_is_importing(self))
        qs_import_view_cancel(self->import_view);
}

void qs_window_report_unopened(QsWindow *self, GFile *file, const char *message)
{
    g_autofree char *name = qs_file_display_name(file);
    g_autofree char *heading = g_strdup_printf(_("Could Not Open “%s”"), name);

    qs_window_remove_recent(self, file);
    qs_window_alert(self, heading, message);
}

static void load_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Arrival *arrival = data;

    if (arrival->example)
        arrival->project = qs_example_load(arrival->example->key, &arrival->error);
    else if (qs_file_is_project(arrival->file, cancellable))
        arrival->project = qs_project_load(arrival->file, cancellable, &arrival->error);
    g_task_return_boolean(task, TRUE);
}

static void on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsWindow) self = data;
    g_autoptr(Arrival) arrival = g_task_get_task_data(G_TASK(result));

    if (!g_task_propagate_boolean(G_TASK(result), NULL))
        return;
    end_opening(self);
    if (arrival->project)
        qs_window_confirm(self, (QsNextStep){take_in, g_steal_pointer(&arrival), arrival_free});
    else if (arrival->example)
        qs_window_alert(self, _("Could Not Open the Example"), arrival->error->message);
    else if (arrival->error)
        qs_window_report_unopened(self, arrival->file, arrival->error->message);
    else if (displaces_unseen_work(self, arrival))
        qs_window_confirm(self, (QsNextStep){import, g_steal_pointer(&arrival), arrival_free});
    else
        import(self, arrival);
}

/* Takes the source's file. */
static void load(QsWindow *self, Arrival source)
{
    Arrival *arrival = g_memdup2(&source, sizeof source);

    arrival->n_saves = self->n_saves;
    end_opening(self);
    self->opening = g_cancellable_new();
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "progress");

    g_autoptr(GTask) task = g_task_new(NULL, self->opening, on_loaded, g_object_ref(self));
    g_task_set_task_data(task, arrival, NULL);
    g_task_run_in_thread(task, load_in_thread);
}

void qs_window_open(QsWindow *self, GFile *file)
{
    if (!self->study)
        g_set_object(&self->first_file, file);
    else if (file)
        load(self, (Arrival){.file = g_object_ref(file)});
}

void qs_window_open_argument(QsWindow *self)
{
    if (self->first_file)
        load(self, (Arrival){.file = g_steal_pointer(&self->first_file), .at_start = TRUE});
}

void qs_window_open_first(QsWindow *self, GFile *file, int n_files)
{
    qs_window_open(self, file);
    if (n_files > 1)
        qs_window_toast(self, _("Only the first file is opened"), NULL, NULL);
}

static void on_chooser_response(QsWindow *self, int response)
{
    g_autoptr(GtkNativeDialog) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser))
                                : NULL;

    self->on_chosen(self, file);
}

void qs_window_choose(QsWindow *self, GtkFileChooserNative *chooser, QsChosenFunc on_chosen)
{
    g_autoptr(GtkNativeDialog) old = self->chooser;

    if (old)
        gtk_native_dialog_destroy(old);
    self->chooser = GTK_NATIVE_DIALOG(chooser);
    self->on_chosen = on_chosen;
    gtk_native_dialog_set_modal(self->chooser, TRUE);
    g_signal_connect_swapped(chooser, "response", G_CALLBACK(on_chooser_response), self);
    gtk_native_dialog_show(self->chooser);
}

static void add_filter(GtkFileChooserNative *chooser, const char *name, const char *pattern)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, name);
    gtk_file_filter_add_pattern(filter, pattern);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
}

static void choose_file(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        _("Open a Trace or Project"), data, GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);

    /* Traces go by too many names for a filter. */
    add_filter(chooser, _("All files"), "*");
    add_filter(chooser, _("Queuescope projects"), "*" QS_PROJECT_EXTENSION);
    qs_window_choose(data, chooser, qs_window_open);
}

static void open_uri(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(GFile) file =
        g_file_new_for_uri(parameter ? g_variant_get_string(parameter, NULL) : SAMPLE_URI);

    qs_window_open(data, file);
}

static void open_example(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    for (gsize i = 0; qs_example_at(i); i++)
        if (g_str_equal(qs_example_at(i)->key, g_variant_get_string(parameter, NULL)))
            load(data, (Arrival){.example = qs_example_at(i)});
}

static void new_project(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Arrival *arrival = g_new0(Arrival, 1);

    arrival->project = qs_project_new();
    end_opening(data);
    qs_window_confirm(data, (QsNextStep){take_in, arrival, arrival_free});
}

static gboolean on_drop(QsWindow *self, const GValue *value)
{
    GSList *files = g_value_get_boxed(value);

    if (files)
        qs_window_open_first(self, files->data, (int)g_slist_length(files));
    return files != NULL;
}

void qs_window_init_files(QsWindow *self)
{
    static const GActionEntry entries[] = {
        {"new", new_project},      {"open", choose_file},          {"open-uri", open_uri, "s"},
        {"open-sample", open_uri}, {"example", open_example, "s"},
    };
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(adw_application_window_get_content(ADW_APPLICATION_WINDOW(self)),
                              GTK_EVENT_CONTROLLER(target));
}
