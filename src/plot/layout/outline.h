// SPDX-License-Identifier: GPL-3.0-or-later
/* A series as paths on the page, cut down to what can be seen. */
#pragma once

#include "plot/geometry.h"

/* A path is a GArray of QsSpot, in which a NaN spot ends each piece. */
GArray *qs_path_new(void);
void qs_path_add(GArray *path, double x, double y);
void qs_path_end_piece(GArray *path);
gboolean qs_path_meets(const GArray *path, QsBox box);

typedef struct {
    GArray *line, *fill, *whiskers; /* paths */
    GArray *markers;                /* of QsSpot */
    gboolean sorted;                /* the series' x never falls, and is never NaN */
} QsOutline;

typedef struct {
    const QsRuler *x, *y;
    QsBox frame;
    double margin; /* paths stay this near the frame, where a clip must hide them */
    double grain;  /* detail finer than this may be merged */
} QsViewport;

void qs_outline_init(QsOutline *outline, const QsSeries *series, const QsViewport *viewport);
void qs_outline_clear(QsOutline *outline);
