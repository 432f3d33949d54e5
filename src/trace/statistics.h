// SPDX-License-Identifier: GPL-3.0-or-later
/* Views of a trace, thinned for drawing. Each costs a few binary searches a point, so a zoomed plot
 * can ask again. Arrays are of QsSample. */
#pragma once

#include "trace/trace.h"

typedef struct {
    double x, y;
} QsSample;

/* The step to which an empirical law's sizes were rounded, such as 1 ms; 0 if none shows. */
double qs_size_resolution(const QsSize *size);

/* The share of jobs in each bin of (from, to], at its left edge, and then the last edge. The bins
 * are equally wide in the size or in its logarithm. A rounded size is spread over its step, or
 * bins narrower than that would look like a comb. */
GArray *qs_histogram(const QsSize *size, double from, double to, gsize bins, gboolean logarithmic);

/* Corners of an empirical law's P(size > x), enough for a log-log plot of [from, to] that is
 * `detail` steps wide and high. Each y holds until the next x; the last is repeated, where 0 would
 * come. */
GArray *qs_empirical_ccdf(const QsSize *size, double from, double to, gsize detail);

/* The fit's quantile against the data's, from the shortest of the jobs to the longest. */
GArray *qs_quantile_pairs(const QsSize *data, gsize n_jobs, const QsSize *fit, gsize count);

/* The share of all the work that the longest jobs bring, these being the given share of the jobs.
 */
double qs_work_share(const QsSize *size, double longest_share);

/* A Poisson count of this mean lies in about this range 99 times in 100. */
void qs_poisson_count_range(double mean, double *low, double *high);

/* The rest need arrivals. */

/* One over the mean gap; NaN if the jobs all arrive together. */
double qs_mean_arrival_rate(const QsTrace *trace);

/* Corners of the number of jobs so far, over [from, to]. */
GArray *qs_cumulative_arrivals(const QsTrace *trace, double from, double to, gsize detail);

/* Jobs a second in equal windows across [from, to], at each one's start, and then the last one's
 * end. Windows are no shorter than a step of the timestamps. It is empty if the trace has no
 * length. */
GArray *qs_arrival_rates(const QsTrace *trace, double from, double to, gsize max_windows);
