// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/actions.h"

GActionMap *qs_actions_new(GtkWidget *widget, const char *prefix)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    gtk_widget_insert_action_group(widget, prefix, G_ACTION_GROUP(group));
    return G_ACTION_MAP(group);
}

void qs_actions_add(GActionMap *actions, const char *name, const char *parameter_type,
                    GCallback handler, gpointer data)
{
    g_autoptr(GSimpleAction) action =
        g_simple_action_new(name, parameter_type ? G_VARIANT_TYPE(parameter_type) : NULL);

    g_signal_connect_swapped(action, "activate", handler, data);
    g_action_map_add_action(actions, G_ACTION(action));
}

void qs_actions_add_stateful(GActionMap *actions, const char *name, GVariant *state,
                             GCallback handler, gpointer data)
{
    const gboolean toggles = g_variant_is_of_type(state, G_VARIANT_TYPE_BOOLEAN);
    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful(name, toggles ? NULL : g_variant_get_type(state), state);

    g_signal_connect_swapped(action, "change-state", handler, data);
    g_action_map_add_action(actions, G_ACTION(action));
}

void qs_actions_enable(GActionMap *actions, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, name)),
                                enabled);
}

void qs_actions_set_state(GActionMap *actions, const char *name, GVariant *state)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, name)), state);
}
