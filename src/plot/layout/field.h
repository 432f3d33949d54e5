// SPDX-License-Identifier: GPL-3.0-or-later
/* A heat map sampled evenly over the frame, and its contours. */
#pragma once

#include "plot/layout/outline.h"

typedef struct {
    QsBox box; /* the part of the frame that the map covers */
    int columns, rows;
    double *values; /* in the colour scale's own measure, from the top left; NaN in a hole */
} QsField;

QsField *qs_field_new(const QsHeatMap *map, const QsViewport *viewport);
void qs_field_free(QsField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsField, qs_field_free)

double qs_field_at(const QsField *field, QsSpot spot); /* NaN outside the box */
/* Adds to one path the pieces of the region at or above the level, and to the other the segments
 * of its contour. */
void qs_field_trace(const QsField *field, double level, GArray *region, GArray *contour);
