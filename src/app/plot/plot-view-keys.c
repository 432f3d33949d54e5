// SPDX-License-Identifier: GPL-3.0-or-later
/* The keyboard does all that the pointer can, through a cursor that the arrows move. */
#include "app/plot/plot-view-private.h"

#include <math.h>

#define PAN_SHARE 0.1   /* of the frame */
#define CURSOR_STEPS 60 /* across the frame */

static QsSpot within(QsBox frame, QsSpot spot)
{
    return (QsSpot){CLAMP(spot.x, frame.x, qs_box_right(frame)),
                    CLAMP(spot.y, frame.y, qs_box_bottom(frame))};
}

/* Goes on until the reading changes, since plotted points may lie far apart. */
static void step_cursor(QsPlotView *self, const QsLayout *layout, QsSpot way)
{
    const QsBox frame = layout->frame;
    QsSpot spot = self->cursor;
    if (!qs_box_has(frame, spot)) {
        spot = (QsSpot){frame.x + frame.width / 2, frame.y + frame.height / 2};
        qs_plot_view_move_cursor(self, spot, TRUE);
        return;
    }

    for (int i = 0; i < CURSOR_STEPS; i++) {
        spot = within(frame, (QsSpot){spot.x + way.x * frame.width / CURSOR_STEPS,
                                      spot.y + way.y * frame.height / CURSOR_STEPS});
        g_autoptr(QsReadout) next = qs_readout_new(layout, spot);
        const QsReadout *now = self->readout;
        if (!next || !now || next->x != now->x || (way.y != 0 && next->y != now->y))
            break;
    }
    qs_plot_view_move_cursor(self, spot, TRUE);
}

static gboolean arrow_way(guint key, QsSpot *way)
{
    *way = (QsSpot){(key == GDK_KEY_Right || key == GDK_KEY_KP_Right) -
                        (key == GDK_KEY_Left || key == GDK_KEY_KP_Left),
                    (key == GDK_KEY_Down || key == GDK_KEY_KP_Down) -
                        (key == GDK_KEY_Up || key == GDK_KEY_KP_Up)};
    return way->x != 0 || way->y != 0;
}

static gboolean zoom_by_key(QsPlotView *self, guint key)
{
    static const struct {
        guint key;
        QsAxes axes;
        double power;
    } zooms[] = {
        {GDK_KEY_plus, QS_AXES_BOTH, 1},
        {GDK_KEY_equal, QS_AXES_BOTH, 1},
        {GDK_KEY_KP_Add, QS_AXES_BOTH, 1},
        {GDK_KEY_minus, QS_AXES_BOTH, -1},
        {GDK_KEY_KP_Subtract, QS_AXES_BOTH, -1},
        {GDK_KEY_x, QS_AXES_X, 1},
        {GDK_KEY_X, QS_AXES_X, -1},
        {GDK_KEY_y, QS_AXES_Y, 1},
        {GDK_KEY_Y, QS_AXES_Y, -1},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(zooms); i++) {
        if (zooms[i].key == key) {
            qs_plot_view_transform(self, zooms[i].axes, pow(QS_ZOOM_STEP, zooms[i].power),
                                   self->cursor_from_keys ? self->cursor : QS_NOWHERE,
                                   (QsSpot){0, 0});
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean toggle_by_key(QsPlotView *self, const QsLayout *layout, guint key)
{
    const int digit = g_unichar_digit_value(gdk_keyval_to_unicode(key));
    if (digit == 0)
        qs_plot_view_fit(self);
    else if (digit > 0 && (guint)digit <= layout->entries->len)
        qs_plot_view_toggle(self, &g_array_index(layout->entries, QsLegendEntry, digit - 1));
    return digit >= 0;
}

/* This reaches the curves beyond the ninth. */
static gboolean hide_nearest(QsPlotView *self, const QsLayout *layout)
{
    for (guint i = 0; self->readout && i < self->readout->readings->len; i++) {
        const QsReading *reading = &g_array_index(self->readout->readings, QsReading, i);
        const char *label =
            reading->series ? qs_figure_legend_label(layout->figure, reading->series) : NULL;
        if (reading->nearest && label) {
            qs_plot_view_toggle(self, &(QsLegendEntry){.label = label});
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean activate(QsPlotView *self, const QsLayout *layout)
{
    if (self->drag != QS_DRAG_NONE) {
        qs_plot_view_finish_drag(self);
    } else if (qs_plot_view_can_pick(self)) {
        qs_plot_view_pick(self);
    } else if (qs_box_has(layout->frame, self->cursor)) {
        self->drag = self->selecting ? QS_DRAG_SELECT : QS_DRAG_BOX;
        self->anchor = self->cursor;
        gtk_widget_queue_draw(GTK_WIDGET(self));
    } else {
        return FALSE;
    }
    return TRUE;
}

static gboolean dismiss(QsPlotView *self)
{
    if (self->drag != QS_DRAG_NONE)
        qs_plot_view_cancel_drag(self);
    else if (self->cursor_from_keys)
        qs_plot_view_move_cursor(self, QS_NOWHERE, FALSE);
    else
        return FALSE;
    return TRUE;
}

static gboolean on_key(QsPlotView *self, guint key, guint code, GdkModifierType held,
                       GtkEventController *controller)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    if (!layout || (held & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK)))
        return GDK_EVENT_PROPAGATE;

    const QsBox frame = layout->frame;
    QsSpot way;
    if (arrow_way(key, &way) && (held & GDK_SHIFT_MASK)) {
        const QsSpot shift = {-way.x * PAN_SHARE * frame.width, -way.y * PAN_SHARE * frame.height};
        qs_plot_view_transform(self, way.x != 0 ? QS_AXES_X : QS_AXES_Y, 1, QS_NOWHERE, shift);
    } else if (arrow_way(key, &way)) {
        step_cursor(self, layout, way);
    } else if (key == GDK_KEY_Home || key == GDK_KEY_End) {
        const QsSpot end = {key == GDK_KEY_Home ? frame.x : qs_box_right(frame),
                            isnan(self->cursor.y) ? frame.y + frame.height / 2 : self->cursor.y};
        qs_plot_view_move_cursor(self, within(frame, end), TRUE);
    } else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space) {
        return activate(self, layout);
    } else if (key == GDK_KEY_Escape) {
        return dismiss(self);
    } else if (key == GDK_KEY_h) {
        return hide_nearest(self, layout);
    } else if (key == GDK_KEY_H) {
        qs_plot_view_show_all(self);
    } else {
        return zoom_by_key(self, key) || toggle_by_key(self, layout, key);
    }
    return GDK_EVENT_STOP;
}

static void on_focus_leave(QsPlotView *self)
{
    if (self->cursor_from_keys) {
        qs_plot_view_cancel_drag(self);
        qs_plot_view_move_cursor(self, QS_NOWHERE, FALSE);
    }
}

void qs_plot_view_add_keys(QsPlotView *self)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    GtkEventController *focus = gtk_event_controller_focus_new();

    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_focus_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}
