// SPDX-License-Identifier: GPL-3.0-or-later
/* The colours of a figure. */
#pragma once

#include "plot/figure.h"

typedef struct {
    double red, green, blue, alpha;
} QsColour;

typedef struct {
    gboolean dark, high_contrast;
} QsTheme;

typedef enum {
    QS_INK_PAPER,
    QS_INK_TEXT,
    QS_INK_QUIET_TEXT,
    QS_INK_AXIS,
    QS_INK_GRID,
    QS_INK_FINE_GRID,
} QsInk;

QsColour qs_theme_ink(QsTheme theme, QsInk ink);
QsColour qs_theme_pen(QsTheme theme, QsPen pen);
/* A heat map's colours, for a share from 0 to 1. A diverging map is neutral at a half. */
QsColour qs_theme_heat(QsTheme theme, gboolean diverging, double share);

QsColour qs_colour_fade(QsColour colour, double alpha);
/* Black or white, whichever reads better on the colour. */
QsColour qs_colour_contrasting(QsColour colour);
double qs_colour_luminance(QsColour colour);
