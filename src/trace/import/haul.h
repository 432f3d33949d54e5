// SPDX-License-Identifier: GPL-3.0-or-later
/* The jobs of all the tables that have been read, on their way to becoming one trace. */
#pragma once

#include "trace/import.h"
#include "trace/import/cells/index.h"

typedef struct {
    QsJobs jobs; /* in the order of reading; a visit's balancer is a host, or QS_UNNAMED */
    gsize room;
    gboolean has_arrivals, has_visits;
    QsIndex servers, hosts; /* in UTF-8 */
    GArray *file_ends;      /* of gsize: where the jobs of each file end */
    QsTraceLog log;
} QsHaul;

void qs_haul_clear(QsHaul *haul);

/* Makes room for the jobs that it counts, and for about `expected` in all. Jobs that were there
 * before it had visits get empty ones. */
gboolean qs_haul_reserve(QsHaul *haul, gsize filled, double expected, GError **error);
/* Ends a file. If its jobs are those of an earlier one it drops them, and returns FALSE. */
gboolean qs_haul_end_file(QsHaul *haul);
/* Takes the jobs, of which one at least lasts some time. */
QsTrace *qs_haul_finish(QsHaul *haul, const char *name, const QsWork *work, GError **error);
