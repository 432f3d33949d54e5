// SPDX-License-Identifier: GPL-3.0-or-later
/* Departures to come. Those up to a horizon form a binary heap, and the rest follow it unsorted: a
 * heap of a million would miss the cache at most of its levels. It starts as all zeros. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
    double time;
    guint32 server;
} QsDeparture;

typedef struct {
    QsDeparture *heap;
    gsize count, capacity;
    gsize near, most_near; /* in the heap */
    double horizon;
} QsDepartures;

void qs_departures_clear(QsDepartures *departures);

/* Makes room for so many in all; FALSE past QS_MAX_LIVE_JOBS, or without the memory. */
gboolean qs_departures_reserve(QsDepartures *departures, gsize count);
/* There must be room. */
void qs_departures_add(QsDepartures *departures, double time, guint32 server);
/* Removes the next one, and returns its server. */
guint32 qs_departures_take(QsDepartures *departures);

static inline double qs_departures_next_time(const QsDepartures *departures)
{
    return departures->count > 0 ? departures->heap[0].time : INFINITY;
}
