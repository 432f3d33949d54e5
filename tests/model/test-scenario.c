// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "support/support.h"

static void assert_has(const QsScenario *scenario, QsFeatures features, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_assert_true(qs_scenario_check(scenario, features, NULL));
    for (guint bit = 1; bit <= features; bit <<= 1)
        g_assert_cmpint(qs_scenario_is_within(scenario, features & ~bit), ==, !(features & bit));
    g_assert_false(qs_scenario_check(scenario, 0, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    g_assert_nonnull(strstr(error->message, cause));
}

static void test_each_feature_is_refused_in_words(void)
{
    g_autoptr(QsSize) exponential = qs_size_parse("exp", NULL);
    g_autoptr(QsSize) erlang = qs_size_parse("erlang:k=2", NULL);
    g_autoptr(QsSize) constant = qs_size_parse("det", NULL);
    const QsScenario simplest = qs_scenario_new(exponential, 0.5);
    g_assert_true(qs_scenario_check(&simplest, 0, NULL));

    assert_has(QS_TEST_SCENARIO(erlang, 0.5, 2, 0), QS_FEATURE_PHASES, "exponential");
    assert_has(QS_TEST_SCENARIO(constant, 0.5, 2, 0), QS_ANY_SIZES, "exponential");
    assert_has(QS_TEST_SCENARIO(exponential, 0.5, 2, 0.1), QS_FEATURE_OVERHEAD, "overhead");

    QsScenario scenario = qs_test_migrating(erlang, 0.5, (QsMigration){QS_MIGRATION_STEAL, 2, 0});
    assert_has(&scenario, QS_ANY_MIGRATION | QS_FEATURE_PHASES, "move waiting jobs");
    scenario = qs_test_unequal(exponential, 0.5, (const double[]){1, 2}, 2);
    assert_has(&scenario, QS_FEATURE_SPEEDS | QS_FEATURE_SERVERS, "equal speed");

    scenario = simplest;
    scenario.arrivals = QS_ARRIVALS_UNIFORM;
    assert_has(&scenario, QS_FEATURE_STEADY_ARRIVALS, "gaps");
    scenario.arrivals = QS_ARRIVALS_RECORDED;
    scenario.recording = (QsRecording){2, (const double[]){0, 1}, NULL};
    scenario.distinct_probes = TRUE;
    scenario.servers = 5;
    assert_has(&scenario,
               QS_FEATURE_RECORDED_ARRIVALS | QS_FEATURE_DISTINCT_PROBES | QS_FEATURE_SERVERS,
               "Poisson");
    scenario = qs_scenario_idealised(&scenario);
    g_assert_true(qs_scenario_is_within(&scenario, 0));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/scenario/features", test_each_feature_is_refused_in_words);
    return g_test_run();
}
