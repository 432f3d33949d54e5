// SPDX-License-Identifier: GPL-3.0-or-later
/* Several workers: against the one-worker forms, Erlang's formula, and the equations themselves. */
#include "solver/solve.h"
#include "support/support.h"

#include <math.h>

static QsSolution *solve(QsSolver *solver, QsScenario scenario, guint workers, guint cores)
{
    g_autoptr(GError) error = NULL;
    scenario.workers = workers;
    scenario.cores = cores;
    QsSolution *solution = solver(&scenario, QS_DETAIL_FULL, NULL, &error);
    g_assert_no_error(error);
    return solution;
}

static void test_one_core(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=3", NULL);
    g_autoptr(QsSize) other = qs_size_parse("pareto:shape=1.5,mean=3", NULL);
    for (guint d = 1; d <= 3; d++) {
        g_autoptr(QsSolution) plain =
            solve(qs_solve_shortest_queue, qs_test_scenario(size, 0.9, d, 0), 1, 0);
        g_autoptr(QsSolution) shared = solve(
            qs_solve_shortest_queue, qs_test_scenario(other, 0.9, d, 0), QS_UNLIMITED_WORKERS, 0);
        qs_assert_close(shared->mean_response, plain->mean_response, 1e-12);
        g_assert_null(shared->response);
    }
}

/* Random routing to a server with n workers is a shared queue before n servers. */
static void test_erlang_c(void)
{
    static const guint counts[] = {2, 12, 500, QS_MAX_WORKERS};
    static const double loads[] = {1e-3, 0.5, 0.95, 0.9999};
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(counts) * G_N_ELEMENTS(loads); i++) {
        QsScenario scenario = qs_test_scenario(size, loads[i % G_N_ELEMENTS(loads)], 1, 0);
        const guint n = counts[i / G_N_ELEMENTS(loads)];
        g_autoptr(QsSolution) random = solve(qs_solve_least_work, scenario, n, 0);
        scenario.servers = n;
        g_autoptr(QsSolution) central = solve(qs_erlang_c, scenario, 1, 0);
        qs_assert_close(random->mean_response, central->mean_response,
                        random->error_estimate + central->error_estimate);
    }
}

static double mean_of(const QsDistribution *times)
{
    double sum = 0;
    for (int i = 0; i < 40000; i++)
        sum += qs_distribution_ccdf(times, (i + 0.5) * 0.005) * 0.005;
    return sum;
}

/* Little's law ties the levels to the mean, the distributions to both, and the busy cores to the
 * load. */
static void test_consistency(void)
{
    static const struct {
        guint d, workers;
        double load;
    } cases[] = {{1, 2, 0.5},   {1, 2, 0.9},     {2, 2, 0.99},  {2, 4, 0.8},
                 {3, 64, 0.99}, {1000, 4, 0.75}, {2, 5000, 0.3}};
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSolution) solution =
            solve(qs_solve_shortest_queue, qs_test_scenario(size, cases[i].load, cases[i].d, 0),
                  cases[i].workers, 0);
        double jobs = 0, busy = 0;
        for (guint k = 0; k < solution->queue_ccdf->len; k++) {
            jobs += g_array_index(solution->queue_ccdf, double, k);
            busy = k < cases[i].workers ? jobs : busy;
        }
        qs_assert_close(busy, cases[i].load * cases[i].workers, 1e-9);
        qs_assert_close(jobs, solution->mean_queue, 1e-9);
        qs_assert_close(mean_of(solution->response), solution->mean_response, 1e-5);
        g_assert_cmpfloat_with_epsilon(mean_of(solution->waiting), solution->mean_wait, 1e-4);
        for (int k = 0; k < 2; k++) {
            const QsDistribution *times = k ? solution->response : solution->waiting;
            const double fall =
                qs_distribution_ccdf(times, 0.4999) - qs_distribution_ccdf(times, 0.5001);
            g_assert_cmpfloat_with_epsilon(qs_distribution_density(times, 0.5), fall / 2e-4, 1e-6);
        }
    }
}

static void test_refusals(void)
{
    qs_test_cli_refuses("solve --load 0.5 --policy ll --workers 2", "simulate");
    qs_test_cli_refuses("solve --load 0.5 --policy sq --workers 2 --size det", "simulate");
    qs_test_cli_refuses("solve --load 0.5 --policy sq --workers 2 --servers 9", "simulate");
    qs_test_cli_refuses("solve --load 0.5 --policy steal --probe-rate 1 --workers 2", "simulate");
    qs_test_cli_refuses("solve --load 0.5 --policy redundancy --workers 2", "simulate");
    qs_test_cli_refuses("solve --load 0.5 --method fixed-point --workers 2", "simulate");
    qs_test_cli_refuses("solve --load 0.5 --policy central-queue --servers 2 --size det",
                        "simulate");
    qs_test_cli_refuses("solve --load 0.5 --policy central-queue", "--servers");
    qs_test_cli_refuses("solve --load 0.5 --policy central-queue --servers 1e9 --workers 2",
                        "cores");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/workers/one-core", test_one_core);
    g_test_add_func("/workers/erlang-c", test_erlang_c);
    g_test_add_func("/workers/consistency", test_consistency);
    g_test_add_func("/workers/refusals", test_refusals);
    return g_test_run();
}
