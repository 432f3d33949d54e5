// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"
#include "trace/statistics.h"
#include "trace/synthetic-jobs.h"

#include <math.h>

static QsSample at(const GArray *samples, guint index)
{
    return g_array_index(samples, QsSample, index);
}

/* What a plot of steps shows at x. */
static double step_value(const GArray *samples, double x)
{
    guint index = 0;
    while (index + 1 < samples->len && at(samples, index + 1).x <= x)
        index++;
    return at(samples, index).y;
}

static void test_histogram(void)
{
    g_autoptr(QsSize) size = qs_size_new_empirical((double[]){2, 3, 30, 1000}, 4);
    g_autoptr(GArray) bars = qs_histogram(size, 1, 1000, 3, TRUE);
    g_assert_cmpuint(bars->len, ==, 4);
    const double shares[] = {0.5, 0.25, 0.25};
    for (guint i = 0; i < 3; i++) {
        qs_assert_close(at(bars, i).x, pow(10, i), 1e-14);
        qs_assert_close(at(bars, i).y, shares[i], 1e-14);
    }
    qs_assert_close(qs_work_share(size, 0.25), 1000.0 / 1035, 1e-14);
    qs_assert_close(qs_work_share(size, 0.375), 1015.0 / 1035, 1e-14);
}

static void test_rounded_sizes_make_no_comb(void)
{
    double milliseconds[10];
    for (guint i = 0; i < 10; i++)
        milliseconds[i] = (i + 1) * 1e-3;
    g_autoptr(QsSize) size = qs_size_new_empirical(milliseconds, 10);
    g_autoptr(GArray) bars = qs_histogram(size, 0.5e-3, 10.5e-3, 23, FALSE);
    for (guint i = 0; i < 23; i++)
        qs_assert_close(at(bars, i).y, 1.0 / 23, 1e-12);
}

static void test_thinned_ccdf_stays_close(void)
{
    g_autoptr(QsTrace) trace = qs_test_sized_jobs("hyperexp:scv=50", 20000, 1);
    const QsSize *size = qs_trace_size(trace);
    const double from = qs_size_min(size) / 2, to = qs_size_max(size);
    g_autoptr(GArray) steps = qs_empirical_ccdf(size, from, to, 200);
    g_assert_cmpuint(steps->len, <, 800);
    for (guint i = 0; i < 1000; i++) {
        const double x = from * pow(to / from, i / 1000.0);
        qs_assert_close(step_value(steps, x), qs_size_survival(size, x), pow(20000, 0.005) - 1);
    }
}

static void test_quantile_pairs(void)
{
    g_autoptr(QsSize) law = qs_size_parse("exp", NULL);
    g_autoptr(QsSize) few = qs_size_new_empirical((double[]){5, 7}, 2);
    g_autoptr(GArray) pairs = qs_quantile_pairs(few, 2, law, 80);
    g_assert_cmpuint(pairs->len, ==, 2);
    g_assert_true(at(pairs, 0).x == 5 && at(pairs, 1).x == 7);
    qs_assert_close(at(pairs, 1).y, log(4), 1e-9);

    g_autoptr(QsTrace) trace = qs_test_sized_jobs("exp", 5000, 1);
    g_autoptr(GArray) many = qs_quantile_pairs(qs_trace_size(trace), 5000, law, 80);
    g_assert_cmpfloat(at(many, 0).x, ==, qs_trace_summary(trace)->min);
    g_assert_cmpfloat(at(many, many->len - 1).x, ==, qs_trace_summary(trace)->max);
}

static void test_thinned_arrivals_stay_close(void)
{
    g_autoptr(QsTrace) trace = qs_test_arriving_jobs("hyperexp:scv=100", 10000, 0, 1);
    const double span = qs_trace_summary(trace)->span;
    g_autoptr(GArray) steps = qs_cumulative_arrivals(trace, 0, span, 100);
    g_assert_cmpuint(steps->len, <, 400);
    g_assert_cmpfloat(at(steps, steps->len - 1).y, ==, 10000);
    for (gsize i = 0; i < 10000; i += 7)
        g_assert_cmpfloat(fabs(step_value(steps, qs_trace_arrivals(trace)[i]) - (double)(i + 1)),
                          <=, 101);
}

static void test_rates_count_every_job(void)
{
    g_autoptr(QsTrace) trace = qs_test_arriving_jobs("exp", 3000, 0, 1);
    g_autoptr(GArray) rates = qs_arrival_rates(trace, -INFINITY, INFINITY, 37);
    g_assert_cmpuint(rates->len, ==, 38);
    double jobs = 0;
    for (guint i = 0; i < 37; i++)
        jobs += at(rates, i).y * (at(rates, i + 1).x - at(rates, i).x);
    qs_assert_close(jobs, 3000, 1e-12);
}

static void test_coarse_timestamps_do_not_ripple(void)
{
    g_autoptr(QsTrace) trace = qs_test_arriving_jobs("det:mean=0.001", 30000, 0.1, 1);
    g_autoptr(GArray) rates = qs_arrival_rates(trace, 0, 30, 200);
    for (guint i = 0; i < rates->len; i++)
        qs_assert_close(at(rates, i).y, 1000, 0.02);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/statistics/histogram", test_histogram);
    g_test_add_func("/statistics/rounded-sizes-make-no-comb", test_rounded_sizes_make_no_comb);
    g_test_add_func("/statistics/thinned-ccdf-stays-close", test_thinned_ccdf_stays_close);
    g_test_add_func("/statistics/quantile-pairs", test_quantile_pairs);
    g_test_add_func("/statistics/thinned-arrivals-stay-close", test_thinned_arrivals_stay_close);
    g_test_add_func("/statistics/rates-count-every-job", test_rates_count_every_job);
    g_test_add_func("/statistics/coarse-timestamps-do-not-ripple",
                    test_coarse_timestamps_do_not_ripple);
    return g_test_run();
}
