// SPDX-License-Identifier: GPL-3.0-or-later
/* Every row of the table of policies, so that a new one is tested by being listed. */
#include "study/policy/questions.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

static void test_rows_are_distinct(void)
{
    const QsPolicy *policy = NULL;
    for (gsize i = 0; (policy = qs_policy_at(i)); i++) {
        g_assert_true(qs_policy_find(policy->key) == policy);
        g_assert_true(policy->limit || policy->simulator || policy->dispatcher);
        g_autofree char *name = qs_policy_name(policy, 7);
        g_assert_cmpint(strstr(name, "7)") != NULL, ==, policy->uses_d);
        for (gsize j = 0; j < i; j++)
            g_assert_false(qs_policy_at(j)->pen.colour == policy->pen.colour &&
                           qs_policy_at(j)->pen.dash == policy->pen.dash);
    }
}

static gboolean is_simulated(const QsPolicy *policy)
{
    return policy->simulator || policy->dispatcher;
}

static QsScenario migrating(const QsSize *size)
{
    QsScenario scenario = qs_scenario_new(size, 0.6);
    scenario.migration.probe_rate = 0.3;
    return scenario;
}

static double simulated_mean(const QsPolicy *policy, const QsScenario *scenario, guint servers,
                             guint64 jobs)
{
    QsSimPlan plan = qs_sim_plan(scenario);
    plan.scenario.servers = servers;
    plan.jobs = jobs;
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSimResult) result = qs_policy_simulate(policy, &plan, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return result->mean_response.value;
}

static double limit_mean(const QsPolicy *policy, const QsScenario *scenario)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSolution) limit = qs_policy_limit(policy, scenario, QS_DETAIL_FULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpint(limit->response == NULL, ==, policy->means_only);
    return limit->mean_response;
}

static void test_methods_describe_one_policy(gconstpointer data)
{
    const QsPolicy *policy = data;
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsScenario scenario = migrating(size);
    const double limit = limit_mean(policy, &scenario);
    g_assert_cmpfloat(limit, >, 0.5);
    if (is_simulated(policy))
        qs_assert_close(simulated_mean(policy, &scenario, 300, 40000), limit, 0.02);
    if (!policy->transient)
        return;

    QsTransientQuestion plan = {
        .policy = policy,
        .plan = {.scenario = scenario, .times = &(double){1000}, .n_times = 1, .tolerance = 1e-3}};
    qs_policy_plan_transient(&plan);
    g_autoptr(QsTransient) transient = qs_policy_transient(&plan, NULL, NULL);
    /* With exponential sizes of mean 1, the mean workload and the mean queue are both this. */
    qs_assert_close(transient->mean[0], scenario.load * limit, 2e-3);
}

static void test_uses_what_it_declares(gconstpointer data)
{
    const QsPolicy *policy = data;
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsScenario scenarios[4];
    double means[G_N_ELEMENTS(scenarios)];
    for (gsize i = 0; i < G_N_ELEMENTS(scenarios); i++)
        scenarios[i] = migrating(size);
    scenarios[1].d = 3;
    scenarios[2].overhead = 0.1;
    scenarios[3].migration.probe_limit = 2;
    for (gsize i = 0; i < G_N_ELEMENTS(scenarios); i++)
        means[i] = is_simulated(policy) ? simulated_mean(policy, &scenarios[i], 10, 500)
                                        : limit_mean(policy, &scenarios[i]);

    g_assert_cmpint(means[1] != means[0], ==, policy->uses_d);
    g_assert_cmpint(means[2] != means[0], ==, policy->uses_overhead);
    g_assert_cmpint(means[3] != means[0], ==, policy->migration != QS_MIGRATION_NONE);
}

static void assert_refused(gconstpointer answer, GError **error, const char *cause)
{
    g_assert_null(answer);
    g_assert_error(*error, QS_ERROR, QS_ERROR_INPUT);
    qs_assert_contains((*error)->message, cause);
    g_clear_error(error);
}

/* Only a dispatcher knows of speeds, so no other method may answer as if they were equal. */
static void test_refuses_what_it_does_not_know(gconstpointer data)
{
    const QsPolicy *policy = data;
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsScenario scenario = qs_test_unequal(size, 0.5, (const double[]){1, 2}, 2);
    const QsSimPlan run = qs_sim_plan(&scenario);
    QsTransientQuestion course = {
        .policy = policy, .plan = {.scenario = scenario, .times = &(double){1}, .n_times = 1}};
    qs_policy_plan_transient(&course);
    GError *error = NULL;

    if (policy->limit)
        assert_refused(qs_policy_limit(policy, &scenario, QS_DETAIL_MEANS, NULL, &error), &error,
                       "equal speed");
    if (policy->corrected)
        assert_refused(qs_policy_correction(policy, &scenario, NULL, NULL, &error), &error,
                       "equal speed");
    if (policy->transient)
        assert_refused(qs_policy_transient(&course, NULL, &error), &error, "equal speed");
    if (policy->simulator && !policy->dispatcher)
        assert_refused(qs_policy_simulate(policy, &run, NULL, NULL, NULL, &error), &error,
                       "equal speed");
}

static void add_test(const QsPolicy *policy, const char *name, GTestDataFunc test)
{
    g_autofree char *path = g_strdup_printf("/policy/%s/%s", policy->key, name);
    g_test_add_data_func(path, policy, test);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/policy/distinct", test_rows_are_distinct);
    const QsPolicy *policy = NULL;
    for (gsize i = 0; (policy = qs_policy_at(i)); i++) {
        if (policy->limit)
            add_test(policy, "methods-agree", test_methods_describe_one_policy);
        add_test(policy, "uses", test_uses_what_it_declares);
        add_test(policy, "refuses", test_refuses_what_it_does_not_know);
    }
    return g_test_run();
}
