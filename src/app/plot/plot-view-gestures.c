// SPDX-License-Identifier: GPL-3.0-or-later
/* The pointer, the wheel and touch. */
#include "app/plot/plot-view-private.h"

#include <math.h>

#define WHEEL_FACTOR 1.25 /* for each notch */
#define NOTCH_PIXELS 40   /* of a touchpad's scrolling, and of panning by one notch */
#define DRAG_THRESHOLD 5

/* Beside an axis, a gesture moves that axis alone. */
static QsAxes axes_at(const QsLayout *layout, QsSpot spot)
{
    if (spot.y > qs_box_bottom(layout->frame) && spot.x >= layout->frame.x)
        return QS_AXES_X;
    if (spot.x < layout->frame.x && spot.y <= qs_box_bottom(layout->frame))
        return QS_AXES_Y;
    return QS_AXES_BOTH;
}

static const char *cursor_name(QsPlotView *self)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    if (!layout || isnan(self->cursor.x))
        return NULL;
    if (self->drag == QS_DRAG_PAN)
        return "grabbing";
    const QsLegendEntry *entry = qs_layout_entry_at(layout, self->cursor);
    if ((entry && !entry->mark) || qs_plot_view_can_pick(self))
        return "pointer";
    if (qs_box_has(layout->frame, self->cursor))
        return self->selecting ? "col-resize" : "crosshair";
    return axes_at(layout, self->cursor) == QS_AXES_BOTH ? NULL : "grab";
}

static void point_at(QsPlotView *self, QsSpot spot)
{
    qs_plot_view_move_cursor(self, spot, FALSE);
    const char *name = cursor_name(self);
    GdkCursor *cursor = gtk_widget_get_cursor(GTK_WIDGET(self));
    if (g_strcmp0(name, cursor ? gdk_cursor_get_name(cursor) : NULL) != 0)
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), name);
}

static void on_motion(QsPlotView *self, double x, double y, GtkEventController *controller)
{
    /* GTK repeats the last motion after a redraw, which must not take the cursor from the keys. */
    if (x == self->pointer.x && y == self->pointer.y)
        return;
    self->pointer = (QsSpot){x, y};
    point_at(self, self->pointer);
}

static void on_leave(QsPlotView *self)
{
    self->pointer = QS_NOWHERE;
    if (self->drag == QS_DRAG_NONE && !self->cursor_from_keys)
        point_at(self, QS_NOWHERE);
}

static gboolean on_scroll(QsPlotView *self, double dx, double dy, GtkEventController *controller)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    if (!layout)
        return GDK_EVENT_PROPAGATE;

    const GdkModifierType held = gtk_event_controller_get_current_event_state(controller);
    const GdkScrollUnit unit =
        gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(controller));
    const double notch = unit == GDK_SCROLL_UNIT_WHEEL ? 1 : NOTCH_PIXELS;

    if (fabs(dx) > fabs(dy) && qs_plot_view_get_zoomed(self))
        qs_plot_view_transform(self, QS_AXES_X, 1, QS_NOWHERE,
                               (QsSpot){-dx / notch * NOTCH_PIXELS, 0});
    else if (!(held & GDK_CONTROL_MASK))
        return GDK_EVENT_PROPAGATE; /* the page scrolls */
    else if (dy != 0)
        qs_plot_view_transform(self, axes_at(layout, self->pointer),
                               pow(WHEEL_FACTOR, CLAMP(-dy / notch, -10, 10)), self->pointer,
                               (QsSpot){0, 0});
    return GDK_EVENT_STOP;
}

static void on_drag_begin(QsPlotView *self, double x, double y, GtkGesture *gesture)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->drag = QS_DRAG_CLICK;
    self->anchor = (QsSpot){x, y};
    point_at(self, self->anchor);
}

static QsDragKind drag_kind(QsPlotView *self, const QsLayout *layout, GtkGesture *gesture)
{
    GtkEventController *controller = GTK_EVENT_CONTROLLER(gesture);
    GdkDevice *device = gtk_event_controller_get_current_event_device(controller);
    const GdkModifierType held = gtk_event_controller_get_current_event_state(controller);
    const guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));

    if (button > GDK_BUTTON_PRIMARY || (held & GDK_SHIFT_MASK) ||
        axes_at(layout, self->anchor) != QS_AXES_BOTH)
        return QS_DRAG_PAN;
    if (self->selecting && !(held & GDK_CONTROL_MASK))
        return QS_DRAG_SELECT;
    const gboolean touch = device && gdk_device_get_source(device) == GDK_SOURCE_TOUCHSCREEN;
    return touch ? QS_DRAG_PAN : QS_DRAG_BOX;
}

static void on_drag_update(QsPlotView *self, double dx, double dy, GtkGesture *gesture)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    if (!layout || self->drag == QS_DRAG_NONE)
        return;
    if (self->drag == QS_DRAG_CLICK) {
        if (hypot(dx, dy) < DRAG_THRESHOLD)
            return;
        self->drag = drag_kind(self, layout, gesture);
        self->pan_axes = axes_at(layout, self->anchor);
        self->panned = (QsSpot){0, 0};
        gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    }

    point_at(self, (QsSpot){self->anchor.x + dx, self->anchor.y + dy});
    if (self->drag == QS_DRAG_PAN) {
        const QsSpot shift = {dx - self->panned.x, dy - self->panned.y};
        self->panned = (QsSpot){dx, dy};
        qs_plot_view_transform(self, self->pan_axes, 1, QS_NOWHERE, shift);
    }
}

static void on_drag_end(QsPlotView *self, double dx, double dy, GtkGesture *gesture)
{
    qs_plot_view_finish_drag(self);
    point_at(self, self->cursor);
}

static void on_released(QsPlotView *self, int presses, double x, double y, GtkGesture *gesture)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    if (!layout)
        return;
    point_at(self, (QsSpot){x, y});
    const QsLegendEntry *entry = qs_layout_entry_at(layout, self->cursor);
    if (entry)
        qs_plot_view_toggle(self, entry);
    else if (qs_plot_view_can_pick(self))
        qs_plot_view_pick(self);
    else if (presses == 2)
        qs_plot_view_fit(self);
}

static void on_pinch_begin(QsPlotView *self, GdkEventSequence *sequence, GtkGesture *gesture)
{
    self->pinch_scale = 1;
    qs_plot_view_cancel_drag(self);
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void on_pinch(QsPlotView *self, double scale, GtkGesture *gesture)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    QsSpot centre = self->pointer;
    if (!layout || !(scale > 0))
        return;
    gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
    const double factor = scale / self->pinch_scale;
    self->pinch_scale = scale;
    qs_plot_view_transform(self, axes_at(layout, centre), factor, centre, (QsSpot){0, 0});
}

/* The canvas takes them, so that a click on the view's button is not also one on the plot. */
void qs_plot_view_add_gestures(QsPlotView *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *scroll =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    GtkEventController *pinch = GTK_EVENT_CONTROLLER(gtk_gesture_zoom_new());
    const struct {
        GtkEventController *controller;
        const char *signal;
        GCallback handler;
    } handlers[] = {
        {motion, "enter", G_CALLBACK(on_motion)},
        {motion, "motion", G_CALLBACK(on_motion)},
        {motion, "leave", G_CALLBACK(on_leave)},
        {scroll, "scroll", G_CALLBACK(on_scroll)},
        {click, "released", G_CALLBACK(on_released)},
        {drag, "drag-begin", G_CALLBACK(on_drag_begin)},
        {drag, "drag-update", G_CALLBACK(on_drag_update)},
        {drag, "drag-end", G_CALLBACK(on_drag_end)},
        {drag, "cancel", G_CALLBACK(qs_plot_view_cancel_drag)},
        {pinch, "begin", G_CALLBACK(on_pinch_begin)},
        {pinch, "scale-changed", G_CALLBACK(on_pinch)},
    };

    self->pointer = QS_NOWHERE;
    self->pinch_scale = 1;
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    for (gsize i = 0; i < G_N_ELEMENTS(handlers); i++) {
        g_signal_connect_object(handlers[i].controller, handlers[i].signal, handlers[i].handler,
                                self, G_CONNECT_SWAPPED);
        if (!gtk_event_controller_get_widget(handlers[i].controller))
            gtk_widget_add_controller(GTK_WIDGET(self->canvas), handlers[i].controller);
    }
}
