// SPDX-License-Identifier: GPL-3.0-or-later
/* Round values along an axis. */
#pragma once

#include "plot/figure.h"

typedef struct {
    double value; /* in the data's measure, though it is round in the axis's unit */
    char *label;  /* Pango markup; NULL on a minor tick */
} QsTick;

/* The rising QsTick within a span, which is in the scale's own measure and has passed
 * qs_span_limit(). Labelled ones lie at least about 1/room of the span apart. */
GArray *qs_ticks_new(const QsAxis *axis, QsRange span, double room);
