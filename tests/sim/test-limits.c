// SPDX-License-Identifier: GPL-3.0-or-later
/* Large clusters against every solver, and small ones against the 1/N correction. */
#include "sim/simulated.h"
#include "solver/mean-field/finite-size.h"
#include "solver/migration/migration.h"
#include "solver/solve.h"

#include <math.h>

#define SERVERS 500
#define JOBS 300000
#define RUNS 8
/* What so many servers differ from the limit by, at these loads. */
#define BIAS 0.01

typedef struct {
    const char *name, *size; /* no size stands for a trace */
    const char *policy;
    guint d;
    double load, overhead;
} Case;

static const Case cases[] = {
    {"ll-exponential", "exp", "ll", 2, 0.8, 0},
    {"ll-phase-type", "hyperexp:scv=5", "ll", 3, 0.8, 0},
    {"ll-phase-type-overhead", "erlang:k=3,mean=0.01", "ll", 2, 0.7, 0.001},
    {"ll-deterministic", "det", "ll", 2, 0.8, 0},
    {"ll-lognormal-overhead", "lognormal:scv=2", "ll", 2, 0.6, 0.2},
    {"ll-pareto", "pareto:shape=3", "ll", 2, 0.7, 0},
    {"ll-trace", NULL, "ll", 2, 0.7, 0},
    {"sq-exponential", "exp", "sq", 3, 0.8, 0},
    {"sq-phase-type", "ph:alpha=0.5 0.5,matrix=-4 3;2 -7", "sq", 2, 0.8, 0},
    {"sq-deterministic", "det", "sq", 2, 0.8, 0},
    {"sq-uniform", "uniform", "sq", 2, 0.8, 0},
    {"sq-weibull", "weibull:shape=0.7", "sq", 2, 0.7, 0},
    {"sq-bounded-pareto", "bounded-pareto:shape=1.5,range=100", "sq", 2, 0.7, 0},
    {"sq-trace", NULL, "sq", 2, 0.7, 0},
    {"random-uniform", "uniform", "random", 1, 0.6, 0},
    {"redundancy", "exp", "redundancy", 2, 0.7, 0},
};

static QsSize *make_size(const char *spec)
{
    const double trace[] = {0.2, 0.3, 0.3, 0.5, 0.9, 1.7, 2.2, 7};
    return spec ? qs_size_parse(spec, NULL) : qs_size_new_empirical(trace, G_N_ELEMENTS(trace));
}

static void test_case(gconstpointer data)
{
    const Case *one = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSize) size = make_size(one->size);
    QsSimPlan plan = qs_test_plan(one->policy, size, one->load, SERVERS, JOBS);
    plan.runs = RUNS;
    plan.scenario.d = one->d;
    plan.scenario.overhead = one->overhead;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    g_autoptr(QsSolution) limit =
        qs_policy_limit(qs_policy_find(one->policy), &plan.scenario, QS_DETAIL_FULL, NULL, &error);
    g_assert_no_error(error);

    qs_assert_covers(result->mean_response, limit->mean_response, BIAS);
    const double probabilities[] = {0.5, 0.1, 0.01};
    for (gsize i = 0; i < G_N_ELEMENTS(probabilities); i++)
        qs_assert_covers(qs_sim_result_inverse_ccdf(result, probabilities[i]),
                         qs_distribution_inverse_ccdf(limit->response, probabilities[i]), BIAS);
}

static const struct {
    const char *size;
    QsMigration migration;
} migrations[] = {
    {"hyperexp:scv=4", {QS_MIGRATION_STEAL, 0, 1}},
    {"erlang:k=3", {QS_MIGRATION_SHARE, 0, 0.5}},
    {"exp", {QS_MIGRATION_STEAL, 3, 0}},
    {"exp", {QS_MIGRATION_SHARE, 2, 0}},
};

static QsSimPlan migration_plan(const QsSize *size, const QsMigration *migration, guint servers)
{
    QsSimPlan plan = qs_test_plan("steal", size, 0.7, servers, JOBS / 3);
    plan.scenario.migration = *migration;
    const QsScenario limit = qs_scenario_idealised(&plan.scenario);
    g_assert_true(qs_migration_attempt_rate(&limit, &plan.attempt_rate, NULL, NULL));
    return plan;
}

static QsSolution *limit_of(const QsSimPlan *plan, QsSolver *solver)
{
    const QsScenario limit = qs_scenario_idealised(&plan->scenario);
    return solver(&limit, QS_DETAIL_MEANS, NULL, NULL);
}

static void test_migration(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(migrations); i++) {
        g_autoptr(QsSize) size = make_size(migrations[i].size);
        const QsSimPlan plan = migration_plan(size, &migrations[i].migration, SERVERS);
        g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
        g_autoptr(QsSolution) limit = limit_of(&plan, qs_migration_solve);
        qs_assert_covers(result->mean_response, limit->mean_response, BIAS);
        qs_assert_close(result->probe_rate, limit->probes_spent, 3 * BIAS);
    }
}

/* The correction must account for most of the gap, which must itself be beyond doubt. */
static void assert_corrected(const QsSimPlan *plan, const QsSolution *limit,
                             const QsFiniteSize *correction)
{
    g_autoptr(QsSimResult) result = qs_test_simulate(plan);
    const double gap = correction->mean_response / plan->scenario.servers;
    g_assert_cmpfloat(gap, >, 4 * result->mean_response.margin);
    qs_assert_covers(result->mean_response, limit->mean_response + gap,
                     0.15 * gap / limit->mean_response);
}

static void test_correction(void)
{
    g_autoptr(QsSize) erlang = make_size("erlang:k=2");
    const QsSimPlan sq = qs_test_plan("sq", erlang, 0.7, 10, JOBS);
    g_autoptr(QsSolution) sq_limit = limit_of(&sq, qs_solve_shortest_queue);
    g_autoptr(QsFiniteSize) sq_correction = qs_finite_size(&sq.scenario, NULL, NULL);
    assert_corrected(&sq, sq_limit, sq_correction);

    for (gsize i = 0; i < G_N_ELEMENTS(migrations); i++) {
        const QsMigration *migration = &migrations[i].migration;
        g_autoptr(QsSize) size = make_size(migrations[i].size);
        const QsSimPlan plan = migration_plan(size, migration, 10);
        g_autoptr(QsSolution) limit = limit_of(&plan, qs_migration_solve);
        g_autoptr(QsFiniteSize) correction = qs_finite_size(&plan.scenario, NULL, NULL);
        assert_corrected(&plan, limit, correction);
    }
}

static void test_automatic_length_lets_runs_settle(void)
{
    static const char *const laws[] = {"det", "exp", "hyperexp:scv=20", "lognormal:scv=1e6"};
    for (gsize i = 0; i < 4 * G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = qs_size_parse(laws[i / 4], NULL);
        QsScenario scenario = qs_test_scenario(size, i & 1 ? 0.9 : 0.95, 1, 0);
        scenario.servers = 100;
        scenario.migration.kind = i & 2 ? QS_MIGRATION_SHARE : QS_MIGRATION_NONE;
        QsSimPlan plan = qs_sim_plan(&scenario);
        plan.attempt_rate = i & 2 ? 1.5 : 0;
        const double jobs = (double)qs_sim_plan_jobs(&plan),
                     settling = qs_sim_plan_settling_jobs(&plan);
        /* At six times the rule, random routing's mean is 2% too low, and its interval misses. */
        const gboolean settles = jobs >= qs_sim_plan_least_jobs(&plan);
        g_assert_cmpint(settles, ==, i & 2 || qs_size_scv(size) < 100);
        g_assert_true(!settles || jobs >= (i & 2 ? 2 : 12) * settling);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/limits/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/limits/migration", test_migration);
    g_test_add_func("/limits/correction", test_correction);
    g_test_add_func("/limits/automatic-length", test_automatic_length_lets_runs_settle);
    return g_test_run();
}
