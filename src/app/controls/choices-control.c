// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/kinds.h"
#include "app/widgets/accessible.h"

#include <glib/gi18n.h>

#define MAX_UNFOLDED 8

struct _QsChoicesControl {
    QsControl parent_instance;
    GtkWidget *checks; /* a check button for each choice, in order */
    GtkLabel *summary; /* names the chosen ones of a list that is folded; or NULL */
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
    GtkWidget *body = self->checks = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    const QsChoice *choice = option->choices;

    for (; choice->key; choice++) {
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", _(choice->label), "xalign", 0.0,
                                        "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                        "width-chars", 12, "margin-start", 6, NULL);
        GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", label, NULL);

        qs_accessible_name(check, _(choice->label));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
        gtk_box_append(GTK_BOX(self->checks), check);
    }
    qs_control_name(control, self->checks);
    if (choice - option->choices > MAX_UNFOLDED) {
        self->summary =
            g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
        body = g_object_new(GTK_TYPE_EXPANDER, "label-widget", self->summary, "child", self->checks,
                            NULL);
        qs_control_name(control, body);
    }
    qs_control_add_body(control, body);
}

static void show(QsControl *control, const QsControlState *state)
{
    const QsChoicesControl *self = QS_CHOICES_CONTROL(control);
    const QsChoice *choice = qs_control_get_option(control)->choices;
    g_autofree const char **keys = g_variant_get_strv(state->value, NULL);
    g_autoptr(GString) names = g_string_new(NULL);

    for (GtkWidget *check = gtk_widget_get_first_child(self->checks); check;
         check = gtk_widget_get_next_sibling(check), choice++) {
        const gboolean chosen = g_strv_contains(keys, choice->key);

        gtk_check_button_set_active(GTK_CHECK_BUTTON(check), chosen);
        if (chosen)
            g_string_append_printf(names, "%s%s", names->len > 0 ? "; " : "", _(choice->label));
    }
    if (self->summary)
        gtk_label_set_text(self->summary, names->str);
}

QS_DEFINE_CONTROL(QsChoicesControl, qs_choices_control)
