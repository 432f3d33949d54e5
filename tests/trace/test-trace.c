// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"
#include "trace/synthetic-jobs.h"

#include <math.h>

static void test_summary(void)
{
    g_autoptr(QsTrace) trace = qs_test_listed_jobs(3, (double[]){1, 2, 6}, (double[]){-5, 0, 20});
    const QsTraceSummary *summary = qs_trace_summary(trace);
    qs_assert_close(summary->mean, 3, 1e-15);
    qs_assert_close(summary->scv, 14.0 / 27, 1e-15);
    g_assert_true(summary->min == 1 && summary->max == 6 && summary->span == 25);
    g_assert_cmpfloat(qs_trace_arrivals(trace)[0], ==, 0);

    g_autoptr(QsTrace) bare = qs_test_listed_jobs(1, (double[]){0.1}, NULL);
    g_assert_true(isnan(qs_trace_summary(bare)->span));
    g_assert_cmpfloat(qs_trace_summary(bare)->scv, ==, 0);
}

/* The values offset + 1 … offset + n have the variance (n² − 1)/12. */
static void test_summary_keeps_its_digits(void)
{
    const double cases[][2] = {{0, 1}, {1e9, 1}, {0, 0x1p900}, {0, 0x1p-1000}};
    const gsize n = 5000;
    for (gsize c = 0; c < G_N_ELEMENTS(cases); c++) {
        const double offset = cases[c][0], unit = cases[c][1], mean = offset + 2500.5;
        double *durations = g_new(double, n);
        for (gsize i = 0; i < n; i++)
            durations[i] = (offset + 1 + (double)i) * unit;
        g_autoptr(QsTrace) trace = qs_trace_new("", n, durations, NULL);
        qs_assert_close(qs_trace_summary(trace)->mean, mean * unit, 1e-14);
        qs_assert_close(qs_trace_summary(trace)->scv, (25e6 - 1) / 12 / (mean * mean), 1e-10);
    }
}

/* Each job's duration is its place in the file, so the order of ties can be seen. */
static void test_order_is_stable(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (gsize n = 2; n < 20000; n = n * 3 / 2 + 1) {
        g_autofree double *places = g_new(double, n);
        g_autofree double *times = g_new0(double, n);
        for (gsize i = 0; i < n; i++) {
            places[i] = (double)i + 1;
            times[i] = i == n / 2 ? 0 : g_rand_int_range(random, 0, 50) + (double)(n % 2 * i);
        }
        g_autoptr(QsTrace) trace = qs_test_listed_jobs(n, places, times);
        const double *place = qs_trace_durations(trace), *time = qs_trace_arrivals(trace);
        for (gsize i = 0; i < n; i++) {
            g_assert_cmpfloat(time[i], ==, times[(gsize)place[i] - 1]);
            g_assert_true(i == 0 || time[i - 1] < time[i] ||
                          (time[i - 1] == time[i] && place[i - 1] < place[i]));
        }
    }
}

static void test_slice(void)
{
    QsTrace *trace = qs_test_listed_jobs(5, (double[]){1, 2, 3, 4, 5}, (double[]){0, 1, 1, 2, 9});
    g_assert_null(qs_trace_slice(trace, 3, 8));
    g_assert_null(qs_trace_slice(trace, 2, 1));
    g_assert_null(qs_trace_slice(trace, NAN, 1));
    g_autoptr(QsTrace) slice = qs_trace_slice(trace, 1, 2);
    qs_trace_unref(trace);

    g_assert_cmpuint(qs_trace_n_jobs(slice), ==, 3);
    g_assert_cmpfloat(qs_trace_arrivals(slice)[0], ==, 1);
    g_assert_cmpfloat(qs_trace_summary(slice)->span, ==, 1);
    qs_assert_close(qs_size_mean(qs_trace_size(slice)), 3, 1e-15);
    g_assert_cmpstr(qs_trace_name(slice), ==, "listed");

    g_autoptr(QsTrace) inner = qs_trace_slice(slice, 2, INFINITY);
    g_assert_cmpfloat(qs_trace_summary(inner)->mean, ==, 4);
}

static gpointer get_size(gpointer trace)
{
    return (gpointer)qs_trace_size(trace);
}

static void test_threads_share_one_law(void)
{
    g_autoptr(QsTrace) trace = qs_test_sized_jobs("exp", 20000, 1);
    GThread *other = g_thread_new("other", get_size, trace);
    const QsSize *size = qs_trace_size(trace);
    g_assert_true(g_thread_join(other) == size);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/trace/summary", test_summary);
    g_test_add_func("/trace/summary-keeps-its-digits", test_summary_keeps_its_digits);
    g_test_add_func("/trace/order-is-stable", test_order_is_stable);
    g_test_add_func("/trace/slice", test_slice);
    g_test_add_func("/trace/threads-share-one-law", test_threads_share_one_law);
    return g_test_run();
}
