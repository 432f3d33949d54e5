// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/invitation.h"

#include "app/window/results.h"

#define WANTED "show-invitation"

static void dismiss(GSettings *settings, GtkWidget *button)
{
    g_settings_set_boolean(settings, WANTED, FALSE);
    gtk_widget_hide(gtk_widget_get_parent(button));
}

void qs_invitation_show(QsShell *shell, GtkBox *box, gboolean narrow)
{
    const QsProject *project = qs_document_get_project(shell->document);
    GtkWidget *invitation = g_object_get_data(G_OBJECT(box), WANTED);
    const gboolean wanted = shell->settings && g_settings_get_boolean(shell->settings, WANTED);
    /* The Traces panel has a larger invitation of its own. */
    const gboolean shown = wanted && !qs_project_whole_trace(project) &&
                           !qs_project_chose(project, "panel", QS_TRACES_PANEL);

    if (wanted && qs_project_whole_trace(project))
        g_settings_set_boolean(shell->settings, WANTED, FALSE);
    if (shown && !invitation) {
        g_autoptr(GtkBuilder) builder =
            gtk_builder_new_from_resource(QS_RESOURCE_PATH "/ui/window/invitation.ui");

        invitation = GTK_WIDGET(gtk_builder_get_object(builder, "invitation"));
        g_signal_connect_object(gtk_builder_get_object(builder, "dismiss"), "clicked",
                                G_CALLBACK(dismiss), shell->settings, G_CONNECT_SWAPPED);
        gtk_box_prepend(box, invitation);
        g_object_set_data(G_OBJECT(box), WANTED, invitation);
    }
    if (!invitation)
        return;
    gtk_widget_set_visible(invitation, shown);
    gtk_widget_set_visible(gtk_widget_get_first_child(invitation), !narrow);
}
