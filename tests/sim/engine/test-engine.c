// SPDX-License-Identifier: GPL-3.0-or-later
/* The general engine: against the fast paths, exact Markov chains, and laws that always hold. */
#include "model/number.h"
#include "sim/engine/timetabling.h"
#include "sim/simulated.h"

#include <math.h>

static void test_fast_paths(void)
{
    /* These three draw the same numbers in both engines, so every job fares alike. */
    static const char *const identical[] = {"random", "round-robin", "sq", NULL};
    g_autoptr(QsSize) size = qs_size_parse("hyperexp:scv=3,mean=0.2", NULL);
    const char *key = NULL;
    for (gsize i = 0; (key = qs_test_policy_at(i)); i++) {
        QsSimPlan plan = qs_test_plan(key, size, 0.7, 6, 60000);
        if (!plan.simulator || !plan.dispatcher)
            continue;
        plan.scenario.overhead = g_str_equal(key, "ll") ? 0.02 : 0;
        g_autoptr(QsSimResult) fast = qs_test_simulate(&plan);
        plan.simulator = NULL;
        g_autoptr(QsSimResult) general = qs_test_simulate(&plan);
        if (g_strv_contains(identical, key))
            qs_assert_close(general->mean_wait.value, fast->mean_wait.value, 1e-9);
        qs_assert_covers(general->mean_response, fast->mean_response.value, 0);
        qs_assert_covers(general->shares[5], fast->shares[5].value, 1e-4);
        qs_assert_covers(general->utilisations[5], fast->utilisations[5].value, 0);
    }
}

/* Two servers that share their cores, and up to two balancers. With exponential sizes the state is
 * each balancer's count of each server. */
#define MAX_COUNT 32
#define MAX_COUNT_OF_TWO 9

typedef struct {
    const char *policy;
    guint balancers, cores;
    double load, speeds[2], weights[2];
    double (*first_chosen)(double first, double second); /* from the counts ÷ the weights */
} Chain;

static double fewest(double first, double second)
{
    return first < second ? 1 : first == second ? 0.5 : 0;
}

static double fewest_of_two_draws(double first, double second)
{
    return 0.25 + 0.5 * fewest(first, second);
}

/* With weights of 1 and 3. nginx lets the later draw win a tie, which is seldom the heavy one. */
static double fewest_of_both(double first, double second)
{
    return first < second ? 1 : first == second ? 0.75 : 0;
}

static double solve_chain(const Chain *chain, double *first_share)
{
    const gsize side = chain->balancers == 1 ? MAX_COUNT : MAX_COUNT_OF_TWO;
    const gsize strides[2][2] = {{1, side}, {side * side, side * side * side}};
    const gsize n = chain->balancers == 1 ? side * side : side * side * side * side;
    const double capacity = chain->cores * (chain->speeds[0] + chain->speeds[1]);
    const double rate = chain->load * capacity / chain->balancers, step = 0.5 / capacity;
    g_autofree double *p = g_new0(double, n), *flow = g_new(double, n);
    double jobs = 0, change = p[0] = 1;

    while (change > 1e-7) {
        memset(flow, 0, n * sizeof *flow);
        jobs = change = *first_share = 0;
        for (gsize state = 0; state < n; state++) {
            double counts[2][2];
            for (gsize i = 0; i < 4; i++)
                counts[i / 2][i % 2] = (double)(state / strides[i / 2][i % 2] % side);
            for (gsize i = 0; i < 2 * (gsize)chain->balancers; i++) {
                const gsize b = i / 2, s = i % 2;
                const double first = chain->first_chosen(counts[b][0] / chain->weights[0],
                                                         counts[b][1] / chain->weights[1]);
                const double up = p[state] * rate * (s == 0 ? first : 1 - first);
                const double down = p[state] * counts[b][s] * chain->speeds[s] * chain->cores /
                                    fmax(counts[0][s] + counts[1][s], chain->cores);
                flow[state] -= up + down;
                flow[counts[b][s] + 1 < (double)side ? state + strides[b][s] : state] += up;
                flow[counts[b][s] > 0 ? state - strides[b][s] : state] += down;
                jobs += p[state] * counts[b][s];
                *first_share += s == 0 ? up / (rate * chain->balancers) : 0;
            }
        }
        for (gsize state = 0; state < n; state++) {
            p[state] += step * flow[state];
            change += fabs(step * flow[state]);
        }
    }
    return jobs / (rate * chain->balancers);
}

static void test_markov_chains(void)
{
    static const Chain chains[] = {
        {"jsq", 1, 1, 0.6, {0.5, 2}, {1, 1}, fewest},
        {"sq", 1, 2, 0.5, {1, 2}, {1, 1}, fewest_of_two_draws},
        {"nginx-random-two", 1, 1, 0.6, {1, 2}, {1, 3}, fewest_of_both},
        {"jsq", 2, 1, 0.4, {1, 1.5}, {1, 1}, fewest},
    };
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    for (const Chain *chain = chains; chain < chains + G_N_ELEMENTS(chains); chain++) {
        double share = 0;
        const double response = solve_chain(chain, &share);
        QsSimPlan plan = qs_test_plan(chain->policy, size, chain->load, 2, 150000);
        plan.scenario.speeds = chain->speeds;
        plan.scenario.weights = chain->weights;
        plan.scenario.balancers = chain->balancers;
        plan.scenario.cores = chain->cores;
        /* With one balancer, the order of service does not change the counts. */
        const guint workers[] = {QS_UNLIMITED_WORKERS, chain->cores, chain->cores + 2};
        for (gsize i = 0; i < (chain->balancers == 1 ? G_N_ELEMENTS(workers) : 1); i++) {
            plan.scenario.workers = workers[i];
            g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
            qs_assert_covers(result->mean_response, response, 1e-3);
            qs_assert_covers(result->shares[0], share, 1e-3);
        }
    }
}

#define JOBS 300
#define MAX_SERVERS 5

/* Credits each of a server's oldest jobs with its share of the cores, between events. */
static void assert_work_is_conserved(const QsScenario *scenario, const QsVisit *visits)
{
    double times[2 * JOBS], done[JOBS] = {0};
    gsize order[JOBS];
    for (gsize job = 0; job < JOBS; job++) {
        gsize place = job;
        for (; place > 0 && visits[order[place - 1]].reached > visits[job].reached; place--)
            order[place] = order[place - 1];
        order[place] = job;
        times[job] = visits[job].reached;
        times[JOBS + job] = visits[job].left;
    }
    qsort(times, G_N_ELEMENTS(times), sizeof *times, qs_compare_doubles);
    for (gsize i = 0; i + 1 < G_N_ELEMENTS(times); i++) {
        guint present[MAX_SERVERS] = {0}, older[MAX_SERVERS] = {0};
        for (gsize job = 0; job < JOBS; job++)
            present[visits[job].server] +=
                visits[job].reached <= times[i] && times[i] < visits[job].left;
        for (gsize place = 0; place < JOBS; place++) {
            const gsize job = order[place];
            const guint32 server = visits[job].server;
            const double running = MIN(present[server], qs_scenario_workers(scenario));
            if (visits[job].reached <= times[i] && times[i] < visits[job].left &&
                older[server]++ < qs_scenario_workers(scenario))
                done[job] += (times[i + 1] - times[i]) * qs_scenario_speed(scenario, server) *
                             fmin(1, qs_scenario_cores(scenario) / running);
        }
    }
    for (gsize job = 0; job < JOBS; job++)
        g_assert_cmpfloat_with_epsilon(done[job], scenario->recording.sizes[job], 1e-9);
}

/* Little's law: the area under the number of jobs present is the sum of their responses. */
static void assert_jobs_are_conserved(const QsScenario *scenario, const QsSimResult *result)
{
    double area = 0, alone = 0, jobs[MAX_SERVERS] = {0};
    for (gsize job = 0; job < JOBS; job++) {
        const QsVisit *visit = &result->visits[job];
        g_assert_cmpfloat_with_epsilon(visit->arrived, scenario->recording.arrivals[job], 1e-9);
        g_assert_cmpfloat(visit->arrived, <=, visit->reached);
        g_assert_cmpuint(visit->server, <, scenario->servers);
        area += visit->left - visit->arrived;
        alone += scenario->recording.sizes[job] / qs_scenario_speed(scenario, visit->server);
        jobs[visit->server]++;
    }
    g_assert_cmpuint(result->counted, ==, JOBS);
    qs_assert_close(result->mean_response.value * JOBS, area, 1e-9);
    qs_assert_close((result->mean_response.value - result->mean_wait.value) * JOBS, alone, 1e-9);
    for (guint server = 0; server < scenario->servers; server++)
        qs_assert_close(result->shares[server].value * JOBS, jobs[server], 1e-12);
}

static void draw_cluster(GRand *random, QsScenario *scenario, double *speeds, double *weights)
{
    scenario->servers = g_rand_int_range(random, 1, MAX_SERVERS + 1);
    scenario->workers = g_rand_int_range(random, 0, 5);
    scenario->workers = scenario->workers > 0 ? scenario->workers : QS_UNLIMITED_WORKERS;
    scenario->cores = g_rand_int_range(random, 0, 3);
    scenario->balancers = g_rand_boolean(random) ? 1 : 3;
    scenario->refresh = g_rand_int_range(random, 0, 3) == 0 ? 0.7 : 0;
    scenario->speeds = speeds;
    scenario->weights = g_rand_int_range(random, 0, 3) == 0 ? weights : NULL;
    for (gsize i = 0; i < MAX_SERVERS; i++) {
        speeds[i] = g_rand_int_range(random, 2, 5) / 2.0;
        weights[i] = g_rand_int_range(random, 2, 4);
    }
}

static void test_conservation(gconstpointer key)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int passed = 0; passed < (g_test_thorough() ? 2000 : 12);) {
        /* Round numbers make events coincide. */
        const double grain = passed % 2 ? 0.25 : 1e-7;
        double arrivals[JOBS] = {0}, sizes[JOBS], speeds[MAX_SERVERS], weights[MAX_SERVERS];
        for (gsize job = 0; job < JOBS; job++) {
            const double gap = g_rand_int_range(random, 0, 20) ? g_rand_double(random) / 3 : 8;
            arrivals[job] = job > 0 ? arrivals[job - 1] + grain * floor(gap / grain) : 0;
            sizes[job] = grain * ceil(g_rand_double_range(random, 0.01, 2) / grain);
        }
        g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
        QsSimPlan plan = qs_test_single_pass(key, size, (QsRecording){JOBS, arrivals, sizes});
        draw_cluster(random, &plan.scenario, speeds, weights);
        /* Jobs that several lines let go at one moment have no order that a visit could show. */
        if (passed % 2 && g_str_equal(key, "haproxy-maxconn"))
            plan.scenario.balancers = 1;

        g_autoptr(GError) error = NULL;
        g_autoptr(QsSimResult) result = qs_simulate(&plan, NULL, NULL, NULL, &error);
        if (error)
            g_assert_nonnull(strstr(error->message, "no meaning"));
        if (error || result->unstable)
            continue;
        assert_jobs_are_conserved(&plan.scenario, result);
        assert_work_is_conserved(&plan.scenario, result->visits);
        /* Without visits, servers may be kept as timetables, which round ties in their own way. */
        plan.keeps_visits = FALSE;
        plan.simulator = NULL;
        g_autoptr(QsSimResult) unwatched = qs_simulate(&plan, NULL, NULL, NULL, NULL);
        g_assert_cmpuint(unwatched->counted, ==, JOBS);
        if (passed % 2 == 0 || plan.dispatcher->blind)
            qs_assert_close(unwatched->mean_response.value, result->mean_response.value, 1e-9);
        passed++;
    }
}

static void test_threads(gconstpointer key)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan(key, size, 0.5, 7, 2000);
    plan.scenario.workers = 3;
    plan.scenario.cores = 2;
    plan.scenario.balancers = g_str_equal(key, "central-queue") ? 1 : 2;
    g_autoptr(QsSimResult) one = qs_simulate(&plan, NULL, NULL, NULL, NULL);
    g_autoptr(QsSimResult) many = qs_simulate(&plan, &(QsWork){.threads = 5}, NULL, NULL, NULL);
    g_assert_cmpfloat(one->mean_response.value, ==, many->mean_response.value);
    g_assert_cmpfloat(one->utilisations[3].margin, ==, many->utilisations[3].margin);
}

/* Keeping visits rules out timetables. Every width of vector gives the very same numbers. */
static void assert_timetables_agree(QsSimPlan plan)
{
    g_autoptr(QsSimResult) quick = qs_test_simulate(&plan);
    for (qs_timetabling_lanes = 2; qs_timetabling_lanes < QS_MAX_LANES; qs_timetabling_lanes *= 2) {
        g_autoptr(QsSimResult) narrow = qs_test_simulate(&plan);
        g_assert_cmpfloat(narrow->mean_response.value, ==, quick->mean_response.value);
    }
    plan.keeps_visits = TRUE;
    g_autoptr(QsSimResult) plain = qs_test_simulate(&plan);
    g_assert_cmpuint(quick->counted, ==, plain->counted);
    qs_assert_close(quick->mean_wait.value, plain->mean_wait.value, 1e-9);
    qs_assert_close(quick->utilisations[2].value, plain->utilisations[2].value, 1e-9);
    qs_assert_close(qs_sim_result_ccdf(quick, 3).value, qs_sim_result_ccdf(plain, 3).value, 1e-9);
}

/* These loads make timetables spill and come back many times, and least-connections give them up.
 */
static void test_timetables(void)
{
    static const guint shapes[][2] = {{1, 1},
                                      {4, 4},
                                      {7, 7},
                                      {8, 8},
                                      {20, 20},
                                      {3, 2},
                                      {20, 3},
                                      {QS_UNLIMITED_WORKERS, 1},
                                      {QS_UNLIMITED_WORKERS, 8},
                                      {30, 17}};
    static const struct {
        const char *key;
        guint balancers;
    } rules[] = {
        {"random", 1}, {"sq", 1}, {"sq", 3}, {"haproxy-leastconn", 1}, {"haproxy-maxconn", 1}};
    static const double speeds[] = {1, 1.2, 0.9};
    g_autoptr(QsSize) size = qs_size_parse("lognormal:scv=3", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(shapes) * G_N_ELEMENTS(rules); i++) {
        const guint *shape = shapes[i / G_N_ELEMENTS(rules)];
        QsSimPlan plan = qs_test_plan(rules[i % G_N_ELEMENTS(rules)].key, size, 0.85, 3, 5000);
        plan.runs = 2;
        plan.scenario.balancers = rules[i % G_N_ELEMENTS(rules)].balancers;
        plan.scenario.speeds = speeds;
        plan.scenario.workers = shape[0];
        plan.scenario.cores = shape[1];
        assert_timetables_agree(plan);
    }
}

/* On two servers, two different probes are all of them. */
static void test_late_binding_pools_workers(void)
{
    g_autoptr(QsSize) size = qs_size_parse("hyperexp:scv=4", NULL);
    QsSimPlan plan = qs_test_plan("ll", size, 0.8, 2, 20000);
    plan.scenario.workers = 3;
    plan.scenario.distinct_probes = TRUE;
    g_autoptr(QsSimResult) late = qs_test_simulate(&plan);
    plan = qs_test_plan("central-queue", size, 0.8, 6, 20000);
    g_autoptr(QsSimResult) central = qs_test_simulate(&plan);
    qs_assert_close(late->mean_wait.value, central->mean_wait.value, 1e-9);
}

static void assert_load_limit(QsSimPlan plan, double limit, const char *verdict)
{
    plan.scenario.load = limit * 0.999;
    g_autoptr(QsSimResult) below = qs_test_simulate(&plan);
    g_assert_true(!below->unstable && below->unsettled);
    plan.scenario.load = limit;
    g_autoptr(QsSimResult) at = qs_test_simulate(&plan);
    g_assert_true(at->unstable && at->jobs == 0 && isinf(at->mean_response.value));
    g_assert_nonnull(strstr(at->warnings->pdata[0], verdict));
}

static void test_overload(void)
{
    static const double speeds[] = {1, 0.1, 1, 0.1}, weights[] = {10, 1, 10, 2};
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("nginx-round-robin", size, 0.5, 4, 100);
    plan.scenario.speeds = speeds;
    plan.scenario.weights = weights;
    assert_load_limit(plan, 0.1 / (2.2 * 2 / 23), "Server 4 is overloaded");

    /* A quarter of the jobs draw only slow servers; or a sixth, if the draws differ. */
    plan = qs_test_plan("sq", size, 0.5, 4, 100);
    plan.scenario.speeds = speeds;
    assert_load_limit(plan, 0.2 / (2.2 / 4), "2 in all");
    plan.scenario.distinct_probes = TRUE;
    assert_load_limit(plan, 0.2 / (2.2 / 6), "2 in all");

    plan = qs_test_plan("haproxy-leastconn", size, 0.5, 4, 100);
    plan.scenario.workers = 2;
    plan.scenario.rate = 8;
    g_autoptr(QsSimResult) full = qs_test_simulate(&plan);
    g_assert_true(full->unstable);
    g_assert_cmpfloat(full->load, ==, 1);
}

/* The slow server's first job outlasts the run, so that no drift can show. */
static void test_slow_server_has_to_settle(void)
{
    static const double speeds[] = {1e-6, 1};
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("jsq", size, 0.3, 2, 10000);
    plan.scenario.speeds = speeds;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    g_assert_true(result->unsettled);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/engine/fast-paths", test_fast_paths);
    g_test_add_func("/engine/markov-chains", test_markov_chains);
    g_test_add_func("/engine/timetables", test_timetables);
    g_test_add_func("/engine/late-binding", test_late_binding_pools_workers);
    g_test_add_func("/engine/overload", test_overload);
    g_test_add_func("/engine/slow-server", test_slow_server_has_to_settle);
    const QsPolicy *policy = NULL;
    for (gsize i = 0; (policy = qs_policy_at(i)); i++) {
        g_autofree char *conservation = g_strdup_printf("/engine/%s/conservation", policy->key);
        g_autofree char *threads = g_strdup_printf("/engine/%s/threads", policy->key);
        if (policy->dispatcher) {
            g_test_add_data_func(conservation, policy->key, test_conservation);
            g_test_add_data_func(threads, policy->key, test_threads);
        }
    }
    return g_test_run();
}
