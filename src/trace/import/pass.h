// SPDX-License-Identifier: GPL-3.0-or-later
/* One pass over a file's rows, on several threads. */
#pragma once

#include "trace/import/rows.h"
#include "trace/import/table/block.h"

typedef struct {
    gsize count, room;
    double *durations, *arrivals; /* in the file's order; arrivals may be NULL */
    QsRowTally tally;
} QsJobs;

void qs_jobs_clear(QsJobs *jobs);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsJobs, qs_jobs_clear)

/* Starts at the table's body in the first block, and reuses that block, so the table's sample is
 * not valid afterwards. Lists the filter's values in the plan's report. */
gboolean qs_read_jobs(const QsPlan *plan, QsSource *source, QsBlock *first, const QsWork *work,
                      QsJobs *jobs, GError **error);
