// SPDX-License-Identifier: GPL-3.0-or-later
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
    gsize left_out;  /* of each line's points, to save time */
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
    /* Which of a point's numbers is its solvers' effort, or 0. A dear sweep then leaves out its
     * finest strides. */
    gsize effort;
} QsSweepPlan;

/* Fails only when cancelled. Reports progress. */
QsSweep *qs_sweep_run(const QsSweepPlan *plan, const QsWork *work, GError **error);
QS_DECLARE_SHARED(QsSweep, qs_sweep)
void qs_sweep_clear(gpointer box); /* for a study whose numbers are a sweep */

const double *qs_sweep_values(const QsSweep *sweep, gsize line, gsize index);
/* The largest of one number over all points, as for error estimates; NaN if there is none. */
double qs_sweep_largest(const QsSweep *sweep, gsize which);
/* Adds one of a line's numbers to a series: points to come are passed over, failures are gaps. */
void qs_sweep_plot(const QsSweep *sweep, gsize line, gsize which, QsSeries *series);
/* Warns with the number of points that failed and the first few reasons, and of any left out. */
void qs_sweep_report_failures(const QsSweep *sweep, QsReport *report);

/* The part of `whole` that the zoom shows; all of it if they do not meet. */
QsRange qs_range_on_show(QsRange whole, QsRange zoom);
/* `count` values evenly spread along the scale, over that part. */
double *qs_sweep_grid(QsScale scale, QsRange whole, QsRange zoom, gsize count);
/* Of double, rising: `count` values over the whole, and as many again over the zoom, which may
 * reach beyond it as far as the limits. */
GArray *qs_sweep_zoomed_grid(QsScale scale, QsRange whole, QsRange zoom, QsRange limits,
                             gsize count);
