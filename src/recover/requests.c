// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/requests.h"

#include "model/random.h"
#include "model/sort.h"
#include "trace/job-order.h"
#include "trace/resolution.h"

#include <math.h>

#define SAMPLED 8192
#define FINE_STAMP 0.1      /* of the median duration */
#define MIN_MISSING_LEAD 50 /* arrivals that the usual rate would have brought */
#define BATCH 512

/* Times since 1970 are good only to a fraction of a microsecond. */
static double step_of_stamps(const QsJobs *jobs, double *values)
{
    const gsize count = MIN(jobs->count, SAMPLED), first = (jobs->count - count) / 2;
    for (gsize i = 0; i < count; i++)
        values[i] = rint((jobs->arrivals[first + i] - jobs->arrivals[first]) * 1e6) / 1e6;
    const double step = qs_find_resolution(values, count);
    /* Steady arrivals lie on a lattice too, but never share a stamp. */
    for (gsize i = 1; i < count; i++)
        if (values[i] == values[i - 1])
            return step;
    return 0;
}

QsSteps qs_steps_of(const QsTrace *trace)
{
    const QsJobs *jobs = qs_trace_jobs(trace);
    const gsize count = MIN(jobs->count, SAMPLED);
    g_autofree double *values = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        values[i] = jobs->durations[i * jobs->count / count];
    qs_sort_positive(values, count);
    QsSteps steps = {.median = values[count / 2]};
    for (gsize i = 0; i < count; i++)
        values[i] = rint(values[i] * 1e6) / 1e6;
    steps.durations = qs_find_resolution(values, count);
    /* A few fixed sizes lie on a lattice too; a clock's step is a power of ten. */
    if (steps.durations > 0)
        steps.durations = fmin(pow(10, floor(log10(steps.durations) + 0.01)), 1);
    if (jobs->arrivals)
        steps.stamps = fmax(qs_trace_log(trace)->whole_seconds, step_of_stamps(jobs, values));
    return steps;
}

gboolean qs_requests_gather(const QsTrace *trace, QsJobs *requests)
{
    const QsJobs jobs = *qs_trace_jobs(trace), instant = *qs_trace_instant_requests(trace);
    if (!qs_jobs_reserve(requests, jobs.count + instant.count, jobs.arrivals != NULL,
                         jobs.visits != NULL))
        return FALSE;
    requests->count = jobs.count + instant.count;
    for (gsize i = 0, first = 0; i <= instant.count; i++) {
        gsize end = i < instant.count && jobs.arrivals ? first : jobs.count;
        while (end < jobs.count && jobs.arrivals[end] < instant.arrivals[i])
            end++;
        qs_jobs_copy(qs_jobs_part(*requests, first + i, 0), qs_jobs_part(jobs, first, end - first));
        if (i < instant.count)
            qs_jobs_copy(qs_jobs_part(*requests, end + i, 0), qs_jobs_part(instant, i, 1));
        first = end;
    }
    return TRUE;
}

gboolean qs_stamps_are_coarse(QsSteps steps)
{
    return steps.stamps > FINE_STAMP * steps.median;
}

void qs_requests_spread(QsJobs requests, double step)
{
    QsRandom random;
    qs_random_init(&random, 1, 1);
    for (gsize first = 0; first < requests.count; first += BATCH) {
        double shares[BATCH];
        qs_random_uniform(&random, shares, BATCH);
        for (gsize i = first; i < MIN(first + BATCH, requests.count); i++)
            requests.arrivals[i] += step * shares[i - first];
    }
}

void qs_requests_trim_lead(QsJobs requests)
{
    double *arrivals = requests.arrivals, opening = INFINITY;
    gsize early = 0;
    for (; early < requests.count && arrivals[early] < opening; early++)
        opening = fmin(opening, arrivals[early] + requests.durations[early]);
    if (early == 0 || early > requests.count / 10)
        return;
    const double rate = (double)(requests.count - early) / (arrivals[requests.count - 1] - opening);
    if (!(rate * (arrivals[early - 1] - arrivals[0]) > 4 * (double)early + MIN_MISSING_LEAD))
        return;
    const double start = arrivals[early - 1];
    for (gsize i = 0; i < early; i++) {
        requests.durations[i] -= start - arrivals[i];
        arrivals[i] = start;
    }
}
