// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "solver/phase-type-laws.h"
#include "solver/solve.h"
#include "solver/tolerance.h"
#include "support/support.h"

#include <math.h>

static QsTolerance tolerance_of(const QsScenario *scenario)
{
    g_autoptr(GError) error = NULL;
    QsTolerance tolerance;
    qs_tolerance(scenario, QS_DETAIL_MEANS, NULL, &tolerance, &error);
    g_assert_no_error(error);
    return tolerance;
}

static double overhead_for(const char *spec, double load, guint d)
{
    g_autoptr(QsSize) size = qs_test_size(spec);
    return tolerance_of(QS_TEST_SCENARIO(size, load, d, 123)).overhead;
}

static void test_references(void)
{
    qs_assert_close(overhead_for("hyperexp:scv=20", 0.5, 2), 0.47955715528, 1e-8);
    qs_assert_close(overhead_for("hyperexp:scv=20,mean=1e-9", 0.8, 3), 0.233304042852e-9, 1e-8);
    qs_assert_close(overhead_for("exp", 0.7, 2), 0.0979110309886, 1e-8);
}

/* The wait and the overhead: what a policy adds to a job's size. */
static double delay_of(QsSolver *solver, QsScenario scenario, double overhead)
{
    g_autoptr(GError) error = NULL;
    scenario.overhead = overhead;
    g_autoptr(QsSolution) solution = solver(&scenario, QS_DETAIL_MEANS, NULL, &error);
    g_assert_no_error(error);
    return solution->mean_wait + overhead;
}

static void check_is_the_root(const QsScenario *scenario, double accuracy)
{
    const QsTolerance tolerance = tolerance_of(scenario);
    const double target = delay_of(qs_solve_shortest_queue, *scenario, 0);
    const double margin = 2 * tolerance.error_estimate * tolerance.overhead;
    if (target < 1e-250)
        return;

    g_assert_cmpfloat(tolerance.error_estimate, <, accuracy);
    g_assert_cmpfloat(delay_of(qs_solve_least_work, *scenario, tolerance.overhead - margin), <=,
                      target);
    g_assert_cmpfloat(delay_of(qs_solve_least_work, *scenario, tolerance.overhead + margin), >=,
                      target);
}

static void test_random_phase_types(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < (g_test_thorough() ? 3000 : 100); i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, i % 5);
        const double load = qs_test_random_load(random);
        check_is_the_root(
            QS_TEST_SCENARIO(size, load, 1 + qs_test_random_d(random) % QS_MAX_PROBES, 0), 1e-6);
    }
}

static void test_other_laws(void)
{
    static const char *const specs[] = {"det", "uniform", "lognormal:scv=4", "pareto:shape=3"};
    for (gsize i = 0; i < G_N_ELEMENTS(specs); i++) {
        g_autoptr(QsSize) size = qs_test_size(specs[i]);
        check_is_the_root(QS_TEST_SCENARIO(size, 0.8, 2, 0), 1e-3);
    }
}

static void test_one_probe_tolerates_nothing(void)
{
    g_assert_cmpfloat(overhead_for("hyperexp:scv=20", 0.9, 1), ==, 0);
    g_assert_cmpfloat(overhead_for("pareto:shape=1.5", 0.9, 1), ==, 0);
}

/* At a light load SQ(2) waits λ² and LL(2) half that. At a heavy one only stability limits LL(d).
 */
static void test_extreme_loads(void)
{
    qs_assert_close(overhead_for("exp", 1e-6, 2), 0.5e-12, 1e-9);
    qs_assert_close(overhead_for("exp", 1e-100, 2), 0.5e-200, 1e-9);
    qs_assert_close(overhead_for("exp", 0.99999, 1000), 1 / 0.99999 - 1, 1e-7);
    g_assert_cmpfloat(overhead_for("exp", 1e-6, 1000), ==, 0);
}

/* With constant sizes at a light load, SQ(d) waits λ^d/2 and LL(d) λ^d/(d + 1). */
static void test_light_load_keeps_a_useful_estimate(void)
{
    g_autoptr(QsSize) size = qs_test_size("det");
    const QsTolerance tolerance = tolerance_of(QS_TEST_SCENARIO(size, 0.01, 10, 0));

    g_assert_cmpfloat(tolerance.error_estimate, <, 1e-3);
    qs_assert_close(tolerance.overhead, 1e-20 * (1.0 / 2 - 1.0 / 11), tolerance.error_estimate);
}

static void test_infinite_means(void)
{
    g_autoptr(QsSize) size = qs_test_size("pareto:shape=1.4");
    g_autoptr(GError) error = NULL;
    QsTolerance tolerance;

    g_assert_false(
        qs_tolerance(QS_TEST_SCENARIO(size, 0.5, 2, 0), QS_DETAIL_MEANS, NULL, &tolerance, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    g_assert_nonnull(strstr(error->message, "infinite"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/tolerance/references", test_references);
    g_test_add_func("/tolerance/random-phase-types", test_random_phase_types);
    g_test_add_func("/tolerance/other-laws", test_other_laws);
    g_test_add_func("/tolerance/one-probe", test_one_probe_tolerates_nothing);
    g_test_add_func("/tolerance/extreme-loads", test_extreme_loads);
    g_test_add_func("/tolerance/light-load", test_light_load_keeps_a_useful_estimate);
    g_test_add_func("/tolerance/infinite-means", test_infinite_means);
    return g_test_run();
}
