// SPDX-License-Identifier: GPL-3.0-or-later
/* Squeezing a whole trace shortens its bursts, and copying each job on the spot makes batches out
 * of independent arrivals. So the trace is cut into stretches in which the rate is steady. Within
 * each, its jobs are repeated or cut short, and squeezed back into its time. The rate then keeps
 * its shape, and the gaps keep their law.
 *
 * A stretch of k gaps is steady if both its halves are, and neither of two tests rejects Poisson
 * arrivals: the likelihood ratio for the halves' rates, and Moran's for clustered gaps, in which
 * log(mean gap) − mean(log gap) is Euler's γ with a variance of (π²/6 − 1)/k. */
#include "sim/traffic.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <gsl/gsl_math.h>
#include <math.h>

typedef struct {
    const QsRecording *from;
    double factor;
    double end;       /* of the gap that follows the last job */
    double step;      /* of the stamps: the least gap above zero */
    double threshold; /* for a χ² with one degree of freedom, which chance hardly ever passes */
    double *arrivals, *sizes;
} Scaler;

typedef struct {
    gsize first, count;
    double time, log_gaps; /* both with a step added to each gap, so that none is zero */
    gboolean steady;       /* or else it has been written out */
} Stretch;

static double arrival(const Scaler *scaler, gsize job)
{
    return job < scaler->from->n_jobs ? scaler->from->arrivals[job] : scaler->end;
}

static gsize scaled(gsize jobs, double factor)
{
    return (gsize)round((double)jobs * factor);
}

/* How long the stretch's first jobs take, if it repeats. */
static double elapsed(const Scaler *scaler, const Stretch *stretch, gsize jobs)
{
    const double start = arrival(scaler, stretch->first);
    const gsize passes = jobs / stretch->count;
    return (double)passes * (arrival(scaler, stretch->first + stretch->count) - start) +
           (arrival(scaler, stretch->first + jobs % stretch->count) - start);
}

static void write_if_steady(const Scaler *scaler, const Stretch *stretch)
{
    if (!stretch->steady)
        return;
    const gsize last = stretch->first + stretch->count;
    const gsize place = scaled(stretch->first, scaler->factor);
    const gsize count = scaled(last, scaler->factor) - place;
    const double start = arrival(scaler, stretch->first), end = arrival(scaler, last);
    const double whole = elapsed(scaler, stretch, count);
    for (gsize job = 0; job < count; job++) {
        const double share = whole > 0 ? elapsed(scaler, stretch, job) / whole : 0;
        scaler->arrivals[place + job] = fmin(start + share * (end - start), end);
        if (scaler->sizes)
            scaler->sizes[place + job] = scaler->from->sizes[stretch->first + job % stretch->count];
    }
}

static double log_mean_gaps(const Stretch *stretch)
{
    return (double)stretch->count * log(stretch->time / (double)stretch->count);
}

static Stretch join(const Scaler *scaler, const Stretch *early, const Stretch *late)
{
    Stretch both = {early->first, early->count + late->count, early->time + late->time,
                    early->log_gaps + late->log_gaps, early->steady && late->steady};
    if (both.steady) {
        const double k = (double)both.count, pooled = log_mean_gaps(&both);
        const double change = 2 * (pooled - log_mean_gaps(early) - log_mean_gaps(late));
        const double clustering = pooled - both.log_gaps - k * M_EULER;
        both.steady = change < scaler->threshold &&
                      clustering < sqrt(scaler->threshold * (G_PI * G_PI / 6 - 1) * k);
    }
    if (!both.steady) {
        write_if_steady(scaler, early);
        write_if_steady(scaler, late);
    }
    return both;
}

/* Joins stretches of equal length as they come, as a binary counter carries. */
static void scale(const Scaler *scaler)
{
    const gsize n = scaler->from->n_jobs;
    Stretch open[8 * sizeof(gsize)];
    gsize depth = 0;
    for (gsize job = 0; job < n; job++) {
        const double gap = arrival(scaler, job + 1) - arrival(scaler, job) + scaler->step;
        Stretch latest = {job, 1, gap, log(gap), TRUE};
        while (depth > 0 && (open[depth - 1].count == latest.count || job == n - 1))
            latest = join(scaler, &open[--depth], &latest);
        open[depth++] = latest;
        if (job == n - 1)
            write_if_steady(scaler, &latest);
    }
}

QsRecording *qs_traffic_scale(const QsRecording *recording, double factor, GError **error)
{
    const gsize n = recording->n_jobs, count = scaled(n, factor);
    const gsize columns = recording->sizes ? 2 : 1;
    QsRecording *result = count <= QS_MAX_SCALED_JOBS
                              ? g_try_malloc(sizeof *result + columns * count * sizeof(double))
                              : NULL;
    if (!result)
        return qs_refuse_null(error,
                              _("With this traffic the trace would have too many jobs: the limit "
                                "is %d, memory permitting."),
                              QS_MAX_SCALED_JOBS);

    const double *times = recording->arrivals, span = times[n - 1] - times[0];
    double *arrivals = (double *)(result + 1);
    Scaler scaler = {.from = recording,
                     .factor = factor,
                     .end = times[n - 1] + span / (double)(n - 1),
                     .step = span,
                     .threshold = 2 * log((double)n) + 4,
                     .arrivals = arrivals,
                     .sizes = recording->sizes ? arrivals + count : NULL};
    for (gsize job = 1; job < n; job++)
        if (times[job] > times[job - 1])
            scaler.step = fmin(scaler.step, times[job] - times[job - 1]);
    scale(&scaler);
    *result = (QsRecording){count, scaler.arrivals, scaler.sizes};
    if (count >= 2 && isnormal(arrivals[count - 1] - arrivals[0]))
        return result;
    g_free(result);
    return qs_refuse_null(error, _("So little traffic leaves too few of the trace’s jobs."));
}
