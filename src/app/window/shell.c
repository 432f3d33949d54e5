// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/shell.h"

#include "app/controls/value-entry.h"
#include "app/document/settings.h"
#include "model/file-name.h"

#include <glib/gi18n.h>

static void close_chooser(QsShell *self)
{
    if (self->chooser)
        gtk_native_dialog_destroy(self->chooser);
    g_clear_object(&self->chooser);
}

void qs_shell_clear(QsShell *self)
{
    self->closed = TRUE;
    close_chooser(self);
    g_clear_weak_pointer(&self->toast);
    g_clear_object(&self->document);
    g_clear_object(&self->settings);
}

AdwToast *qs_shell_toast(QsShell *self, const char *text, const char *button, const char *action)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    AdwToast *toast = adw_toast_new(markup);

    if (button) {
        adw_toast_set_button_label(toast, button);
        adw_toast_set_detailed_action_name(toast, action);
    }
    /* Old news should not queue up before the new. */
    if (self->toast)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, toast);
    adw_toast_overlay_add_toast(self->toasts, toast);
    return toast;
}

void qs_shell_alert(QsShell *self, const char *heading, const char *message)
{
    GtkWidget *dialog = adw_message_dialog_new(self->window, heading, message);

    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(self->window);
    gtk_window_present(GTK_WINDOW(dialog));
}

void qs_shell_report_unopened(QsShell *self, GFile *file, const char *message)
{
    g_autofree char *name = qs_file_display_name(file);
    g_autofree char *heading = g_strdup_printf(_("Could Not Open “%s”"), name);

    qs_settings_set_recent(self->settings, file, FALSE);
    qs_shell_alert(self, heading, message);
}

static void on_chooser_response(QsShell *self, int response)
{
    g_autoptr(GtkNativeDialog) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GListModel) chosen = response == GTK_RESPONSE_ACCEPT
                                       ? gtk_file_chooser_get_files(GTK_FILE_CHOOSER(chooser))
                                       : NULL;
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; chosen && i < g_list_model_get_n_items(chosen); i++)
        g_ptr_array_add(files, g_list_model_get_item(chosen, i));
    self->on_chosen(self->chosen_data, files);
}

void qs_shell_choose(QsShell *self, GtkFileChooserNative *chooser, QsChosenFunc on_chosen,
                     gpointer data)
{
    close_chooser(self);
    self->chooser = GTK_NATIVE_DIALOG(chooser);
    self->on_chosen = on_chosen;
    self->chosen_data = data;
    gtk_native_dialog_set_modal(self->chooser, TRUE);
    g_signal_connect_swapped(chooser, "response", G_CALLBACK(on_chooser_response), self);
    gtk_native_dialog_show(self->chooser);
}

void qs_shell_show_panel(QsShell *self, const char *key)
{
    qs_shell_commit_typing(self);
    qs_document_set(self->document, "panel", g_variant_new_string(key), QS_EDIT_SINGLE, NULL);
}

void qs_shell_commit_typing(QsShell *self)
{
    GtkWidget *focus = gtk_window_get_focus(self->window);
    GtkWidget *field = focus ? gtk_widget_get_ancestor(focus, QS_TYPE_VALUE_ENTRY) : NULL;

    if (field)
        g_signal_emit_by_name(field, "activate");
}
