// SPDX-License-Identifier: GPL-3.0-or-later
/* The transient for any size law, against three other methods. Its stated error must cover them. */
#include "model/error.h"
#include "solver/phase-type-laws.h"
#include "solver/transient/methods.h"
#include "support/support.h"

#include <math.h>

#define N_TIMES 3

static guint rounds(guint quick)
{
    return g_test_thorough() ? 25 * quick : quick;
}

static QsTransient *solve(const QsTransientPlan *plan)
{
    g_autoptr(GError) error = NULL;
    g_test_message("sizes of SCV %g, load %g, d %u, backlog %u, first time %g",
                   qs_size_scv(plan->scenario.size), plan->scenario.load, plan->scenario.d,
                   plan->backlog, plan->times[0]);
    QsTransient *transient = qs_transient_by_ages(plan, NULL, &error);
    g_assert_no_error(error);
    return transient;
}

static void assert_agree(const QsTransient *got, const QsTransient *want)
{
    g_test_message("off by %.2g, of %.2g stated", qs_transient_distance(got, want),
                   got->error_estimate);
    for (gsize i = 0; i < got->n_times; i++) {
        qs_assert_close(got->busy[i], want->busy[i], got->error_estimate + want->error_estimate);
        qs_assert_close(got->mean[i], want->mean[i], got->error_estimate + want->error_estimate);
    }
}

static QsTransientPlan random_plan(GRand *random, const QsSize *size, double *times, double longest)
{
    for (int i = 0; i < N_TIMES; i++)
        times[i] =
            qs_size_mean(size) * 0.05 * pow(longest / 0.05, (i + g_rand_double(random)) / N_TIMES);
    const double load = g_rand_double_range(random, 0.1, 0.9);
    return (QsTransientPlan){
        .scenario = qs_test_scenario(size, load, (guint)g_rand_int_range(random, 2, 6), 0),
        .method = &qs_transient_queue,
        .times = times,
        .n_times = N_TIMES,
        .tolerance = g_test_thorough() && g_rand_boolean(random) ? 0 : 2e-2,
        .as_work = g_rand_boolean(random)};
}

static void test_against_phases(void)
{
    static const char *const laws[] = {"exp", "erlang:k=6,mean=1e-3", "hyperexp:scv=8,mean=40"};
    static const QsMigration migrations[] = {
        {QS_MIGRATION_NONE, 0, 0},  {QS_MIGRATION_STEAL, 0, 1}, {QS_MIGRATION_SHARE, 0, 0.7},
        {QS_MIGRATION_STEAL, 2, 0}, {QS_MIGRATION_SHARE, 2, 0},
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < rounds(10); i++) {
        g_autoptr(QsSize) size = qs_test_size(laws[g_rand_int_range(random, 0, 3)]);
        double times[N_TIMES];
        QsTransientPlan plan = random_plan(random, size, times, 30);
        if (i % 5 > 0)
            plan.scenario = qs_test_migrating(size, 0.8 * plan.scenario.load, migrations[i % 5]);
        plan.backlog = i % 3 == 1 ? 3 : 0;
        plan.load_before = i % 3 == 2 ? 0.4 : 0;
        g_autoptr(QsTransient) got = solve(&plan);
        plan.tolerance = 1e-5;
        g_autoptr(QsTransient) want = qs_transient_solve(&plan, NULL, NULL);
        assert_agree(got, want);
    }
}

/* With one probe, LL's equation for the workload describes the same queue. */
static void test_against_the_workload(void)
{
    static const char *const laws[] = {"pareto:shape=1.3",  "lognormal:scv=50",
                                       "weibull:shape=0.3", "bounded-pareto:shape=1,range=1e3",
                                       "uniform",           "det",
                                       "lognormal:scv=1e-3"};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (guint i = 0; i < rounds(G_N_ELEMENTS(laws)); i++) {
        g_autoptr(QsSize) size = qs_test_size(laws[i % G_N_ELEMENTS(laws)]);
        double times[N_TIMES];
        QsTransientPlan plan = random_plan(random, size, times, 30);
        plan.scenario.d = 1;
        plan.as_work = TRUE;
        plan.load_before = qs_size_scv(size) < 1 && g_rand_boolean(random) ? 0.6 : 0;
        g_autoptr(QsTransient) got = solve(&plan);
        plan.method = &qs_transient_workload;
        plan.tolerance /= 10;
        g_autoptr(QsTransient) want = qs_transient_solve(&plan, NULL, NULL);
        assert_agree(got, want);
    }
}

/* The times fall on the jumps and corners, and between them. */
static void test_against_cohorts(void)
{
    static const double laws[][4] = {{1, 1, 1, 1}, {1, 1, 1, 5}, {1, 2, 2, 3}, {2, 3, 3, 3}};
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint i = 0; i < rounds(8); i++) {
        g_autoptr(QsSize) size = qs_size_new_empirical(laws[i / 2 % G_N_ELEMENTS(laws)], 4);
        double times[N_TIMES];
        QsTransientPlan plan = random_plan(random, size, times, 1);
        times[0] = g_rand_int_range(random, 1, i % 3 ? 7 : 30) / 2.0;
        plan.n_times = 1;
        plan.backlog = i % 2 ? (guint)g_rand_int_range(random, 1, 9) : 0;
        if (i % 5 > 2)
            plan.scenario.migration =
                (QsMigration){i % 5 == 3 ? QS_MIGRATION_STEAL : QS_MIGRATION_SHARE, 0,
                              0.3 * pow(plan.scenario.load, 2)};
        g_autoptr(QsTransient) got = solve(&plan);
        g_autoptr(QsTransient) rough = qs_transient_by_cohorts(&plan, NULL);
        plan.tolerance = 1e-4;
        g_autoptr(QsTransient) want = qs_transient_by_cohorts(&plan, NULL);
        g_assert_cmpfloat(want->error_estimate, <, 1e-3);
        assert_agree(rough, want);
        assert_agree(got, want);
    }
}

/* Until a job ends the busy share b has b′ = λ(1 − b²), and a backlog only grows. */
static void test_equal_jobs(void)
{
    g_autoptr(QsSize) size = qs_test_size("det:mean=0.1");
    QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.6, 2, 0),
                            .method = &qs_transient_queue,
                            .times = (const double[]){0.037, 0.1, 0.3, 1e6},
                            .n_times = 4};
    g_autoptr(QsSolution) limit =
        plan.method->equilibrium(&plan.scenario, QS_DETAIL_MEANS, NULL, NULL);
    g_autoptr(QsTransient) empty = qs_transient_solve(&plan, NULL, NULL);
    g_assert_cmpfloat(empty->error_estimate, <, 1e-4);
    qs_assert_close(empty->busy[0], tanh(0.6 * 0.37), empty->error_estimate);
    qs_assert_close(empty->busy[1], tanh(0.6), empty->error_estimate);
    qs_assert_close(empty->mean[3], limit->mean_queue,
                    empty->error_estimate + limit->error_estimate);

    plan.backlog = 5;
    plan.n_times = 3;
    g_autoptr(QsTransient) full = qs_transient_solve(&plan, NULL, NULL);
    qs_assert_close(full->mean[0], 5 + 0.6 * 0.37, 1e-9);
    qs_assert_close(full->mean[1], 4 + 0.6, 1e-9);
    qs_assert_close(full->mean[2], 2 + 0.6 * 3, 1e-9);
}

static void test_settles_on_the_equilibrium(void)
{
    static const char *const laws[] = {"det", "lognormal:scv=10", "pareto:shape=3", "erlang:k=200"};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = qs_test_size(laws[i / 2]);
        const QsMigration migration = {i % 4 == 1 ? QS_MIGRATION_SHARE : QS_MIGRATION_STEAL, 0, 1};
        const QsTransientPlan plan = {.scenario = i % 2 ? qs_test_migrating(size, 0.7, migration)
                                                        : qs_test_scenario(size, 0.7, 2, 0),
                                      .method = &qs_transient_queue,
                                      .times = (const double[]){1e9},
                                      .n_times = 1,
                                      .tolerance = 2e-3,
                                      .with_ccdf = TRUE,
                                      .as_work = i % 3 == 0};
        g_autoptr(QsTransient) got = solve(&plan);
        g_autoptr(QsSolution) want =
            plan.method->equilibrium(&plan.scenario, QS_DETAIL_FULL, NULL, NULL);
        qs_assert_close(got->mean[0], qs_transient_mean_of(&plan, want),
                        got->error_estimate + want->error_estimate);
        for (guint k = 0; k < 3; k++)
            qs_assert_close(got->ccdf[k], g_array_index(want->queue_ccdf, double, k), 1e-2);
    }
}

static void check_early_trace(const char *path, double busy, double tolerance)
{
    g_autoptr(JsonNode) got =
        qs_test_cli_json("transient --policy sq --size trace:%s --load 0.9 --times 600", path);
    qs_assert_close(qs_json_number(got, "rows.0.busy"), busy, tolerance);
    g_assert_cmpfloat(qs_json_number(got, "error_estimate"), <, 1e-3);
}

/* So early hardly a job waits, and the busy share is the load × E[min(G, t)] ÷ the mean. */
static void test_traces(void)
{
    g_autofree char *synthetic = qs_test_synthetic_batch_trace();
    g_autoptr(JsonNode) unprobed = qs_test_cli_json(
        "transient --policy ll -d 4 --size trace:%s --load 0.9 --times 600", synthetic);
    check_early_trace(synthetic, qs_json_number(unprobed, "rows.0.busy"), 1e-3);

    g_autofree char *real = qs_test_shared_file("traces/kit-fh2.txt");
    if (real != NULL)
        check_early_trace(real, 0.01962, 2e-3);
}

static void test_endless_queues_are_refused(void)
{
    g_autoptr(QsSize) size = qs_test_size("pareto:shape=1.1");
    g_autoptr(GError) error = NULL;
    const QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.9, 2, 0),
                                  .method = &qs_transient_queue,
                                  .times = (const double[]){1e11},
                                  .n_times = 1,
                                  .tolerance = 0.1};
    g_assert_null(qs_transient_solve(&plan, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_UNCONVERGED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/ages/phases", test_against_phases);
    g_test_add_func("/ages/workload", test_against_the_workload);
    g_test_add_func("/ages/cohorts", test_against_cohorts);
    g_test_add_func("/ages/equal-jobs", test_equal_jobs);
    g_test_add_func("/ages/settles", test_settles_on_the_equilibrium);
    if (g_test_thorough()) /* it takes the whole allowance of work */
        g_test_add_func("/ages/endless-queues", test_endless_queues_are_refused);
    g_test_add_func("/ages/traces", test_traces);
    return g_test_run();
}
