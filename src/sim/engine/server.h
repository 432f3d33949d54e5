// SPDX-License-Identifier: GPL-3.0-or-later
/* A server's discipline. It runs its C oldest jobs on K cores, and the rest wait in order.
 *
 * With m jobs running, each loses the share max(0, 1 − K/m) of the time that passes. All lose
 * alike, so one sum of lost time serves them all: a job ends when the clock less that sum has moved
 * on by its time alone. Their order of ending never changes, and an event costs O(log m). */
#pragma once

#include "sim/engine/ranking.h"
#include "sim/job-queue.h"
#include "sim/simulator.h"

#define QS_CACHED_SLOTS 64 /* so few stay in the cache by themselves */

/* What the servers of a cluster have in common. */
typedef struct {
    guint32 workers, cores;
    double per_core; /* 1/K */
    QsJobPool pool;
    gboolean overflowed; /* a job has been dropped for want of memory */
} QsDiscipline;

typedef struct {
    double next;  /* departure; QS_UNRANKED if there is no job */
    double clock; /* the time of the last event */
    double lost, losing;
    QsRanking ends;
    QsQueuedJob *slots; /* of running jobs, each with its wait so far less `lost` as its time */
    guint32 running, free_slot;
    QsJobQueue waiting;
} QsServer;

static inline gboolean qs_discipline_shares(const QsDiscipline *discipline)
{
    return discipline->workers > discipline->cores;
}

void qs_server_init(QsServer *server);
void qs_server_clear(QsServer *server);
/* FALSE without the memory. */
gboolean qs_server_add_slots(QsServer *server);

static inline guint32 qs_server_jobs(const QsServer *server)
{
    return server->running + server->waiting.length;
}

static inline void qs_server_advance(QsServer *server, double time)
{
    server->lost += (time - server->clock) * server->losing;
    server->clock = time;
}

static inline void qs_server_plan_next(QsServer *server, const QsDiscipline *discipline)
{
    server->next = qs_ranking_least(&server->ends);
    if (qs_discipline_shares(discipline)) {
        const guint32 sharing = MAX(server->running, discipline->cores);
        const double excess = sharing - discipline->cores;
        server->next += server->lost;
        server->next += (server->next - server->clock) * (excess * discipline->per_core);
        server->losing = excess / sharing;
    }
}

static inline void qs_server_start(QsServer *server, guint32 slot, const QsQueuedJob *job)
{
    server->slots[slot] = *job;
    server->slots[slot].time = server->clock - job->time - server->lost;
    qs_ranking_set(&server->ends, slot, server->clock - server->lost + job->service);
}

/* The job has its arrival as its time, and its time alone as its service. No departure may be due
 * before `time`. */
static inline void qs_server_admit(QsServer *server, QsDiscipline *discipline,
                                   const QsQueuedJob *job, double time)
{
    if (server->running == discipline->workers) {
        discipline->overflowed |= !qs_job_queue_push(&server->waiting, &discipline->pool, *job);
    } else if (G_UNLIKELY(server->running == server->ends.capacity) &&
               !qs_server_add_slots(server)) {
        discipline->overflowed = TRUE;
    } else {
        const guint32 slot = server->free_slot;
        server->free_slot = server->slots[slot].next;
        server->running++;
        qs_server_advance(server, time);
        qs_server_start(server, slot, job);
        qs_server_plan_next(server, discipline);
    }
}

/* Among thousands of jobs, those about to end have long left the cache. The next one is known too
 * late to fetch, so this takes the next in the freed slot's sixteenth of the tournament. */
G_ALWAYS_INLINE static inline void qs_server_prefetch_successor(const QsServer *server,
                                                                guint32 slot)
{
    const QsRanking *ends = &server->ends;
    const gsize next = qs_ranking_first_of_part(ends, slot, 4);
    __builtin_prefetch(&server->slots[next]);
#pragma GCC unroll 5
    for (guint level = 0; level < 5; level++)
        __builtin_prefetch(&ends->nodes[(ends->capacity + next) >> level]);
}

/* Moves on to the next departure, and returns that job with its wait as its time. */
static inline QsQueuedJob qs_server_release(QsServer *server, QsDiscipline *discipline)
{
    const guint32 slot = qs_ranking_first(&server->ends);
    QsQueuedJob done = server->slots[slot];
    qs_server_advance(server, server->next);
    done.time += server->lost;
    if (server->waiting.length > 0) {
        const QsQueuedJob oldest = qs_job_queue_pop(&server->waiting, &discipline->pool);
        qs_server_start(server, slot, &oldest);
    } else {
        server->slots[slot].next = server->free_slot;
        server->free_slot = slot;
        server->running--;
        qs_ranking_set(&server->ends, slot, QS_UNRANKED);
    }
    qs_server_plan_next(server, discipline);
    if (server->ends.capacity > QS_CACHED_SLOTS)
        qs_server_prefetch_successor(server, slot);
    return done;
}
