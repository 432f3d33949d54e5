// SPDX-License-Identifier: GPL-3.0-or-later
/* The values under the pointer. All text is plain. */
#pragma once

#include "plot/layout/layout.h"

typedef struct {
    const QsSeries *series; /* the layout's; NULL on a heat map */
    char *name, *value;     /* a value that was interpolated starts with ≈ */
    QsSpot spot;
    gboolean nearest;
} QsReading;

typedef struct {
    double x, y; /* the plotted point, or node of a heat map, that is nearest */
    QsSpot spot;
    char *heading;
    GArray *readings; /* of QsReading */
} QsReadout;

/* NULL outside the frame, or if there is nothing to read. */
QsReadout *qs_readout_new(const QsLayout *layout, QsSpot pointer);
void qs_readout_free(QsReadout *readout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsReadout, qs_readout_free)

char *qs_readout_to_text(const QsReadout *readout);
