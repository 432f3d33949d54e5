// SPDX-License-Identifier: GPL-3.0-or-later
/* More or less of a trace's traffic keeps its clock, its bursts and the character of its gaps. */
#include "sim/simulated.h"
#include "sim/traffic.h"

#include <math.h>

#define JOBS 40000
#define BURST 10.0 /* seconds, in every hundred */

static double arrivals[JOBS], sizes[JOBS];
static const double factors[] = {0.3, 1.5, 7};

/* Poisson arrivals at rate 10, and so many times that during a burst. */
static QsRecording synthetic_trace(double burstiness)
{
    QsRandom random;
    qs_random_init(&random, 1, 0);
    qs_random_exponential(&random, arrivals, JOBS);
    qs_random_exponential(&random, sizes, JOBS);
    double now = 0;
    for (gsize job = 0; job < JOBS; job++)
        arrivals[job] = now += arrivals[job] / (fmod(now, 100) < BURST ? 10 * burstiness : 10);
    return (QsRecording){JOBS, arrivals, sizes};
}

static double share_in_bursts(const QsRecording *recording)
{
    double jobs = 0;
    for (gsize job = 0; job < recording->n_jobs; job++)
        jobs += fmod(recording->arrivals[job], 100) < BURST;
    return jobs / (double)recording->n_jobs;
}

static void test_bursts_keep_their_time(void)
{
    const QsRecording trace = synthetic_trace(8);
    for (gsize i = 0; i < G_N_ELEMENTS(factors); i++) {
        g_autofree QsRecording *scaled = qs_traffic_scale(&trace, factors[i], NULL);
        g_assert_cmpuint(scaled->n_jobs, ==, (gsize)round(factors[i] * JOBS));
        for (gsize job = 1; job < scaled->n_jobs; job++)
            g_assert_cmpfloat(scaled->arrivals[job - 1], <=, scaled->arrivals[job]);
        qs_assert_close(scaled->arrivals[scaled->n_jobs - 1], arrivals[JOBS - 1], 1e-3);
        qs_assert_close(share_in_bursts(scaled), share_in_bursts(&trace), 0.03);
    }
}

/* Copies made on the spot would wait far longer than M/M/1 does. */
static void test_poisson_stays_poisson(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(factors); i++) {
        QsSimPlan plan = qs_test_single_pass("random", size, synthetic_trace(1));
        const double speed = 20 * factors[i];
        plan.scenario.traffic = factors[i];
        plan.scenario.servers = 1;
        plan.scenario.speeds = &speed;
        g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
        qs_assert_close(result->load, 0.5, 0.03);
        qs_assert_close(result->utilisations[0].value, result->load, 1e-9);
        qs_assert_close(result->mean_response.value * speed, 2, 0.05);
    }
}

static void test_equal_gaps_stay_equal(void)
{
    for (gsize job = 0; job < 100; job++)
        arrivals[job] = (double)job;
    for (gsize i = 0; i < G_N_ELEMENTS(factors); i++) {
        g_autofree QsRecording *scaled =
            qs_traffic_scale(&(QsRecording){100, arrivals, NULL}, factors[i], NULL);
        g_assert_null(scaled->sizes);
        for (gsize job = 0; job < scaled->n_jobs; job++)
            qs_assert_close(scaled->arrivals[job], (double)job / factors[i], 1e-12);
    }
}

static void test_limits(void)
{
    g_autoptr(GError) few = NULL, many = NULL;
    QsRecording trace = synthetic_trace(1);
    g_assert_null(qs_traffic_scale(&trace, 1.01 * QS_MAX_SCALED_JOBS / JOBS, &many));
    g_assert_nonnull(strstr(many->message, "too many jobs"));
    trace.n_jobs = 100;
    g_assert_null(qs_traffic_scale(&trace, QS_MIN_TRAFFIC, &few));
    g_assert_nonnull(strstr(few->message, "too few"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/traffic/bursts", test_bursts_keep_their_time);
    g_test_add_func("/traffic/poisson", test_poisson_stays_poisson);
    g_test_add_func("/traffic/equal-gaps", test_equal_gaps_stay_equal);
    g_test_add_func("/traffic/limits", test_limits);
    return g_test_run();
}
