// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/plot-view-private.h"

#include "app/object.h"
#include "app/widgets/accessible.h"
#include "plot/describe.h"

#include <glib/gi18n.h>
#include <math.h>

#define STALE_OPACITY 0.4
#define DIM_MS 450
#define DIM_DELAY 0.4 /* the share of that time in which nothing shows yet */

G_DEFINE_FINAL_TYPE(QsPlotView, qs_plot_view, GTK_TYPE_WIDGET)

static guint x_range_changed_signal, point_activated_signal;

static void describe(QsPlotView *self)
{
    g_autofree char *reading =
        self->readout && self->cursor_from_keys ? qs_readout_to_text(self->readout) : NULL;
    g_autofree char *text = g_utf8_make_valid(reading ? reading : self->description, -1);
    qs_accessible_describe(GTK_WIDGET(self), text);
}

static void show(QsPlotView *self)
{
    g_autoptr(QsFigure) shown = qs_viewpoint_show(self->viewpoint, TRUE);
    g_free(self->description);
    self->description =
        shown ? qs_figure_describe(shown) : g_strdup(_("There is nothing to plot."));
    describe(self);
    qs_plot_canvas_set_figure(self->canvas, shown);
    gtk_widget_set_visible(self->fit_button, shown && qs_plot_view_get_zoomed(self));
}

static void announce_zoom(QsPlotView *self, QsZoom before)
{
    const QsZoom zoom = qs_viewpoint_get_zoom(self->viewpoint);
    const QsRange range = qs_viewpoint_get_x_range(self->viewpoint);
    if (!qs_range_equal(zoom.x, before.x))
        g_signal_emit(self, x_range_changed_signal, 0, range.min, range.max);
}

void qs_plot_view_set_zoom(QsPlotView *self, QsZoom zoom)
{
    const QsZoom before = qs_viewpoint_get_zoom(self->viewpoint);
    if (qs_range_equal(zoom.x, before.x) && qs_range_equal(zoom.y, before.y))
        return;
    qs_viewpoint_set_zoom(self->viewpoint, zoom);
    show(self);
    announce_zoom(self, before);
}

const QsLayout *qs_plot_view_layout(QsPlotView *self)
{
    const QsLayout *layout = qs_plot_canvas_get_layout(self->canvas);
    const QsFigure *figure = qs_viewpoint_get_figure(self->viewpoint);
    return layout && figure && qs_figure_same_axes(layout->figure, figure) ? layout : NULL;
}

static void read_at_cursor(QsPlotView *self)
{
    const QsLayout *layout = qs_plot_canvas_get_layout(self->canvas);
    const gboolean on_legend =
        layout && !self->cursor_from_keys && qs_box_has(layout->legend, self->cursor);

    g_clear_pointer(&self->readout, qs_readout_free);
    if (layout && !on_legend)
        self->readout = qs_readout_new(layout, self->cursor);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drawn(QsPlotView *self)
{
    read_at_cursor(self);
    if (self->cursor_from_keys)
        describe(self);
}

void qs_plot_view_move_cursor(QsPlotView *self, QsSpot spot, gboolean from_keys)
{
    const gboolean spoken = from_keys || self->cursor_from_keys;
    self->cursor = spot;
    self->cursor_from_keys = from_keys;
    read_at_cursor(self);
    if (spoken)
        describe(self);
}

gboolean qs_plot_view_can_pick(QsPlotView *self)
{
    const QsLayout *layout = qs_plot_view_layout(self);
    return self->picking && layout && layout->figure->heat_map && self->readout;
}

void qs_plot_view_pick(QsPlotView *self)
{
    if (qs_plot_view_can_pick(self))
        g_signal_emit(self, point_activated_signal, 0, self->readout->x, self->readout->y);
}

void qs_plot_view_toggle(QsPlotView *self, const QsLegendEntry *entry)
{
    if (entry->mark)
        return;
    qs_viewpoint_toggle(self->viewpoint, entry->label);
    show(self);
}

void qs_plot_view_show_all(QsPlotView *self)
{
    qs_viewpoint_show_all(self->viewpoint);
    show(self);
}

static void on_dimming(double progress, gpointer data)
{
    const QsPlotView *self = data;
    const double share = fmax(progress - DIM_DELAY, 0) / (1 - DIM_DELAY);
    gtk_widget_set_opacity(GTK_WIDGET(self->canvas), 1 - share * (1 - STALE_OPACITY));
}

static void qs_plot_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    QsPlotView *self = QS_PLOT_VIEW(widget);
    gtk_widget_snapshot_child(widget, GTK_WIDGET(self->canvas), snapshot);
    qs_plot_view_snapshot_overlay(self, snapshot);
    gtk_widget_snapshot_child(widget, self->fit_button, snapshot);
}

static void qs_plot_view_dispose(GObject *object)
{
    QsPlotView *self = QS_PLOT_VIEW(object);

    if (self->dimming)
        adw_animation_reset(self->dimming);
    g_clear_object(&self->dimming);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(qs_plot_view_parent_class)->dispose(object);
}

static void qs_plot_view_finalize(GObject *object)
{
    QsPlotView *self = QS_PLOT_VIEW(object);

    g_object_unref(self->canvas);
    qs_viewpoint_free(self->viewpoint);
    g_clear_pointer(&self->readout, qs_readout_free);
    g_free(self->description);
    G_OBJECT_CLASS(qs_plot_view_parent_class)->finalize(object);
}

static void qs_plot_view_class_init(QsPlotViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = qs_plot_view_dispose;
    G_OBJECT_CLASS(class)->finalize = qs_plot_view_finalize;
    widget_class->snapshot = qs_plot_view_snapshot;
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_css_name(widget_class, "plotview");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);

    x_range_changed_signal =
        QS_NEW_SIGNAL(class, "x-range-changed", G_TYPE_NONE, 2, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
    point_activated_signal =
        QS_NEW_SIGNAL(class, "point-activated", G_TYPE_NONE, 2, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
    QS_NEW_SIGNAL(class, "range-selected", G_TYPE_NONE, 2, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
}

/* It sits in the corner between the two axes' titles, which is always empty. */
static GtkWidget *new_fit_button(QsPlotView *self)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "zoom-fit-best-symbolic", "tooltip-text",
                     _("Show the Whole Plot"), "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_END,
                     "margin-start", 2, "margin-bottom", 2, "focusable", FALSE, NULL);
    gtk_widget_add_css_class(button, "circular");
    gtk_widget_set_cursor_from_name(button, "default");
    qs_accessible_name(button, _("Show the Whole Plot"));
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(qs_plot_view_fit), self);
    return button;
}

static void qs_plot_view_init(QsPlotView *self)
{
    GtkWidget *widget = GTK_WIDGET(self);

    self->viewpoint = qs_viewpoint_new();
    self->cursor = QS_NOWHERE;
    self->picking = TRUE;
    /* Controllers may still fire while the view is disposed, so the canvas outlives that. */
    self->canvas = g_object_ref_sink(
        g_object_new(QS_TYPE_PLOT_CANVAS, "width-request", 200, "height-request", 140, NULL));
    self->fit_button = new_fit_button(self);
    self->dimming = adw_timed_animation_new(
        widget, 0, 1, DIM_MS, adw_callback_animation_target_new(on_dimming, self, NULL));
    adw_timed_animation_set_easing(ADW_TIMED_ANIMATION(self->dimming), ADW_LINEAR);

    gtk_widget_set_parent(GTK_WIDGET(self->canvas), widget);
    gtk_widget_set_parent(self->fit_button, widget);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    qs_accessible_name(widget, _("Plot"));
    g_signal_connect_object(self->canvas, "drawn", G_CALLBACK(on_drawn), self, G_CONNECT_SWAPPED);
    qs_plot_view_add_gestures(self);
    qs_plot_view_add_keys(self);
    show(self);
}

void qs_plot_view_set_figure(QsPlotView *self, const QsFigure *figure)
{
    if (figure == qs_viewpoint_get_figure(self->viewpoint))
        return;
    const QsZoom before = qs_viewpoint_get_zoom(self->viewpoint);
    qs_viewpoint_set_figure(self->viewpoint, figure);
    show(self);
    announce_zoom(self, before);
}

QsFigure *qs_plot_view_dup_shown_figure(QsPlotView *self)
{
    return qs_viewpoint_show(self->viewpoint, FALSE);
}

void qs_plot_view_reset(QsPlotView *self)
{
    qs_viewpoint_free(self->viewpoint);
    self->viewpoint = qs_viewpoint_new();
    qs_plot_view_cancel_drag(self);
    show(self);
}

gboolean qs_plot_view_is_drawn(QsPlotView *self)
{
    return qs_plot_canvas_is_current(self->canvas);
}

void qs_plot_view_set_stale(QsPlotView *self, gboolean stale)
{
    if (!stale == !self->stale)
        return;
    self->stale = stale;
    if (stale)
        adw_animation_play(self->dimming);
    else
        adw_animation_reset(self->dimming);
    gtk_accessible_update_state(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_STATE_BUSY, stale != FALSE,
                                -1);
}

void qs_plot_view_set_selecting(QsPlotView *self, gboolean selecting)
{
    if (!selecting == !self->selecting)
        return;
    self->selecting = selecting;
    qs_plot_view_cancel_drag(self);
}

void qs_plot_view_set_picking(QsPlotView *self, gboolean picking)
{
    self->picking = picking;
}

void qs_plot_view_zoom(QsPlotView *self, double factor)
{
    qs_plot_view_transform(self, QS_AXES_BOTH, factor, QS_NOWHERE, (QsSpot){0, 0});
}

void qs_plot_view_fit(QsPlotView *self)
{
    qs_plot_view_set_zoom(self, (QsZoom){{NAN, NAN}, {NAN, NAN}});
}

gboolean qs_plot_view_get_zoomed(QsPlotView *self)
{
    const QsZoom zoom = qs_viewpoint_get_zoom(self->viewpoint);
    return !isnan(zoom.x.min) || !isnan(zoom.y.min);
}

QsRange qs_plot_view_get_x_range(QsPlotView *self)
{
    return qs_viewpoint_get_x_range(self->viewpoint);
}

void qs_plot_view_pin(QsPlotView *self, const char *caption)
{
    qs_viewpoint_pin(self->viewpoint, caption);
    show(self);
}

void qs_plot_view_unpin(QsPlotView *self)
{
    if (!qs_plot_view_get_pinned(self))
        return;
    qs_viewpoint_unpin(self->viewpoint);
    show(self);
}

gboolean qs_plot_view_get_pinned(QsPlotView *self)
{
    return qs_viewpoint_has_pins(self->viewpoint);
}
