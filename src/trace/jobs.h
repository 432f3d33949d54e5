// SPDX-License-Identifier: GPL-3.0-or-later
/* Jobs as arrays, and what a log says of them beyond their durations and arrivals. */
#pragma once

#include <glib.h>

#define QS_MAX_TRACE_NAMES 50000 /* of servers, and of balancers */
#define QS_MAX_TRACE_NAME_BYTES 255
#define QS_UNNAMED G_MAXUINT16

/* A job's way through the balancer. Its two times are small corrections, so floats hold them. */
typedef struct {
    float delay;              /* from its arrival until it reached its server */
    float extra;              /* its total time at the balancer, less its duration */
    guint16 server, balancer; /* places among the log's names; or QS_UNNAMED */
} QsLoggedVisit;

typedef struct {
    gsize count;
    double *durations;
    double *arrivals;      /* may be NULL */
    QsLoggedVisit *visits; /* may be NULL */
} QsJobs;

/* Where the jobs came from. */
typedef struct {
    char *format;                    /* its key, such as "haproxy"; may be NULL */
    GStrv servers, balancers;        /* either may be NULL; a balancer's name may be empty */
    gboolean has_totals, has_delays; /* else that time is 0 in every visit */
    char *assumed_unit;      /* of the durations, as a key, if nothing stated it; else NULL */
    gboolean whole_seconds;  /* its stamps are, so an arrival may be up to a second early */
    gboolean lacks_requests; /* by the balancer's own count of those in flight */
} QsTraceLog;

void qs_jobs_clear(QsJobs *jobs);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsJobs, qs_jobs_clear)
void qs_trace_log_clear(QsTraceLog *log);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsTraceLog, qs_trace_log_clear)

static inline guint qs_count_names(GStrv names)
{
    return names ? g_strv_length(names) : 0;
}

/* Shares the arrays. */
static inline QsJobs qs_jobs_part(QsJobs jobs, gsize first, gsize count)
{
    return (QsJobs){count, jobs.durations ? jobs.durations + first : NULL,
                    jobs.arrivals ? jobs.arrivals + first : NULL,
                    jobs.visits ? jobs.visits + first : NULL};
}

/* Gives `jobs` room for `count`, with or without the other two arrays. FALSE if memory is short. */
gboolean qs_jobs_reserve(QsJobs *jobs, gsize count, gboolean arrivals, gboolean visits);
/* Copies all of `from` into the arrays that `to` has. The two may overlap. */
void qs_jobs_copy(QsJobs to, QsJobs from);
/* Takes out the jobs that last no time, and returns them. */
QsJobs qs_jobs_take_instant(QsJobs *jobs);
