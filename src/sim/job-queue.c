// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/job-queue.h"

#include "sim/simulator.h"

void qs_job_pool_clear(QsJobPool *pool)
{
    g_free(pool->slots);
}

static gboolean grow(QsJobPool *pool)
{
    const guint32 capacity = CLAMP(2 * pool->capacity, 1024, QS_MAX_LIVE_JOBS);
    if (capacity == pool->capacity)
        return FALSE;
    QsQueuedJob *slots = g_try_renew(QsQueuedJob, pool->slots, capacity);
    if (!slots)
        return FALSE;
    pool->slots = slots;
    pool->capacity = capacity;
    return TRUE;
}

gboolean qs_job_queue_push(QsJobQueue *queue, QsJobPool *pool, QsQueuedJob job)
{
    guint32 slot = pool->first_free;
    if (slot)
        pool->first_free = pool->slots[slot].next;
    else if (pool->used + 1 < pool->capacity || grow(pool))
        slot = ++pool->used;
    else
        return FALSE;

    pool->slots[slot] = job;
    if (queue->length++ > 0)
        pool->slots[queue->tail].next = slot;
    else
        queue->head = slot;
    queue->tail = slot;
    return TRUE;
}

QsQueuedJob qs_job_queue_pop(QsJobQueue *queue, QsJobPool *pool)
{
    const guint32 slot = queue->head;
    const QsQueuedJob job = pool->slots[slot];
    queue->head = job.next;
    __builtin_prefetch(&pool->slots[job.next]); /* a long queue has left the cache */
    queue->length--;
    pool->slots[slot].next = pool->first_free;
    pool->first_free = slot;
    return job;
}
