// SPDX-License-Identifier: GPL-3.0-or-later
/* Which timetable has the fewest jobs, and among equals the one whose count changed longest ago.
 *
 * A timetable has at most k jobs from the end in its row k on, and its count last changed then or
 * at its last arrival. So a tournament of the later of those two times, for every k at once, gives
 * the answer at any moment. No departure has to be looked at. */
#pragma once

#include "sim/engine/timetable.h"

#include <string.h>

/* Node 1 has won, node k is the better of 2k and 2k + 1, and the servers end it. Each has a time
 * for every row, and then the server that each time is of, as a whole number. */
typedef struct {
    double *nodes; /* NULL if there are none */
    gsize capacity;
} QsStandings;

/* All are empty, and in turn from the first. */
void qs_standings_init(QsStandings *standings, guint32 servers, gsize rows, guint32 first);
void qs_standings_clear(QsStandings *standings);

QS_INLINE double *qs_standings_node(const QsStandings *standings, gsize rows, gsize node)
{
    return standings->nodes + 2 * rows * node;
}

QS_INLINE gsize qs_standings_fewest(const QsStandings *standings, gsize rows, double now)
{
    return qs_lanes_count(qs_standings_node(standings, rows, 1), rows, now, NULL, 0);
}

/* When the first server came down to so many jobs, or will. */
QS_INLINE double qs_standings_time(const QsStandings *standings, gsize rows, gsize jobs)
{
    return qs_standings_node(standings, rows, 1)[jobs];
}

QS_INLINE guint32 qs_standings_first(const QsStandings *standings, gsize rows, gsize jobs)
{
    guint32 server;
    memcpy(&server, &qs_standings_node(standings, rows, 1)[rows + jobs], sizeof server);
    return server;
}

QS_INLINE void qs_standings_set(const QsStandings *standings, gsize rows, guint32 server,
                                const double *ends, double clock)
{
    QS_EACH_LANES (i, rows) {
        QsLanes times = qs_lanes_max(*qs_lanes_at(ends + i), qs_lanes_of(clock)),
                servers = (QsLanes)((gint32)server + (QsLanesMask){0});
        for (gsize node = standings->capacity + server;; node /= 2) {
            double *own = qs_standings_node(standings, rows, node) + i;
            *qs_lanes_at(own) = times;
            *qs_lanes_at(own + rows) = servers;
            if (node == 1)
                break;
            const double *rival = qs_standings_node(standings, rows, node ^ 1) + i;
            servers =
                qs_lanes_if_above(times, *qs_lanes_at(rival), *qs_lanes_at(rival + rows), servers);
            times = qs_lanes_min(times, *qs_lanes_at(rival));
        }
    }
}
