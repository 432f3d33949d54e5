// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/opener.h"

#include "app/document/settings.h"
#include "study/project/examples.h"
#include "study/project/file.h"
#include "trace/import.h"

#include <glib/gi18n.h>

#define SAMPLES "resource://" QS_RESOURCE_PATH "/data/sample/"

struct QsOpener {
    QsShell *shell;
    QsResults *results;
    QsPages *pages;
    QsSaver *saver;
    GCancellable *opening; /* NULL unless a file is being opened */
    GPtrArray *waiting;
};

/* A project on its way into the window: from a file, an example, or new. */
typedef struct {
    QsOpener *opener;
    GPtrArray *files; /* several are one trace */
    GFile *file;      /* the first of them */
    const QsExample *example;
    gboolean at_start;
    guint n_saves;      /* of the window, when the reading began */
    QsProject *project; /* NULL if the file is a trace */
    GError *error;
} Arrival;

static void arrival_free(gpointer data)
{
    Arrival *arrival = data;

    g_clear_pointer(&arrival->files, g_ptr_array_unref);
    g_clear_pointer(&arrival->project, qs_project_unref);
    g_clear_error(&arrival->error);
    g_free(arrival);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Arrival, arrival_free)

static void take_in(gpointer data)
{
    const Arrival *arrival = data;
    QsOpener *self = arrival->opener;
    GFile *current = qs_document_get_file(self->shell->document);

    /* The file has been saved since it was read, as an answer to the prompt for example. */
    if (arrival->file && current && g_file_equal(arrival->file, current) &&
        arrival->n_saves != qs_saver_n_saves(self->saver)) {
        qs_opener_open(self, current);
        return;
    }
    qs_document_replace(self->shell->document, arrival->project, arrival->file,
                        arrival->example ? _(arrival->example->label) : NULL, FALSE);
    if (arrival->file)
        qs_settings_set_recent(self->shell->settings, arrival->file, TRUE);
    if (arrival->example)
        qs_results_run_if_waiting(self->results);
}

static void import(gpointer data)
{
    const Arrival *arrival = data;

    qs_pages_import(arrival->opener->pages, arrival->files);
}

/* A trace takes the place of the job sizes. Undo brings them back, but someone who starts the
 * program on a trace has not seen that the last session's jobs or matrix were there. */
static gboolean displaces_unseen_work(const QsOpener *self, const Arrival *arrival)
{
    const QsProject *project = qs_document_get_project(self->shell->document);
    const QsTrace *trace = qs_project_whole_trace(project);
    g_autofree char *name = qs_import_name(arrival->files);

    return arrival->at_start && ((trace && !g_str_equal(qs_trace_name(trace), name)) ||
                                 g_str_has_prefix(qs_project_text(project, "size"), "ph:"));
}

static void end_opening(QsOpener *self)
{
    if (!self->opening)
        return;
    gtk_widget_set_cursor(GTK_WIDGET(self->shell->window), NULL);
    g_cancellable_cancel(self->opening);
    g_clear_object(&self->opening);
}

void qs_opener_cancel(QsOpener *self)
{
    end_opening(self);
    qs_pages_cancel_import(self->pages);
}

gboolean qs_opener_is_opening(const QsOpener *self)
{
    return self->opening != NULL;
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

static void on_loaded(GObject *source, GAsyncResult *result, gpointer window)
{
    g_autoptr(GtkWindow) held = window;
    g_autoptr(Arrival) arrival = g_task_get_task_data(G_TASK(result));
    QsOpener *self = arrival->opener;

    if (!g_task_propagate_boolean(G_TASK(result), NULL))
        return;
    end_opening(self);
    if (arrival->project && arrival->files && arrival->files->len > 1)
        qs_shell_toast(self->shell, _("Only the first file is opened"), NULL, NULL);
    if (arrival->project)
        qs_saver_confirm(self->saver, take_in, g_steal_pointer(&arrival), arrival_free);
    else if (arrival->example)
        qs_shell_alert(self->shell, _("Could Not Open the Example"), arrival->error->message);
    else if (arrival->error)
        qs_shell_report_unopened(self->shell, arrival->file, arrival->error->message);
    else if (displaces_unseen_work(self, arrival))
        qs_saver_confirm(self->saver, import, g_steal_pointer(&arrival), arrival_free);
    else
        import(arrival);
}

/* Takes the source's files. */
static void load(QsOpener *self, Arrival source)
{
    Arrival *arrival = g_memdup2(&source, sizeof source);

    arrival->opener = self;
    arrival->file = source.files ? source.files->pdata[0] : NULL;
    arrival->n_saves = qs_saver_n_saves(self->saver);
    end_opening(self);
    self->opening = g_cancellable_new();
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self->shell->window), "progress");

    g_autoptr(GTask) task =
        g_task_new(NULL, self->opening, on_loaded, g_object_ref(self->shell->window));
    g_task_set_task_data(task, arrival, NULL);
    g_task_run_in_thread(task, load_in_thread);
}

void qs_opener_open_all(QsOpener *self, GFile *const *files, guint count)
{
    GPtrArray *list = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < count; i++)
        g_ptr_array_add(list, g_object_ref(files[i]));
    g_clear_pointer(&self->waiting, g_ptr_array_unref);
    if (qs_results_get_worker(self->results))
        load(self, (Arrival){.files = list});
    else
        self->waiting = list;
}

void qs_opener_open(QsOpener *self, GFile *file)
{
    qs_opener_open_all(self, &file, 1);
}

void qs_opener_open_waiting(QsOpener *self)
{
    if (self->waiting)
        load(self, (Arrival){.files = g_steal_pointer(&self->waiting), .at_start = TRUE});
}

static void on_files_chosen(gpointer self, const GPtrArray *files)
{
    if (files->len > 0)
        qs_opener_open_all(self, (GFile **)files->pdata, files->len);
}

static void add_filter(GtkFileChooserNative *chooser, const char *name, const char *pattern)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, name);
    gtk_file_filter_add_pattern(filter, pattern);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
}

static void choose_file(QsOpener *self)
{
    GtkFileChooserNative *chooser =
        gtk_file_chooser_native_new(_("Open a Trace or Project"), self->shell->window,
                                    GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);

    gtk_file_chooser_set_select_multiple(GTK_FILE_CHOOSER(chooser), TRUE);
    /* Traces go by too many names for a filter. */
    add_filter(chooser, _("All files"), "*");
    add_filter(chooser, _("Queuescope projects"), "*" QS_PROJECT_EXTENSION);
    qs_shell_choose(self->shell, chooser, on_files_chosen, self);
}

static void open_at(QsOpener *self, const char *uri)
{
    g_autoptr(GFile) file = g_file_new_for_uri(uri);

    qs_opener_open(self, file);
}

static void open_uri(QsOpener *self, GVariant *uri)
{
    open_at(self, g_variant_get_string(uri, NULL));
}

static void open_sample(QsOpener *self)
{
    open_at(self, SAMPLES "synthetic-web-requests.csv");
}

static void open_sample_log(QsOpener *self)
{
    open_at(self, SAMPLES "synthetic-haproxy.log.gz");
}

static void open_example(QsOpener *self, GVariant *key)
{
    for (gsize i = 0; qs_example_at(i); i++)
        if (g_str_equal(qs_example_at(i)->key, g_variant_get_string(key, NULL)))
            load(self, (Arrival){.example = qs_example_at(i)});
}

static void new_project(QsOpener *self)
{
    Arrival *arrival = g_new(Arrival, 1);

    *arrival = (Arrival){.opener = self, .project = qs_project_new()};
    end_opening(self);
    qs_saver_confirm(self->saver, take_in, arrival, arrival_free);
}

QsOpener *qs_opener_new(QsShell *shell, QsResults *results, QsPages *pages, QsSaver *saver)
{
    QsOpener *self = g_new(QsOpener, 1);

    *self = (QsOpener){.shell = shell, .results = results, .pages = pages, .saver = saver};
    qs_actions_add(shell->actions, "new", NULL, G_CALLBACK(new_project), self);
    qs_actions_add(shell->actions, "open", NULL, G_CALLBACK(choose_file), self);
    qs_actions_add(shell->actions, "open-uri", "s", G_CALLBACK(open_uri), self);
    qs_actions_add(shell->actions, "open-sample", NULL, G_CALLBACK(open_sample), self);
    qs_actions_add(shell->actions, "open-sample-log", NULL, G_CALLBACK(open_sample_log), self);
    qs_actions_add(shell->actions, "example", "s", G_CALLBACK(open_example), self);
    return self;
}

void qs_opener_free(QsOpener *self)
{
    end_opening(self);
    g_clear_pointer(&self->waiting, g_ptr_array_unref);
    g_free(self);
}
