// SPDX-License-Identifier: GPL-3.0-or-later
/* Percentiles that fall between two sizes, where a distribution is flat to rounding. */
#include "solver/solve.h"
#include "support/support.h"

#include <math.h>

/* Synthetic: 90 jobs in a hundred take one unit, nine take 30 and one takes 1000. */
static QsSize *new_cache_misses(double unit)
{
    double sizes[100];
    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++)
        sizes[i] = unit * (i == 0 ? 1000 : i < 10 ? 30 : 1);
    return qs_size_new_empirical(sizes, G_N_ELEMENTS(sizes));
}

static void assert_percentiles(const QsDistribution *times, double p90, double p99)
{
    qs_assert_close(qs_distribution_inverse_ccdf(times, 0.1), p90, 1e-12);
    qs_assert_close(qs_distribution_inverse_ccdf(times, 1 - 0.9), p90, 1e-12);
    qs_assert_close(qs_distribution_inverse_ccdf(times, 0.01), p99, 1e-12);
    qs_assert_close(qs_distribution_inverse_ccdf(times, 1 - 0.99), p99, 1e-12);
}

/* However few jobs wait, they tip the balance to the far end of the flat. */
static void test_with_waiting(void)
{
    static QsSolver *const solvers[] = {qs_solve_least_work, qs_solve_shortest_queue};
    static const guint probes[] = {20, 100, 1000};
    for (gsize i = 0; i < G_N_ELEMENTS(solvers) * G_N_ELEMENTS(probes); i++) {
        const double unit = pow(0.3, (double)i);
        g_autoptr(QsSize) size = new_cache_misses(unit);
        g_autoptr(QsSolution) solution = solvers[i % 2](
            QS_TEST_SCENARIO(size, 0.5, probes[i / 2], 0), QS_DETAIL_DRAFT, NULL, NULL);
        assert_percentiles(solution->response, 30 * unit, 1000 * unit);
        g_assert_cmpfloat(qs_distribution_ccdf(solution->response, 1000 * unit), <, 1e-5);
    }
}

static void test_without_waiting(void)
{
    for (int power = 0; power < 20; power++) {
        const double unit = pow(0.7, power);
        g_autoptr(QsSize) size = new_cache_misses(unit);
        g_autoptr(QsSolution) solution =
            qs_no_waiting(QS_TEST_SCENARIO(size, 0.5, 1, 0), QS_DETAIL_FULL, NULL, NULL);
        assert_percentiles(solution->response, unit, 30 * unit);
        qs_assert_close(qs_distribution_ccdf(solution->response, 30 * unit), 0.01, 1e-12);
        qs_assert_close(qs_size_inverse_survival(size, 0.1), unit, 1e-12);
        qs_assert_close(qs_size_inverse_survival(size, 0.01), 30 * unit, 1e-12);
    }
}

/* One job in a hundred waits, although 0.1² rounds to more than 0.01. */
static void test_at_no_wait(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(QsSolution) solution =
        qs_solve_least_work(QS_TEST_SCENARIO(size, 0.1, 2, 0), QS_DETAIL_FULL, NULL, NULL);
    g_assert_cmpfloat(qs_distribution_inverse_ccdf(solution->waiting, 0.01), ==, 0);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/flats/with-waiting", test_with_waiting);
    g_test_add_func("/flats/without-waiting", test_without_waiting);
    g_test_add_func("/flats/at-no-wait", test_at_no_wait);
    return g_test_run();
}
