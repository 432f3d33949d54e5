// SPDX-License-Identifier: GPL-3.0-or-later
/* Shows the user what the reader did, and what to doubt in it. */
#pragma once

#include "trace/import/rows.h"

/* While the table's sample is valid. */
void qs_review_layout(const QsPlan *plan, const char *decoded_from);
/* Without a plan to read them by, all the rows show as kept. */
void qs_review_rows(const QsPlan *plan, gboolean planned);
/* Once a table's rows have been read. */
void qs_review_jobs(const QsPlan *plan, const QsRowTally *tally, QsJobs jobs);

/* doubts.c: once all have been. `column` is that of the report's filter values. */
gboolean qs_refuse_no_jobs(const QsImportReport *report, const char *wanted, int column,
                           GError **error);
gboolean qs_review_groups(QsImportReport *report, int column, gboolean nest, GError **error);
void qs_review_trace(QsImportReport *report, const QsTrace *trace, guint64 zeros,
                     gboolean of_requests);
