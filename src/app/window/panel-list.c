// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/panel-list.h"

#include "app/widgets/accessible.h"

#include <glib/gi18n.h>

/* A row is selected by taking the focus, so Tab must meet no row but the one that is selected. */
void qs_panel_list_select(GtkListBox *list, const QsStudy *study)
{
    const gboolean has_focus = gtk_widget_get_focus_child(GTK_WIDGET(list)) != NULL;

    for (int i = 0; qs_study_at(i); i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(list, i);

        gtk_widget_set_can_focus(GTK_WIDGET(row), qs_study_at(i) == study);
        if (qs_study_at(i) != study)
            continue;
        gtk_list_box_select_row(list, row);
        if (has_focus)
            gtk_widget_grab_focus(GTK_WIDGET(row));
    }
}

static void show_panel(QsShell *shell, GVariant *key)
{
    qs_shell_show_panel(shell, g_variant_get_string(key, NULL));
}

/* Through the action, which does nothing until the window is ready. */
static void on_selected(QsShell *shell, GtkListBoxRow *row)
{
    if (row && !shell->closed)
        g_action_group_activate_action(
            G_ACTION_GROUP(shell->actions), "panel",
            g_variant_new_string(qs_study_at(gtk_list_box_row_get_index(row))->key));
}

static void step(GtkListBox *list, GVariant *distance)
{
    const int index = gtk_list_box_row_get_index(gtk_list_box_get_selected_row(list)) +
                      g_variant_get_int32(distance);

    if (index >= 0 && qs_study_at(index))
        gtk_widget_activate_action(GTK_WIDGET(list), "win.panel", "s", qs_study_at(index)->key);
}

static void head_group(GtkListBoxRow *row, GtkListBoxRow *before, gpointer data)
{
    const char *heading = qs_study_opens_group(qs_study_at(gtk_list_box_row_get_index(row)));

    if (heading && !gtk_list_box_row_get_header(row))
        gtk_list_box_row_set_header(row, g_object_new(GTK_TYPE_LABEL, "label", heading, "xalign",
                                                      0.0, "accessible-role",
                                                      GTK_ACCESSIBLE_ROLE_HEADING, NULL));
}

void qs_panel_list_set_up(GtkListBox *list, QsShell *shell)
{
    for (gsize i = 0; qs_study_at(i); i++) {
        const char *title = _(qs_study_at(i)->label);
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL);

        gtk_list_box_append(list, label);
        qs_accessible_name(gtk_widget_get_parent(label), title);
    }
    gtk_list_box_set_header_func(list, head_group, NULL, NULL);
    g_signal_connect_swapped(list, "row-selected", G_CALLBACK(on_selected), shell);
    qs_actions_add(shell->actions, "panel", "s", G_CALLBACK(show_panel), shell);
    qs_actions_add(shell->actions, "step-panel", "i", G_CALLBACK(step), list);
}
