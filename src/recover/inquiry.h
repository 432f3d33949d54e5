// SPDX-License-Identifier: GPL-3.0-or-later
/* A recovery in the making, which the files of this module share. */
#pragma once

#include "recover/clocks.h"
#include "recover/dependence.h"
#include "recover/presence.h"
#include "recover/recover.h"
#include "recover/requests.h"

typedef struct {
    const QsTrace *trace;
    const QsTraceLog *log;
    QsClusterHints hints;
    const QsWork *work;
    QsSteps steps;
    double step;     /* of the times at the servers */
    QsJobs requests; /* with their logged times */
    double *sizes;   /* NULL unless they are recovered */

    gsize unnamed, unserved; /* requests with no server, and those that left without a worker */
    double clock_shifts[QS_MAX_ALIGNED_BALANCERS];
    gboolean picks_are_whole; /* they follow a rule that would not show in a sample */
    QsPresence presence;
    QsDependence dependence;
    QsRecovery *recovery;
} QsInquiry;

/* Finds the workers, cores and speeds, and from them the sizes and what they still depend on. */
gboolean qs_inquire_sizes(QsInquiry *inquiry, const QsStays *stays, GError **error);

/* Why the order of events at the servers cannot be known; NULL if it can. */
const char *qs_inquiry_obstacle(const QsInquiry *inquiry);
/* Why the sizes that were found cannot be believed; NULL if they can. */
const char *qs_inquiry_objection(const QsInquiry *inquiry);
void qs_inquiry_explain_failure(const QsInquiry *inquiry, const char *reason);
void qs_inquiry_raise_doubts(const QsInquiry *inquiry);
