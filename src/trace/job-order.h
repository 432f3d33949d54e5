// SPDX-License-Identifier: GPL-3.0-or-later
/* Sorting jobs by arrival, and searching them. */
#pragma once

#include <glib.h>

/* Stable. Jobs already in order cost one pass; others need 8 more bytes each for a while. */
void qs_order_jobs(double *arrivals, double *durations, gsize count);
gboolean qs_is_sorted(const double *values, gsize count);

/* How many of the rising values are less than the limit. gsl_interp_bsearch() never gives all. */
gsize qs_count_below(const double *values, gsize count, double limit);
