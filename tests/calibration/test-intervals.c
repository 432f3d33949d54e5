// SPDX-License-Identifier: GPL-3.0-or-later
/* Every kind of 95% interval against an exact answer, seed after seed. */
#include "calibration/cases.h"
#include "calibration/score.h"
#include "sim/lindley.h"
#include "study/balancers/whatif.h"
#include "study/routing/analysis.h"
#include "support/support.h"

#include <math.h>

/* The most that may lie outside: of all the results that carry no warning, and of any one case's.
 */
#define MAX_RATE 0.06
#define MAX_RATE_IN_A_CASE 0.08
#define BIN_WIDTH 1e-3
#define LONGER 50 /* times as many jobs give the truth, where no formula does */

static const QsMetric metrics[] = {QS_METRIC_MEAN, QS_METRIC_P50, QS_METRIC_P90, QS_METRIC_P99,
                                   QS_METRIC_P999};
#define N_METRICS G_N_ELEMENTS(metrics)

typedef struct {
    const char *policy, *law;
    double load;
    guint servers;
    guint64 jobs;
    guint brief, thorough; /* seeds */
} Case;

typedef struct {
    QsEstimate estimates[N_METRICS];
    gboolean excused[N_METRICS];
} Figures;

typedef Figures Measure(const Case *one, const QsScenario *scenario, guint seed);

static Figures simulate(const Case *one, const QsScenario *scenario, guint seed)
{
    QsSimPlan plan = qs_sim_plan(scenario);
    plan.jobs = one->jobs;
    plan.seed = seed;
    g_autoptr(QsSimResult) result =
        qs_policy_simulate(qs_policy_find(one->policy), &plan, NULL, NULL, NULL, NULL);
    Figures figures = {{result->mean_response}, {!qs_sim_result_is_settled(result)}};
    for (gsize i = 1; i < N_METRICS; i++) {
        const double probability = qs_metric_probability(metrics[i]);
        figures.estimates[i] = qs_sim_result_inverse_ccdf(result, probability);
        figures.excused[i] = result->unsettled || qs_sim_result_is_rough(result, probability);
    }
    return figures;
}

/* The Balancers panel's figures for one synthetic log. */
static Figures replay(const Case *one, const QsScenario *scenario, guint seed)
{
    g_autofree double *arrivals = g_new(double, one->jobs), *sizes = g_new(double, one->jobs);
    const double gap = qs_size_mean(scenario->size) / qs_scenario_demand(scenario);
    QsRandom random;
    qs_random_init(&random, seed, 7);
    qs_random_exponential(&random, arrivals, one->jobs);
    qs_size_sample(scenario->size, &random, sizes, one->jobs);
    for (gsize job = 0; job < one->jobs; job++)
        arrivals[job] = (job > 0 ? arrivals[job - 1] : 0) + arrivals[job] * gap;

    g_autoptr(QsSize) logged = qs_size_new_empirical(sizes, one->jobs);
    QsWhatIfQuestion question = {
        .scenario = *scenario, .policies = {qs_policy_find(one->policy)}, .n_policies = 1};
    question.scenario.size = logged;
    question.scenario.arrivals = QS_ARRIVALS_RECORDED;
    question.scenario.recording = (QsRecording){one->jobs, arrivals, sizes};
    qs_whatif_set_traffic(&question, 1);
    g_autoptr(QsWhatIf) answer = qs_whatif(&question, one->jobs, NULL, NULL);
    Figures figures;
    for (gsize i = 0; i < N_METRICS; i++) {
        figures.estimates[i] = qs_forecast_estimate(&answer->rows[0], metrics[i]);
        figures.excused[i] = isnan(figures.estimates[i].margin);
    }
    return figures;
}

static Figures find_truth(const Case *one, const QsScenario *scenario)
{
    const QsPolicy *policy = qs_policy_find(one->policy);
    if (policy->dispatcher != &qs_random_dispatcher && !policy->exact) {
        Case longer = *one;
        longer.jobs *= LONGER;
        return simulate(&longer, scenario, G_MAXUINT);
    }
    g_autoptr(QsSolution) exact = qs_policy_equilibrium(policy, scenario, NULL, NULL);
    Figures truth = {.estimates = {{exact->mean_response, 0}}};
    for (gsize i = 1; i < N_METRICS; i++) {
        const double time =
            qs_distribution_inverse_ccdf(exact->response, qs_metric_probability(metrics[i]));
        truth.estimates[i] = (QsEstimate){time, BIN_WIDTH * time};
    }
    return truth;
}

static void score_case(const Case *one, Measure *measure, QsScore *means, QsScore *percentiles)
{
    g_autoptr(QsSize) size = qs_case_size(one->law);
    QsScenario scenario = qs_scenario_new(size, one->load);
    scenario.servers = one->servers;
    scenario.migration.probe_rate = 0.9 * one->load * one->load / (1 - one->load);
    const Figures truth = find_truth(one, &scenario);
    QsScore scores[N_METRICS] = {0};
    for (guint seed = 0; seed < qs_case_count(one->brief, one->thorough); seed++) {
        const Figures figures = measure(one, &scenario, seed);
        for (gsize i = 0; i < N_METRICS; i++)
            qs_score_interval(&scores[i], figures.estimates[i], truth.estimates[i],
                              figures.excused[i]);
    }
    for (gsize i = 0; i < N_METRICS; i++) {
        g_autofree char *name = g_strdup_printf(
            "%s, %s, load %g, %u servers, %" G_GUINT64_FORMAT " jobs, %s", one->policy, one->law,
            one->load, one->servers, one->jobs, qs_metrics[metrics[i]].key);
        scores[i].name = name;
        qs_score_assert_at_most(&scores[i], MAX_RATE_IN_A_CASE,
                                scores[i].judged + scores[i].excused);
        qs_score_add(i == 0 ? means : percentiles, &scores[i]);
    }
}

static void score_cases(const Case *cases, gsize count, Measure *measure)
{
    QsScore means = {.name = "all means"}, percentiles = {.name = "all percentiles"};
    for (const Case *one = cases; one < cases + count; one++)
        if (qs_case_count(one->brief, one->thorough) > 0)
            score_case(one, measure, &means, &percentiles);
    g_assert_cmpuint(MIN(means.judged, percentiles.judged), >, 0);
    qs_score_assert_at_most(&means, MAX_RATE, means.judged);
    qs_score_assert_at_most(&percentiles, MAX_RATE, percentiles.judged);
}

static void test_short_simulations(void)
{
    static const Case cases[] = {
        {"random", "exp", 0.8, 2, 10000, 10, 200},
        {"random", "1x1", 0.5, 3, 5000, 0, 200},
        {"random", "99x1 1x200", 0.1, 3, 10000, 20, 200},
        {"random", "9x1 1x30", 0.05, 3, 10000, 10, 200},
        {"random", "9999x1 1x300", 0.5, 2, 5000, 0, 200},
        {"random", "hyperexp:scv=4", 0.8, 10, 5000, 0, 200},
        {"random", "hyperexp:scv=20", 0.7, 3, 20000, 0, 200},
        {"random", "lognormal:scv=10", 0.5, 5, 20000, 0, 200},
        {"random", "pareto:shape=3", 0.5, 5, 20000, 20, 200},
        {"random", "pareto:shape=2.2", 0.5, 5, 20000, 0, 200},
        {"random", "pareto:shape=1.5", 0.5, 5, 20000, 0, 200},
        {"central-queue", "exp", 0.9, 5, 20000, 0, 200},
        {"ll", "lognormal:scv=10", 0.7, 10, 20000, 0, 200},
        {"ll", "pareto:shape=2.5", 0.7, 3, 20000, 0, 200},
        {"sq", "99x1 1x200", 0.5, 20, 20000, 0, 200},
        {"jiq", "weibull:shape=0.4", 0.8, 10, 20000, 0, 100},
        {"share", "9x1 1x30", 0.7, 8, 10000, 0, 100},
        {"redundancy", "hyperexp:scv=4", 0.5, 5, 10000, 0, 100},
    };
    score_cases(cases, G_N_ELEMENTS(cases), simulate);
}

/* These are long enough for the sizes' moments to correct their means. */
static void test_long_simulations(void)
{
    static const Case cases[] = {
        {"random", "exp", 0.9, 10, 150000, 0, 200},
        {"random", "99x1 1x200", 0.5, 10, 150000, 0, 200},
        {"random", "hyperexp:scv=20", 0.7, 10, 150000, 0, 200},
        {"random", "lognormal:scv=4", 0.5, 10, 150000, 0, 200},
        {"random", "weibull:shape=0.3", 0.5, 10, 150000, 0, 200},
        {"random", "pareto:shape=3", 0.5, 10, 150000, 12, 200},
        {"random", "pareto:shape=2.7", 0.3, 10, 150000, 0, 200},
        {"ll", "pareto:shape=2.5", 0.7, 100, 150000, 0, 200},
        {"ll", "lognormal:scv=20", 0.7, 30, 150000, 0, 200},
        {"sq", "lognormal:scv=10", 0.7, 30, 150000, 0, 100},
    };
    score_cases(cases, G_N_ELEMENTS(cases), simulate);
}

static void test_logs(void)
{
    static const Case cases[] = {
        {"haproxy-roundrobin", "exp", 0.75, 6, 10000, 0, 200},
        {"haproxy-maxconn", "exp", 0.8, 6, 10000, 20, 200},
        {"nginx-random", "exp", 0.5, 6, 3000, 20, 200},
        {"nginx-random", "99x1 1x200", 0.05, 6, 10000, 0, 200},
        {"haproxy-leastconn", "lognormal:scv=4", 0.7, 6, 10000, 0, 200},
        {"haproxy-leastconn", "9x1 1x30", 0.5, 4, 10000, 0, 200},
        {"haproxy-roundrobin", "lognormal:scv=2", 0.6, 6, 50000, 0, 100},
        {"haproxy-maxconn", "exp", 0.7, 6, 25000, 0, 200},
        {"nginx-random", "99x1 1x200", 0.05, 6, 25000, 0, 200},
    };
    score_cases(cases, G_N_ELEMENTS(cases), replay);
}

static void test_routing(void)
{
    static const char *const laws[] = {"exp",
                                       "1x1",
                                       "9x1 1x30",
                                       "hyperexp:scv=20",
                                       "lognormal:scv=4",
                                       "lognormal:scv=30",
                                       "weibull:shape=0.3",
                                       "pareto:shape=4.5"};
    QsScore total = {.name = "all means"};
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = qs_case_size(laws[i]);
        QsRoutingQuestion question = {
            .routing = {.scenario = qs_test_unequal(size, 0.5, (const double[]){1, 2, 5}, 3)},
            .simulate = TRUE,
            .jobs = qs_case_count(20000, 200000)};
        QsScore score = {.name = laws[i]};
        for (question.seed = 0; question.seed < qs_case_count(4, 200); question.seed++) {
            g_autoptr(QsRoutingAnalysis) analysis = qs_routing_analyse(&question, NULL, NULL);
            qs_score_interval(&score, analysis->simulation->formula.wait,
                              (QsEstimate){analysis->splits[QS_SPLIT_OPTIMAL].cost.wait, 0},
                              analysis->warnings->len > 0);
        }
        qs_score_assert_at_most(&score, MAX_RATE_IN_A_CASE, score.judged + score.excused);
        qs_score_add(&total, &score);
    }
    g_assert_cmpuint(total.judged, >, 0);
    qs_score_assert_at_most(&total, MAX_RATE, total.judged);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/calibration/short-simulations", test_short_simulations);
    g_test_add_func("/calibration/long-simulations", test_long_simulations);
    g_test_add_func("/calibration/logs", test_logs);
    g_test_add_func("/calibration/routing", test_routing);
    return g_test_run();
}
