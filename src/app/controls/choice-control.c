// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/kinds.h"
#include "app/controls/picker.h"

#include <glib/gi18n.h>

/* A title and a choice of this many characters together share a line. */
#define LINE_LENGTH 26

struct _QsChoiceControl {
    QsControl parent_instance;
    GtkDropDown *picker;
};

static void on_selected(QsChoiceControl *self)
{
    QsControl *control = QS_CONTROL(self);
    const QsChoice *choice =
        &qs_control_get_option(control)->choices[gtk_drop_down_get_selected(self->picker)];

    if (!qs_control_offer(control, g_variant_new_string(choice->key), QS_EDIT_SINGLE))
        qs_control_revert(control);
}

static void set_up(QsControl *control, const QsOption *option)
{
    QsChoiceControl *self = QS_CHOICE_CONTROL(control);
    glong longest = 0;

    self->picker = qs_picker_new();
    for (const QsChoice *choice = option->choices; choice->key; choice++) {
        gtk_string_list_append(GTK_STRING_LIST(gtk_drop_down_get_model(self->picker)),
                               _(choice->label));
        longest = MAX(longest, g_utf8_strlen(_(choice->label), -1));
    }
    qs_control_name(control, GTK_WIDGET(self->picker));
    if (!option->hint && g_utf8_strlen(_(option->label), -1) + longest <= LINE_LENGTH)
        qs_control_add_suffix(control, GTK_WIDGET(self->picker));
    else
        qs_control_add_body(control, GTK_WIDGET(self->picker));
    g_signal_connect_swapped(self->picker, "notify::selected", G_CALLBACK(on_selected), self);
}

static void show(QsControl *control, const QsControlState *state)
{
    const QsChoice *choices = qs_control_get_option(control)->choices;

    for (guint i = 0; choices[i].key; i++)
        if (g_str_equal(choices[i].key, g_variant_get_string(state->value, NULL)))
            gtk_drop_down_set_selected(QS_CHOICE_CONTROL(control)->picker, i);
}

QS_DEFINE_CONTROL(QsChoiceControl, qs_choice_control)
