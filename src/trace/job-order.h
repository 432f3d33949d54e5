// SPDX-License-Identifier: GPL-3.0-or-later
/* Sorting jobs by arrival, and searching them. */
#pragma once

#include "trace/jobs.h"

/* Stable. Jobs already in order cost one pass; others need half as much memory again for a while,
 * and stay as they are, with FALSE returned, if there is not that much. */
gboolean qs_order_jobs(QsJobs jobs);
gboolean qs_is_sorted(const double *values, gsize count);

/* How many of the rising values are less than the limit. gsl_interp_bsearch() never gives all. */
gsize qs_count_below(const double *values, gsize count, double limit);
