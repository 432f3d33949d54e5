// SPDX-License-Identifier: GPL-3.0-or-later
/* How someone is looking at a changing figure: their zoom, and the curves they hid or pinned. */
#pragma once

#include "plot/figure.h"

typedef struct {
    QsRange x, y; /* in the scales' own measure; NaN where the figure decides */
} QsZoom;

typedef struct QsViewpoint QsViewpoint;

QsViewpoint *qs_viewpoint_new(void);
void qs_viewpoint_free(QsViewpoint *viewpoint);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsViewpoint, qs_viewpoint_free)

/* The figure may be NULL. The zoom is dropped if an axis changes its title or its scale. */
void qs_viewpoint_set_figure(QsViewpoint *viewpoint, const QsFigure *figure);
const QsFigure *qs_viewpoint_get_figure(const QsViewpoint *viewpoint);
/* A new figure, or NULL. Hidden curves stay in it, marked as hidden, if keep_hidden is set. */
QsFigure *qs_viewpoint_show(const QsViewpoint *viewpoint, gboolean keep_hidden);

QsZoom qs_viewpoint_get_zoom(const QsViewpoint *viewpoint);
QsRange qs_viewpoint_get_x_range(const QsViewpoint *viewpoint); /* in the data's measure */
void qs_viewpoint_set_zoom(QsViewpoint *viewpoint, QsZoom zoom);

/* Hides or shows the curves with a label, and the unlabelled ones drawn with the same pen. */
void qs_viewpoint_toggle(QsViewpoint *viewpoint, const char *label);
void qs_viewpoint_show_all(QsViewpoint *viewpoint);

void qs_viewpoint_pin(QsViewpoint *viewpoint, const char *caption);
void qs_viewpoint_unpin(QsViewpoint *viewpoint);
gboolean qs_viewpoint_has_pins(const QsViewpoint *viewpoint);

gboolean qs_figure_same_axes(const QsFigure *a, const QsFigure *b);

/* Magnifies a span about a share of its width, then moves it by a share of its new width. A span
 * that starts at or above zero stays there, unless the scale is logarithmic. */
QsRange qs_span_transform(QsScale scale, QsRange span, double factor, double about, double shift);
