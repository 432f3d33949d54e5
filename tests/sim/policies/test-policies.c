// SPDX-License-Identifier: GPL-3.0-or-later
/* Small clusters against exact results from queueing theory. */
#include "sim/simulate.h"
#include "sim/simulated.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

static void assert_mean(const QsSimPlan *plan, double want)
{
    g_autoptr(QsSimResult) result = qs_test_simulate(plan);
    qs_assert_covers(result->mean_response, want, 0);
}

static void test_one_server(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.02", NULL);
    for (gsize i = 0; qs_test_policy_at(i); i++) {
        QsSimPlan plan = qs_test_plan(qs_test_policy_at(i), size, 0.7, 1, 50000);
        plan.attempt_rate = 1;
        plan.scenario.distinct_probes = i % 2 && !qs_policy_find(qs_test_policy_at(i))->product;
        assert_mean(&plan, 0.02 / 0.3);
    }
}

/* Queues here are often longer than the departures that SQ(d) counts at once. */
static void test_long_queues(void)
{
    g_autoptr(QsSize) size = qs_size_parse("hyperexp:scv=20", NULL);
    QsSimPlan plan = qs_test_plan("sq", size, 0.8, 3, 500000);
    plan.scenario.d = 3;
    plan.scenario.distinct_probes = TRUE;
    g_autoptr(QsSimResult) probed = qs_test_simulate(&plan);
    plan = qs_test_plan("jsq", size, 0.8, 3, 500000);
    g_autoptr(QsSimResult) central = qs_test_simulate(&plan);
    g_assert_cmpfloat(probed->mean_response.value, >, 10);
    qs_assert_covers(probed->mean_response, central->mean_response.value, 0);
}

/* Least work of all the servers is one central queue, M/M/N, whose wait is Erlang's C formula. */
static void test_central_queue(void)
{
    const guint n = 5;
    const double load = 0.8, offered = n * load;
    double blocked = 1;
    for (guint k = 1; k <= n; k++)
        blocked = offered * blocked / (k + offered * blocked);
    const double wait = blocked / (1 - load * (1 - blocked)) / (n - offered);

    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("ll", size, load, n, 100000);
    plan.scenario.d = n;
    plan.scenario.distinct_probes = TRUE;
    assert_mean(&plan, 1 + wait);

    /* So is moving every waiting job at once, for the mean. */
    for (int i = 0; i < 2; i++) {
        plan = qs_test_plan(i == 0 ? "steal" : "share", size, load, n, 100000);
        plan.scenario.distinct_probes = TRUE;
        plan.attempt_rate = INFINITY;
        assert_mean(&plan, 1 + wait);
    }
}

/* Each server is an Eₙ/M/1 queue, with mean response 1/(1 − σ) where σ = (Λ/(Λ + 1 − σ))ⁿ. */
static void test_round_robin(void)
{
    const guint n = 7;
    const double rate = n * 0.8;
    double sigma = 0;
    for (int i = 0; i < 1000; i++)
        sigma = pow(rate / (rate + 1 - sigma), n);
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsSimPlan plan = qs_test_plan("round-robin", size, 0.8, n, 100000);
    assert_mean(&plan, 1 / (1 - sigma));
}

/* Gardner and others' exact mean for d distinct servers out of n. */
static void test_redundancy(void)
{
    const guint n = 6, d = 3;
    double want = 0;
    for (guint i = d; i <= n; i++)
        want += 1 / (n * gsl_sf_choose(n - 1, d - 1) / gsl_sf_choose(i - 1, d - 1) - n * 0.7);
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("redundancy", size, 0.7, n, 100000);
    plan.scenario.d = d;
    plan.scenario.distinct_probes = TRUE;
    assert_mean(&plan, want);
}

/* The mean response of two exponential servers, from their Markov chain by power iteration. */
static double two_servers(double load, gboolean shortest)
{
    enum {
        TOP = 40
    };
    double p[TOP][TOP] = {{1}}, jobs = 0;
    const double arrives = load / (load + 1), leaves = (1 - arrives) / 2;
    for (int step = 0; step < 2000; step++) {
        double next[TOP][TOP] = {{0}};
        for (int i = 0; i < TOP; i++) {
            for (int j = 0; j < TOP; j++) {
                const double first = i != j && (shortest || i * j == 0) ? i < j : 0.5;
                next[MIN(i + 1, TOP - 1)][j] += p[i][j] * arrives * first;
                next[i][MIN(j + 1, TOP - 1)] += p[i][j] * arrives * (1 - first);
                next[MAX(i - 1, 0)][j] += p[i][j] * leaves;
                next[i][MAX(j - 1, 0)] += p[i][j] * leaves;
            }
        }
        memcpy(p, next, sizeof p);
    }
    for (int i = 0; i < TOP; i++)
        for (int j = 0; j < TOP; j++)
            jobs += (i + j) * p[i][j];
    return jobs / (2 * load);
}

static void test_two_servers(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("jsq", size, 0.7, 2, 200000);
    assert_mean(&plan, two_servers(0.7, TRUE));
    plan.simulator = &qs_jiq_simulator;
    assert_mean(&plan, two_servers(0.7, FALSE));
}

static void test_million_servers(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    static const char *const policies[] = {"round-robin", "jsq", "jiq"};
    for (gsize i = 0; i < G_N_ELEMENTS(policies); i++) {
        QsSimPlan plan = qs_test_plan(policies[i], size, 0.1, QS_MAX_SIMULATED_SERVERS, 200000);
        plan.runs = 1;
        g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
        g_assert_cmpfloat(result->mean_response.value, ==, 1);
    }
}

/* Jobs of sizes 4, 1 and 1 arrive together and one of size 2 later; the load makes the pass 16
 * long. */
static void test_replay(void)
{
    const double arrivals[] = {50, 50, 50, 51}, sizes[] = {4, 1, 1, 2};
    g_autoptr(QsSize) size = qs_size_new_empirical(sizes, 4);
    for (gsize i = 0; qs_test_policy_at(i); i++) {
        QsSimPlan plan = qs_test_plan(qs_test_policy_at(i), size, 0.5, 1, 400);
        qs_test_replay(&plan, (QsRecording){4, arrivals, sizes});
        g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
        qs_assert_close(result->mean_wait.value, (0 + 4 + 5 + 0) / 4.0, 1e-12);
        qs_assert_close(result->mean_response.value, (4 + 5 + 6 + 2) / 4.0, 1e-12);
        g_assert_false(result->unsettled);
    }
}

/* All but one job arrive at once, so nearly all of them finish after the last arrival. */
static void test_late_finishers_count(void)
{
    enum {
        JOBS = 10000
    };
    g_autofree double *arrivals = g_new0(double, JOBS);
    for (gsize i = 1; i < JOBS; i++)
        arrivals[i] = 1;
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    for (gsize i = 0; qs_test_policy_at(i); i++) {
        QsSimPlan plan = qs_test_plan(qs_test_policy_at(i), size, 0.5, 1, JOBS);
        qs_test_replay(&plan, (QsRecording){JOBS, arrivals, NULL});
        plan.warm_up = 0;
        plan.runs = 2;
        g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
        g_assert_cmpuint(result->counted, ==, 2 * JOBS);
        qs_assert_close(result->mean_wait.value, (JOBS - 1.0) * (JOBS - 2) / 2 / JOBS, 1e-12);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/policies/one-server", test_one_server);
    g_test_add_func("/policies/long-queues", test_long_queues);
    g_test_add_func("/policies/central-queue", test_central_queue);
    g_test_add_func("/policies/round-robin", test_round_robin);
    g_test_add_func("/policies/redundancy", test_redundancy);
    g_test_add_func("/policies/two-servers", test_two_servers);
    g_test_add_func("/policies/million-servers", test_million_servers);
    g_test_add_func("/policies/replay", test_replay);
    g_test_add_func("/policies/late-finishers-count", test_late_finishers_count);
    return g_test_run();
}
