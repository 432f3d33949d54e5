// SPDX-License-Identifier: GPL-3.0-or-later
/* A coarse map of what is drawn inside the frame, for finding room for labels. */
#pragma once

#include "plot/layout/outline.h"

typedef enum {
    QS_CLUTTER_NONE,
    QS_CLUTTER_FILL, /* text is still legible here */
    QS_CLUTTER_INK,
} QsClutterLevel;

typedef struct QsClutter QsClutter;

QsClutter *qs_clutter_new(QsBox frame, double cell);
void qs_clutter_free(QsClutter *clutter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsClutter, qs_clutter_free)

void qs_clutter_add_box(QsClutter *clutter, QsBox box, QsClutterLevel level);
void qs_clutter_add_outline(QsClutter *clutter, const QsOutline *outline, double marker_radius);
/* The worst in the box. Outside the frame counts as ink. */
QsClutterLevel qs_clutter_in(const QsClutter *clutter, QsBox box);
