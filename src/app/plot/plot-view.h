// SPDX-License-Identifier: GPL-3.0-or-later
/* Shows a figure, and lets the user read, zoom, pan and compare it.
 *
 * Signals:
 *   "x-range-changed" (double min, double max)  the zoom on x has changed; both are NaN after a
 *                                               fit, and when a new figure has dropped the zoom
 *   "point-activated" (double x, double y)      a click, or Enter, on a heat map
 *   "range-selected" (double min, double max)   a drag, or Enter twice, while selecting
 * All are in the data's own measure, not divided by the axis's unit. */
#pragma once

#include "plot/figure.h"

#include <gtk/gtk.h>

#define QS_TYPE_PLOT_VIEW (qs_plot_view_get_type())
G_DECLARE_FINAL_TYPE(QsPlotView, qs_plot_view, QS, PLOT_VIEW, GtkWidget)

/* The figure may be NULL. The zoom survives while the axes keep their titles and scales. Pinned
 * curves show on every figure whose axes match theirs. */
void qs_plot_view_set_figure(QsPlotView *self, const QsFigure *figure);
/* A new figure with the zoom, the hidden curves and the pins applied; NULL if there is none. */
QsFigure *qs_plot_view_dup_shown_figure(QsPlotView *self);

/* Forgets the figure, the zoom, the hidden curves and the pins, without "x-range-changed". */
void qs_plot_view_reset(QsPlotView *self);
/* Whether the latest figure has reached the screen; a worker thread draws it. */
gboolean qs_plot_view_is_drawn(QsPlotView *self);

/* Dims the figure, after a moment, so that a quick answer does not flicker. */
void qs_plot_view_set_stale(QsPlotView *self, gboolean stale);
/* While selecting, a drag picks a range of x instead of zooming. */
void qs_plot_view_set_selecting(QsPlotView *self, gboolean selecting);
/* Whether a heat map offers its points to be clicked, as it does at first. */
void qs_plot_view_set_picking(QsPlotView *self, gboolean picking);

#define QS_ZOOM_STEP 1.5 /* for one press of a key */
/* A factor above 1 zooms in. */
void qs_plot_view_zoom(QsPlotView *self, double factor);
void qs_plot_view_fit(QsPlotView *self);
gboolean qs_plot_view_get_zoomed(QsPlotView *self);
/* Both ends are NaN unless x is zoomed. */
QsRange qs_plot_view_get_x_range(QsPlotView *self);

/* Keeps the curves on show, in place of any pinned before. The caption is a few words that tell
 * their scenario from the next, such as "load 0.9". */
void qs_plot_view_pin(QsPlotView *self, const char *caption);
void qs_plot_view_unpin(QsPlotView *self);
gboolean qs_plot_view_get_pinned(QsPlotView *self);
