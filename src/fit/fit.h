// SPDX-License-Identifier: GPL-3.0-or-later
/* Phase-type laws fitted to job sizes. Every fit keeps the mean, and none uses random numbers. */
#pragma once

#include "model/work.h"
#include "trace/trace.h"

#define QS_MAX_FIT_PHASES 20
#define QS_FIT_DEFAULT_PHASES 12

typedef enum {
    QS_FIT_EM,      /* the most likely mixture of Erlangs */
    QS_FIT_MOMENTS, /* two phases from three moments; below an SCV of ½, more phases from two */
} QsFitMethod;

/* Immutable and reference counted. */
typedef struct {
    QsFitMethod method;
    guint max_phases;
    QsSize *size;
    guint phases;
    double log_likelihood; /* summed over the jobs, of densities per second */
    double ks;             /* the widest gap between the fit's cdf and the trace's */
    GPtrArray *warnings;   /* translated sentences */
} QsFit;

/* The trace keeps its latest fit, so asking for the same one again costs nothing. */
QsFit *qs_fit(const QsTrace *trace, QsFitMethod method, guint max_phases, const QsWork *work,
              GError **error);
/* That kept fit, if it is this one; otherwise NULL. */
QsFit *qs_fit_if_ready(const QsTrace *trace, QsFitMethod method, guint max_phases);
QS_DECLARE_SHARED(QsFit, qs_fit)
