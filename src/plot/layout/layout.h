// SPDX-License-Identifier: GPL-3.0-or-later
/* Where everything in a figure goes on a page of a given size. A layout is plain, immutable data:
 * the renderer draws it, and the window finds in it what is under the pointer. */
#pragma once

#include "plot/layout/outline.h"
#include "plot/text.h"

/* In ems. */
#define QS_TICK_LENGTH 0.33
#define QS_MARKER_RADIUS 0.27
#define QS_MIN_PAGE_WIDTH 19.0
#define QS_MIN_PAGE_HEIGHT 12.0

typedef struct {
    enum {
        QS_LEGEND_INSIDE,
        QS_LEGEND_RIGHT,
        QS_LEGEND_ABOVE,
    } side;
    int columns, anchor; /* of a legend inside */
} QsLegendPlace;

typedef struct {
    double width, height;
    double font_size;    /* a page too small for it gets a smaller one */
    gboolean exact_font; /* all text has that size, even if some must then be left out */
    double density;      /* pixels per unit, for sharp lines; 0 on a vector surface */
    QsTheme theme;
    gboolean titled;
    QsLegendPlace legend; /* kept if it is still free, so that the legend does not hop about */
} QsPage;

typedef struct {
    double place;
    gboolean major;
} QsGridLine;

typedef struct {
    const char *label;  /* the figure's own */
    const QsMark *mark; /* NULL if it stands for the series with this label or key */
    QsBox box, swatch;
} QsLegendEntry;

/* The colour of a heat map from one level up to the next. */
typedef struct {
    double level; /* in the colour scale's own measure; the first is the end of the bar */
    char *label;  /* markup; NULL on the first */
    gboolean is_centre;
    QsColour colour;
    GArray *region, *contour; /* paths: all that is at or above the level, and its edge */
} QsHeatBand;

typedef struct {
    QsFigure *figure;
    QsPage page;
    double em; /* the font size in use, which every other size follows */
    QsBox frame;
    QsRuler x, y;
    GArray *x_grid, *y_grid; /* of QsGridLine */
    GArray *outlines;        /* of QsOutline, one for each series */
    GArray *texts;           /* of QsText; no two overlap, and all are on the page */
    GArray *clearings;       /* of QsBox, where the grid and contours give way to text */
    GArray *plates;          /* of QsBox, painted as paper under text that lies on a heat map */

    QsLegendPlace legend_place;
    QsBox legend;
    GArray *entries; /* of QsLegendEntry */

    GArray *bands; /* of QsHeatBand */
    QsBox bar;
    QsRuler bar_ruler;

    gboolean abridged; /* for want of room, some text was cut short or left out */
} QsLayout;

QsLayout *qs_layout_new(const QsFigure *figure, const QsPage *page, QsTypesetter *typesetter);
void qs_layout_free(QsLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsLayout, qs_layout_free)

const QsLegendEntry *qs_layout_entry_at(const QsLayout *layout, QsSpot spot); /* or NULL */
/* What a mark covers in the frame: a guide has no thickness. FALSE if it is out of view. */
gboolean qs_layout_mark_box(const QsLayout *layout, const QsMark *mark, QsBox *box);
/* The nearest boundary between pixels. */
double qs_layout_snap(const QsLayout *layout, double place);
