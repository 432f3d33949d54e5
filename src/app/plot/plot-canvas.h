// SPDX-License-Identifier: GPL-3.0-or-later
/* Shows a figure that a worker thread draws, in the desktop's font and style. The last picture
 * stays until the next is ready, and the newest figure wins.
 *
 * Signal "drawn": the picture, and with it the layout, has been replaced. */
#pragma once

#include "plot/layout/layout.h"

#include <gtk/gtk.h>

#define QS_TYPE_PLOT_CANVAS (qs_plot_canvas_get_type())
G_DECLARE_FINAL_TYPE(QsPlotCanvas, qs_plot_canvas, QS, PLOT_CANVAS, GtkWidget)

void qs_plot_canvas_set_figure(QsPlotCanvas *self, const QsFigure *figure); /* may be NULL */
/* Of the picture on show; NULL if there is none. */
const QsLayout *qs_plot_canvas_get_layout(QsPlotCanvas *self);
/* Whether that picture is of the latest figure, at the present size and in the present style. */
gboolean qs_plot_canvas_is_current(QsPlotCanvas *self);
