// SPDX-License-Identifier: GPL-3.0-or-later
/* The cluster behind a balancer's log, and each job's own size. A logged time includes the queue
 * inside the server; docs/logs-to-clusters.md says how it is taken out. */
#pragma once

#include "model/work.h"
#include "trace/trace.h"

/* What the user knows of the logged cluster. A 0 or a NULL is found from the log. */
typedef struct {
    guint workers; /* may be QS_UNLIMITED_WORKERS */
    guint cores, balancers;
    const double *speeds; /* in the order of the recovery's names; later servers have 1 */
    guint n_speeds;
} QsClusterHints;

typedef enum {
    QS_SURENESS_UNKNOWN,  /* the log does not show it, and the value is the simplest */
    QS_SURENESS_AT_LEAST, /* the log fits any greater value as well */
    QS_SURENESS_LIKELY,   /* it fits best, but others are not ruled out */
    QS_SURENESS_SURE,
    QS_SURENESS_GIVEN, /* by a hint */
} QsSureness;

typedef enum {
    QS_FOUND_SERVERS,
    QS_FOUND_WORKERS,
    QS_FOUND_CORES,
    QS_FOUND_SPEEDS,
    QS_FOUND_BALANCERS,
    QS_FOUND_POLICY,
    QS_N_FOUND,
} QsFound;

typedef struct {
    QsSureness sureness;
    guint least, most; /* the counts that fit the log; both 0 where that is not known */
} QsCertainty;

/* Immutable and reference counted. Its sentences are translated. */
typedef struct {
    gboolean recovered; /* the queue was taken out of the logged times */
    /* It was not, and they are times of requests. A scheduler's run times hold no queue. */
    gboolean may_include_queueing;
    gboolean needs_hints; /* it was not, but would be if the workers or cores were given */

    /* Those in service at a typical moment: all that the log names, in its order, unless servers
     * came and went. Without names, `servers` is 0 and the arrays are NULL. */
    guint servers;
    GStrv names;
    guint *places;   /* of each among the log's names, which its visits refer to */
    double *speeds;  /* the median server has 1 */
    double *weights; /* NULL unless the picks show that they differ */
    guint workers;   /* may be QS_UNLIMITED_WORKERS */
    guint cores, balancers;
    const char *policy; /* the key of the balancer that made the picks; NULL if none fits */
    QsCertainty certainty[QS_N_FOUND];

    /* Each request's size at speed 1, or its logged time if not `recovered`. Arrivals within a
     * coarse stamp are spread over it, and a request of 0 ms counts at half a step. */
    QsTrace *jobs;
    /* The same requests in the same order, with their logged times and visits. */
    QsTrace *logged;

    double load;       /* of the cluster that was found, which may be 1 or more; 0 if none was */
    double dependence; /* the rank correlation of a size with the jobs that it found; 0 is ideal */
    GPtrArray *doubts; /* sentences to be said before any advice, the next two among them */
    char *reason;      /* why it is not `recovered`; else NULL */
    char *remedy;      /* how to get a log that would do; may be NULL */
} QsRecovery;

/* Fails only if it is cancelled, memory is short or a hint is out of range. `hints` may be NULL. */
QsRecovery *qs_recover(const QsTrace *trace, const QsClusterHints *hints, const QsWork *work,
                       GError **error);
QS_DECLARE_SHARED(QsRecovery, qs_recovery)

/* Gives a scenario the cluster and the replay of `jobs` at their own pace, which it borrows. The
 * first call sorts the sizes. */
void qs_recovery_fill(const QsRecovery *recovery, QsScenario *scenario);

/* A phrase such as "12 servers" or "at least 4 workers". The policy's names its kind. */
char *qs_recovery_describe(const QsRecovery *recovery, QsFound part);
/* The servers, workers, cores, speeds and balancers in one phrase, less what goes without saying.
 */
char *qs_recovery_summary(const QsRecovery *recovery);
/* Whether the trace times requests, and not batch jobs or something unknown. */
gboolean qs_trace_is_of_requests(const QsTrace *trace);
/* A word or two, such as "likely". */
const char *qs_sureness_label(QsSureness sureness);
const char *qs_sureness_key(QsSureness sureness); /* untranslated, as in "at-least" */
