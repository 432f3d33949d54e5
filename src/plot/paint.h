// SPDX-License-Identifier: GPL-3.0-or-later
/* Pens and markers, shared by the plot and its legend. */
#pragma once

#include "plot/layout/layout.h"

void qs_paint_colour(cairo_t *cr, QsColour colour);
void qs_paint_path(cairo_t *cr, const GArray *path);
void qs_paint_box(cairo_t *cr, QsBox box);
void qs_paint_rounded_box(cairo_t *cr, QsBox box, double radius);

/* The thickness of axes and grids: a whole number of pixels. */
double qs_paint_hairline(const QsLayout *layout);
/* The nearest place at which a line of this thickness is sharp. */
double qs_paint_align(const QsLayout *layout, double place, double thickness);

void qs_paint_fill(cairo_t *cr, const QsLayout *layout, const QsSeries *series, const GArray *path);
void qs_paint_line(cairo_t *cr, const QsLayout *layout, const QsSeries *series, const GArray *path);
void qs_paint_whiskers(cairo_t *cr, const QsLayout *layout, const QsSeries *series,
                       const GArray *path);
void qs_paint_markers(cairo_t *cr, const QsLayout *layout, const QsSeries *series,
                      const GArray *spots);
/* A sample of the series, as in the legend. */
void qs_paint_swatch(cairo_t *cr, const QsLayout *layout, const QsSeries *series, QsBox box);
/* The box is as from qs_layout_mark_box(). */
void qs_paint_mark(cairo_t *cr, const QsLayout *layout, const QsMark *mark, QsBox box);
