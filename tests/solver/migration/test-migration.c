// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "solver/migration/migration.h"
#include "solver/phase-type-laws.h"
#include "support/support.h"

#include <math.h>

#define STEAL QS_MIGRATION_STEAL
#define SHARE QS_MIGRATION_SHARE

static QsSolution *solve(const QsSize *size, double load, QsMigration migration)
{
    const QsScenario scenario = qs_test_migrating(size, load, migration);
    return qs_test_solve(qs_migration_solve, &scenario, QS_DETAIL_FULL);
}

static double mean_response(const QsSize *size, double load, QsMigration migration)
{
    g_autoptr(QsSolution) solution = solve(size, load, migration);
    return solution->mean_response;
}

static double crossover(const QsSize *size, double budget)
{
    g_autoptr(GError) error = NULL;
    QsCrossover result;
    const QsScenario scenario = qs_test_migrating(size, 0.5, (QsMigration){.probe_rate = budget});
    qs_migration_crossover(&scenario, &result, NULL, &error);
    g_assert_no_error(error);
    return result.load;
}

static double at_least(const QsSolution *solution, guint jobs)
{
    return g_array_index(solution->queue_ccdf, double, jobs - 1);
}

static double random_budget(GRand *random)
{
    return pow(10, g_rand_double_range(random, -4, 4));
}

static guint rounds(void)
{
    return g_test_thorough() ? 3000 : 150;
}

static void test_references(void)
{
    static const struct {
        const char *size;
        double load, budget, steal, share, crossover;
    } rows[] = {
        {"exp", 0.8, 1, 1.66666666667, 2.22222222222, 0.732050807569},
        {"exp:mean=2", 0.5, 1, 2.66666666667, 2, 0.732050807569},
        {"erlang:k=5", 0.75, 1, 1.48154536441, 1.48092366439, 0.750157382919},
        {"hyperexp:scv=25,mean=1e-6", 0.75, 0.5, 6.66571690074e-6, 16.480235377e-6, 0.628892817901},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(QsSize) size = qs_test_size(rows[i].size);
        const double budget = rows[i].budget;
        qs_assert_close(mean_response(size, rows[i].load, (QsMigration){STEAL, 0, budget}),
                        rows[i].steal, 1e-10);
        qs_assert_close(mean_response(size, rows[i].load, (QsMigration){SHARE, 0, budget}),
                        rows[i].share, 1e-10);
        qs_assert_close(crossover(size, budget), rows[i].crossover, 1e-10);
    }
}

static void test_disguised_exponential(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < rounds(); i++) {
        g_autoptr(QsSize) size = qs_test_disguised_exponential(random, i % 4);
        const double load = qs_test_random_load(random);
        const double budget = random_budget(random);
        const double b = 1 + budget;

        qs_assert_close(mean_response(size, load, (QsMigration){STEAL, 0, budget}), b / (b - load),
                        1e-9);
        qs_assert_close(mean_response(size, load, (QsMigration){SHARE, 0, budget}),
                        MAX(load / ((1 - load) * (load + budget)), 1), 1e-9);
        qs_assert_close(crossover(size, budget), (sqrt(b * b + 4 * b) - b) / 2, 1e-10);
    }
}

static void check_balance(const QsSize *size, double load, QsMigration migration)
{
    g_autoptr(QsSolution) solution = solve(size, load, migration);
    const double probers = migration.kind == STEAL ? 1 - load : at_least(solution, 2);
    double sum = 0;

    g_assert_cmpfloat(solution->error_estimate, <, 1e-8);
    for (guint k = solution->queue_ccdf->len; k > 0; k--) {
        g_assert_cmpfloat(at_least(solution, k), <=, k > 1 ? at_least(solution, k - 1) : load);
        sum += at_least(solution, k);
    }
    if (!solution->queue_cut)
        qs_assert_close(sum, solution->mean_queue, 1e-9);
    if (isinf(solution->attempt_rate)) {
        qs_assert_close(solution->probes_spent, load * load / (1 - load), 1e-12);
        g_assert_cmpfloat(solution->probes_spent, <=, migration.probe_rate);
        g_assert_cmpfloat(solution->mean_wait, ==, 0);
    } else {
        qs_assert_close(solution->attempt_rate * probers, migration.probe_rate, 1e-9);
        g_assert_cmpfloat(solution->probes_spent, ==, migration.probe_rate);
    }
}

static void test_queues_add_up_and_budgets_are_spent(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (guint i = 0; i < rounds(); i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, i % 6);
        const double load = qs_test_random_load(random);
        check_balance(size, load, (QsMigration){i % 4 ? SHARE : STEAL, 0, random_budget(random)});
    }
}

static void test_no_probes_is_pollaczek_khinchine(void)
{
    g_autoptr(QsSize) size = qs_test_size("hyperexp:scv=1e4");
    qs_assert_close(mean_response(size, 0.99999, (QsMigration){SHARE, 0, 0}),
                    1 + 0.99999 * 10001 / (2 * (1 - 0.99999)), 1e-10);
}

static void test_crossover_divides_the_loads(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint i = 0; i < rounds() / 3; i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, i % 5);
        const QsMigration steal = {STEAL, 0, random_budget(random)};
        const QsMigration share = {SHARE, 0, steal.probe_rate};
        const double load = crossover(size, steal.probe_rate);
        const double below = load - (1 - load) * 1e-4;
        const double above = load + (1 - load) * 1e-4;

        g_assert_cmpfloat(load, >, qs_migration_sharing_bound(steal.probe_rate));
        g_assert_cmpfloat(mean_response(size, below, share), <, mean_response(size, below, steal));
        g_assert_cmpfloat(mean_response(size, above, share), >, mean_response(size, above, steal));
    }
}

static void test_bound(void)
{
    g_autoptr(QsSize) size = qs_test_size("exp");
    g_assert_cmpfloat(qs_migration_sharing_bound(0), ==, 0.5);
    qs_assert_close(qs_migration_sharing_bound(2), (sqrt(12) - 2) / 2, 1e-14);
    qs_assert_close(crossover(size, 0), (sqrt(5) - 1) / 2, 1e-14);
}

static void test_probe_limits_match_their_rates(void)
{
    g_autoptr(QsSize) size = qs_test_size("exp");
    g_autoptr(GRand) random = g_rand_new_with_seed(4);

    qs_assert_close(mean_response(size, 0.8, (QsMigration){STEAL, 3, 0}), 1.63580709451, 1e-10);
    qs_assert_close(mean_response(size, 0.8, (QsMigration){SHARE, 3, 0}), 1.69376693767, 1e-10);
    for (guint i = 0; i < 100; i++) {
        const double load = qs_test_random_load(random);
        const QsMigration limited = {i % 2 ? SHARE : STEAL, qs_test_random_d(random), 0};
        g_autoptr(QsSolution) solution = solve(size, load, limited);
        const double waiting = at_least(solution, 2);

        qs_assert_close(
            mean_response(size, load, (QsMigration){limited.kind, 0, solution->probes_spent}),
            solution->mean_response, 1e-9);
        if (limited.kind == STEAL)
            qs_assert_close((load - waiting) * pow(1 - waiting, limited.probe_limit),
                            load * (1 - load), 1e-8);
    }
}

static void test_attempt_rate(void)
{
    g_autoptr(QsSize) exponential = qs_test_size("exp");
    g_autoptr(QsSize) constant = qs_test_size("det");
    double rate;

    const QsScenario steals = qs_test_migrating(constant, 0.8, (QsMigration){STEAL, 0, 1});
    g_assert_true(qs_migration_attempt_rate(&steals, &rate, NULL, NULL));
    qs_assert_close(rate, 5, 1e-14);
    const QsScenario shares = qs_test_migrating(exponential, 0.8, (QsMigration){SHARE, 0, 1});
    g_assert_true(qs_migration_attempt_rate(&shares, &rate, NULL, NULL));
    qs_assert_close(rate, 1 / (0.64 - 0.2), 1e-14);
}

static void assert_refused(const char *spec, double load, QsMigration migration, const char *cause)
{
    g_autoptr(QsSize) size = qs_test_size(spec);
    g_autoptr(GError) error = NULL;
    const QsScenario scenario = qs_test_migrating(size, load, migration);
    g_assert_null(qs_migration_solve(&scenario, QS_DETAIL_MEANS, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    g_assert_nonnull(strstr(error->message, cause));
}

static void test_refusals(void)
{
    assert_refused("exp", 1, (QsMigration){STEAL, 0, 1}, "unstable");
    assert_refused("exp", 0.5, (QsMigration){STEAL, 0, NAN}, "probe rate");
    assert_refused("exp", 0.5, (QsMigration){STEAL, QS_MAX_PROBES + 1, 0}, "limit");
    assert_refused("erlang:k=2", 0.5, (QsMigration){SHARE, 2, 0}, "exponential");
    assert_refused("pareto:shape=2", 1e-20, (QsMigration){SHARE, 0, 1}, "at least");
}

static void test_cancelling(void)
{
    g_autoptr(QsSize) size = qs_test_size("erlang:k=3");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    const QsWork work = {.cancellable = cancellable};
    const QsScenario scenario = qs_test_migrating(size, 0.9, (QsMigration){SHARE, 0, 1});
    QsCrossover result;
    double rate;

    g_cancellable_cancel(cancellable);
    g_assert_false(qs_migration_crossover(&scenario, &result, &work, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(&error);
    g_assert_false(qs_migration_attempt_rate(&scenario, &rate, &work, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/migration/references", test_references);
    g_test_add_func("/migration/disguised-exponential", test_disguised_exponential);
    g_test_add_func("/migration/balance", test_queues_add_up_and_budgets_are_spent);
    g_test_add_func("/migration/no-probes", test_no_probes_is_pollaczek_khinchine);
    g_test_add_func("/migration/crossover", test_crossover_divides_the_loads);
    g_test_add_func("/migration/bound", test_bound);
    g_test_add_func("/migration/probe-limits", test_probe_limits_match_their_rates);
    g_test_add_func("/migration/attempt-rate", test_attempt_rate);
    g_test_add_func("/migration/refusals", test_refusals);
    g_test_add_func("/migration/cancelling", test_cancelling);
    return g_test_run();
}
