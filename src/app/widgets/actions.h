// SPDX-License-Identifier: GPL-3.0-or-later
/* Actions whose handlers take their data first: void (gpointer data, GVariant *value, GAction *),
 * or as much of that as they need. */
#pragma once

#include <gtk/gtk.h>

/* A new group for the widget and its children. The widget owns it. */
GActionMap *qs_actions_new(GtkWidget *widget, const char *prefix);

/* The parameter's type may be NULL. */
void qs_actions_add(GActionMap *actions, const char *name, const char *parameter_type,
                    GCallback handler, gpointer data);
/* A toggle if the state is boolean, and otherwise a choice. The handler is given the state that is
 * asked for, and the action keeps the old one until it is set. */
void qs_actions_add_stateful(GActionMap *actions, const char *name, GVariant *state,
                             GCallback handler, gpointer data);

void qs_actions_enable(GActionMap *actions, const char *name, gboolean enabled);
void qs_actions_set_state(GActionMap *actions, const char *name, GVariant *state);
