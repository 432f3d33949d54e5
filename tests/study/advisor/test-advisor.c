// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/solve.h"
#include "study/advisor/advisor.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

static const QsRange whole = {NAN, NAN};

static QsGoal goal_of(const QsSize *size, double overhead, QsMetric metric, double target)
{
    QsGoal goal = {qs_test_scenario(size, 0.5, 2, overhead), 1000, {metric, target}};
    goal.scenario.migration.probe_rate = 1;
    return goal;
}

static QsAdvice *advise(QsGoal goal)
{
    g_autoptr(GError) error = NULL;
    QsAdvice *advice = qs_advise(&goal, NULL, NULL, &error);
    g_assert_no_error(error);
    return advice;
}

static const QsAdviceRow *row_of(const QsAdvice *advice, const char *policy, guint d)
{
    for (gsize i = 0; i < advice->n_rows; i++)
        if (g_str_equal(advice->rows[i].policy->key, policy) && advice->rows[i].d == d)
            return &advice->rows[i];
    g_error("no such row");
}

static void assert_load(const QsAdviceRow *row, double want)
{
    g_assert_cmpfloat(row->load_error, <, 1e-6);
    qs_assert_close(row->max_load, want, row->load_error + 1e-12);
}

/* The closed forms for exponential sizes, solved for the load. */
static void test_exponential(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.02", NULL);
    const QsGoal tail = goal_of(size, 0, QS_METRIC_P99, 0.2);
    g_autoptr(QsAdvice) by_tail = advise(tail);
    g_assert_cmpuint(by_tail->n_rows, ==, 7);
    assert_load(row_of(by_tail, "random", 1), 1 - log(100) / 10);
    assert_load(row_of(by_tail, "ll", 2), sqrt((exp(10) - 100) / (exp(10) - 1)));

    const QsGoal mean = goal_of(size, 0, QS_METRIC_MEAN, 0.025);
    g_autoptr(QsAdvice) by_mean = advise(mean);
    g_assert_cmpuint(by_mean->n_rows, ==, 9);
    assert_load(row_of(by_mean, "steal", 1), 2 - 2 / 1.25);
    assert_load(row_of(by_mean, "share", 1), (sqrt(1 + 4 * 1.25 * 1.25) - 1) / 2.5);
    g_assert_cmpfloat(qs_advice_servers(&mean, row_of(by_mean, "random", 1)), ==, 100);
    for (gsize i = 1; i < by_mean->n_rows; i++)
        g_assert_cmpfloat(by_mean->rows[i].max_load, <=, by_mean->rows[i - 1].max_load);
}

/* With equal jobs, p90 is the size itself for as long as at most a tenth of the jobs wait. */
static void test_target_on_an_atom(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    g_autoptr(QsAdvice) advice = advise(goal_of(size, 0, QS_METRIC_P90, 1));
    for (gsize i = 0; i < advice->n_rows; i++)
        qs_assert_close(advice->rows[i].max_load, pow(0.1, 1.0 / advice->rows[i].d), 1e-4);
}

static void test_overhead(void)
{
    g_autoptr(QsSize) size = qs_size_parse("erlang:k=2", NULL);
    g_autoptr(QsAdvice) advice = advise(goal_of(size, 0.3, QS_METRIC_MEAN, 2));
    const QsScenario scenario = qs_test_scenario(size, row_of(advice, "ll", 3)->max_load, 3, 0.3);
    g_autoptr(QsSolution) solution = qs_solve_least_work(&scenario, QS_DETAIL_MEANS, NULL, NULL);
    qs_assert_close(solution->mean_response, 2, 1e-6);

    g_autoptr(QsAdvice) tight = advise(goal_of(size, 0.3, QS_METRIC_MEAN, 1.2));
    g_assert_cmpfloat(row_of(tight, "ll", 2)->max_load, ==, 0);
    qs_assert_contains(row_of(tight, "ll", 2)->reason, "overhead");
    g_assert_cmpfloat(row_of(tight, "sq", 2)->max_load, >, 0);
}

static void test_out_of_reach(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(QsAdvice) impossible = advise(goal_of(size, 0, QS_METRIC_P99, 4));
    qs_assert_contains(impossible->impossible, "p99 of 4.61");

    /* Only sharing ever leaves no wait at all: up to the load at which λ²/(1 − λ) is its budget. */
    g_autoptr(QsAdvice) bare = advise(goal_of(size, 0, QS_METRIC_MEAN, 1));
    qs_assert_close(bare->rows[0].max_load, (sqrt(5) - 1) / 2, 1e-6);
    g_assert_cmpfloat(bare->rows[1].max_load, ==, 0);

    g_autoptr(QsSize) heavy = qs_size_parse("pareto:shape=1.9", NULL);
    const QsGoal goal = goal_of(heavy, 0, QS_METRIC_MEAN, 1.1);
    g_autoptr(QsAdvice) infinite = qs_advise_roughly(&goal, NULL, NULL);
    qs_assert_contains(row_of(infinite, "random", 1)->reason, "infinite");
    g_assert_true(isinf(qs_advice_servers(&goal, row_of(infinite, "random", 1))));
}

static QsProject *small_cluster(void)
{
    return qs_test_project("panel=advisor", "size=exp", "advisor.metric=mean", "advisor.target=1.5",
                           "advisor.rate=2.7", NULL);
}

static QsReport *run(const QsProject *project, const QsReport *previous)
{
    g_autoptr(GError) error = NULL;
    QsReport *report = qs_study_run(project, whole, previous, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return report;
}

static void click_check(QsProject **project, const QsReport *report, const char *policy)
{
    for (guint i = 0; i < report->actions->len; i++) {
        const QsAction *action = report->actions->pdata[i];
        if (action->row > 0 && g_str_equal(qs_test_cell(report, action->row, 0), policy)) {
            g_assert_true(qs_project_apply(project, action->changes, NULL));
            return;
        }
    }
    g_error("%s cannot be checked", policy);
}

static gboolean shows_a_check(const QsReport *report)
{
    return g_strv_length(report->table->pdata[0]) > 3;
}

/* Even one central queue has a mean of 3.7 on 3 servers and 1.3 on 4, and LL(5) comes close to it.
 */
static void test_check_corrects(void)
{
    g_autoptr(QsProject) project = small_cluster();
    g_autoptr(QsReport) advised = run(project, NULL);
    g_assert_false(shows_a_check(advised));
    click_check(&project, advised, "LL(5)");
    g_autoptr(QsReport) checked = run(project, advised);
    g_assert_true(shows_a_check(checked));
    qs_assert_contains(checked->finding, "needs 4 servers; with 3 the response time is");

    click_check(&project, checked, "Random");
    g_autoptr(QsReport) confirmed = run(project, checked);
    qs_assert_contains(confirmed->finding, "confirms that Random meets the target on 9 ");
}

static void forbid_checking(const QsReport *draft, gpointer data)
{
    g_assert_null(strstr(draft->finding, "Checking"));
}

static void test_check_goes_stale(void)
{
    g_autoptr(QsProject) project = small_cluster();
    g_autoptr(QsReport) advised = run(project, NULL);
    click_check(&project, advised, "Random");
    g_autoptr(QsReport) checked = run(project, advised);

    const char *changes[][2] = {{"advisor.rate", "2.8"},   {"advisor.target", "1.6"},
                                {"size", "erlang:k=2"},    {"overhead", "0.01"},
                                {"advisor.metric", "p50"}, {"advisor.probe-rate", "2"}};
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autoptr(QsProject) changed = qs_project_ref(project);
        g_assert_true(qs_project_set_text(&changed, changes[i][0], changes[i][1], NULL));
        g_autoptr(QsReport) report =
            qs_study_run(changed, whole, checked, NULL, forbid_checking, NULL, NULL);
        g_assert_false(shows_a_check(report));
    }
}

/* Equal jobs come 12 at a time. Even when spread perfectly they need 8 servers for a mean of 1.4.
 */
static void test_check_replays(void)
{
    enum {
        JOBS = 1201
    };
    double *durations = g_new(double, JOBS), *arrivals = g_new(double, JOBS);
    for (gsize i = 0; i < JOBS; i++) {
        durations[i] = 1;
        arrivals[i] = floor((double)i / 12);
    }
    g_autoptr(QsTrace) trace = qs_trace_new("bursts", JOBS, durations, arrivals);
    QsGoal goal = goal_of(qs_trace_size(trace), 0, QS_METRIC_MEAN, 1.4);
    goal.rate = 4.5;
    qs_trace_replay(trace, TRUE, &goal.scenario);
    g_autoptr(QsAdvice) advice = qs_advise_roughly(&goal, NULL, NULL);
    g_autoptr(QsCheck) check = qs_advice_check(&goal, row_of(advice, "ll", 5), NULL, NULL);
    g_assert_cmpuint(check->advised.servers, ==, 5);
    g_assert_cmpuint(check->needed.servers, >=, 8);
    g_assert_cmpuint(check->needed.servers, <=, 9);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/advisor/exponential", test_exponential);
    g_test_add_func("/advisor/target-on-an-atom", test_target_on_an_atom);
    g_test_add_func("/advisor/overhead", test_overhead);
    g_test_add_func("/advisor/out-of-reach", test_out_of_reach);
    g_test_add_func("/advisor/check-corrects", test_check_corrects);
    g_test_add_func("/advisor/check-goes-stale", test_check_goes_stale);
    g_test_add_func("/advisor/check-replays", test_check_replays);
    return g_test_run();
}
