// SPDX-License-Identifier: GPL-3.0-or-later
/* Shared by the files that make up QsPlotView. */
#pragma once

#include "app/plot/plot-canvas.h"
#include "app/plot/plot-view.h"
#include "plot/readout.h"
#include "plot/viewpoint.h"

#include <adwaita.h>
#include <math.h>

#define QS_NOWHERE ((QsSpot){NAN, NAN})

typedef enum {
    QS_AXES_X = 1 << 0,
    QS_AXES_Y = 1 << 1,
    QS_AXES_BOTH = QS_AXES_X | QS_AXES_Y,
} QsAxes;

typedef enum {
    QS_DRAG_NONE,
    QS_DRAG_CLICK, /* it has not gone far enough to be a drag */
    QS_DRAG_BOX,
    QS_DRAG_SELECT,
    QS_DRAG_PAN,
} QsDragKind;

struct _QsPlotView {
    GtkWidget parent_instance;
    QsPlotCanvas *canvas;
    GtkWidget *fit_button;
    AdwAnimation *dimming;
    QsViewpoint *viewpoint;
    char *description;
    gboolean stale, selecting, picking;

    QsSpot pointer; /* NaN while it is elsewhere */
    QsSpot cursor;  /* the pointer, or the keyboard's stand-in for it; NaN if there is none */
    gboolean cursor_from_keys;
    QsReadout *readout;

    QsDragKind drag;
    QsSpot anchor; /* where the drag began */
    QsSpot panned; /* how far it has moved the picture */
    QsAxes pan_axes;
    double pinch_scale;
};

/* NULL unless the picture on show has the latest figure's axes, so that places map to values. */
const QsLayout *qs_plot_view_layout(QsPlotView *self);
void qs_plot_view_move_cursor(QsPlotView *self, QsSpot spot, gboolean from_keys);
gboolean qs_plot_view_can_pick(QsPlotView *self);
void qs_plot_view_pick(QsPlotView *self);
void qs_plot_view_toggle(QsPlotView *self, const QsLegendEntry *entry);
void qs_plot_view_show_all(QsPlotView *self);

void qs_plot_view_set_zoom(QsPlotView *self, QsZoom zoom);
/* Magnifies about a place, then moves the picture by a distance in pixels. */
void qs_plot_view_transform(QsPlotView *self, QsAxes axes, double factor, QsSpot about,
                            QsSpot shift);
/* Between the anchor and the cursor; a thin box takes the whole of the other axis. */
QsBox qs_plot_view_drag_box(QsPlotView *self, const QsLayout *layout);
/* Zooms to that box or selects it, and ends the drag. */
void qs_plot_view_finish_drag(QsPlotView *self);
void qs_plot_view_cancel_drag(QsPlotView *self);

void qs_plot_view_add_gestures(QsPlotView *self);
void qs_plot_view_add_keys(QsPlotView *self);
void qs_plot_view_snapshot_overlay(QsPlotView *self, GtkSnapshot *snapshot);
