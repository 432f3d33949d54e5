// SPDX-License-Identifier: GPL-3.0-or-later
/* Shows the user what the reader did, and what to doubt in it. */
#pragma once

#include "trace/import/pass.h"

/* While the table's sample is valid. */
void qs_review_layout(const QsPlan *plan, const char *decoded_from);
/* Without a plan to read them by, all the rows show as kept. */
void qs_review_rows(const QsPlan *plan, gboolean planned);

/* Fails if there is no job, saying why. */
gboolean qs_review_jobs(const QsPlan *plan, const QsJobs *jobs, GError **error);
void qs_review_trace(QsImportReport *report, const QsTrace *trace);
