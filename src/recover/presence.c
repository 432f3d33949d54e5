// SPDX-License-Identifier: GPL-3.0-or-later
/* Time is counted in requests here, so that a quiet night is not taken for an absence. */
#include "recover/presence.h"

#include "trace/job-order.h"

#define ABSENT_GAPS 30 /* an idle server that misses so many of its usual turns is away */
#define MOMENT 0.02    /* of the requests */

typedef struct {
    gsize count, first, last;
    double busy_until;
} Server;

typedef struct {
    gsize at;
    guint server;
    int change;
} Event;

static void note_absence(GArray *events, const QsJobs *requests, const Server *servers, guint index,
                         gsize from, gsize to)
{
    const Server *server = &servers[index];
    const gsize gap = server->count > 1 ? (server->last - server->first) / (server->count - 1) : 0;
    const gsize limit = MIN(ABSENT_GAPS * (gap + 1), requests->count - 1);
    if (to - from <= limit)
        return;
    if (from > 0 && requests->arrivals) {
        const gsize idle = qs_count_below(requests->arrivals, requests->count, server->busy_until);
        from = CLAMP(idle, from, to);
    }
    const Event absence[] = {{from, index, -1}, {to, index, 1}};
    if (to - from > limit)
        g_array_append_vals(events, absence, G_N_ELEMENTS(absence));
}

static int compare_events(gconstpointer a, gconstpointer b)
{
    const Event *x = a, *y = b;
    return (x->at > y->at) - (x->at < y->at);
}

static GArray *find_events(const QsJobs *requests, guint named)
{
    g_autofree Server *servers = g_new0(Server, named);
    g_autofree gsize *since = g_new0(gsize, named);
    for (gsize i = 0; i < requests->count; i++) {
        if (requests->visits[i].server >= named)
            continue;
        Server *server = &servers[requests->visits[i].server];
        server->first = server->count++ == 0 ? i : server->first;
        server->last = i;
    }
    GArray *events = g_array_new(FALSE, FALSE, sizeof(Event));
    for (gsize i = 0; i < requests->count; i++) {
        const guint index = requests->visits[i].server;
        if (index >= named)
            continue;
        if (i - since[index] > ABSENT_GAPS)
            note_absence(events, requests, servers, index, since[index], i);
        since[index] = i + 1;
        if (requests->arrivals)
            servers[index].busy_until =
                MAX(servers[index].busy_until, requests->arrivals[i] + requests->durations[i]);
    }
    for (guint index = 0; index < named; index++)
        note_absence(events, requests, servers, index, since[index], requests->count);
    g_array_append_vals(events, &(Event){requests->count, 0, 0}, 1);
    g_array_sort(events, compare_events);
    return events;
}

typedef struct {
    gsize requests;   /* with so many servers in service */
    gsize first, end; /* the longest run of them */
} Level;

static guint quantile(const Level *levels, double requests)
{
    guint count = 0;
    for (double below = 0; (below += (double)levels[count].requests) <= requests;)
        count++;
    return count;
}

QsPresence qs_find_presence(const QsJobs *requests, guint named)
{
    g_autoptr(GArray) list = find_events(requests, named);
    const Event *events = (const Event *)(gpointer)list->data;
    g_autofree Level *levels = g_new0(Level, named + 1);
    gsize from = 0;
    for (guint i = 0, present = named; i < list->len; from = events[i++].at) {
        Level *level = &levels[present];
        level->requests += events[i].at - from;
        if (events[i].at - from > level->end - level->first)
            *level = (Level){level->requests, from, events[i].at};
        present += (guint)events[i].change;
    }

    const double all = (double)requests->count;
    const guint typical = quantile(levels, all / 2);
    QsPresence presence = {0,
                           quantile(levels, all * MOMENT),
                           quantile(levels, all * (1 - MOMENT)),
                           levels[typical].first,
                           levels[typical].end,
                           g_new(guint, named)};
    g_autofree int *away = g_new0(int, named);
    for (guint i = 0; typical > 0 && events[i].at <= presence.first; i++)
        away[events[i].server] -= events[i].change;
    for (guint index = 0; index < named; index++)
        if (!away[index])
            presence.places[presence.typical++] = index;
    return presence;
}
