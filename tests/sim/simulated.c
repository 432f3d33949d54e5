// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/simulated.h"

#define MAX_MARGIN 0.08

QsSimPlan qs_test_plan(QsSimPolicy policy, const QsSize *size, double load, guint servers,
                       guint64 jobs)
{
    QsSimPlan plan =
        qs_sim_plan(policy, &(QsScenario){.size = size, .load = load, .d = 2}, servers);
    plan.jobs = jobs;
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
