// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/departures.h"

#include "sim/simulator.h"

#include <gsl/gsl_statistics_double.h>

/* So many fit in the cache, and need no horizon. */
#define SMALL 16384
/* The horizon is the fourth earliest of 128 departures, which brings about one in 32 into the heap.
 */
#define SAMPLE 128
#define SAMPLE_RANK 3

void qs_departures_clear(QsDepartures *departures)
{
    g_free(departures->heap);
}

gboolean qs_departures_reserve(QsDepartures *departures, gsize count)
{
    if (count <= departures->capacity)
        return TRUE;
    const gsize capacity = MIN(2 * count, QS_MAX_LIVE_JOBS);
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

static double choose_horizon(const QsDepartures *departures)
{
    if (departures->count <= SMALL)
        return INFINITY;
    double times[SAMPLE];
    for (gsize i = 0; i < SAMPLE; i++)
        times[i] = departures->heap[i * (departures->count / SAMPLE)].time;
    return gsl_stats_select(times, 1, SAMPLE, SAMPLE_RANK);
}

static void bring_near(QsDepartures *departures, gsize index)
{
    const QsDeparture departure = departures->heap[index];
    departures->heap[index] = departures->heap[departures->near];
    rise_from(departures->heap, departures->near++, departure);
}

static void move_horizon(QsDepartures *departures)
{
    const double horizon = departures->horizon = choose_horizon(departures);
    departures->near = 0;
    for (gsize i = 0; i < departures->count; i++)
        if (departures->heap[i].time <= horizon)
            bring_near(departures, i);
    departures->most_near = MAX(2 * departures->near, MAX(departures->count / 8, SMALL));
}

void qs_departures_add(QsDepartures *departures, double time, guint32 server)
{
    departures->heap[departures->count++] = (QsDeparture){time, server};
    if (time <= departures->horizon)
        bring_near(departures, departures->count - 1);
    if (departures->near == 0 || departures->near > departures->most_near)
        move_horizon(departures);
}

/* The hole sinks all the way, with no branch to mispredict, and the last entry rises from there. */
guint32 qs_departures_take(QsDepartures *departures)
{
    QsDeparture *heap = departures->heap;
    const guint32 server = heap[0].server;
    const gsize last = --departures->near;
    gsize hole = 0;
    for (gsize child = 1; child < last; child = 2 * hole + 1) {
        child += heap[child + 1].time < heap[child].time;
        heap[hole] = heap[child];
        hole = child;
    }
    rise_from(heap, hole, heap[last]);
    heap[last] = heap[--departures->count];
    if (last == 0)
        move_horizon(departures);
    return server;
}
