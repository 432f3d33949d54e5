// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "solver/least-work/fixed-point.h"
#include "solver/solve.h"
#include "support/support.h"

#include <math.h>

static void test_agrees_with_the_default_methods(void)
{
    static const struct {
        const char *spec;
        guint d;
        double load, overhead;
    } cases[] = {
        {"exp", 2, 0.8, 0},
        {"hyperexp:scv=20,mean=2", 3, 0.9, 0.1},
        {"det", 2, 0.99, 0},
        {"uniform", 1, 0.6, 0.2},
        {"pareto:shape=1.6", 2, 0.7, 0},
        {"pareto:shape=1.4", 2, 0.5, 0},
        {"erlang:k=3", 1000, 1e-6, 0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSize) size = qs_size_parse(cases[i].spec, NULL);
        const QsScenario scenario =
            qs_test_scenario(size, cases[i].load, cases[i].d, cases[i].overhead);
        g_autoptr(QsSolution) got = qs_ll_fixed_point(&scenario, NULL, NULL, NULL);
        g_autoptr(QsSolution) want = qs_solve_least_work(&scenario, QS_DETAIL_FULL, NULL, NULL);

        g_assert_cmpstr(got->method->key, ==, "fixed-point");
        g_assert_cmpfloat(got->error_estimate, <, 1e-5);
        qs_assert_close(got->mean_response, want->mean_response,
                        got->error_estimate + want->error_estimate);
        qs_assert_close(got->mean_workload, want->mean_workload, 1e-5);
        qs_assert_close(qs_distribution_inverse_ccdf(got->response, 0.01),
                        qs_distribution_inverse_ccdf(want->response, 0.01), 3e-5);
    }
}

static void test_contracts_within_the_bound(void)
{
    g_autoptr(QsSize) size = qs_size_parse("lognormal:scv=4", NULL);
    g_autoptr(GArray) distances = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(QsSolution) solution =
        qs_ll_fixed_point(QS_TEST_SCENARIO(size, 0.6, 2, 0), distances, NULL, NULL);

    g_assert_nonnull(solution);
    g_assert_cmpuint(distances->len, >, 5);
    qs_assert_close(g_array_index(distances, double, 0), 0.6, 1e-12);
    for (guint i = 1; i < distances->len; i++)
        g_assert_cmpfloat(g_array_index(distances, double, i), <=,
                          2 * 0.6 * 0.6 * g_array_index(distances, double, i - 1));
}

static void test_says_when_it_does_not_converge(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    g_autoptr(GArray) distances = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_ll_fixed_point(QS_TEST_SCENARIO(size, 0.9999, 1, 0), distances, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_UNCONVERGED);
    g_assert_cmpuint(distances->len, >, 100);
}

static void test_unstable_overhead(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(QsSolution) solution =
        qs_ll_fixed_point(QS_TEST_SCENARIO(size, 0.9, 2, 0.2), NULL, NULL, NULL);
    g_assert_true(solution->unstable);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/fixed-point/agrees", test_agrees_with_the_default_methods);
    g_test_add_func("/fixed-point/contracts", test_contracts_within_the_bound);
    g_test_add_func("/fixed-point/unconverged", test_says_when_it_does_not_converge);
    g_test_add_func("/fixed-point/unstable", test_unstable_overhead);
    return g_test_run();
}
