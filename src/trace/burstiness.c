// SPDX-License-Identifier: GPL-3.0-or-later
/* The index of dispersion for counts (Cox and Lewis, 1966).
 *
 * Cut the trace into K windows of equal length, holding n₁ … n_K arrivals with mean n̄. Then
 *     I = Σ (nᵢ − n̄)² ÷ ((K − 1) n̄),
 * and for Poisson arrivals (K − 1)·I is close to χ² with K − 1 degrees of freedom.
 *
 * Windows are whole multiples of the timestamps' step, so rounding moves no job across an edge. */
#include "trace/burstiness.h"

#include "trace/resolution.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_JOBS 20
#define MIN_WINDOWS 8
/* The finest windows are counted from the jobs, and coarser ones by adding pairs of them. */
#define MAX_WINDOWS (1 << 20)
#define MIN_JOBS_PER_WINDOW 0.5
/* Normal quantiles: of the 99% band, and of a verdict, which has a chance of 10⁻⁶ a scale. */
#define BAND_Z 2.576
#define VERDICT_Z 4.753
/* A long trace makes any departure significant, so it must also be this large, either way. */
#define FAR_FROM_POISSON 2.0

/* Wilson and Hilferty's quantile of χ² ÷ its degrees of freedom, z standard deviations out.
 * gsl_cdf_chisq_Qinv() is far off at 65,535 degrees of freedom, and at some higher numbers. */
static double poisson_index(gsize n_windows, double z)
{
    const double variance = 2 / (9 * (double)(n_windows - 1));
    return pow(fmax(1 - variance + z * sqrt(variance), 0), 3);
}

/* gsl_stats_uint_variance() takes ten times as long. */
static QsDispersion measure_scale(const guint32 *counts, gsize n_windows, double window)
{
    double sum = 0, squares = 0;
    for (gsize i = 0; i < n_windows; i++)
        sum += counts[i];
    const double mean = sum / (double)n_windows;
    for (gsize i = 0; i < n_windows; i++)
        squares += (counts[i] - mean) * (counts[i] - mean);
    return (QsDispersion){
        .window = window,
        .n_windows = n_windows,
        .index = mean > 0 ? squares / ((double)(n_windows - 1) * mean) : 1,
        .low = poisson_index(n_windows, -BAND_Z),
        .high = poisson_index(n_windows, BAND_Z),
    };
}

/* A power of two times MIN_WINDOWS, so that every scale covers the whole trace. */
static gsize finest_windows(gsize n_jobs)
{
    gsize count = MIN_WINDOWS;
    while (count < MAX_WINDOWS && (double)n_jobs >= 2 * MIN_JOBS_PER_WINDOW * (double)count)
        count *= 2;
    return count;
}

static void measure_scales(const double *arrivals, gsize n_jobs, QsBurstiness *result)
{
    const double span = arrivals[n_jobs - 1] - arrivals[0], step = result->resolution;
    gsize n_windows = finest_windows(n_jobs);
    double window = span / (double)n_windows, origin = arrivals[0];
    if (step > 0) {
        /* The first and last timestamps are left out: the log may cover only part of them. */
        const double steps = ceil(window / step), inner = fmax(rint(span / step) - 1, 0);
        origin += step / 2;
        window = steps * step;
        n_windows = MIN(n_windows, (gsize)(inner / steps));
    }
    if (n_windows < MIN_WINDOWS || !isnormal(window))
        return;

    g_autofree guint32 *counts = g_new0(guint32, n_windows);
    const double per_second = 1 / window;
    for (gsize i = 0; i < n_jobs; i++) {
        const double position = (arrivals[i] - origin) * per_second;
        if (position >= 0 && position < (double)n_windows)
            counts[(gsize)position]++;
        else if (step == 0)
            counts[n_windows - 1]++;
    }
    while (n_windows >= MIN_WINDOWS) {
        result->scales[result->n_scales++] = measure_scale(counts, n_windows, window);
        n_windows /= 2;
        window *= 2;
        for (gsize i = 0; i < n_windows; i++)
            counts[i] = counts[2 * i] + counts[2 * i + 1];
    }
}

static void judge(QsBurstiness *result)
{
    double most = FAR_FROM_POISSON, least = 1 / FAR_FROM_POISSON;
    result->pattern = QS_PATTERN_POISSON;
    for (gsize i = 0; i < result->n_scales; i++) {
        const QsDispersion *scale = &result->scales[i];
        if (scale->index > fmax(most, poisson_index(scale->n_windows, VERDICT_Z))) {
            most = scale->index;
            result->pattern = QS_PATTERN_BURSTY;
            result->telling = i;
        } else if (result->pattern != QS_PATTERN_BURSTY &&
                   scale->index < fmin(least, poisson_index(scale->n_windows, -VERDICT_Z))) {
            least = scale->index;
            result->pattern = QS_PATTERN_REGULAR;
            result->telling = i;
        }
    }
}

void qs_burstiness_measure(const QsTrace *trace, QsBurstiness *burstiness)
{
    const double *arrivals = qs_trace_arrivals(trace);
    const gsize n_jobs = qs_trace_n_jobs(trace);
    *burstiness = (QsBurstiness){.pattern = QS_PATTERN_UNKNOWN};
    if (!arrivals || n_jobs < MIN_JOBS || arrivals[n_jobs - 1] == arrivals[0])
        return;

    burstiness->resolution = qs_find_resolution(arrivals, n_jobs);
    measure_scales(arrivals, n_jobs, burstiness);
    if (burstiness->n_scales > 0)
        judge(burstiness);
}

char *qs_burstiness_warning(const QsBurstiness *burstiness)
{
    if (burstiness->pattern == QS_PATTERN_BURSTY) {
        const double index = burstiness->scales[burstiness->telling].index;
        const double second_digit = pow(10, floor(log10(index)) - 1);
        return g_strdup_printf(
            _("This trace’s arrivals are bursty (up to %.*f times the Poisson variance), so real "
              "waits can be far longer than the formulas say."),
            index < 10 ? 1 : 0, rint(index / second_digit) * second_digit);
    }
    if (burstiness->pattern == QS_PATTERN_REGULAR)
        return g_strdup(_("The trace’s arrivals are more regular than the Poisson arrivals that "
                          "the formulas assume, so real waits will differ; replay the trace to "
                          "measure them."));
    return NULL;
}
