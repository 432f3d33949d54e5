// SPDX-License-Identifier: GPL-3.0-or-later
/* Each real balancer's picks, against its rule written out plainly. */
#include "sim/simulated.h"

#include <math.h>

#define JOBS 3000
#define SERVERS 6

static const double mixed_weights[SERVERS] = {2, 1, 4, 2, 1, 2};

typedef struct {
    QsScenario scenario;
    const QsVisit *visits;
    gsize job;
    double counts[SERVERS], weights[SERVERS];
    double state[SERVERS]; /* a credit, a place in line or a deadline */
} Witness;

/* Says which server the rule takes, and moves on. `start` is set only for the first job. */
typedef guint Rule(Witness *witness, const guint *start);

static guint nginx_least_conn(Witness *w, const guint *start)
{
    double least = INFINITY, total = 0, round = 0;
    guint best = SERVERS;
    for (guint s = 0; s < SERVERS; s++) {
        least = fmin(least, w->counts[s] / w->weights[s]);
        round += w->weights[s];
    }
    for (guint s = 0; s < SERVERS; s++) {
        if (start)
            w->state[s] = s < *start ? -round : 0;
        if (w->counts[s] / w->weights[s] == least) {
            w->state[s] += w->weights[s];
            total += w->weights[s];
            best = best == SERVERS || w->state[s] > w->state[best] ? s : best;
        }
    }
    w->state[best] -= total;
    return best;
}

/* Among equals, the one whose count has stood for longest. */
static guint haproxy_leastconn(Witness *w, const guint *start)
{
    double keys[SERVERS];
    for (guint s = 0; start && s < SERVERS; s++)
        w->state[(*start + s) % SERVERS] = (double)s - SERVERS;
    for (const QsVisit *visit = w->visits; visit < w->visits + w->job; visit++)
        w->state[visit->server] =
            fmax(w->state[visit->server],
                 visit->left <= w->visits[w->job].arrived ? visit->left : visit->arrived);
    guint best = 0;
    for (guint s = 0; s < SERVERS; s++) {
        keys[s] = w->counts[s] > 0 ? (w->counts[s] + 1) / w->weights[s] : 0;
        if (keys[s] < keys[best] || (keys[s] == keys[best] && w->state[s] < w->state[best]))
            best = s;
    }
    return best;
}

static gboolean follows(Witness witness, Rule *rule, guint start)
{
    const double period = witness.scenario.refresh;
    for (; witness.job < JOBS; witness.job++) {
        const double now = witness.visits[witness.job].arrived;
        const double seen = period > 0 ? floor(now / period) * period : now;
        for (guint s = 0; s < SERVERS; s++) {
            witness.counts[s] = 0;
            witness.weights[s] = qs_scenario_weight(&witness.scenario, s);
        }
        for (const QsVisit *visit = witness.visits; visit < witness.visits + witness.job; visit++)
            witness.counts[visit->server] += visit->arrived <= seen && seen < visit->left;
        if (rule(&witness, witness.job == 0 ? &start : NULL) != witness.visits[witness.job].server)
            return FALSE;
    }
    return TRUE;
}

static QsSimPlan watched_plan(const char *policy, const QsSize *size, double load, guint servers,
                              const double *weights)
{
    QsSimPlan plan = qs_test_plan(policy, size, load, servers, JOBS);
    plan.scenario.weights = weights;
    plan.runs = 1;
    plan.warm_up = 0;
    plan.keeps_visits = TRUE;
    return plan;
}

static void assert_follows(const char *policy, Rule *rule, const double *weights, double refresh)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = watched_plan(policy, size, 0.8, SERVERS, weights);
    plan.scenario.workers = 2;
    plan.scenario.refresh = refresh;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    guint matches = 0;
    for (guint start = 0; start < SERVERS; start++)
        matches +=
            follows((Witness){.scenario = plan.scenario, .visits = result->visits}, rule, start);
    g_assert_cmpuint(matches, >, 0);
}

static void test_least_connections(void)
{
    assert_follows("nginx-least-conn", nginx_least_conn, NULL, 0);
    assert_follows("nginx-least-conn", nginx_least_conn, mixed_weights, 0);
    assert_follows("nginx-least-conn", nginx_least_conn, mixed_weights, 2);
    assert_follows("haproxy-leastconn", haproxy_leastconn, NULL, 0);
    assert_follows("haproxy-leastconn", haproxy_leastconn, mixed_weights, 0);
}

static char *spell_picks(QsSimPlan plan)
{
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    char *picks = g_malloc0(JOBS + 1);
    for (gsize job = 0; job < JOBS; job++)
        picks[job] = (char)('a' + result->visits[job].server);
    return picks;
}

static void assert_cycle(QsSimPlan plan, const char *cycle)
{
    g_autofree char *picks = spell_picks(plan);
    const char *first = strstr(picks, cycle);
    g_assert_nonnull(first);
    for (gsize i = 0; first[i]; i++)
        g_assert_cmpint(first[i], ==, cycle[i % strlen(cycle)]);
}

static void test_turns(void)
{
    static const double weights[] = {5, 1, 1}, graded[] = {1, 3, 2};
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    assert_cycle(watched_plan("nginx-round-robin", size, 0.1, 3, weights), "aabacaa");
    assert_cycle(watched_plan("nginx-round-robin", size, 0.1, 3, graded), "bcabcb");
    assert_cycle(watched_plan("haproxy-roundrobin", size, 0.1, 3, graded), "bcbabc");
    assert_cycle(watched_plan("haproxy-roundrobin", size, 0.1, 3, NULL), "abc");

    /* Counts that are never refreshed are all tied. */
    QsSimPlan stale = watched_plan("haproxy-leastconn", size, 0.1, 3, NULL);
    stale.scenario.refresh = 1e9;
    assert_cycle(stale, "abc");
}

static void test_ring(void)
{
    static const double measured[] = {0.1209, 0.0803, 0.0900, 0.0935, 0.1089,
                                      0.1149, 0.0709, 0.0816, 0.1048, 0.1340};
    double weights[G_N_ELEMENTS(measured)];
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("haproxy-random", size, 0.5, G_N_ELEMENTS(measured), 50000);
    plan.scenario.d = 1;
    g_autofree double *shares = plan.dispatcher->chances(&plan.scenario);
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    for (gsize i = 0; i < G_N_ELEMENTS(measured); i++) {
        g_assert_cmpfloat_with_epsilon(shares[i], measured[i], 5e-5);
        qs_assert_covers(result->shares[i], shares[i], 0);
        weights[i] = 100;
    }
    plan.scenario.weights = weights;
    g_autofree double *finer = plan.dispatcher->chances(&plan.scenario);
    for (gsize i = 0; i < G_N_ELEMENTS(measured); i++)
        qs_assert_close(finer[i], 0.1, 0.025);
}

static void test_maxconn(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = watched_plan("haproxy-maxconn", size, 0.9, SERVERS, mixed_weights);
    plan.scenario.workers = QS_UNLIMITED_WORKERS;
    plan.scenario.cores = 2;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    guint held = 0;
    for (const QsVisit *visit = result->visits; visit < result->visits + JOBS; visit++) {
        guint there = 0, anywhere = 0;
        for (const QsVisit *older = result->visits; older < visit; older++) {
            there += older->server == visit->server && older->left > visit->reached;
            anywhere += older->left >= visit->reached;
        }
        g_assert_cmpuint(there, <, 2);
        g_assert_true(visit->reached == visit->arrived || anywhere == 2 * SERVERS);
        held += visit->reached > visit->arrived;
    }
    g_assert_cmpuint(held, >, JOBS / 4);
}

/* With no jobs in flight the turns follow the weights. Under load they give way to the counts,
 * where fixed turns would overload the heavy server. */
static void test_envoy_weights(void)
{
    static const double weights[] = {3, 1};
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("envoy-least-request", size, 1e-6, 2, 40000);
    plan.scenario.weights = weights;
    g_autoptr(QsSimResult) idle = qs_test_simulate(&plan);
    qs_assert_close(idle->shares[0].value, 0.75, 1e-3);
    plan.scenario.load = 0.8;
    g_autoptr(QsSimResult) busy = qs_test_simulate(&plan);
    g_assert_false(busy->unstable || busy->unsettled);
    g_assert_cmpfloat(busy->utilisations[0].value, >, busy->utilisations[1].value + 0.1);
}

/* Jobs of 0.1 s come every second, and take 1 s on the slow server. Each of those sets its estimate
 * to 1 s, which then needs 10 ln(1 ÷ 0.1) s, and one more, to fade below the fast server's. */
static void test_peak_ewma(void)
{
    static const double speeds[] = {1, 0.1};
    double arrivals[JOBS], sizes[JOBS];
    for (gsize job = 0; job < JOBS; job++) {
        arrivals[job] = (double)job;
        sizes[job] = 0.1;
    }
    g_autoptr(QsSize) size = qs_size_parse("det:mean=0.1", NULL);
    QsSimPlan plan = qs_test_single_pass("peak-ewma", size, (QsRecording){JOBS, arrivals, sizes});
    plan.scenario.servers = 2;
    plan.scenario.speeds = speeds;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    qs_assert_close(result->shares[1].value, 1 / ceil(1 + 10 * log(10) + 0.9), 0.02);
}

static void assert_setting(const char *key, const QsScenario *scenario, const char *lines)
{
    g_autofree char *setting = qs_policy_setting(qs_policy_find(key), scenario);
    g_assert_cmpstr(setting, ==, lines);
}

static void test_settings(void)
{
    QsScenario scenario = qs_scenario_new(NULL, 0.5);
    scenario.workers = 8;
    scenario.cores = 3;
    assert_setting("haproxy-maxconn", &scenario, "balance leastconn\ndefault-server maxconn 3");
    assert_setting("nginx-random-two", &scenario, "random two least_conn;");
    assert_setting("sq", &scenario, NULL);
    scenario.d = 3;
    assert_setting("haproxy-random", &scenario, "balance random(3)");
    assert_setting("nginx-random-two", &scenario, NULL);
    assert_setting("envoy-least-request", &scenario,
                   "lb_policy: LEAST_REQUEST\nleast_request_lb_config:\n  choice_count: 3");
}

/* The values come from an independent simulation, or from the literature. */
static void test_reference(gconstpointer data)
{
    const char *const *row = data;
    g_autoptr(JsonNode) root = qs_test_cli_json("%s --jobs 150000", row[0]);
    g_auto(GStrv) path = g_strsplit(row[1], ".", 2);
    g_autofree char *margin = g_strconcat(path[0], "_ci95", path[1] ? "." : NULL, path[1], NULL);
    qs_assert_covers(((QsEstimate){qs_json_number(root, row[1]), qs_json_number(root, margin)}),
                     g_ascii_strtod(row[2], NULL), g_ascii_strtod(row[3], NULL));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/balancers/least-connections", test_least_connections);
    g_test_add_func("/balancers/turns", test_turns);
    g_test_add_func("/balancers/ring", test_ring);
    g_test_add_func("/balancers/maxconn", test_maxconn);
    g_test_add_func("/balancers/envoy-weights", test_envoy_weights);
    g_test_add_func("/balancers/peak-ewma", test_peak_ewma);
    g_test_add_func("/balancers/settings", test_settings);
    qs_test_add_rows("/balancers/reference", "sim/balancers/reference-values.tsv", 4,
                     test_reference);
    return g_test_run();
}
