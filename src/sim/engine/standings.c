// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/standings.h"

#include <math.h>

void qs_standings_init(QsStandings *standings, guint32 servers, gsize rows, guint32 first)
{
    const gsize capacity = servers > 1 ? (gsize)1 << g_bit_storage(servers - 1) : 1;
    *standings = (QsStandings){
        g_aligned_alloc(2 * capacity, 2 * rows * sizeof(double), G_ALIGNOF(QsTimetable)), capacity};
    for (gsize cell = 0; cell < 4 * capacity * rows; cell++)
        standings->nodes[cell] = INFINITY;

    double ends[QS_MAX_TIMETABLE_ROWS];
    for (gsize row = 0; row < rows; row++)
        ends[row] = -INFINITY;
    for (guint32 turn = 0; turn < servers; turn++)
        qs_standings_set(standings, rows, (first + turn) % servers, ends, (double)turn - servers);
}

void qs_standings_clear(QsStandings *standings)
{
    g_clear_pointer(&standings->nodes, g_aligned_free);
}
