// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/synthetic-jobs.h"

#include <math.h>

#define EPOCH_SECONDS 1.7e9

static double *draw(const char *spec, gsize count, guint64 seed, guint64 stream)
{
    g_autoptr(QsSize) size = qs_size_parse(spec, NULL);
    g_assert_nonnull(size);
    QsRandom random;
    qs_random_init(&random, seed, stream);
    double *values = g_new(double, count);
    qs_size_sample(size, &random, values, count);
    return values;
}

QsTrace *qs_test_sized_jobs(const char *spec, gsize count, guint64 seed)
{
    return qs_trace_new(spec, count, draw(spec, count, seed, 0), NULL);
}

QsTrace *qs_test_arriving_jobs(const char *gap_spec, gsize count, double step, guint64 seed)
{
    double *arrivals = draw(gap_spec, count, seed, 1), time = 0;
    for (gsize i = 0; i < count; i++) {
        time += arrivals[i];
        arrivals[i] = step > 0 ? EPOCH_SECONDS + step * floor(time / step) : time;
    }
    return qs_trace_new(gap_spec, count, draw("exp", count, seed, 0), arrivals);
}

QsTrace *qs_test_listed_jobs(gsize count, const double *durations, const double *arrivals)
{
    return qs_trace_new("listed", count, g_memdup2(durations, count * sizeof(double)),
                        g_memdup2(arrivals, count * sizeof(double)));
}
