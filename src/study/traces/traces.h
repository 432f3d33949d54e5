// SPDX-License-Identifier: GPL-3.0-or-later
/* Shared by the files of the Traces study. */
#pragma once

#include "fit/fit.h"
#include "study/project/log.h"
#include "study/study.h"
#include "study/traces/fit-check.h"
#include "trace/statistics.h"

typedef enum {
    QS_TRACE_VIEW_HISTOGRAM,
    QS_TRACE_VIEW_CCDF,
    QS_TRACE_VIEW_QQ,
    QS_TRACE_VIEW_CUMULATIVE,
    QS_TRACE_VIEW_RATE,
    QS_TRACE_VIEW_BURSTINESS,
} QsTraceView;

typedef struct {
    gboolean complete; /* otherwise what is missing is still to come */
    QsFit *fit;        /* may be NULL */
    gboolean checked;
    QsFitCheck check;
    GPtrArray *warnings;
} QsTraceNumbers;
#include "trace/burstiness.h"

#define QS_PEN_TRACE ((QsPen){QS_COLOUR_MEASURED, .dash = QS_DASH_SOLID})
#define QS_PEN_FIT ((QsPen){QS_COLOUR_MODELLED, .dash = QS_DASH_DASHED})

/* Each gives the report its figure, finding and table. The project has a trace. */
void qs_present_trace_sizes(const QsRequest *request, QsTraceView view,
                            const QsTraceNumbers *numbers, QsReport *report);
void qs_present_trace_arrivals(const QsRequest *request, QsTraceView view, QsReport *report);

/* The fit may be NULL. */
QsFigure *qs_plot_trace_sizes(const QsTrace *trace, QsTraceView view, const QsFit *fit,
                              QsRange zoom);
/* NULL if the trace is too short for the view. Time plots show the whole trace. */
QsFigure *qs_plot_trace_arrivals(const QsProject *project, QsTraceView view, QsRange zoom);

typedef struct {
    double seconds;
    const char *label; /* untranslated */
} QsRateUnit;

/* The unit that suits a rate of arrivals. */
const QsRateUnit *qs_rate_unit(double per_second);
char *qs_format_rate(double per_second);
char *qs_burstiness_finding(const QsBurstiness *burstiness);
