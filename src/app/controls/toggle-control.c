// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/kinds.h"

struct _QsToggleControl {
    QsControl parent_instance;
    GtkSwitch *toggle;
};

static void on_toggled(QsToggleControl *self)
{
    qs_control_offer(QS_CONTROL(self), g_variant_new_boolean(gtk_switch_get_active(self->toggle)),
                     QS_EDIT_SINGLE);
}

static void set_up(QsControl *control, const QsOption *option)
{
    QsToggleControl *self = QS_TOGGLE_CONTROL(control);

    self->toggle = GTK_SWITCH(gtk_switch_new());
    qs_control_name(control, GTK_WIDGET(self->toggle));
    qs_control_add_suffix(control, GTK_WIDGET(self->toggle));
    g_signal_connect_swapped(self->toggle, "notify::active", G_CALLBACK(on_toggled), self);
}

static void show(QsControl *control, const QsControlState *state)
{
    QsToggleControl *self = QS_TOGGLE_CONTROL(control);

    gtk_switch_set_active(self->toggle, g_variant_get_boolean(state->value));
}

QS_DEFINE_CONTROL(QsToggleControl, qs_toggle_control)
