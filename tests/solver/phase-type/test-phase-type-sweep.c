// SPDX-License-Identifier: GPL-3.0-or-later
/* Properties of LL(d) and SQ(d) over seeded random phase-type scenarios. `-m thorough` runs more.
 */
#include "solver/methods.h"
#include "solver/phase-type-laws.h"
#include "support/support.h"

#include <float.h>
#include <math.h>

#define UNDERFLOW 1e-250

static guint rounds(guint quick)
{
    return g_test_thorough() ? 30 * quick : quick;
}

static QsScenario random_scenario(GRand *random, const QsSize *size)
{
    const double load = qs_test_random_load(random);
    return qs_test_scenario(size, load, qs_test_random_d(random), 0);
}

/* From next to nothing to next to instability. */
static double random_overhead(GRand *random, double load)
{
    const double share = pow(10, -6 * g_rand_double(random));
    return (1 - load) / load * (g_rand_int_range(random, 0, 4) ? share : 1 - MAX(share, 1e-4));
}

static void describe(const QsScenario *scenario)
{
    g_autofree char *spec = qs_size_to_spec(scenario->size);
    if (g_test_verbose())
        g_test_message("--size '%s' --load %.17g -d %u --overhead %.17g", spec, scenario->load,
                       scenario->d, scenario->overhead);
}

static void check_distribution(const QsDistribution *distribution, double mean,
                               const QsScenario *scenario)
{
    double before = qs_distribution_ccdf(distribution, 0);
    for (int i = -240; i < 500; i++) {
        const double time = pow(10, i / 30.0);
        const double ccdf = qs_distribution_ccdf(distribution, time);
        g_assert_cmpfloat(ccdf, <=, before * (1 + 4 * DBL_EPSILON));
        g_assert_true(ccdf >= 0 && isfinite(qs_distribution_density(distribution, time)));
        before = ccdf;
    }
    g_assert_cmpfloat(qs_distribution_ccdf(distribution, 1e300), ==, 0);

    /* An overhead can take the load beyond 0.99999, where rounding begins to count. */
    const double rounding = 16 * DBL_EPSILON / (1 - qs_scenario_load_with_overhead(scenario));
    if (mean > UNDERFLOW)
        qs_assert_close(qs_test_ccdf_area(distribution, scenario->overhead), mean,
                        MAX(1e-8, rounding));
}

static void check_solver(QsSolver *solver, const QsScenario *scenario)
{
    describe(scenario);
    g_autoptr(QsSolution) means = qs_test_solve(solver, scenario, QS_DETAIL_MEANS);
    g_autoptr(QsSolution) full = qs_test_solve(solver, scenario, QS_DETAIL_FULL);

    qs_assert_close(means->mean_response, full->mean_response, 2 * means->error_estimate);
    if (1 - qs_scenario_load_with_overhead(scenario) >= 1e-5)
        g_assert_cmpfloat(means->error_estimate, <, 1e-8);
    if (full->response) {
        check_distribution(full->response, full->mean_response, scenario);
        check_distribution(full->waiting, full->mean_wait, scenario);
        check_distribution(full->workload, full->mean_workload, scenario);
    }
    if (full->queue_ccdf && !full->queue_cut) {
        double sum = 0;
        for (guint k = 0; k < full->queue_ccdf->len; k++)
            sum += g_array_index(full->queue_ccdf, double, k);
        qs_assert_close(sum, full->mean_queue, 1e-9);
    }
}

static void test_ccdfs_integrate_to_means(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < rounds(60); i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, i % 10 ? 2 : 4);
        const QsScenario scenario = random_scenario(random, size);
        check_solver(qs_ll_phase_type, &scenario);
        check_solver(qs_sq_phase_type, &scenario);
    }
}

static void test_stiff_laws_and_overheads(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (guint i = 0; i < rounds(100); i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, i % 7);
        QsScenario scenario = random_scenario(random, size);
        scenario.overhead = i % 4 ? random_overhead(random, scenario.load) : 0;
        check_solver(qs_ll_phase_type, &scenario);
    }
}

static void test_named_laws(void)
{
    static const char *const specs[] = {"exp",
                                        "erlang:k=3",
                                        "erlang:k=40",
                                        "hyperexp:scv=1.001",
                                        "hyperexp:scv=300",
                                        "hyperexp:scv=50,f=1e-6",
                                        "hyperexp:scv=50,f=0.999999"};
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (guint i = 0; i < rounds(8 * G_N_ELEMENTS(specs)); i++) {
        g_autoptr(QsSize) size = qs_test_size(specs[i % G_N_ELEMENTS(specs)]);
        QsScenario scenario = random_scenario(random, size);
        check_solver(qs_sq_phase_type, &scenario);
        check_solver(qs_ll_phase_type, &scenario);
        scenario.overhead = random_overhead(random, scenario.load);
        check_solver(qs_ll_phase_type, &scenario);
    }
}

static void compare_tails(const QsDistribution *got, const QsDistribution *want)
{
    const double first = qs_distribution_ccdf(want, 0);
    for (int i = 1; i <= 40 && first > UNDERFLOW; i++) {
        const double time = qs_distribution_inverse_ccdf(want, first * pow(10, -i * i / 100.0));
        qs_assert_close(qs_distribution_ccdf(got, time), qs_distribution_ccdf(want, time), 1e-7);
        qs_assert_close(qs_distribution_density(got, time), qs_distribution_density(want, time),
                        1e-5);
    }
}

static void compare_solvers(QsSolver *general, QsSolver *closed_form, const QsScenario *scenario)
{
    g_autoptr(QsSolution) means = qs_test_solve(general, scenario, QS_DETAIL_MEANS);
    g_autoptr(QsSolution) got = qs_test_solve(general, scenario, QS_DETAIL_FULL);
    g_autoptr(QsSolution) want = qs_test_solve(closed_form, scenario, QS_DETAIL_FULL);

    /* The disguise itself is exact only to rounding, which a high load magnifies. */
    const double tolerance = means->error_estimate + want->error_estimate + 1e-11 * scenario->load;
    qs_assert_close(means->mean_response, want->mean_response, tolerance);
    qs_assert_close(means->mean_workload, want->mean_workload, tolerance + 1e-11);
    if (got->response) {
        compare_tails(got->response, want->response);
        compare_tails(got->waiting, want->waiting);
        compare_tails(got->workload, want->workload);
    }
    for (guint k = 0; got->queue_ccdf && k < MIN(got->queue_ccdf->len, 50); k++)
        if (g_array_index(got->queue_ccdf, double, k) > 1e-15)
            qs_assert_close(g_array_index(got->queue_ccdf, double, k),
                            g_array_index(want->queue_ccdf, double, k), 1e-8);
}

static void test_disguised_exponential(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint i = 0; i < rounds(60); i++) {
        g_autoptr(QsSize) size = qs_test_disguised_exponential(random, i % 5);
        const QsScenario scenario = random_scenario(random, size);
        describe(&scenario);
        compare_solvers(qs_ll_phase_type, qs_ll_exponential, &scenario);
        compare_solvers(qs_sq_phase_type, qs_sq_exponential, &scenario);
    }
}

static double mean_wait(QsSolver *solver, const QsScenario *scenario)
{
    g_autoptr(QsSolution) solution = qs_test_solve(solver, scenario, QS_DETAIL_MEANS);
    return solution->mean_wait;
}

static void test_one_probe_is_pollaczek_khinchine(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint i = 0; i < rounds(50); i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, 4);
        const QsScenario scenario = qs_test_scenario(size, qs_test_random_load(random), 1, 0);
        const double wait = scenario.load * qs_size_moment(size, 2) / (2 * (1 - scenario.load));
        qs_assert_close(mean_wait(qs_ll_phase_type, &scenario), wait, 1e-10);
        qs_assert_close(mean_wait(qs_sq_phase_type, &scenario), wait, 1e-10);
    }
}

static void test_more_probes_and_least_work_never_hurt(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (guint i = 0; i < rounds(200); i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, 4);
        const QsScenario fewer = random_scenario(random, size);
        const QsScenario more = qs_test_scenario(size, fewer.load, fewer.d + 1, 0);
        describe(&fewer);

        const double ll = mean_wait(qs_ll_phase_type, &more);
        const double sq = mean_wait(qs_sq_phase_type, &more);
        g_assert_cmpfloat(ll, <=, mean_wait(qs_ll_phase_type, &fewer) + UNDERFLOW);
        g_assert_cmpfloat(sq, <=, mean_wait(qs_sq_phase_type, &fewer) + UNDERFLOW);
        g_assert_cmpfloat(ll, <=, sq + UNDERFLOW);
    }
}

static void test_scaling_time_scales_the_result(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    for (guint i = 0; i < rounds(40); i++) {
        const double unit = pow(10, g_rand_double_range(random, -9, 9));
        QsSolver *solver = i % 2 ? qs_sq_phase_type : qs_ll_phase_type;
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, 2);
        g_autoptr(QsSize) scaled_size = qs_size_with_mean(size, unit);
        const QsScenario plain = qs_test_scenario(size, g_rand_double_range(random, 0.1, 0.9),
                                                  2 + i % 3, i % 4 ? 0 : 0.1);
        const QsScenario scaled =
            qs_test_scenario(scaled_size, plain.load, plain.d, plain.overhead * unit);
        g_autoptr(QsSolution) a = qs_test_solve(solver, &plain, QS_DETAIL_FULL);
        g_autoptr(QsSolution) b = qs_test_solve(solver, &scaled, QS_DETAIL_FULL);

        qs_assert_close(b->mean_response, unit * a->mean_response, 1e-10);
        qs_assert_close(b->mean_workload, unit * a->mean_workload, 1e-10);
        qs_assert_close(qs_distribution_inverse_ccdf(b->response, 0.01),
                        unit * qs_distribution_inverse_ccdf(a->response, 0.01), 1e-8);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/phase-type/sweep/areas", test_ccdfs_integrate_to_means);
    g_test_add_func("/phase-type/sweep/overheads", test_stiff_laws_and_overheads);
    g_test_add_func("/phase-type/sweep/disguised-exponential", test_disguised_exponential);
    g_test_add_func("/phase-type/sweep/named-laws", test_named_laws);
    g_test_add_func("/phase-type/sweep/one-probe", test_one_probe_is_pollaczek_khinchine);
    g_test_add_func("/phase-type/sweep/order", test_more_probes_and_least_work_never_hurt);
    g_test_add_func("/phase-type/sweep/scaling", test_scaling_time_scales_the_result);
    return g_test_run();
}
