/* Evaluates many independent points on all cores, coarse ones first. */
#pragma once

#include "study/study.h"

/* `lines` curves of `length` points, each point holding `width` numbers. Immutable once shown. */
typedef struct {
    gsize lines, length, width;
    double *x;       /* [length] */
    double *values;  /* NaN where a point failed or is still to come */
    gboolean *done;  /* [lines × length] */
    char **failures; /* [lines × length]: why a point failed, or NULL */
} QsSweep;

/* Fills in one point's numbers, on any thread. A failure leaves a gap and its reason. */
typedef gboolean (*QsSweepPoint)(gsize line, double x, double *values, gconstpointer data,
                                 const QsWork *work, GError **error);
/* Is handed a copy of the sweep so far, to keep or free. */
typedef void (*QsSweepDraft)(QsSweep *partial, gconstpointer data);

typedef struct {
    gsize lines, length, width;
    const double *x;
    QsSweepPoint point;
    QsSweepDraft draft; /* may be NULL */
    gconstpointer data;
} QsSweepPlan;

/* Fails only when cancelled. Reports progress. */
QsSweep *qs_sweep_run(const QsSweepPlan *plan, const QsWork *work, GError **error);
void qs_sweep_free(QsSweep *sweep);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsSweep, qs_sweep_free)

const double *qs_sweep_values(const QsSweep *sweep, gsize line, gsize index);
/* Adds one of a line's numbers to a series: points to come are passed over, failures are gaps. */
void qs_sweep_plot(const QsSweep *sweep, gsize line, gsize which, QsSeries *series);
void qs_sweep_report_failures(const QsSweep *sweep, QsReport *report);

/* `count` values evenly spread along the scale, over the part of `whole` that the zoom shows. */
double *qs_sweep_grid(QsScale scale, QsRange whole, QsRange zoom, gsize count);
