// SPDX-License-Identifier: GPL-3.0-or-later
/* The arrivals and sizes of one run, in mean job sizes. They do not depend on the policy, so one
 * seed gives every policy the same jobs. */
#pragma once

#include "sim/simulator.h"

typedef struct {
    const QsRecording *replay; /* NULL for Poisson arrivals */
    QsRandom random;
    QsSize *size;
    double unit, overhead, mean_gap;
    double now;     /* Poisson: the last arrival; replay: when this pass began */
    gsize position; /* in the replay */
} QsJobSource;

void qs_job_source_init(QsJobSource *source, const QsSimPlan *plan, guint64 stream);
void qs_job_source_clear(QsJobSource *source);

/* Fills in the batch's count of jobs. */
void qs_job_source_fill(QsJobSource *source, QsBatch *batch);
