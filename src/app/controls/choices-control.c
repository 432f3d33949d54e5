// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/kinds.h"
#include "app/widgets/accessible.h"

#include <glib/gi18n.h>

struct _QsChoicesControl {
    QsControl parent_instance;
    GtkWidget *checks; /* a check button for each choice, in order */
};

static void on_toggled(QsChoicesControl *self)
{
    QsControl *control = QS_CONTROL(self);
    const QsChoice *choice = qs_control_get_option(control)->choices;
    GVariantBuilder keys;

    g_variant_builder_init(&keys, G_VARIANT_TYPE_STRING_ARRAY);
    for (GtkWidget *check = gtk_widget_get_first_child(self->checks); check;
         check = gtk_widget_get_next_sibling(check), choice++)
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
            g_variant_builder_add(&keys, "s", choice->key);
    if (!qs_control_offer(control, g_variant_builder_end(&keys), QS_EDIT_SINGLE))
        qs_control_revert(control);
}

static void set_up(QsControl *control, const QsOption *option)
{
    QsChoicesControl *self = QS_CHOICES_CONTROL(control);

    self->checks = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    for (const QsChoice *choice = option->choices; choice->key; choice++) {
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", _(choice->label), "xalign", 0.0,
                                        "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                        "width-chars", 12, "margin-start", 6, NULL);
        GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", label, NULL);

        qs_accessible_name(check, _(choice->label));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
        gtk_box_append(GTK_BOX(self->checks), check);
    }
    qs_control_name(control, self->checks);
    qs_control_add_body(control, self->checks);
}

static void show(QsControl *control, const QsControlState *state)
{
    const QsChoice *choice = qs_control_get_option(control)->choices;
    g_autofree const char **keys = g_variant_get_strv(state->value, NULL);

    for (GtkWidget *check = gtk_widget_get_first_child(QS_CHOICES_CONTROL(control)->checks); check;
         check = gtk_widget_get_next_sibling(check), choice++)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check), g_strv_contains(keys, choice->key));
}

QS_DEFINE_CONTROL(QsChoicesControl, qs_choices_control)
