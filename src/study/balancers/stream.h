// SPDX-License-Identifier: GPL-3.0-or-later
/* The jobs that every balancer is given: a log's, or ones drawn from a law at a rate. */
#pragma once

#include "study/policy/questions.h"

/* Immutable. It borrows what the scenario that it was made from borrows. */
typedef struct {
    QsScenario scenario;     /* its arrivals are recorded ones */
    const double *outside;   /* the part of each job's response that no balancer changes; or NULL */
    const double *originals; /* with added traffic, the recorded job that each is a copy of */
    gsize warm_up;           /* the first jobs, which are not counted */
    gsize used;              /* of the recording's jobs; 0 if they are drawn */
    gboolean whole;          /* or else it was cut short */
    gboolean unsettled;      /* drawn jobs are too few for the queues to settle */

    QsSize *size;
    gpointer blocks[4];
} QsStream;

/* The scenario has a recording and a traffic, or else a rate. The recording's visits may be
 * NULL. */
QsStream *qs_stream_new(const QsScenario *scenario, const QsLoggedVisit *visits, gsize max_jobs,
                        GError **error);
void qs_stream_free(QsStream *stream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsStream, qs_stream_free)

/* One pass over the scenario's recording from empty servers, with each job's visit, even if they
 * are overloaded. Times start at the first arrival. */
QsSimResult *qs_replay_once(const QsPolicy *policy, const QsScenario *scenario, guint seed,
                            const QsWork *work, GError **error);
