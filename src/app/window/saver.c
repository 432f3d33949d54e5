// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/saver.h"

#include "app/document/settings.h"
#include "model/file-name.h"
#include "study/project/file.h"

#include <glib/gi18n.h>

typedef struct {
    QsStepFunc proceed;
    gpointer data;
    GDestroyNotify free_data;
} Step;

struct QsSaver {
    QsShell *shell;
    QsProject *project; /* a thread is writing it to the file; otherwise both are NULL */
    GFile *file;
    GFile *next_file;  /* to write after that */
    gboolean left_out; /* by that thread: the kept result did not fit */
    guint n_saves;
    Step next_step;
    GtkWindow *prompt; /* weak */
};

static void consider_next_step(QsSaver *self);

static void end_next_step(QsSaver *self, gboolean take)
{
    const Step step = self->next_step;

    self->next_step = (Step){0};
    if (take && step.proceed)
        step.proceed(step.data);
    if (step.free_data)
        step.free_data(step.data);
}

static void save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    QsSaver *self = data;
    GError *error = NULL;

    if (qs_project_save_what_fits(self->project, self->file, &self->left_out, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    QsSaver *self = data;
    g_autoptr(GtkWindow) held = self->shell->window;
    g_autoptr(QsProject) project = g_steal_pointer(&self->project);
    g_autoptr(GFile) file = g_steal_pointer(&self->file);
    g_autoptr(GFile) next = g_steal_pointer(&self->next_file);
    g_autoptr(GError) error = NULL;

    if (self->shell->closed)
        return;
    if (g_task_propagate_boolean(G_TASK(result), &error)) {
        self->n_saves++;
        qs_document_mark_saved(self->shell->document, project, file);
        qs_settings_set_recent(self->shell->settings, file, TRUE);
        if (self->left_out) {
            g_autofree char *reason =
                g_strdup_printf(_("The settings and the trace were saved. With the simulation’s "
                                  "result, the project would be larger than its limit of %d MiB."),
                                QS_MAX_PROJECT_MIB);

            end_next_step(self, FALSE);
            qs_shell_alert(self->shell, _("Saved Without the Simulation"), reason);
        }
    } else {
        g_autofree char *name = qs_file_display_name(file);
        g_autofree char *heading = g_strdup_printf(_("Could Not Save “%s”"), name);

        end_next_step(self, FALSE);
        qs_shell_alert(self->shell, heading, error->message);
    }
    if (next)
        qs_saver_save_as(self, next);
    consider_next_step(self);
}

void qs_saver_save_as(QsSaver *self, GFile *file)
{
    if (qs_saver_is_saving(self)) {
        g_set_object(&self->next_file, file);
        return;
    }

    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_saved, self);
    g_object_ref(self->shell->window);
    self->project = qs_project_ref(qs_document_get_project(self->shell->document));
    self->file = g_object_ref(file);
    g_task_set_task_data(task, self, NULL);
    g_task_run_in_thread(task, save_in_thread);
}

gboolean qs_saver_is_saving(const QsSaver *self)
{
    return self->file != NULL;
}

guint qs_saver_n_saves(const QsSaver *self)
{
    return self->n_saves;
}

static void on_file_chosen(gpointer self, const GPtrArray *files)
{
    if (files->len > 0)
        qs_saver_save_as(self, files->pdata[0]);
    else
        end_next_step(self, FALSE);
}

static void save_as(QsSaver *self)
{
    GFile *file = qs_document_get_file(self->shell->document);
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        _("Save the Project"), self->shell->window, GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    g_autofree char *untitled = g_strconcat(_("Untitled"), QS_PROJECT_EXTENSION, NULL);

    qs_shell_commit_typing(self->shell);
    if (file)
        gtk_file_chooser_set_file(GTK_FILE_CHOOSER(chooser), file, NULL);
    else
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), untitled);
    qs_shell_choose(self->shell, chooser, on_file_chosen, self);
}

static void save(QsSaver *self)
{
    qs_shell_commit_typing(self->shell);
    if (qs_document_get_file(self->shell->document))
        qs_saver_save_as(self, qs_document_get_file(self->shell->document));
    else
        save_as(self);
}

static gboolean discard(gpointer data)
{
    QsSaver *self = data;
    g_autoptr(GtkWindow) held = self->shell->window;

    end_next_step(self, TRUE);
    return G_SOURCE_REMOVE;
}

static void on_response(QsSaver *self, const char *response, GtkWindow *prompt)
{
    g_signal_handlers_disconnect_by_data(prompt, self);
    g_clear_weak_pointer(&self->prompt);
    if (self->shell->closed)
        return;
    if (g_str_equal(response, "save")) {
        save(self);
    } else if (g_str_equal(response, "discard")) {
        /* A step may destroy the window, which must outlive a dialog that is still answering. */
        g_object_ref(self->shell->window);
        g_idle_add_full(G_PRIORITY_HIGH, discard, self, NULL);
    } else {
        end_next_step(self, FALSE);
    }
}

static void ask(QsSaver *self)
{
    const char *name = qs_document_get_name(self->shell->document);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(self->shell->window, _("Save Changes?"), NULL));

    adw_message_dialog_format_body(dialog, _("“%s” has changes that will be lost unless you save."),
                                   name ? name : _("Untitled"));
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "discard", _("_Discard"),
                                     "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_response), self);
    g_set_weak_pointer(&self->prompt, GTK_WINDOW(dialog));
    gtk_window_present(self->shell->window);
    gtk_window_present(self->prompt);
}

static void consider_next_step(QsSaver *self)
{
    if (!self->next_step.proceed || qs_saver_is_saving(self) || self->prompt)
        return;
    if (qs_document_is_modified(self->shell->document))
        ask(self);
    else
        end_next_step(self, TRUE);
}

void qs_saver_confirm(QsSaver *self, QsStepFunc proceed, gpointer data, GDestroyNotify free_data)
{
    qs_shell_commit_typing(self->shell);
    end_next_step(self, FALSE);
    self->next_step = (Step){proceed, data, free_data};
    consider_next_step(self);
}

QsSaver *qs_saver_new(QsShell *shell)
{
    QsSaver *self = g_new0(QsSaver, 1);

    self->shell = shell;
    qs_actions_add(shell->actions, "save", NULL, G_CALLBACK(save), self);
    qs_actions_add(shell->actions, "save-as", NULL, G_CALLBACK(save_as), self);
    return self;
}

void qs_saver_free(QsSaver *self)
{
    end_next_step(self, FALSE);
    if (self->prompt)
        g_signal_handlers_disconnect_by_data(self->prompt, self);
    g_clear_weak_pointer(&self->prompt);
    g_free(self);
}
