// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/format.h"
#include "support/support.h"

#include <math.h>

static void assert_text(char *got, const char *want)
{
    g_autoptr(GString) text = g_string_new(got);
    g_free(got);
    g_string_replace(text, "\u00a0", " ", 0);
    g_string_replace(text, "\u202f", " ", 0);
    g_assert_cmpstr(text->str, ==, want);
}

static void test_writing(void)
{
    assert_text(qs_format_number(6.0025311, 4), "6.003");
    assert_text(qs_format_number(123456, 3), "123000");
    assert_text(qs_format_number(1.25e-9, 3), "1.25e-9");
    assert_text(qs_format_number(-0.0, 3), "0");
    assert_text(qs_format_number(INFINITY, 3), "infinite");
    assert_text(qs_format_time(0.0442, 3), "44.2 ms");
    assert_text(qs_format_time(0.99999, 3), "1 s");
    assert_text(qs_format_time(52196, 3), "14.5 h");
    assert_text(qs_format_time(0, 3), "0 s");
    assert_text(qs_format_time_like(1.5, 0.02, 3), "1500 ms");
    assert_text(qs_format_time_like(5e-5, 1, 3), "50 µs");
    assert_text(qs_format_time_like(1.2e7, 1, 3), "139 days");
    assert_text(qs_format_change(-0.042), "−4.2%");
    assert_text(qs_format_change(NAN), "–");
    assert_text(qs_format_load(0.99999), "0.99999");
    assert_text(qs_format_percent(0.4796, 3), "48%");
    assert_text(qs_format_count(114354), "114 354");
    assert_text(qs_format_count(-100000), "-100 000");
}

static void test_intervals(void)
{
    assert_text(qs_format_estimate((QsEstimate){2.2134, 0.0071}), "2.213 s ± 0.4%");
    assert_text(qs_format_estimate((QsEstimate){0.0721, 0.0030}), "72.1 ms ± 5%");
    assert_text(qs_format_estimate((QsEstimate){1.0004, 1e-7}), "1 s ± 0.05%");
    assert_text(qs_format_estimate((QsEstimate){2, 1e-7}), "2 s ± 0.01%");
    assert_text(qs_format_estimate((QsEstimate){2, 2e-16}), "2 s");
    assert_text(qs_format_estimate((QsEstimate){2, 0}), "2 s");
    assert_text(qs_format_estimate((QsEstimate){2, NAN}), "2 s");
    assert_text(qs_format_estimate((QsEstimate){0, 0}), "0 s");
    assert_text(qs_format_estimate((QsEstimate){INFINITY, NAN}), "infinite");
    assert_text(qs_format_error(1.2e-9), "2e-9");
    assert_text(qs_format_error(0.003), "0.003");
    assert_text(qs_format_error(0), "1e-15");
    assert_text(qs_format_bound(0.01234), "1.3%");
    assert_text(qs_format_bound(0), "0.01%");
    assert_text(qs_format_change(1e-16), "0%");
}

static void test_written_interval_holds_the_true_one(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 2000; i++) {
        const double value = pow(10, g_rand_double_range(random, -8, 7));
        const double margin = value * pow(10, g_rand_double_range(random, -8, 1));
        g_autofree char *text = qs_format_estimate((QsEstimate){value, margin});
        g_auto(GStrv) parts = g_strsplit(text, "±", 2);
        double time = 0, share = 0;
        g_assert_true(qs_read_time(parts[0], &time, NULL) &&
                      qs_read_number(parts[1], &share, NULL));
        g_assert_cmpfloat(time * share * (1 + 1e-8), >=, margin + fabs(time - value));
        g_assert_cmpfloat(share, <=, 2 * margin / value + 0.011);
    }
}

static void test_reading(void)
{
    static const struct {
        const char *text;
        double seconds;
    } times[] = {{"300 ms", 0.3},  {"2", 2},        {" 1.5MIN ", 90},  {"4\u00a0µs", 4e-6},
                 {"1e-3 s", 1e-3}, {"2 d", 172800}, {"2 days", 172800}};
    double value = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(times); i++) {
        g_assert_true(qs_read_time(times[i].text, &value, NULL));
        qs_assert_close(value, times[i].seconds, 0);
    }
    g_assert_true(qs_read_number("90%", &value, NULL));
    qs_assert_close(value, 0.9, 0);

    static const char *const bad[] = {"",    "fast", "1 parsec", "nan",
                                      "inf", "0x10", "1.2.3",    "1,000"};
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_assert_false(qs_read_number(bad[i], &value, NULL));
        g_assert_false(qs_read_time(bad[i], &value, NULL));
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/format/writing", test_writing);
    g_test_add_func("/format/intervals", test_intervals);
    g_test_add_func("/format/written-interval-holds", test_written_interval_holds_the_true_one);
    g_test_add_func("/format/reading", test_reading);
    return g_test_run();
}
