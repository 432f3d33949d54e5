// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/solve.h"
#include "study/advisor/advisor.h"
#include "study/reports.h"
#include "support/support.h"
#include "trace/import.h"

#include <math.h>

static const QsRange whole = {NAN, NAN};

static QsGoal goal_of(const QsSize *size, double overhead, QsMetric metric, double target)
{
    QsGoal goal = {.scenario = qs_test_scenario(size, 0.5, 2, overhead),
                   .target = {metric, target}};
    qs_goal_set_rate(&goal, 1000);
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

/* A search that stops early must still have the root within its error. */
static void test_inexact_solvers(void)
{
    static const struct {
        const char *size;
        QsMetric metric;
        double time;
    } cases[] = {{"lognormal:scv=4", QS_METRIC_P99, 30}, {"uniform", QS_METRIC_MEAN, 1.001}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSize) size = qs_size_parse(cases[i].size, NULL);
        QsGoal goal = goal_of(size, 0, cases[i].metric, cases[i].time);
        goal.offer = QS_ADVISE_BALANCERS;
        g_autoptr(QsAdvice) rough = qs_advise_roughly(&goal, NULL, NULL);
        g_autoptr(QsAdvice) full = qs_advise(&goal, rough, NULL, NULL);
        const QsAdviceRow *row = row_of(full, "nginx-random-two", 2),
                          *draft = row_of(rough, "nginx-random-two", 2);
        qs_assert_close(draft->max_load, row->max_load, draft->load_error);
        g_assert_cmpfloat(row->load_error, <, 2e-3);
        for (int side = -1; side <= 1; side += 2) {
            const QsScenario scenario =
                qs_test_scenario(size, row->max_load * (1 + side * row->load_error), 2, 0);
            g_autoptr(QsSolution) solution =
                qs_solve_shortest_queue(&scenario, QS_DETAIL_FULL, NULL, NULL);
            const double time = cases[i].metric == QS_METRIC_MEAN
                                    ? solution->mean_response
                                    : qs_distribution_inverse_ccdf(solution->response, 0.01);
            g_assert_cmpfloat(side * (time - cases[i].time), >, 0);
        }
    }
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

static guint row_named(const QsReport *report, const char *name)
{
    for (guint row = 1; row < report->table->len; row++)
        if (g_str_equal(qs_test_cell(report, row, 0), name))
            return row;
    return 0;
}

/* The number with which a cell begins. */
static double number_at(const QsReport *report, const char *name, guint column)
{
    g_assert_cmpuint(row_named(report, name), >, 0);
    return g_ascii_strtod(qs_test_cell(report, row_named(report, name), column), NULL);
}

static gboolean has_mark(const QsReport *report, QsMarkKind kind, double at)
{
    for (guint i = 0; i < report->figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(report->figure->marks, QsMark, i);
        if (mark->kind == kind && (kind == QS_MARK_HORIZONTAL ? mark->y : mark->x) == at)
            return TRUE;
    }
    return FALSE;
}

static void keep_first_draft(const QsReport *draft, gpointer data)
{
    QsReport **first = data;
    if (!*first)
        *first = qs_report_ref(draft);
}

/* The limit has LL(5) meet the default target on 51 servers, which really give a p99 of 44 s. Runs
 * of 50 million jobs give 23.6 s on 53 even with one shared queue, and 19.6 s on 58 with LL(5). */
static void test_estimate_is_corrected(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=advisor", "advisor.policies=theory", NULL);
    g_autoptr(QsReport) draft = NULL;
    g_autoptr(QsReport) report =
        qs_study_run(project, whole, NULL, NULL, keep_first_draft, &draft, NULL);
    qs_assert_contains(draft->finding, "A first estimate for LL(5) is 51 servers");
    g_assert_cmpstr(qs_test_cell(draft, 1, 1), ==, "51, estimate");
    g_assert_true(qs_test_series(draft, "LL(5), estimate")->faded);

    qs_assert_contains(report->finding, "LL(5) needs about");
    g_assert_cmpfloat(number_at(report, "LL(5)", 1), >=, 54);
    g_assert_cmpfloat(number_at(report, "LL(5)", 1), <=, 60);
}

static QsProject *small_cluster(const char *policies)
{
    return qs_test_project("panel=advisor", "size=exp", "advisor.metric=mean", "advisor.target=1.5",
                           "advisor.rate=2.7", "advisor.servers=6", policies, NULL);
}

/* Random routing is M/M/1, which meets the target up to a load of 1/3. */
static void test_random_is_exact(void)
{
    g_autoptr(QsProject) project = small_cluster("advisor.policies=nginx");
    qs_test_change(&project, "advisor.plot=load");
    g_autoptr(QsReport) limit = qs_test_report(project);
    qs_assert_close(number_at(limit, "nginx random", 2), 1.0 / 3, 2e-3);
    g_assert_cmpuint(qs_test_series(limit, "nginx random")->points->len, >=, 4);

    qs_test_change(&project, "advisor.plot=servers");
    g_autoptr(QsReport) report = qs_study_run(project, whole, limit, NULL, NULL, NULL, NULL);
    g_assert_cmpstr(qs_test_cell(report, row_named(report, "nginx random"), 1), ==, "9");
    qs_assert_close(number_at(report, "nginx random", 2), 1 / (1 - 2.7 / 6), 1e-3);
    g_assert_cmpstr(qs_test_cell(report, row_named(report, "nginx random"), 3), ==, "0.74×");
}

/* One shared queue has a mean of 3.7 on 3 servers and 1.3 on 4. */
static void test_small_cluster(void)
{
    g_autoptr(QsProject) project = small_cluster("advisor.policies=haproxy");
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "with maxconn needs 4 servers to keep the mean within 1.5");
    /* Erlang C on 6 servers reaches 1.5 at a rate of 4.9. */
    qs_assert_close(number_at(report, "HAProxy leastconn with maxconn", 3), 4.9 / 2.7, 0.025);
    for (guint row = 2; row < report->table->len; row++)
        g_assert_cmpfloat(g_ascii_strtod(qs_test_cell(report, row, 1), NULL), >=,
                          g_ascii_strtod(qs_test_cell(report, row - 1, 1), NULL));

    g_assert_true(has_mark(report, QS_MARK_HORIZONTAL, 1.5));
    g_assert_true(has_mark(report, QS_MARK_VERTICAL, 6));
    g_assert_true(has_mark(report, QS_MARK_POINT, 4));
    g_assert_cmpuint(qs_test_series(report, "HAProxy roundrobin")->points->len, >=, 4);

    qs_test_change(&project, "advisor.plot=traffic");
    g_assert_true(qs_report_holds_for(report, project));
    g_autoptr(QsReport) traffic = qs_study_run(project, whole, report, NULL, NULL, NULL, NULL);
    g_assert_true(has_mark(traffic, QS_MARK_VERTICAL, 1));
    g_assert_cmpuint(qs_test_series(traffic, "HAProxy roundrobin")->points->len, >=, 4);
}

/* With random routing, 4 shared cores have the mean of M/M/4, which is 1.09 at a load of 0.5
 * and 1.04 at 0.4. */
static void test_cluster(void)
{
    g_autoptr(QsProject) project = qs_test_project(
        "panel=advisor", "size=det", "advisor.metric=mean", "advisor.target=1.06", "advisor.rate=8",
        "unlimited-workers=true", "cores=4", "advisor.policies=theory", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_cmpfloat(number_at(report, "Random", 1), ==, 5);
    g_assert_cmpuint(row_named(report, "LL(2)"), ==, 0);
    g_assert_true(qs_test_warned(report, "Not simulated: LL(2), LL(3), LL(5). With unlimited"));
}

static void test_says_when_cut_short(void)
{
    g_autoptr(QsProject) project = qs_test_project(
        "panel=advisor", "size=exp", "advisor.rate=20000", "advisor.policies=envoy", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    g_assert_true(qs_test_warned(report, "cut short for Envoy least request"));
    const QsAction *action = report->actions->pdata[0];
    g_assert_cmpstr(action->label, ==, "Search Thoroughly");
    g_assert_true(qs_project_apply(&project, action->changes, NULL));
    const QsGoal goal = qs_advisor_goal(project);
    g_assert_cmpfloat(
        qs_check_question(&goal, &(QsAdviceRow){.policy = qs_policy_find("sq"), .d = 2}).budget, ==,
        0);
}

static void test_too_large(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=advisor", "advisor.rate=1e7", NULL);
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "The estimate for LL(5)");
    qs_assert_contains(qs_test_cell(report, 1, 1), "estimate");
    g_assert_true(qs_test_warned(report, "too large to check"));
}

/* Synthetic: 699 jobs a second, of 10 ms each, which come 12 at a time. With a p99 of 15 ms, next
 * to none may wait for a whole job, so 12 servers are needed where 7 would keep up. */
static QsTrace *bursts(void)
{
    enum {
        JOBS = 6001
    };
    double *durations = g_new(double, JOBS), *arrivals = g_new(double, JOBS);
    for (gsize i = 0; i < JOBS; i++) {
        durations[i] = 0.01;
        arrivals[i] = floor((double)i / 12) * 12 / 699;
    }
    return qs_trace_new("bursts", JOBS, durations, arrivals);
}

static void test_takes_the_traffic(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=advisor", "advisor.target=0.015", "advisor.policies=envoy", NULL);
    g_autoptr(QsTrace) trace = bursts();
    qs_project_set_trace(&project, trace);
    qs_assert_close(qs_advisor_goal(project).rate, 699, 1e-9);
    qs_test_change(&project, "traffic=2");
    qs_assert_close(qs_advisor_goal(project).rate, 1398, 1e-9);

    qs_test_change(&project, "advisor.arrivals=poisson");
    g_autoptr(QsReport) own_rate = qs_test_report(project);
    g_assert_true(qs_test_warned(own_rate, "50 requests a second, where the trace has 699"));

    qs_test_change(&project, "advisor.arrivals=recorded");
    qs_test_change(&project, "traffic=1");
    qs_test_change(&project, "advisor.policies=haproxy");
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->method, "699 requests a second");
    g_assert_cmpfloat(number_at(report, "HAProxy roundrobin", 1), ==, 12);
}

static void test_old_project_keeps_its_rate(void)
{
    g_autoptr(QsProject) project = qs_test_project("panel=advisor", NULL);
    g_autoptr(QsTrace) trace = bursts();
    qs_project_set_trace(&project, trace);
    qs_project_migrate(&project, (const char *const[]){"advisor.rate", "advisor.arrivals", NULL});
    qs_assert_close(qs_advisor_goal(project).rate, 699, 1e-9);
    qs_project_migrate(&project, (const char *const[]){"advisor.rate", NULL});
    g_assert_cmpfloat(qs_advisor_goal(project).rate, ==, 50);
    g_assert_true(qs_project_chose(project, "advisor.plot", "load"));
}

/* Synthetic: round robin on 4 servers at load 0.8, where each job takes 20 to 60 ms. */
static QsTrace *queued_log(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) text = g_string_new("timestamp,duration_ms,server\n");
    double now = 1.7e9, free_at[4] = {0};
    for (guint i = 0; i < 4000; i++) {
        now -= log(1 - g_rand_double(random)) / 80;
        free_at[i % 4] = fmax(free_at[i % 4], now) + g_rand_double_range(random, 0.02, 0.06);
        g_string_append_printf(text, "%.6f,%.3f,web%u\n", now, 1000 * (free_at[i % 4] - now),
                               i % 4);
    }
    g_autoptr(GBytes) bytes = g_bytes_new(text->str, text->len);
    g_autoptr(GError) error = NULL;
    QsTrace *trace = qs_import_bytes("queued.csv", bytes, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return trace;
}

static void test_queue_in_the_times(void)
{
    g_autoptr(QsProject) project =
        qs_test_project("panel=advisor", "advisor.target=0.09", "advisor.policies=haproxy", NULL);
    g_autoptr(QsTrace) trace = queued_log();
    qs_project_set_trace(&project, trace);
    g_autoptr(QsReport) logged = qs_test_report(project);
    qs_assert_contains(logged->finding, "may include queueing");
    g_assert_null(strstr(logged->finding, "impossible"));
    g_assert_true(qs_test_warned(logged, "too cautious"));

    g_autoptr(QsProject) looser = qs_project_ref(project);
    qs_test_change(&looser, "advisor.target=2");
    qs_test_change(&looser, "advisor.policies=envoy");
    g_autoptr(QsReport) cautious = qs_test_report(looser);
    qs_assert_contains(cautious->finding, "If the logged times hold no queueing");
    g_assert_false(has_mark(cautious, QS_MARK_VERTICAL, 4));

    qs_test_change(&project, "recovered-sizes=true");
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "On today’s 4 servers, it can take only");
    g_assert_cmpfloat(number_at(report, "HAProxy leastconn with maxconn", 1), <=, 6);
    g_assert_false(qs_test_warned(report, "too cautious"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/advisor/exponential", test_exponential);
    g_test_add_func("/advisor/target-on-an-atom", test_target_on_an_atom);
    g_test_add_func("/advisor/overhead", test_overhead);
    g_test_add_func("/advisor/inexact-solvers", test_inexact_solvers);
    g_test_add_func("/advisor/out-of-reach", test_out_of_reach);
    g_test_add_func("/advisor/estimate-is-corrected", test_estimate_is_corrected);
    g_test_add_func("/advisor/random-is-exact", test_random_is_exact);
    g_test_add_func("/advisor/small-cluster", test_small_cluster);
    g_test_add_func("/advisor/cluster", test_cluster);
    g_test_add_func("/advisor/says-when-cut-short", test_says_when_cut_short);
    g_test_add_func("/advisor/too-large", test_too_large);
    g_test_add_func("/advisor/takes-the-traffic", test_takes_the_traffic);
    g_test_add_func("/advisor/old-project-keeps-its-rate", test_old_project_keeps_its_rate);
    g_test_add_func("/advisor/queue-in-the-times", test_queue_in_the_times);
    return g_test_run();
}
