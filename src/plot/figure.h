// SPDX-License-Identifier: GPL-3.0-or-later
/* A figure as plain data. All text is plain UTF-8, never markup. */
#pragma once

#include <glib.h>

/* An end that is NaN is open: the data decide it. */
typedef struct {
    double min, max;
} QsRange;

/* Two open ends are equal. */
gboolean qs_range_equal(QsRange a, QsRange b);

typedef enum {
    QS_SCALE_LINEAR,
    QS_SCALE_LOG,
    QS_SCALE_NEAR_ONE, /* −log(1 − x), with ticks such as 0.9, 0.99, 0.999 */
} QsScale;

typedef struct {
    char *title;
    char *unit;       /* may be NULL */
    double unit_size; /* a value v reads as v ÷ unit_size units; data and range are not divided */
    QsScale scale;
    QsRange range;
    QsRange bounds; /* what can be computed, which a zoom never leaves */
    gboolean whole; /* ticks fall on whole numbers only */
    GStrv names;    /* if set, the ticks: one for each whole number from 1, and empty for none */
} QsAxis;

typedef enum {
    QS_DASH_SOLID,
    QS_DASH_DASHED,
    QS_DASH_DOTTED,
    QS_DASH_DASH_DOT,
    QS_DASH_LONG,
    QS_DASH_DOT_DOT,
    QS_DASH_BOLD, /* solid, and twice as wide */
} QsDash;

typedef enum {
    QS_SERIES_LINE,
    QS_SERIES_STEPS,  /* y holds from its x to the next */
    QS_SERIES_POINTS, /* markers */
    QS_SERIES_LINE_POINTS,
    QS_SERIES_BARS, /* filled steps, as for a histogram; the last point only gives an edge */
    QS_SERIES_AREA, /* the region between low and high, with no line */
} QsSeriesKind;

/* The palette's colours are from 0 up, and wrap round. These three are outside it. */
#define QS_COLOUR_NEUTRAL (-1)
#define QS_COLOUR_MEASURED (-2)
#define QS_COLOUR_MODELLED (-3)

/* The colour and the dash say what is drawn. Series with equal pens are one case. */
typedef struct {
    int colour;
    QsDash dash;
    guint variant, variants; /* which of so many cases of it this is; each has its own shade */
} QsPen;

gboolean qs_pen_equal(QsPen a, QsPen b);
QsPen qs_pen_variant(QsPen pen, gsize variant, gsize variants);

typedef enum {
    QS_MARKER_NONE,
    QS_MARKER_CIRCLE,
    QS_MARKER_SQUARE,
    QS_MARKER_UP,
    QS_MARKER_DIAMOND,
    QS_MARKER_DOWN,
    QS_MARKER_STAR,
    QS_MARKER_PLUS,
    QS_MARKER_CROSS,
} QsMarkerShape;

typedef struct {
    QsMarkerShape shape;
    gboolean open;
} QsMarker;

/* A y that is not finite leaves a gap. Low and high are NaN, or an interval around y: a band on a
 * line and an error bar on a marker. */
typedef struct {
    double x, y, low, high;
} QsPoint;

typedef struct {
    char *label; /* NULL keeps it out of the legend */
    char *name;  /* in readings and tables, where the legend's label says too little; may be NULL */
    char *key;   /* what its kind of line or marker means, in a grey legend entry; may be NULL */
    QsSeriesKind kind;
    QsPen pen;
    QsMarker marker; /* of its points, or every so often along a line: see markers.h */
    GArray *points;  /* of QsPoint */
    gboolean hidden; /* only its legend entry is drawn, struck out */
    gboolean faded;  /* drawn thin and pale, behind the others */
} QsSeries;

typedef enum {
    QS_MARK_HORIZONTAL, /* a guide at y */
    QS_MARK_VERTICAL,   /* a guide at x */
    QS_MARK_POINT,      /* a dot at (x, y) */
    QS_MARK_SPAN,       /* shading from x to x_end */
} QsMarkKind;

typedef struct {
    QsMarkKind kind;
    double x, y, x_end;
    QsPen pen;
    const char *label; /* may be NULL; the figure keeps a copy */
} QsMark;

/* Values on a grid, drawn as colours with contour lines and a colour bar. */
typedef struct {
    gsize columns, rows;
    double *x, *y;  /* rising */
    double *values; /* values[row * columns + column]; NaN leaves a hole */
    QsAxis axis;    /* of the colour bar */
    double centre;  /* colours diverge from this value; NaN makes them sequential */
    gboolean cells; /* each node is a cell of one colour, and there are no contours */
} QsHeatMap;

/* Built by one thread, and immutable once it is shared. */
typedef struct {
    char *title; /* drawn on exported figures; may be NULL */
    QsAxis x, y;
    GPtrArray *series;   /* of QsSeries */
    GArray *marks;       /* of QsMark */
    QsHeatMap *heat_map; /* may be NULL */
} QsFigure;

QsFigure *qs_figure_new(void);
QsFigure *qs_figure_ref(const QsFigure *figure);
void qs_figure_unref(QsFigure *figure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsFigure, qs_figure_unref)

void qs_figure_set_title(QsFigure *figure, const char *title);
void qs_axis_set(QsAxis *axis, const char *title, QsScale scale);
void qs_axis_set_unit(QsAxis *axis, const char *unit, double unit_size);

QsSeries *qs_figure_add_series(QsFigure *figure, const char *label, QsSeriesKind kind, QsPen pen);
void qs_series_set_name(QsSeries *series, const char *name);
void qs_series_set_key(QsSeries *series, const char *key);
/* Puts it under the legend entry of its case. Its label becomes its name. */
void qs_series_join(QsSeries *series, const char *case_label, const char *key);
/* Whether the text is its label or its key. */
gboolean qs_series_is_under(const QsSeries *series, const char *entry);
void qs_series_add(QsSeries *series, double x, double y);
void qs_series_add_interval(QsSeries *series, double x, double y, double low, double high);
void qs_figure_add_mark(QsFigure *figure, const QsMark *mark);
/* At most once. The values start as NaN, and the caller fills in x, y, values and axis. */
QsHeatMap *qs_figure_add_heat_map(QsFigure *figure, gsize columns, gsize rows);

/* Whether any series or the heat map has a finite value. Marks do not count. */
gboolean qs_figure_has_data(const QsFigure *figure);

/* A copy whose title, axes, marks and list of series may be changed. Points and the heat map are
 * shared. */
QsFigure *qs_figure_duplicate(const QsFigure *figure);
/* Gives such a copy a heat map of its own, which may be changed. */
QsHeatMap *qs_figure_unshare_heat_map(QsFigure *figure);
/* Adds a series that shares another's points, under a label of its own. */
QsSeries *qs_figure_share_series(QsFigure *figure, const QsSeries *series, const char *label);

/* A series' label, or else that of another with the same pen; NULL if there is neither. */
const char *qs_figure_legend_label(const QsFigure *figure, const QsSeries *series);
/* Its name, or else that label. */
const char *qs_figure_series_name(const QsFigure *figure, const QsSeries *series);

/* The title with its unit, as in "Time (ms)"; never NULL. */
char *qs_axis_caption(const QsAxis *axis);

/* A value's position along a scale, in the scale's own measure, and back. */
double qs_scale_forward(QsScale scale, double value);
double qs_scale_inverse(QsScale scale, double position);
/* That share of the way, as drawn; NaN if an end is off the scale. */
double qs_scale_between(QsScale scale, double from, double to, double share);
