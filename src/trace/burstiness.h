// SPDX-License-Identifier: GPL-3.0-or-later
/* How far a trace's arrivals are from a Poisson process. */
#pragma once

#include "trace/trace.h"

#define QS_MAX_TIME_SCALES 64

typedef enum {
    QS_PATTERN_UNKNOWN, /* there are none, too few, or their timestamps are too coarse */
    QS_PATTERN_POISSON, /* nothing shows them to be far from it */
    QS_PATTERN_BURSTY,
    QS_PATTERN_REGULAR,
} QsArrivalPattern;

/* The index of dispersion is the variance of the arrivals in a window, over their mean. */
typedef struct {
    double window; /* seconds */
    gsize n_windows;
    double index;
    double low, high; /* a Poisson process stays between these 99 times in 100 */
} QsDispersion;

typedef struct {
    QsArrivalPattern pattern;
    double resolution; /* the timestamps' step, in seconds; 0 if it is too fine to matter */
    gsize n_scales;
    QsDispersion scales[QS_MAX_TIME_SCALES]; /* by rising window */
    gsize telling; /* the scale that shows a bursty or regular pattern most strongly */
} QsBurstiness;

/* Measured on first use and kept, so it is for worker threads. */
const QsBurstiness *qs_trace_burstiness(const QsTrace *trace);

void qs_burstiness_measure(const QsTrace *trace, QsBurstiness *burstiness);
/* A sentence for a bursty or regular pattern, and otherwise NULL. */
char *qs_burstiness_warning(const QsBurstiness *burstiness);
