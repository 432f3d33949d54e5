// SPDX-License-Identifier: GPL-3.0-or-later
/* How far the balancers' clocks are apart, from the queues that their requests shared. */
#pragma once

#include "recover/service.h"

#define QS_MAX_ALIGNED_BALANCERS 16

typedef struct {
    const QsJobs *requests;
    guint balancers;
    double median; /* duration */
    QsCapacity given;
    const QsWork *work;
} QsClocks;

/* By how much the best model explains the stays better than no queue at all does, which no clock
 * can change. Clocks that are set right raise it. */
double qs_queue_evidence(const QsClocks *clocks, const QsStays *stays);

/* Each gives the time to add to each balancer's stamps. The first finds a difference of seconds or
 * hours to within a typical duration, and the second finds one as small as that to within a step.
 */
void qs_align_roughly(const QsClocks *clocks, const QsStays *stays, double *shifts);
void qs_align_finely(const QsClocks *clocks, const QsStays *stays, double *shifts);
