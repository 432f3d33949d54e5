#include "sim/departures.h"

#include "sim/cluster.h"

void qs_departures_clear(QsDepartures *departures)
{
    g_free(departures->heap);
}

gboolean qs_departures_reserve(QsDepartures *departures, gsize count)
{
    if (count <= departures->capacity)
        return TRUE;
    const gsize capacity = MIN(2 * count, QS_MAX_BACKLOG);
    QsDeparture *heap =
        count <= capacity ? g_try_renew(QsDeparture, departures->heap, capacity) : NULL;
    if (!heap)
        return FALSE;
    departures->heap = heap;
    departures->capacity = capacity;
    return TRUE;
}

static void rise_from(QsDeparture *heap, gsize hole, QsDeparture departure)
{
    for (; hole > 0 && departure.time < heap[(hole - 1) / 2].time; hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = departure;
}

void qs_departures_add(QsDepartures *departures, double time, guint32 server)
{
    rise_from(departures->heap, departures->count++, (QsDeparture){time, server});
}

/* The hole sinks all the way, with no branch to mispredict, and the last entry rises from there. */
guint32 qs_departures_take(QsDepartures *departures)
{
    QsDeparture *heap = departures->heap;
    const guint32 server = heap[0].server;
    const gsize last = --departures->count;
    gsize hole = 0;
    for (gsize child = 1; child < last; child = 2 * hole + 1) {
        child += heap[child + 1].time < heap[child].time;
        heap[hole] = heap[child];
        hole = child;
    }
    rise_from(heap, hole, heap[last]);
    return server;
}
