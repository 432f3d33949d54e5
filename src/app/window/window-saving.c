// SPDX-License-Identifier: GPL-3.0-or-later
/* Saves the project, and asks before unsaved work is lost. */
#include "config.h"

#include "app/window/window-private.h"

#include "app/document/file-name.h"
#include "study/project/file.h"

#include <glib/gi18n.h>

typedef struct {
    QsWindow *window;
    QsProject *project;
    GFile *file;
} Save;

static void consider_next_step(QsWindow *self);

void qs_window_drop_next_step(QsWindow *self)
{
    if (self->next_step.free)
        self->next_step.free(self->next_step.data);
    self->next_step = (QsNextStep){0};
}

static void take_next_step(QsWindow *self)
{
    const QsNextStep step = self->next_step;

    self->next_step = (QsNextStep){0};
    if (step.proceed)
        step.proceed(self, step.data);
    if (step.free)
        step.free(step.data);
}

static void save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Save *save = data;
    GError *error = NULL;

    if (qs_project_save(save->project, save->file, NULL, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Save *save = data;
    g_autoptr(QsWindow) self = save->window;
    g_autoptr(QsProject) project = save->project;
    g_autoptr(GFile) file = save->file;
    g_autoptr(GFile) next = g_steal_pointer(&self->save_next);
    g_autoptr(GError) error = NULL;

    self->saving = FALSE;
    if (self->closed)
        return;
    if (g_task_propagate_boolean(G_TASK(result), &error)) {
        self->n_saves++;
        qs_document_mark_saved(self->document, project, file);
        qs_window_add_recent(self, file);
    } else {
        g_autofree char *name = qs_file_display_name(file);
        g_autofree char *heading = g_strdup_printf(_("Could Not Save “%s”"), name);

        qs_window_drop_next_step(self);
        qs_window_alert(self, heading, error->message);
    }
    if (next)
        qs_window_save_as(self, next);
    consider_next_step(self);
}

void qs_window_save_as(QsWindow *self, GFile *file)
{
    if (self->saving) {
        g_set_object(&self->save_next, file);
        return;
    }

    Save *save = g_new(Save, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_saved, save);

    *save = (Save){g_object_ref(self), qs_project_ref(qs_document_get_project(self->document)),
                   g_object_ref(file)};
    self->saving = TRUE;
    g_task_set_task_data(task, save, NULL);
    g_task_run_in_thread(task, save_in_thread);
}

static void on_file_chosen(QsWindow *self, GFile *file)
{
    if (file)
        qs_window_save_as(self, file);
    else
        qs_window_drop_next_step(self);
}

static void save_as(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QsWindow *self = data;
    GFile *file = qs_document_get_file(self->document);
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        _("Save the Project"), data, GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    g_autofree char *untitled = g_strconcat(_("Untitled"), QS_PROJECT_EXTENSION, NULL);

    qs_window_commit_typing(self);
    if (file)
        gtk_file_chooser_set_file(GTK_FILE_CHOOSER(chooser), file, NULL);
    else
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), untitled);
    qs_window_choose(self, chooser, on_file_chosen);
}

static void save(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    QsWindow *self = data;

    qs_window_commit_typing(self);
    if (qs_document_get_file(self->document))
        qs_window_save_as(self, qs_document_get_file(self->document));
    else
        save_as(action, parameter, data);
}

static gboolean discard(gpointer data)
{
    take_next_step(data);
    return G_SOURCE_REMOVE;
}

/* A step may destroy the window, which must outlive a dialog that is still answering. */
static void on_response(QsWindow *self, const char *response)
{
    g_clear_weak_pointer(&self->prompt);
    if (self->closed)
        return;
    if (g_str_equal(response, "save"))
        save(NULL, NULL, self);
    else if (g_str_equal(response, "discard"))
        g_idle_add_full(G_PRIORITY_HIGH, discard, g_object_ref(self), g_object_unref);
    else
        qs_window_drop_next_step(self);
}

static void ask(QsWindow *self)
{
    const char *name = qs_document_get_name(self->document);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), _("Save Changes?"), NULL));

    adw_message_dialog_format_body(dialog, _("“%s” has changes that will be lost unless you save."),
                                   name ? name : _("Untitled"));
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "discard", _("_Discard"),
                                     "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_response), self, G_CONNECT_SWAPPED);
    g_set_weak_pointer(&self->prompt, GTK_WINDOW(dialog));
    gtk_window_present(GTK_WINDOW(self));
    gtk_window_present(self->prompt);
}

static void consider_next_step(QsWindow *self)
{
    if (!self->next_step.proceed || self->saving || self->prompt)
        return;
    if (qs_document_is_modified(self->document))
        ask(self);
    else
        take_next_step(self);
}

void qs_window_confirm(QsWindow *self, QsNextStep step)
{
    qs_window_commit_typing(self);
    qs_window_drop_next_step(self);
    self->next_step = step;
    consider_next_step(self);
}

void qs_window_init_saving(QsWindow *self)
{
    static const GActionEntry entries[] = {{"save", save}, {"save-as", save_as}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
