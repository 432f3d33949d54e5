// SPDX-License-Identifier: GPL-3.0-or-later
/* A field for an exact value, and a slider if the option has one. */
#include "app/controls/kinds.h"
#include "app/controls/number-text.h"
#include "app/controls/slider-scale.h"
#include "app/controls/value-entry.h"
#include "app/widgets/widget.h"

#include <math.h>

#define KEY_STEP 0.01
#define PAGE_STEP 0.1

struct _QsNumberControl {
    QsControl parent_instance;
    QsValueEntry *field;
    GtkRange *slider; /* may be NULL */
    QsSliderScale scale;
    double place;     /* where the knob was last put */
    QsEdit next_edit; /* single, unless a button or a key is down */
};

static double value_on_show(QsNumberControl *self)
{
    return g_variant_get_double(qs_control_get_state(QS_CONTROL(self))->value);
}

static gboolean on_entered(QsNumberControl *self, const char *text)
{
    QsControl *control = QS_CONTROL(self);
    const guint flags = qs_control_get_option(control)->flags;
    g_autofree char *complete = qs_number_text_complete(flags, text, value_on_show(self));
    g_autoptr(GError) error = NULL;
    double value;

    if (!qs_number_text_read(flags, complete, &value, &error)) {
        qs_control_set_error(control, error->message);
        return FALSE;
    }
    return qs_control_offer(control, g_variant_new_double(value), QS_EDIT_SINGLE);
}

/* The adjustment spans the option's own range, so that assistive technology can set any real value.
 * The scale is not linear, though: the knob's place in that span stands for a position. */
static double position_at(QsNumberControl *self, double place)
{
    const double span = self->scale.max - self->scale.min;

    return span > 0 ? (place - self->scale.min) / span : 0;
}

static void move_knob(QsNumberControl *self, double position)
{
    const double place = self->scale.min + position * (self->scale.max - self->scale.min);

    self->place = CLAMP(place, self->scale.min, self->scale.max);
    gtk_range_set_value(self->slider, self->place);
}

/* GTK has just reported the knob's place. Not every screen reader gets a value's text. */
static void report_value(QsNumberControl *self)
{
    const double value = value_on_show(self);
    g_autofree char *text =
        qs_number_text_write(qs_control_get_option(QS_CONTROL(self))->flags, value);

    gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider), GTK_ACCESSIBLE_PROPERTY_VALUE_NOW,
                                   value, GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
}

/* The pointer and the keys go through on_change_value(), so any other change is a real value. */
static void on_adjusted(QsNumberControl *self)
{
    QsControl *control = QS_CONTROL(self);
    const double value = gtk_range_get_value(self->slider);
    const gboolean whole = (self->scale.flags & QS_OPTION_WHOLE) != 0;

    if (value == self->place) {
        report_value(self);
        return;
    }
    qs_control_offer(control, g_variant_new_double(whole ? round(value) : value), QS_EDIT_SINGLE);
    qs_control_revert(control);
}

static gboolean on_change_value(QsNumberControl *self, GtkScrollType scroll, double place)
{
    const double step = place > gtk_range_get_value(self->slider) ? KEY_STEP : -KEY_STEP;
    double position = position_at(self, place);

    /* Rounding must not swallow a key press: go on to the first position with another value. */
    while (scroll != GTK_SCROLL_JUMP && position > 0 && position < 1 &&
           qs_slider_value(&self->scale, position) == value_on_show(self))
        position += step;
    move_knob(self, position);

    const double value = qs_slider_value(&self->scale, position);
    if (value == value_on_show(self))
        return GDK_EVENT_STOP;
    if (!qs_control_offer(QS_CONTROL(self), g_variant_new_double(value), self->next_edit))
        qs_control_revert(QS_CONTROL(self));
    else if (self->next_edit == QS_EDIT_DRAG_START)
        self->next_edit = QS_EDIT_DRAG;
    return GDK_EVENT_STOP;
}

/* Tab is pressed here and released elsewhere. */
static void on_focus_changed(QsNumberControl *self)
{
    if (!gtk_widget_has_focus(GTK_WIDGET(self->slider)))
        self->next_edit = QS_EDIT_SINGLE;
}

static gboolean watch_hand(QsNumberControl *self, GdkEvent *event)
{
    const GdkEventType type = gdk_event_get_event_type(event);

    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN ||
        (type == GDK_KEY_PRESS && self->next_edit == QS_EDIT_SINGLE))
        self->next_edit = QS_EDIT_DRAG_START;
    else if (type == GDK_BUTTON_RELEASE || type == GDK_KEY_RELEASE || type == GDK_TOUCH_END ||
             type == GDK_TOUCH_CANCEL)
        self->next_edit = QS_EDIT_SINGLE;
    return GDK_EVENT_PROPAGATE;
}

static void add_slider(QsNumberControl *self)
{
    GtkWidget *slider = gtk_scale_new(GTK_ORIENTATION_HORIZONTAL, NULL);
    GtkEventController *hand = gtk_event_controller_legacy_new();

    self->slider = GTK_RANGE(slider);
    gtk_range_set_round_digits(self->slider, -1);
    /* The wheel scrolls the pane, and must not change each value that passes under the pointer. */
    qs_widget_limit_wheel(slider, GTK_EVENT_CONTROLLER_SCROLL_NONE);
    gtk_event_controller_set_propagation_phase(hand, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(slider, hand);
    g_signal_connect_swapped(hand, "event", G_CALLBACK(watch_hand), self);
    g_signal_connect_swapped(slider, "notify::has-focus", G_CALLBACK(on_focus_changed), self);
    g_signal_connect_swapped(slider, "change-value", G_CALLBACK(on_change_value), self);
    g_signal_connect_object(gtk_range_get_adjustment(self->slider), "value-changed",
                            G_CALLBACK(on_adjusted), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    qs_control_name(QS_CONTROL(self), slider);
    qs_control_add_body(QS_CONTROL(self), slider);
}

static void set_up(QsControl *control, const QsOption *option)
{
    QsNumberControl *self = QS_NUMBER_CONTROL(control);

    self->field = qs_value_entry_new();
    g_signal_connect_swapped(self->field, "entered", G_CALLBACK(on_entered), self);
    qs_control_name(control, GTK_WIDGET(self->field));
    qs_control_add_suffix(control, GTK_WIDGET(self->field));
    if (qs_option_has_slider(option))
        add_slider(self);
}

static void set_scale(QsNumberControl *self, QsSliderScale scale)
{
    const double span = scale.max - scale.min;

    if (scale.min == self->scale.min && scale.max == self->scale.max)
        return;
    self->scale = scale;
    self->place = scale.min;
    gtk_adjustment_configure(gtk_range_get_adjustment(self->slider), scale.min, scale.min,
                             scale.max, KEY_STEP * span, PAGE_STEP * span, 0);
}

static void show(QsControl *control, const QsControlState *state)
{
    QsNumberControl *self = QS_NUMBER_CONTROL(control);
    const QsOption *option = qs_control_get_option(control);
    const double value = g_variant_get_double(state->value);
    g_autofree char *text = qs_number_text_write(option->flags, value);

    qs_value_entry_show(self->field, text);
    if (!self->slider)
        return;

    set_scale(self, qs_slider_scale(option, state->mean_size));
    /* A knob that already means this value stays under the hand. */
    if (qs_slider_value(&self->scale, position_at(self, self->place)) != value ||
        gtk_range_get_value(self->slider) != self->place)
        move_knob(self, qs_slider_position(&self->scale, value));
    report_value(self);
}

QS_DEFINE_CONTROL(QsNumberControl, qs_number_control)
