// SPDX-License-Identifier: GPL-3.0-or-later
/* First-in first-out queues of jobs, linked through one pool that reuses its slots. */
#pragma once

#include "sim/tally.h"

typedef struct {
    double time, service;
    QsStage stage;
    guint32 next;
    guint32 balancer, number; /* for the general engine */
} QsQueuedJob;

/* These two start as all zeros. Slot 0 is never used, so that it can mean "none". */
typedef struct {
    QsQueuedJob *slots;
    guint32 used, capacity, first_free;
} QsJobPool;

typedef struct {
    guint32 head, tail, length;
} QsJobQueue;

void qs_job_pool_clear(QsJobPool *pool);

/* FALSE if the pool cannot grow. */
gboolean qs_job_queue_push(QsJobQueue *queue, QsJobPool *pool, QsQueuedJob job);
/* The queue must not be empty. */
QsQueuedJob qs_job_queue_pop(QsJobQueue *queue, QsJobPool *pool);
