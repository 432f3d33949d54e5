// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/simulated.h"

#define MAX_MARGIN 0.08

const char *qs_test_policy_at(gsize index)
{
    return qs_project_find_option("simulation.policies")->choices[index].key;
}

QsSimPlan qs_test_plan(const char *policy, const QsSize *size, double load, guint servers,
                       guint64 jobs)
{
    const QsScenario scenario =
        qs_policy_scenario(qs_policy_find(policy), QS_TEST_SCENARIO(size, load, 2, 0));
    QsSimPlan plan = qs_sim_plan(&scenario);
    plan.simulator = qs_policy_find(policy)->simulator;
    plan.dispatcher = qs_policy_find(policy)->dispatcher;
    plan.scenario.servers = servers;
    plan.jobs = jobs;
    return plan;
}

void qs_test_replay(QsSimPlan *plan, QsRecording recording)
{
    plan->scenario.arrivals = QS_ARRIVALS_RECORDED;
    plan->scenario.recording = recording;
}

QsSimPlan qs_test_single_pass(const char *policy, const QsSize *size, QsRecording recording)
{
    QsSimPlan plan = qs_test_plan(policy, size, 0, 0, 0);
    qs_test_replay(&plan, recording);
    plan.scenario.traffic = 1;
    plan.runs = 1;
    plan.single_pass = plan.keeps_visits = TRUE;
    return plan;
}

QsSimResult *qs_test_simulate(const QsSimPlan *plan)
{
    g_autoptr(GError) error = NULL;
    QsSimResult *result = qs_simulate(plan, &(QsWork){.threads = 2}, NULL, NULL, &error);
    g_assert_no_error(error);
    return result;
}

void qs_assert_covers_at(const char *file, int line, const char *expression, QsEstimate estimate,
                         double want, double bias)
{
    g_test_message("%s: %.6g ± %.2g, wanted %.6g", expression, estimate.value, estimate.margin,
                   want);
    g_assert_cmpfloat(estimate.margin, <=, MAX_MARGIN * want);
    qs_assert_close_at(file, line, expression, estimate.value, want,
                       2 * estimate.margin / want + bias);
}
