// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"
#include "trace/burstiness.h"
#include "trace/synthetic-jobs.h"

#include <math.h>

/* From timestamps far finer than the gaps, which have mean 1, to far coarser. */
static const double steps[] = {0, 1e-3, 0.1, 1, 7, 60};

static void test_poisson_is_left_alone(void)
{
    const gsize counts[] = {1, 5, 20, 33, 100, 1000, 20000};
    for (gsize c = 0; c < G_N_ELEMENTS(counts); c++)
        for (gsize s = 0; s < G_N_ELEMENTS(steps); s++)
            for (guint64 seed = 0; seed < (counts[c] > 1000 ? 5 : 200); seed++) {
                g_autoptr(QsTrace) trace = qs_test_arriving_jobs("exp", counts[c], steps[s], seed);
                g_assert_cmpstr(qs_trace_arrival_warning(trace), ==, NULL);
            }
}

static void test_band_holds_poisson(void)
{
    guint scales = 0, outside = 0;
    for (guint64 seed = 0; seed < 600; seed++) {
        g_autoptr(QsTrace) trace =
            qs_test_arriving_jobs("exp", 2000, steps[seed % G_N_ELEMENTS(steps)], seed);
        const QsBurstiness *burstiness = qs_trace_burstiness(trace);
        g_assert_cmpint(burstiness->pattern, ==, QS_PATTERN_POISSON);
        for (gsize i = 0; i < burstiness->n_scales; i++, scales++) {
            const QsDispersion *scale = &burstiness->scales[i];
            outside += scale->index < scale->low || scale->index > scale->high;
        }
    }
    qs_assert_close((double)outside / scales, 0.01, 0.5);
}

/* Over long windows, a renewal process's index tends to the SCV of its gaps. */
static void test_renewal_processes(void)
{
    const struct {
        const char *gaps;
        double scv;
        QsArrivalPattern pattern;
        const char *word;
    } cases[] = {
        {"hyperexp:scv=5", 5, QS_PATTERN_BURSTY, "are bursty"},
        {"erlang:k=4", 0.25, QS_PATTERN_REGULAR, "regular"},
        {"hyperexp:scv=1.2", 1.2, QS_PATTERN_POISSON, NULL},
    };
    for (gsize c = 0; c < G_N_ELEMENTS(cases); c++)
        for (gsize s = 0; s < G_N_ELEMENTS(steps); s++) {
            g_autoptr(QsTrace) trace = qs_test_arriving_jobs(cases[c].gaps, 100000, steps[s], 1);
            const QsBurstiness *burstiness = qs_trace_burstiness(trace);
            g_assert_cmpint(burstiness->pattern, ==, cases[c].pattern);
            const QsDispersion *scale = burstiness->scales;
            while (scale->window < 90)
                scale++;
            qs_assert_close(scale->index, cases[c].scv, 0.2);
            if (cases[c].word)
                g_assert_nonnull(strstr(qs_trace_arrival_warning(trace), cases[c].word));
        }
}

static void test_resolution(void)
{
    for (gsize s = 0; s < G_N_ELEMENTS(steps); s++) {
        g_autoptr(QsTrace) trace = qs_test_arriving_jobs("exp", 20000, steps[s], 1);
        qs_assert_close(qs_trace_burstiness(trace)->resolution, steps[s], 1e-6);
    }
}

static void test_clockwork_is_regular(void)
{
    g_autoptr(QsTrace) trace = qs_test_arriving_jobs("det:mean=0.1", 500, 0, 1);
    g_assert_cmpint(qs_trace_burstiness(trace)->pattern, ==, QS_PATTERN_REGULAR);
}

/* Ties need not mean rounding: here batches of ten come at times that are known exactly. */
static void test_batches_are_bursty(void)
{
    g_autoptr(QsTrace) batches = qs_test_arriving_jobs("exp", 100, 0, 1);
    double durations[1000], arrivals[1000];
    for (gsize i = 0; i < 1000; i++) {
        durations[i] = 1;
        arrivals[i] = qs_trace_arrivals(batches)[i / 10];
    }
    g_autoptr(QsTrace) trace = qs_test_listed_jobs(1000, durations, arrivals);
    g_assert_cmpint(qs_trace_burstiness(trace)->pattern, ==, QS_PATTERN_BURSTY);
}

static void test_unknown(void)
{
    g_autoptr(QsTrace) bare = qs_test_sized_jobs("exp", 1000, 1);
    g_autoptr(QsTrace) instant = qs_test_arriving_jobs("exp", 1000, 1e6, 1);
    g_autoptr(QsTrace) two_ticks = qs_test_arriving_jobs("exp", 1000, 600, 1);
    g_assert_cmpint(qs_trace_burstiness(bare)->pattern, ==, QS_PATTERN_UNKNOWN);
    g_assert_cmpint(qs_trace_burstiness(instant)->pattern, ==, QS_PATTERN_UNKNOWN);
    g_assert_cmpint(qs_trace_burstiness(two_ticks)->pattern, ==, QS_PATTERN_UNKNOWN);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/burstiness/poisson-is-left-alone", test_poisson_is_left_alone);
    g_test_add_func("/burstiness/band-holds-poisson", test_band_holds_poisson);
    g_test_add_func("/burstiness/renewal-processes", test_renewal_processes);
    g_test_add_func("/burstiness/resolution", test_resolution);
    g_test_add_func("/burstiness/clockwork-is-regular", test_clockwork_is_regular);
    g_test_add_func("/burstiness/batches-are-bursty", test_batches_are_bursty);
    g_test_add_func("/burstiness/unknown", test_unknown);
    return g_test_run();
}
