// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/statistics.h"

#include "trace/burstiness.h"
#include "trace/job-order.h"
#include "trace/resolution.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* With fewer, a plot of the rate is mostly noise. */
#define JOBS_PER_WINDOW 20
#define MIN_WINDOWS 4
/* Rounding shows among the shortest sizes; a handful of sizes may be exact. */
#define RESOLUTION_ATOMS 256
#define MIN_ROUNDED_ATOMS 8

static GArray *new_samples(void)
{
    return g_array_new(FALSE, FALSE, sizeof(QsSample));
}

static void add(GArray *samples, double x, double y)
{
    const QsSample sample = {x, y};
    g_array_append_val(samples, sample);
}

static double between(double from, double to, double share, gboolean logarithmic)
{
    if (share >= 1)
        return to;
    return logarithmic ? exp(log(from) + share * (log(to) - log(from)))
                       : from + share * (to - from);
}

double qs_size_resolution(const QsSize *size)
{
    double shortest[RESOLUTION_ATOMS];
    const gsize count = MIN(qs_size_n_atoms(size), RESOLUTION_ATOMS);
    if (count < MIN_ROUNDED_ATOMS)
        return 0;
    for (gsize i = 0; i < count; i++)
        shortest[i] = qs_size_atom(size, i, NULL);
    const double step = qs_find_resolution(shortest, count);
    return step < 1.1 * shortest[0] ? step : 0;
}

/* With each atom spread evenly over the step that was rounded to it. */
static double spread_survival(const QsSize *size, double step, double x)
{
    if (step == 0)
        return qs_size_survival(size, x);
    const double origin = qs_size_min(size) - step / 2, position = (x - origin) / step;
    const double edge = origin + step * floor(position), part = position - floor(position);
    return (1 - part) * qs_size_survival(size, edge) + part * qs_size_survival(size, edge + step);
}

GArray *qs_histogram(const QsSize *size, double from, double to, gsize bins, gboolean logarithmic)
{
    GArray *samples = new_samples();
    const double step = qs_size_resolution(size);
    double edge = from, beyond = spread_survival(size, step, from), share = 0;
    for (gsize i = 1; i <= bins; i++) {
        const double next = between(from, to, (double)i / (double)bins, logarithmic);
        const double beyond_next = spread_survival(size, step, next);
        share = fmax(beyond - beyond_next, 0);
        add(samples, edge, share);
        edge = next;
        beyond = beyond_next;
    }
    add(samples, to, share);
    return samples;
}

static gsize atoms_below(const QsSize *size, double limit)
{
    gsize low = 0, high = qs_size_n_atoms(size);
    while (low < high) {
        const gsize middle = low + (high - low) / 2;
        if (qs_size_atom(size, middle, NULL) < limit)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

GArray *qs_empirical_ccdf(const QsSize *size, double from, double to, gsize detail)
{
    const gsize last = qs_size_n_atoms(size) - 1;
    double least;
    qs_size_atom(size, last, &least);
    const double x_step = exp((log(to) - log(from)) / (double)detail);
    const double y_step = pow(least, 1 / (double)detail);

    GArray *samples = new_samples();
    double y = qs_size_survival(size, from);
    if (y <= 0)
        return samples;
    add(samples, from, y);
    gsize index = atoms_below(size, nextafter(from, INFINITY));
    while (index < last && qs_size_atom(size, index, NULL) < to) {
        const double x = qs_size_atom(size, index, NULL);
        y = qs_size_survival(size, x);
        add(samples, x, y);
        /* The last atom short of a step in either direction, so that no long flat is misplaced. */
        const double limit = fmin(x * x_step, qs_size_inverse_survival(size, y * y_step));
        index = MAX(index + 2, atoms_below(size, limit)) - 1;
    }
    add(samples, fmin(to, qs_size_atom(size, last, NULL)), y);
    return samples;
}

GArray *qs_quantile_pairs(const QsSize *data, gsize n_jobs, const QsSize *fit, gsize count)
{
    /* Ranks are evenly spread in log odds, which gives both tails room. */
    const double n = (double)n_jobs, reach = log(2 * n - 1);
    GArray *samples = new_samples();
    double previous = -1;
    for (gsize i = 0; i < count; i++) {
        const double odds = exp(reach * (2 * (double)i / (double)(count - 1) - 1));
        const double rank = n_jobs <= count ? (double)i : floor(n * odds / (1 + odds));
        if (rank == previous || rank >= n)
            continue;
        const double beyond = (n - rank - 0.5) / n;
        add(samples, qs_size_inverse_survival(data, beyond), qs_size_inverse_survival(fit, beyond));
        previous = rank;
    }
    return samples;
}

double qs_work_share(const QsSize *size, double longest_share)
{
    const double threshold = qs_size_inverse_survival(size, longest_share);
    return (qs_size_tail(size, threshold) + threshold * longest_share) / qs_size_mean(size);
}

/* Such a count's square root is near normal, with a standard deviation of ½ (Anscombe, 1948). */
void qs_poisson_count_range(double mean, double *low, double *high)
{
    const double root = sqrt(mean + 1.0 / 8), reach = gsl_cdf_ugaussian_Qinv(0.005) / 2;
    *low = fmax(pow(fmax(root - reach, 0), 2) - 3.0 / 8, 0);
    *high = pow(root + reach, 2) - 3.0 / 8;
}

double qs_mean_arrival_rate(const QsTrace *trace)
{
    const double span = qs_trace_summary(trace)->span;
    return span > 0 ? (double)(qs_trace_n_jobs(trace) - 1) / span : NAN;
}

static gsize jobs_before(const QsTrace *trace, double time)
{
    return qs_count_below(qs_trace_arrivals(trace), qs_trace_n_jobs(trace), time);
}

static gsize jobs_by(const QsTrace *trace, double time)
{
    return jobs_before(trace, nextafter(time, INFINITY));
}

GArray *qs_cumulative_arrivals(const QsTrace *trace, double from, double to, gsize detail)
{
    const double *arrivals = qs_trace_arrivals(trace);
    const gsize first = jobs_before(trace, from), end = jobs_by(trace, to);
    const gsize y_step = 1 + (end - first) / detail;
    const double x_step = (to - from) / (double)detail;

    GArray *samples = new_samples();
    add(samples, from, (double)first);
    for (gsize index = first; index < end;) {
        const gsize count = jobs_by(trace, arrivals[index]);
        add(samples, arrivals[index], (double)count);
        const gsize limit = MIN(count + y_step, jobs_by(trace, arrivals[index] + x_step));
        index = MAX(count + 1, limit) - 1;
    }
    add(samples, to, (double)end);
    return samples;
}

GArray *qs_arrival_rates(const QsTrace *trace, double from, double to, gsize max_windows)
{
    const double *arrivals = qs_trace_arrivals(trace);
    const double step = qs_trace_burstiness(trace)->resolution, first = arrivals[0];
    from = fmax(from, first);
    to = fmin(to, arrivals[qs_trace_n_jobs(trace) - 1]);
    GArray *samples = new_samples();
    if (!(from < to))
        return samples;

    const gsize jobs = jobs_by(trace, to) - jobs_before(trace, from);
    gsize count = CLAMP(jobs / JOBS_PER_WINDOW, MIN_WINDOWS, max_windows);
    double window = (to - from) / (double)count, slack = 0;
    if (step > 0 && window < 1000 * step) {
        /* Each window holds the same number of timestamps, or the rate would ripple. */
        from = first + step * floor((from - first) / step);
        window = step * ceil(window / step);
        count = MAX((gsize)((to - from + 1.5 * step) / window), 1);
        to = from + (double)count * window;
        slack = step / 2;
    }

    gsize before = jobs_before(trace, from - slack);
    double rate = 0;
    for (gsize i = 1; i <= count; i++) {
        const gsize next = i < count ? jobs_before(trace, from + (double)i * window - slack)
                                     : jobs_by(trace, to - slack);
        rate = (double)(next - before) / window;
        add(samples, from + (double)(i - 1) * window, rate);
        before = next;
    }
    add(samples, to, rate);
    return samples;
}
