// SPDX-License-Identifier: GPL-3.0-or-later
/* Places on the page, whose y runs downwards, and the map from values to them. */
#pragma once

#include "plot/figure.h"

typedef struct {
    double x, y;
} QsSpot;

typedef struct {
    double x, y, width, height;
} QsBox;

double qs_box_right(QsBox box);
double qs_box_bottom(QsBox box);
QsBox qs_box_grow(QsBox box, double margin);
gboolean qs_box_has(QsBox box, QsSpot spot);
gboolean qs_box_holds(QsBox outer, QsBox inner);
gboolean qs_box_overlaps(QsBox a, QsBox b);

/* The nearest boundary between pixels, of which there are `density` to a unit; 0 means none. */
double qs_snap(double place, double density);

/* An axis laid along the page. */
typedef struct {
    QsScale scale;
    QsRange span;      /* in the scale's own measure; finite, and min < max */
    double start, end; /* where span.min and span.max lie */
} QsRuler;

/* Values beyond the end of the scale, such as 0 on a log axis, lie at an infinite distance. */
double qs_ruler_place(const QsRuler *ruler, double value);
double qs_ruler_value(const QsRuler *ruler, double place);
/* As qs_ruler_value(), in the scale's own measure. */
double qs_ruler_position(const QsRuler *ruler, double place);

/* The nearest span that an axis can show: wide enough for its labels to differ, and within what a
 * double holds. */
QsRange qs_span_limit(QsScale scale, QsRange span);
