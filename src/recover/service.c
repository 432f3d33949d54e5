// SPDX-License-Identifier: GPL-3.0-or-later
/* All running jobs advance at one rate, so one clock of attained service times them all. Until a
 * job leaves, its place in `alone` holds that clock's reading when it came or started. */
#include "recover/service.h"

#define MAX_TIED 32

enum {
    WAITING,
    RUNNING,
    GONE
};

typedef struct {
    QsService *service;
    const QsStay *stays;
    QsCapacity capacity;
    double slack, share;
    double now, attained;
    gsize arrived, next_to_start, n_started;
    guint present, running, present_before;
} Server;

QsService qs_service_new(const QsStays *stays)
{
    return (QsService){.alone = g_new(double, stays->longest),
                       .found = g_new(guint32, stays->longest),
                       .rates = g_new(float, stays->longest),
                       .started = g_new(guint32, stays->longest),
                       .states = g_new(guint8, stays->longest)};
}

void qs_service_clear(QsService *service)
{
    g_free(service->alone);
    g_free(service->found);
    g_free(service->rates);
    g_free(service->started);
    g_free(service->states);
}

static inline void advance(Server *server, double to)
{
    const double time = to - server->now;
    const guint cores = server->capacity.cores;
    server->attained += server->running > cores ? time * cores / server->running : time;
    server->service->waiting += time * (server->present - server->running);
    server->present_before = time > 0 ? server->present : server->present_before;
    server->now = to;
}

static inline void start_next(Server *server)
{
    QsService *service = server->service;
    if (server->running == server->present || server->running == server->capacity.workers)
        return;
    while (service->states[server->next_to_start] != WAITING)
        server->next_to_start++;
    const gsize job = server->next_to_start++;
    service->states[job] = RUNNING;
    service->alone[job] = server->attained;
    service->started[server->n_started++] = (guint32)job;
    server->running++;
}

/* A job that leaves before its turn either came before the job that started last, and had the
 * service credited to that one, or it failed or gave up and had none. */
static double service_out_of_turn(Server *server, guint32 job)
{
    QsService *service = server->service;
    while (service->states[service->started[server->n_started - 1]] == GONE)
        server->n_started--;
    const guint32 last = service->started[server->n_started - 1];
    const QsStay *stay = &server->stays[job];
    const double lead = stay->reached - server->stays[last].reached;
    if (lead > MAX(server->slack, server->share * (stay->left - stay->reached)))
        return -1;
    const double served = server->attained - MAX(service->alone[last], service->alone[job]);
    service->alone[last] += served;
    service->swaps += stay->left > stay->reached;
    return served;
}

static inline void leave(Server *server, guint32 job)
{
    QsService *service = server->service;
    const gboolean ran = service->states[job] == RUNNING;
    service->alone[job] =
        ran ? MAX(server->attained - service->alone[job], 0) : service_out_of_turn(server, job);
    service->rates[job] = MIN(1, (float)server->capacity.cores / (float)server->running);
    service->states[job] = GONE;
    server->present--;
    server->running -= ran;
}

/* Events with one stamp are shuffled. With all departures first, jobs would seem to leave emptier
 * servers than they did, which is what sharing cores looks like. */
static inline gboolean comes_first(QsStretch stretch, gsize job, gsize gone)
{
    const QsStay *stays = stretch.stays;
    const double comes = stays[job].reached, leaves = stays[stays[gone].leaver].left;
    if (comes != leaves)
        return comes < leaves;
    guint64 coming = 1, leaving = 1;
    while (coming < MAX_TIED && job + coming < stretch.count &&
           stays[job + coming].reached == comes)
        coming++;
    while (leaving < MAX_TIED && gone + leaving < stretch.count &&
           stays[stays[gone + leaving].leaver].left == comes)
        leaving++;
    return qs_scramble((guint32)(job + gone)) * (coming + leaving) >> 32 < coming;
}

void qs_service_find(QsService *service, QsStretch stretch, QsCapacity capacity, double slack,
                     double share)
{
    const QsStay *stays = stretch.stays;
    Server server = {service, stays, capacity, slack, share, .now = 0};
    service->waiting = 0;
    service->swaps = 0;
    for (gsize gone = 0; gone < stretch.count;) {
        const guint32 leaver = stays[gone].leaver;
        const gsize job = server.arrived;
        if (job <= leaver || (job < stretch.count && comes_first(stretch, job, gone))) {
            advance(&server, stays[job].reached);
            service->states[job] = WAITING;
            service->alone[job] = server.attained;
            service->found[job] = server.present_before;
            server.present++;
            server.arrived++;
        } else {
            advance(&server, stays[leaver].left);
            leave(&server, leaver);
            gone++;
        }
        start_next(&server);
    }
}
