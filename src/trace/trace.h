// SPDX-License-Identifier: GPL-3.0-or-later
/* A trace's jobs, in seconds. */
#pragma once

#include "model/scenario.h"
#include "trace/jobs.h"

/* The most jobs that a file may hold. */
#define QS_MAX_TRACE_JOBS 50000000

/* Immutable and reference counted, so threads may share one. */
typedef struct QsTrace QsTrace;

typedef struct {
    double mean, scv, min, max; /* of the durations; the SCV is the population's */
    double span;                /* last − first arrival; NaN without arrivals */
} QsTraceSummary;

/* Takes both arrays, which come from g_malloc(). There is at least one job, every duration is
 * positive and finite, and arrivals may be NULL. Jobs are put in order of arrival, ties keeping
 * their order, and the first arrival becomes time 0. */
QsTrace *qs_trace_new(const char *name, gsize n_jobs, double *durations, double *arrivals);
/* The same for a log. It empties both structures, unless memory is short and it returns NULL. Where
 * the jobs have visits, requests that last no time may be among them, and are set apart. */
QsTrace *qs_trace_new_logged(const char *name, QsJobs *logged, QsTraceLog *log);
/* The jobs that arrive in [from, to], or NULL if none does. Cheap: it shares the arrays, so its
 * arrivals keep their times. */
QsTrace *qs_trace_slice(const QsTrace *trace, double from, double to);
QS_DECLARE_SHARED(QsTrace, qs_trace)

const char *qs_trace_name(const QsTrace *trace);
gsize qs_trace_n_jobs(const QsTrace *trace);
const double *qs_trace_durations(const QsTrace *trace);
const double *qs_trace_arrivals(const QsTrace *trace); /* NULL if it has none */
const QsJobs *qs_trace_jobs(const QsTrace *trace);
const QsTraceLog *qs_trace_log(const QsTrace *trace);
/* The requests that were logged as lasting no time, between the first job and the last. They are
 * not jobs, but they did take a balancer's turn. */
const QsJobs *qs_trace_instant_requests(const QsTrace *trace);

/* Whether the trace, which may be NULL, has arrivals that can be replayed. */
gboolean qs_trace_can_replay(const QsTrace *trace);
/* Gives a scenario the trace's arrivals, which it borrows. With own_sizes, its law is the trace's,
 * and each job keeps its own size. */
void qs_trace_replay(const QsTrace *trace, gboolean own_sizes, QsScenario *scenario);

/* These are computed on first use and kept, so they are for worker threads. */
const QsTraceSummary *qs_trace_summary(const QsTrace *trace);
const QsSize *qs_trace_size(const QsTrace *trace); /* the durations' empirical law */
/* A sentence saying that the arrivals are far from Poisson; NULL if they are not, or are absent. */
const char *qs_trace_arrival_warning(const QsTrace *trace);

/* A trace keeps its latest fit, which to this module is only a g_atomic_rc_box. The first takes a
 * reference, and the second returns a new one or NULL. */
void qs_trace_keep_fit(const QsTrace *trace, gpointer fit, GDestroyNotify release);
gpointer qs_trace_kept_fit(const QsTrace *trace);

/* The jobs in a compact and lossless form, for project files. */
GBytes *qs_trace_encode(const QsTrace *trace);
QsTrace *qs_trace_decode(const char *name, GBytes *bytes, GError **error);
