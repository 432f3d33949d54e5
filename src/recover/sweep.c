// SPDX-License-Identifier: GPL-3.0-or-later
/* All running jobs advance at one rate, so one clock of attained service times them all. Until a
 * job leaves, its place in `alone` holds that clock's reading when it came or started. */
#include "recover/stays.h"

#include <math.h>

enum {
    WAITING,
    RUNNING,
    GONE
};

typedef struct {
    QsSweep *sweep;
    const QsStay *stays;
    QsCapacity capacity;
    double slack, share;
    double now, attained;
    gsize arrived, next_to_start, n_started;
    guint present, running;
} Server;

QsSweep qs_sweep_new(const QsStays *stays)
{
    return (QsSweep){.alone = g_new(double, stays->longest),
                     .found = g_new(guint32, stays->longest),
                     .started = g_new(guint32, stays->longest),
                     .states = g_new(guint8, stays->longest)};
}

void qs_sweep_clear(QsSweep *sweep)
{
    g_free(sweep->alone);
    g_free(sweep->found);
    g_free(sweep->started);
    g_free(sweep->states);
}

static inline void advance(Server *server, double to)
{
    const double time = to - server->now;
    const guint cores = server->capacity.cores;
    server->attained += server->running > cores ? time * cores / server->running : time;
    server->sweep->waiting += time * (server->present - server->running);
    server->now = to;
}

static inline void start_next(Server *server)
{
    QsSweep *sweep = server->sweep;
    if (server->running == server->present || server->running == server->capacity.workers)
        return;
    while (sweep->states[server->next_to_start] != WAITING)
        server->next_to_start++;
    const gsize job = server->next_to_start++;
    sweep->states[job] = RUNNING;
    sweep->alone[job] = server->attained;
    sweep->started[server->n_started++] = (guint32)job;
    server->running++;
}

/* A job that leaves before its turn either came before the job that started last, and had the
 * service credited to that one, or it failed or gave up and had none. */
static double service_out_of_turn(Server *server, guint32 job)
{
    QsSweep *sweep = server->sweep;
    while (sweep->states[sweep->started[server->n_started - 1]] == GONE)
        server->n_started--;
    const guint32 last = sweep->started[server->n_started - 1];
    const QsStay *stay = &server->stays[job];
    const double lead = stay->reached - server->stays[last].reached;
    if (lead > MAX(server->slack, server->share * (stay->left - stay->reached)))
        return -1;
    const double service = server->attained - MAX(sweep->alone[last], sweep->alone[job]);
    sweep->alone[last] += service;
    sweep->swaps++;
    return service;
}

static inline void leave(Server *server, guint32 job)
{
    QsSweep *sweep = server->sweep;
    const gboolean ran = sweep->states[job] == RUNNING;
    sweep->alone[job] =
        ran ? MAX(server->attained - sweep->alone[job], 0) : service_out_of_turn(server, job);
    if (server->running > server->capacity.cores && sweep->alone[job] >= 0)
        sweep->slowdowns += logf((float)server->running / (float)server->capacity.cores);
    sweep->states[job] = GONE;
    server->present--;
    server->running -= ran;
}

void qs_sweep(QsSweep *sweep, QsStretch stretch, QsCapacity capacity, double slack, double share)
{
    const QsStay *stays = stretch.stays;
    Server server = {sweep, stays, capacity, slack, share, .now = 0};
    sweep->slowdowns = sweep->waiting = 0;
    sweep->swaps = 0;
    for (gsize gone = 0; gone < stretch.count;) {
        const guint32 leaver = stays[gone].leaver;
        const gsize job = server.arrived;
        if (job <= leaver || (job < stretch.count && stays[job].reached < stays[leaver].left)) {
            advance(&server, stays[job].reached);
            sweep->states[job] = WAITING;
            sweep->alone[job] = server.attained;
            sweep->found[job] = server.present++;
            server.arrived++;
        } else {
            advance(&server, stays[leaver].left);
            leave(&server, leaver);
            gone++;
        }
        start_next(&server);
    }
}
