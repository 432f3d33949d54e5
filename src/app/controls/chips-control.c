// SPDX-License-Identifier: GPL-3.0-or-later
/* A set of numbers as toggle buttons. A chip that is switched off stays, to be switched on again.
 */
#include "app/controls/kinds.h"
#include "app/controls/number-text.h"
#include "app/widgets/accessible.h"
#include "model/number.h"

#include <glib/gi18n.h>

/* Beyond this many, chips that are switched off are dropped. */
#define MAX_CHIPS 14

struct _QsChipsControl {
    QsControl parent_instance;
    GtkFlowBox *chips;
    GtkToggleButton *add;
    GtkEditable *entry; /* NULL until it is asked for */
    GArray *values;     /* of the chips, rising */
};

G_DEFINE_FINAL_TYPE(QsChipsControl, qs_chips_control, QS_TYPE_CONTROL)

static GtkToggleButton *chip_at(QsChipsControl *self, guint index)
{
    return GTK_TOGGLE_BUTTON(
        gtk_flow_box_child_get_child(gtk_flow_box_get_child_at_index(self->chips, (int)index)));
}

/* Where only one number is allowed, a new one takes the place of the old. */
static GArray *numbers_to_add_to(QsControl *control)
{
    GArray *numbers = qs_numbers_from_variant(qs_control_get_state(control)->value);

    return qs_control_get_option(control)->max_count == 1 ? g_array_set_size(numbers, 0) : numbers;
}

static void on_toggled(QsChipsControl *self, GtkToggleButton *chip)
{
    QsControl *control = QS_CONTROL(self);

    if (qs_control_is_showing(control))
        return;

    GtkFlowBoxChild *child = GTK_FLOW_BOX_CHILD(gtk_widget_get_parent(GTK_WIDGET(chip)));
    const double value = g_array_index(self->values, double, gtk_flow_box_child_get_index(child));
    g_autoptr(GArray) numbers = numbers_to_add_to(control);
    guint index;

    if (gtk_toggle_button_get_active(chip))
        g_array_append_val(numbers, value);
    else if (g_array_binary_search(numbers, &value, qs_compare_doubles, &index))
        g_array_remove_index(numbers, index);
    if (!qs_control_offer(control, qs_numbers_to_variant(numbers), QS_EDIT_SINGLE))
        qs_control_revert(control);
}

static void insert_chip(QsChipsControl *self, GtkWidget *widget, int position)
{
    gtk_widget_add_css_class(widget, "chip");
    gtk_flow_box_insert(self->chips, widget, position);
    gtk_widget_set_focusable(gtk_widget_get_parent(widget), FALSE);
}

static void ensure_chip(QsChipsControl *self, double value)
{
    const QsOption *option = qs_control_get_option(QS_CONTROL(self));
    guint index = 0;

    while (index < self->values->len && g_array_index(self->values, double, index) < value)
        index++;
    if (index < self->values->len && g_array_index(self->values, double, index) == value)
        return;

    g_autofree char *text = qs_number_text_write(option->flags, value);
    g_autofree char *name = g_strdup_printf("%s: %s", _(option->label), text);
    GtkWidget *chip = gtk_toggle_button_new_with_label(text);

    gtk_accessible_reset_relation(GTK_ACCESSIBLE(chip), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    qs_accessible_name(chip, name);
    g_signal_connect_swapped(chip, "toggled", G_CALLBACK(on_toggled), self);
    g_array_insert_val(self->values, index, value);
    insert_chip(self, chip, (int)index);
}

static void on_entered(QsChipsControl *self)
{
    QsControl *control = QS_CONTROL(self);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) typed = qs_number_text_read_list(qs_control_get_option(control)->flags,
                                                       gtk_editable_get_text(self->entry), &error);

    if (!typed) {
        qs_control_set_error(control, error->message);
        return;
    }

    g_autoptr(GArray) numbers = numbers_to_add_to(control);
    g_array_append_vals(numbers, typed->data, typed->len);
    if (typed->len == 0 ||
        qs_control_offer(control, qs_numbers_to_variant(numbers), QS_EDIT_SINGLE)) {
        gtk_widget_grab_focus(GTK_WIDGET(self->add));
        gtk_toggle_button_set_active(self->add, FALSE);
    }
}

static void on_add_toggled(QsChipsControl *self)
{
    const gboolean adding = gtk_toggle_button_get_active(self->add);

    if (!self->entry) {
        self->entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text",
                                   _("Type a value and press Enter"), NULL);
        qs_accessible_name(GTK_WIDGET(self->entry), _("Value to add"));
        g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_entered), self);
        qs_control_add_body(QS_CONTROL(self), GTK_WIDGET(self->entry));
    }
    gtk_editable_set_text(self->entry, "");
    gtk_widget_set_visible(GTK_WIDGET(self->entry), adding);
    qs_control_set_error(QS_CONTROL(self), NULL);
    if (adding)
        gtk_widget_grab_focus(GTK_WIDGET(self->entry));
}

static void set_up(QsControl *control, const QsOption *option)
{
    static const double usual_probes[] = {1, 2, 3, 5};
    QsChipsControl *self = QS_CHIPS_CONTROL(control);

    self->chips =
        g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                     "max-children-per-line", 6, "row-spacing", 4, "column-spacing", 4, NULL);
    self->add = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", "list-add-symbolic",
                             "tooltip-text", _("Add a Value"), NULL);
    qs_accessible_name(GTK_WIDGET(self->add), _("Add a Value"));
    g_signal_connect_swapped(self->add, "toggled", G_CALLBACK(on_add_toggled), self);
    insert_chip(self, GTK_WIDGET(self->add), -1);
    qs_control_name(control, GTK_WIDGET(self->chips));
    qs_control_add_body(control, GTK_WIDGET(self->chips));

    for (gsize i = 0; g_str_equal(option->key, "d") && i < G_N_ELEMENTS(usual_probes); i++)
        ensure_chip(self, usual_probes[i]);
}

static void show(QsControl *control, const QsControlState *state)
{
    QsChipsControl *self = QS_CHIPS_CONTROL(control);
    g_autoptr(GArray) chosen = qs_numbers_from_variant(state->value);

    for (guint i = 0; i < chosen->len; i++)
        ensure_chip(self, g_array_index(chosen, double, i));

    for (guint i = self->values->len; i-- > 0;) {
        const gboolean on = g_array_binary_search(chosen, &g_array_index(self->values, double, i),
                                                  qs_compare_doubles, NULL);
        gtk_toggle_button_set_active(chip_at(self, i), on);
        if (!on && self->values->len > MAX_CHIPS) {
            gtk_flow_box_remove(self->chips, GTK_WIDGET(chip_at(self, i)));
            g_array_remove_index(self->values, i);
        }
    }
}

static void qs_chips_control_finalize(GObject *object)
{
    g_array_unref(QS_CHIPS_CONTROL(object)->values);
    G_OBJECT_CLASS(qs_chips_control_parent_class)->finalize(object);
}

static void qs_chips_control_class_init(QsChipsControlClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_chips_control_finalize;
    QS_CONTROL_CLASS(class)->set_up = set_up;
    QS_CONTROL_CLASS(class)->show = show;
}

static void qs_chips_control_init(QsChipsControl *self)
{
    self->values = g_array_new(FALSE, FALSE, sizeof(double));
}
