// SPDX-License-Identifier: GPL-3.0-or-later
/* A document is a column of strips, and a page can end only between two. Lengths are in points. */
#pragma once

#include "plot/export/pdf.h"
#include "plot/text.h"

#define QS_PDF_WIDTH 476.0 /* of the column */

typedef struct QsStrip QsStrip;
struct QsStrip {
    double space, height; /* the space above it is dropped at the top of a page */
    gboolean keeps_next;
    const QsStrip *headings; /* to be repeated if it starts a page; may be NULL */
    char *bookmark;          /* may be NULL */
    QsColour fill, rule;     /* the rule runs along its foot */
    GArray *texts;           /* of QsText, placed from its corner */
    QsFigure *figure;        /* may be NULL */
};

struct QsPdf {
    char *name;
    QsTypesetter *typesetter;
    GPtrArray *strips;
};
