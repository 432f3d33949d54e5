// SPDX-License-Identifier: GPL-3.0-or-later
/* One pass over a table's rows, on several threads. */
#pragma once

#include "trace/import/haul.h"
#include "trace/import/input/feed.h"
#include "trace/import/rows.h"

/* Adds the jobs to the haul, from the table's body to the text's end or to the start of another
 * table, where it leaves the text's cursor and says so in the tally's fault. The table's sample is
 * not valid afterwards. Lists the filter's or the group's values in the plan's report. */
gboolean qs_read_jobs(const QsPlan *plan, QsFeed *text, const QsWork *work, QsHaul *haul,
                      QsRowTally *tally, GError **error);
/* Lists lines only if `lists`, counted from `first_line`. */
void qs_skipped_add(QsSkipped *sum, const QsSkipped *more, gboolean lists, guint64 first_line);
