// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "solver/transient/transient.h"
#include "support/support.h"

#include <math.h>

#define TIMES(...)                                                                                 \
    .times = (const double[]){__VA_ARGS__}, .n_times = G_N_ELEMENTS(((const double[]){__VA_ARGS__}))

#define WORK (&qs_transient_workload)
#define JOBS (&qs_transient_queue)

/* Empty, backlogged, and after a step. */
enum {
    EMPTY,
    BACKLOG,
    STEP,
    N_STARTS
};

static void set_start(QsTransientPlan *plan, int start, guint backlog, double load_before)
{
    plan->backlog = start == BACKLOG ? backlog : 0;
    plan->load_before = start == STEP ? load_before : 0;
}

static QsTransient *solve(const QsTransientPlan *plan)
{
    g_autoptr(GError) error = NULL;
    QsTransient *transient = qs_transient_solve(plan, NULL, &error);
    g_assert_no_error(error);
    return transient;
}

static void test_reference_values(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.02", NULL);
    QsTransientPlan plan = {
        .scenario = qs_test_scenario(size, 0.9, 2, 0), .method = WORK, TIMES(0.1)};
    g_autoptr(QsTransient) ll = solve(&plan);
    qs_assert_close(ll->mean[0], 0.02 * 1.29498858774, ll->error_estimate);
    qs_assert_close(ll->busy[0], 0.810332614124, ll->error_estimate);
    g_assert_cmpfloat(ll->error_estimate, <, 1e-4);

    plan.method = JOBS;
    g_autoptr(QsTransient) sq = solve(&plan);
    qs_assert_close(sq->mean[0], 1.39564539678, sq->error_estimate);
    g_assert_cmpfloat(sq->error_estimate, <, 1e-6);
}

/* Until the first job ends, the busy share b has b′ = λ(1 − b²). */
static void test_equal_jobs_before_any_ends(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.6, 2, 0.5),
                            .method = WORK,
                            TIMES(0.01, 0.5, 1.2, 1.5)};
    g_autoptr(QsTransient) on_lines = solve(&plan);
    plan.with_ccdf = TRUE;
    plan.tolerance = 2e-3;
    g_autoptr(QsTransient) on_cells = solve(&plan);
    for (gsize i = 0; i < plan.n_times; i++) {
        const double t = plan.times[i];
        qs_assert_close(on_lines->busy[i], tanh(0.6 * t), 1e-5);
        qs_assert_close(on_lines->mean[i], 0.9 * t - log(cosh(0.6 * t)) / 0.6, 1e-5);
        qs_assert_close(on_cells->busy[i], tanh(0.6 * t), on_cells->error_estimate);
    }
}

static void test_few_atoms_by_both_methods(void)
{
    g_autoptr(QsSize) size = qs_size_new_empirical((const double[]){0.3, 0.41, 0.41, 3.1}, 4);
    QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.8, 3, 0),
                            .method = WORK,
                            TIMES(0, 1.9, 8, 50),
                            .tolerance = 6e-4};
    for (int start = EMPTY; start < N_STARTS; start++) {
        set_start(&plan, start, 2, 0.5);
        plan.with_ccdf = FALSE;
        g_autoptr(QsTransient) on_lines = solve(&plan);
        plan.with_ccdf = TRUE;
        g_autoptr(QsTransient) on_cells = solve(&plan);
        for (gsize i = 0; i < plan.n_times; i++) {
            const double error = on_lines->error_estimate + on_cells->error_estimate;
            qs_assert_close(on_lines->busy[i], on_cells->busy[i], error);
            qs_assert_close(on_lines->mean[i], on_cells->mean[i], error);
        }
    }
}

/* With d = 1 the two methods describe the same queue, by its work and by its jobs. */
static void test_one_probe_by_both_methods(void)
{
    g_autoptr(QsSize) size = qs_size_parse("hyperexp:scv=5", NULL);
    for (int start = EMPTY; start <= STEP; start += 2) {
        QsTransientPlan plan = {
            .scenario = qs_test_scenario(size, 0.7, 1, 0), .method = WORK, TIMES(0.3, 4, 40)};
        set_start(&plan, start, 0, 0.3);
        g_autoptr(QsTransient) work = solve(&plan);
        plan.method = JOBS;
        g_autoptr(QsTransient) jobs = solve(&plan);
        for (gsize i = 0; i < plan.n_times; i++)
            qs_assert_close(work->busy[i], jobs->busy[i],
                            work->error_estimate + jobs->error_estimate);
    }
}

/* For exponential sizes the backlogs are the same too, and the mean workload is the mean queue. */
static void test_backlog_by_both_methods(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.5, 1, 0),
                            .method = WORK,
                            .backlog = 6,
                            TIMES(0, 5, 20)};
    g_autoptr(QsTransient) work = solve(&plan);
    plan.method = JOBS;
    g_autoptr(QsTransient) jobs = solve(&plan);
    for (gsize i = 0; i < plan.n_times; i++)
        qs_assert_close(work->mean[i], jobs->mean[i], 1e-4);
}

static void check_settles(QsTransientPlan plan)
{
    g_autoptr(QsSolution) want =
        plan.method->equilibrium(&plan.scenario, QS_DETAIL_MEANS, NULL, NULL);
    const double times[] = {0, 1, 1e5 * qs_size_mean(plan.scenario.size)};
    plan.times = times;
    plan.n_times = G_N_ELEMENTS(times);
    plan.tolerance = 1e-3;
    plan.with_ccdf = TRUE;

    for (int start = EMPTY; start < N_STARTS; start++) {
        set_start(&plan, start, 4, 0.4);
        g_autoptr(QsTransient) got = solve(&plan);
        qs_assert_close(got->mean[2], qs_transient_mean_of(&plan, want), got->error_estimate);
        qs_assert_close(got->busy[2], qs_scenario_load_with_overhead(&plan.scenario), 1e-4);
        qs_assert_close(got->ccdf[2 * got->n_points], got->busy[2], 1e-12);
        if (start == BACKLOG)
            qs_assert_close(got->busy[0], 1, 1e-12);
    }
}

static void test_every_start_settles_on_the_equilibrium(void)
{
    static const char *const laws[] = {"uniform", "lognormal:scv=4", "pareto:shape=4"};
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = qs_size_parse(laws[i], NULL);
        check_settles((QsTransientPlan){.scenario = qs_test_scenario(size, 0.8, (guint)i + 1, 0.05),
                                        .method = WORK});
    }
    g_autoptr(QsSize) trace = qs_size_new_empirical((const double[]){0.3, 0.4, 0.4, 3.1}, 4);
    check_settles(
        (QsTransientPlan){.scenario = qs_test_scenario(trace, 0.9, 2, 0), .method = WORK});

    g_autoptr(QsSize) exponential = qs_size_parse("exp", NULL);
    g_autoptr(QsSize) phases = qs_size_parse("ph:alpha=0.5 0.5,matrix=-4 3;2 -7", NULL);
    check_settles(
        (QsTransientPlan){.scenario = qs_test_scenario(phases, 0.9, 3, 0), .method = JOBS});
    for (QsMigrationKind kind = QS_MIGRATION_STEAL; kind <= QS_MIGRATION_SHARE; kind++) {
        check_settles((QsTransientPlan){
            .scenario = qs_test_migrating(phases, 0.8, (QsMigration){kind, 0, 1}), .method = JOBS});
        check_settles((QsTransientPlan){
            .scenario = qs_test_migrating(exponential, 0.8, (QsMigration){kind, 3, 0}),
            .method = JOBS});
        /* With this budget, sharing moves every job at once. */
        check_settles((QsTransientPlan){
            .scenario = qs_test_migrating(exponential, 0.5, (QsMigration){kind, 0, 1}),
            .method = JOBS});
    }
}

/* The little work that is left must not drown in the rounding of what has drained. */
static void test_backlog_drains_to_a_light_load(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(QsTransient) transient =
        solve(&(QsTransientPlan){.scenario = qs_test_scenario(size, 1e-6, 2, 0),
                                 .method = WORK,
                                 .backlog = 3,
                                 TIMES(1e4),
                                 .tolerance = 1e-3});
    qs_assert_close(transient->mean[0], 1e-6, 1e-3);
}

/* Long steps once carried these past a share of 0 or 1, from where they ran away. */
static void test_abrupt_changes(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(QsTransient) full =
        solve(&(QsTransientPlan){.scenario = qs_test_scenario(size, 0.99999, 10, 0),
                                 .method = JOBS,
                                 .backlog = 100,
                                 TIMES(1e4),
                                 .tolerance = 1e-3});
    qs_assert_close(full->mean[0], 100 - 1e4 * 1e-5, 1e-6);
    g_autoptr(QsTransient) shared = solve(&(QsTransientPlan){
        .scenario = qs_test_migrating(size, 1e-6, (QsMigration){QS_MIGRATION_SHARE, 0, 2}),
        .method = JOBS,
        .backlog = 3,
        TIMES(3)});
    /* Every server stays busy until one job each is left, at time 2. */
    qs_assert_close(shared->mean[0], exp(-1), 1e-4);
}

static void test_distribution_settles(void)
{
    g_autoptr(QsSize) size = qs_size_parse("weibull:shape=0.7,mean=3", NULL);
    const QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.8, 2, 0),
                                  .method = WORK,
                                  TIMES(3000),
                                  .with_ccdf = TRUE};
    g_autoptr(QsTransient) got = solve(&plan);
    g_autoptr(QsSolution) want =
        plan.method->equilibrium(&plan.scenario, QS_DETAIL_FULL, NULL, NULL);
    for (gsize i = 0; i < got->n_points && got->ccdf[i] > 1e-4; i++)
        qs_assert_close(got->ccdf[i], qs_distribution_ccdf(want->workload, got->points[i]), 2e-3);
    g_assert_cmpfloat(got->ccdf[got->n_points - 1], <, 1e-4);
}

static void test_unstable_work_piles_up(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(QsTransient) transient =
        solve(&(QsTransientPlan){.scenario = qs_test_scenario(size, 0.9, 2, 0.3),
                                 .method = WORK,
                                 TIMES(100, 200),
                                 .tolerance = 1e-3});
    qs_assert_close(transient->mean[1] - transient->mean[0], 100 * (0.9 * 1.3 - 1), 1e-3);
}

static void test_settling_time(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsTransientPlan plan = {
        .scenario = qs_test_scenario(size, 0.5, 2, 0), .method = JOBS, TIMES(0, 1, 2, 3, 4)};
    const QsSolution equilibrium = {.mean_queue = 10};
    double busy[] = {0.5, 0.5, 0.5, 0.5, 0.5}, mean[] = {0, 10, 12, 10, 10};
    const QsTransient transient = {.n_times = 5, .busy = busy, .mean = mean};
    qs_assert_close(qs_transient_settling_time(&plan, &transient, &equilibrium, 0.05), 2.75, 1e-12);
    busy[4] = 0.6;
    g_assert_true(isnan(qs_transient_settling_time(&plan, &transient, &equilibrium, 0.05)));
}

static void test_refusals(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    const QsTransientPlan plans[] = {
        {.scenario = qs_test_scenario(size, 0.5, 2, 0.1), .method = JOBS, TIMES(1)},
        {.scenario = qs_test_scenario(size, 0.5, 2, 0), .method = WORK, TIMES(2, 1)},
        {.scenario = qs_test_scenario(size, 0.5, 2, 0), .method = WORK, TIMES(NAN)},
        {.scenario = qs_test_scenario(size, 0.5, 2, 0), .method = WORK, TIMES(1e13)},
        {.scenario = qs_test_scenario(size, 0.5, 2, 0),
         .method = WORK,
         .backlog = QS_MAX_BACKLOG + 1,
         TIMES(1)},
        {.scenario = qs_test_scenario(size, 0.5, 2, 0.5),
         .method = WORK,
         .load_before = 0.9,
         TIMES(1)},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(plans); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qs_transient_solve(&plans[i], NULL, &error));
        g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    }
}

static void test_cancelled(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    const QsTransientPlan plans[] = {
        {.scenario = qs_test_scenario(size, 0.5, 2, 0), .method = WORK, TIMES(1)},
        {.scenario = qs_test_scenario(size, 0.5, 2, 0), .method = JOBS, TIMES(1)},
        {.scenario = qs_test_migrating(size, 0.5, (QsMigration){QS_MIGRATION_STEAL, 0, 0}),
         .method = JOBS,
         TIMES(1)},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(plans); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qs_transient_solve(&plans[i], &(QsWork){.cancellable = cancellable}, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
}

typedef struct {
    GCancellable *cancellable;
    gulong microseconds;
} Alarm;

static gpointer cancel_later(gpointer data)
{
    const Alarm *alarm = data;
    g_usleep(alarm->microseconds);
    g_cancellable_cancel(alarm->cancellable);
    return NULL;
}

/* Whenever the cancel comes, the answer is the whole one or none. */
static void test_cancelled_while_refining(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    const QsTransientPlan plan = {
        .scenario = qs_test_scenario(size, 0.9, 2, 0), .method = JOBS, TIMES(20)};
    const gint64 start = g_get_monotonic_time();
    g_autoptr(QsTransient) whole = solve(&plan);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Alarm alarm = {cancellable, (gulong)(g_get_monotonic_time() - start) / 3};
    GThread *thread = g_thread_new("alarm", cancel_later, &alarm);
    g_autoptr(GError) error = NULL;
    g_autoptr(QsTransient) transient =
        qs_transient_solve(&plan, &(QsWork){.cancellable = cancellable}, &error);
    g_thread_join(thread);
    if (transient)
        g_assert_cmpfloat(transient->error_estimate, ==, whole->error_estimate);
    else
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* Long steps took shares below 0 here, and the rates that followed them ran away. */
static void test_rare_long_jobs_reach_equilibrium(void)
{
    g_autoptr(QsSize) size = qs_size_parse("hyperexp:scv=100,f=0.99", NULL);
    const QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.9, 2, 0),
                                  .method = JOBS,
                                  TIMES(1, 2e4, 1e6),
                                  .tolerance = 1e-2};
    g_autoptr(QsTransient) transient = solve(&plan);
    g_autoptr(QsSolution) equilibrium =
        JOBS->equilibrium(&plan.scenario, QS_DETAIL_MEANS, NULL, NULL);
    qs_assert_close(transient->mean[2], equilibrium->mean_queue, transient->error_estimate);
}

static void test_questions_share_a_budget(void)
{
    static const char *const laws[] = {"exp", "det", "uniform"}; /* one for each method */
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = qs_size_parse(laws[i], NULL);
        QsTransientPlan plan = {.scenario = qs_test_scenario(size, 0.7, 2, 0),
                                .method = JOBS,
                                TIMES(3),
                                .tolerance = 1e-2};
        g_autoptr(QsTransient) unlimited = solve(&plan);
        double budget = 1;
        plan.budget = &budget;
        g_autoptr(QsTransient) limited = solve(&plan);
        g_assert_cmpfloat(limited->mean[0], ==, unlimited->mean[0]);
        g_assert_cmpfloat(budget, <, 1);

        g_autoptr(GError) error = NULL;
        budget = (1 - budget) / 100;
        g_assert_null(qs_transient_solve(&plan, NULL, &error));
        g_assert_error(error, QS_ERROR, QS_ERROR_UNCONVERGED);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/transient/reference-values", test_reference_values);
    g_test_add_func("/transient/equal-jobs", test_equal_jobs_before_any_ends);
    g_test_add_func("/transient/few-atoms", test_few_atoms_by_both_methods);
    g_test_add_func("/transient/one-probe", test_one_probe_by_both_methods);
    g_test_add_func("/transient/backlog", test_backlog_by_both_methods);
    g_test_add_func("/transient/settles", test_every_start_settles_on_the_equilibrium);
    g_test_add_func("/transient/light-load", test_backlog_drains_to_a_light_load);
    g_test_add_func("/transient/abrupt-changes", test_abrupt_changes);
    g_test_add_func("/transient/distribution", test_distribution_settles);
    g_test_add_func("/transient/unstable", test_unstable_work_piles_up);
    g_test_add_func("/transient/settling-time", test_settling_time);
    g_test_add_func("/transient/refusals", test_refusals);
    g_test_add_func("/transient/cancelled", test_cancelled);
    g_test_add_func("/transient/cancelled-while-refining", test_cancelled_while_refining);
    g_test_add_func("/transient/rare-long-jobs", test_rare_long_jobs_reach_equilibrium);
    g_test_add_func("/transient/budget", test_questions_share_a_budget);
    return g_test_run();
}
