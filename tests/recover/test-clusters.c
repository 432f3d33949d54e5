// SPDX-License-Identifier: GPL-3.0-or-later
/* Simulated clusters of every kind are found again, and what is called sure is right. */
#include "model/error.h"
#include "recover/made-up-log.h"
#include "support/support.h"

#include <math.h>

#define UNLIMITED QS_UNLIMITED_WORKERS
#define ANY(random, list) ((list)[g_rand_int_range(random, 0, G_N_ELEMENTS(list))])

static void assert_sure(const QsRecovery *found, QsFound part)
{
    g_assert_cmpint(found->certainty[part].sureness, ==, QS_SURENESS_SURE);
}

static void test_workers_and_cores(void)
{
    const guint models[][2] = {{1, 1},         {2, 2},         {5, 5}, {8, 8},
                               {UNLIMITED, 1}, {UNLIMITED, 4}, {4, 2}, {6, 1}};
    const char *const sizes[] = {NULL, "exp:mean=0.05", "det:mean=0.04", "uniform:mean=0.2"};
    for (guint i = 0; i < G_N_ELEMENTS(models) * 2; i++) {
        const guint *model = models[i / 2];
        g_auto(QsMadeUpLog) log =
            qs_made_up_log((QsMadeUpCluster){"nginx-random", i % 2 ? sizes[i / 2 % 4] : NULL, 0.8,
                                             4, model[0], model[1], .seed = i});
        g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
        g_assert_cmpuint(found->workers, ==, model[0]);
        g_assert_cmpuint(found->cores, ==, model[1]);
        assert_sure(found, QS_FOUND_CORES);
        qs_assert_close(qs_trace_summary(found->jobs)->mean, log.mean_size, 0.01);
    }
}

static void test_each_size(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.workers = 6, .cores = 2});
    log.step = 1e-6;
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpuint(qs_trace_n_jobs(found->jobs), ==, log.requests.count);
    for (gsize i = 0; i < log.requests.count; i++) {
        g_assert_cmpfloat_with_epsilon(qs_trace_durations(found->jobs)[i], log.sizes[i], 3e-5);
        g_assert_cmpfloat_with_epsilon(qs_trace_arrivals(found->jobs)[i], log.requests.arrivals[i],
                                       2e-6);
        g_assert_cmpfloat_with_epsilon(qs_trace_durations(found->logged)[i],
                                       log.requests.durations[i], 2e-6);
    }
}

static void test_light_load(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.load = 0.05, .workers = 32});
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpint(found->certainty[QS_FOUND_WORKERS].sureness, ==, QS_SURENESS_AT_LEAST);
    g_assert_cmpuint(found->workers, >, 2);
    g_assert_cmpuint(found->workers, <, 10);
    g_autofree char *words = qs_recovery_describe(found, QS_FOUND_WORKERS);
    g_autofree char *expected = g_strdup_printf("at least %u workers", found->workers);
    g_assert_cmpstr(words, ==, expected);
    g_assert_true(qs_recovery_doubts(found, "No queue shows"));
}

static void test_speeds(void)
{
    const double speeds[] = {1, 1, 0.5, 1, 2, 1, 1, 0.8};
    g_auto(QsMadeUpLog) log = qs_made_up_log(
        (QsMadeUpCluster){"haproxy-leastconn", .workers = 2, .speeds = speeds, .jobs = 30000});
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(speeds); i++)
        qs_assert_close(found->speeds[i], speeds[i], speeds[i] == 1 ? 0 : 0.07);
    qs_assert_close(qs_trace_summary(found->jobs)->mean, log.mean_size, 0.02);
}

static void test_hints(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.workers = 4, .load = 0.8});
    g_autoptr(QsRecovery) wrong =
        qs_made_up_recovery(&log, &(QsClusterHints){UNLIMITED, 1, 3, (double[]){2}, 1});
    g_assert_cmpuint(wrong->workers, ==, UNLIMITED);
    g_assert_cmpuint(wrong->balancers, ==, 3);
    g_assert_true(wrong->speeds[0] == 2 && wrong->speeds[1] == 1);
    g_assert_cmpint(wrong->certainty[QS_FOUND_CORES].sureness, ==, QS_SURENESS_GIVEN);
    g_assert_cmpfloat(qs_trace_summary(wrong->jobs)->mean, <, log.mean_size / 2);
    g_assert_true(qs_recovery_doubts(wrong, "still depend on the queue"));

    g_autoptr(QsRecovery) workers = qs_made_up_recovery(&log, &(QsClusterHints){.workers = 4});
    g_autoptr(QsRecovery) cores = qs_made_up_recovery(&log, &(QsClusterHints){.cores = 4});
    g_assert_cmpuint(workers->cores, ==, 4);
    g_assert_cmpuint(cores->workers, ==, 4);
    g_assert_cmpuint(workers->doubts->len + cores->doubts->len, ==, 0);

    g_autoptr(GError) error = NULL;
    g_assert_null(
        qs_recover(wrong->logged, &(QsClusterHints){.speeds = (double[]){-1}, 1}, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
}

static const char *const policies[] = {
    "haproxy-roundrobin", "haproxy-leastconn", "haproxy-random",
    "haproxy-maxconn",    "nginx-round-robin", "nginx-least-conn",
    "nginx-random",       "nginx-random-two",  "envoy-least-request"};

static void test_policies(void)
{
    for (guint i = 0; i < 2 * G_N_ELEMENTS(policies); i++) {
        const char *policy = policies[i / 2];
        const guint balancers = i % 2 && !g_str_has_prefix(policy, "nginx") ? 3 : 1;
        g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){
            policy, .load = 0.85, 6, 1 + i % 2, .balancers = balancers, .seed = i});
        g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
        if (balancers == 1 ||
            !strstr(policy, "maxconn")) /* of several, each is seldom at its cap */
            g_assert_cmpstr(found->policy, ==, policy);
        g_assert_cmpuint(found->balancers, ==, balancers);
        g_assert_null(found->weights);
    }
}

static void test_weights(void)
{
    const double weights[] = {2, 3, 2, 5};
    g_auto(QsMadeUpLog) log = qs_made_up_log(
        (QsMadeUpCluster){"nginx-round-robin", .load = 0.5, .servers = 4, .weights = weights});
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpstr(found->policy, ==, "nginx-round-robin");
    g_assert_cmpmem(found->weights, sizeof weights, weights, sizeof weights);
    g_assert_cmpuint(found->balancers, ==, 1);
}

static void test_unnamed_processes(void)
{
    for (guint processes = 2; processes <= 8; processes *= 2) {
        g_auto(QsMadeUpLog) log = qs_made_up_log(
            (QsMadeUpCluster){"nginx-round-robin", .balancers = processes, .jobs = 25000});
        g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
        g_assert_cmpstr(found->policy, ==, "nginx-round-robin");
        qs_assert_close(found->balancers, processes, 0.13);
    }
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){"nginx-least-conn", .balancers = 8});
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpint(found->certainty[QS_FOUND_BALANCERS].sureness, ==, QS_SURENESS_UNKNOWN);
    g_assert_true(qs_recovery_doubts(found, "zone"));
}

static QsMadeUpCluster any_cluster(GRand *random)
{
    const guint counts[] = {1, 1, 2, 3, 4, 8, 16, 32}, servers[] = {2, 5, 12, 40};
    const guint balancers[] = {1, 1, 1, 2, 4};
    const gsize jobs[] = {2000, 10000, 25000};
    const double loads[] = {0.1, 0.3, 0.5, 0.7, 0.85};
    const char *const sizes[] = {"lognormal:scv=3,mean=0.06",
                                 "exp:mean=0.02",
                                 "erlang:k=4,mean=0.1",
                                 "det:mean=0.05",
                                 "hyperexp:scv=10,mean=0.2",
                                 "weibull:shape=0.6,mean=0.1",
                                 "bounded-pareto:shape=1.5,range=1e3,mean=0.08"};
    QsMadeUpCluster cluster = {.seed = g_rand_int(random)};
    cluster.policy = ANY(random, policies);
    cluster.size = ANY(random, sizes);
    cluster.load = ANY(random, loads);
    cluster.servers = ANY(random, servers);
    cluster.cores = ANY(random, counts);
    cluster.balancers = ANY(random, balancers);
    cluster.jobs = ANY(random, jobs);
    const guint workers[] = {cluster.cores, cluster.cores, UNLIMITED, 3 * cluster.cores};
    cluster.workers = ANY(random, workers);
    if (g_str_equal(cluster.policy, "haproxy-random")) /* its ring would overload a server */
        cluster.load = MIN(cluster.load, 0.7);
    return cluster;
}

typedef struct {
    guint claims, wrong;
} Record;

static gboolean judge(Record *record, gboolean claimed, gboolean right)
{
    record->claims += claimed;
    record->wrong += claimed && !right;
    return !claimed || right;
}

static gboolean judge_count(Record *records, QsCertainty certainty, guint truth)
{
    return judge(&records[certainty.sureness], TRUE,
                 certainty.least <= truth && truth <= certainty.most);
}

/* With -m thorough, this gives the figures of docs/logs-to-clusters.md. */
static void test_calibration(void)
{
    enum {
        MEAN = QS_SURENESS_GIVEN + 1,
        EVEN,
        QUIET,
        POLICY,
        SURE_POLICY,
        BALANCERS,
        N_RECORDS
    };
    const char *const names[] = {"refused", "at least",    "likely",      "sure",
                                 "given",   "mean ±3%",    "even speeds", "no false doubt",
                                 "policy",  "sure policy", "balancers"};
    Record records[N_RECORDS] = {0};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < (g_test_thorough() ? 1000 : 40); i++) {
        const QsMadeUpCluster truth = any_cluster(random);
        g_auto(QsMadeUpLog) log = qs_made_up_log(truth);
        g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
        gboolean right = judge(&records[QS_SURENESS_UNKNOWN], TRUE, found->recovered);
        if (right) {
            const QsCertainty *certainty = found->certainty;
            const double mean = qs_trace_summary(found->jobs)->mean;
            gboolean even = TRUE;
            for (guint k = 0; k < found->servers; k++)
                even &= found->speeds[k] == 1;
            /* Rules that made the same picks cannot be told apart. */
            const gboolean distinct = truth.servers > 2 && !g_str_has_prefix(truth.size, "det");
            /* Until it holds a job back, maxconn is leastconn. */
            const gboolean same = g_strcmp0(found->policy, truth.policy) == 0 ||
                                  (strstr(truth.policy, "maxconn") &&
                                   g_strcmp0(found->policy, "haproxy-leastconn") == 0);
            right &= judge_count(records, certainty[QS_FOUND_WORKERS], truth.workers);
            right &= judge_count(records, certainty[QS_FOUND_CORES], truth.cores);
            right &= judge(&records[MEAN], TRUE, fabs(mean / log.mean_size - 1) < 0.03);
            right &= judge(&records[EVEN], TRUE, even && found->servers == truth.servers);
            right &= judge(&records[QUIET], TRUE,
                           !qs_recovery_doubts(found, "still depend") &&
                               !qs_recovery_doubts(found, "slow together") &&
                               !qs_recovery_doubts(found, "clock of") &&
                               !qs_recovery_doubts(found, "came and"));
            right &= judge(&records[POLICY], distinct && found->policy, same);
            right &= judge(&records[SURE_POLICY],
                           certainty[QS_FOUND_POLICY].sureness == QS_SURENESS_SURE, same);
            right &= judge(&records[BALANCERS],
                           certainty[QS_FOUND_BALANCERS].sureness == QS_SURENESS_SURE,
                           found->balancers == truth.balancers);
        }
        if (!right)
            g_test_message(
                "Missed %s %s, load %g, %u servers, %d workers, %u cores, %u balancers, %zu jobs",
                truth.policy, truth.size, truth.load, truth.servers, (int)truth.workers,
                truth.cores, truth.balancers, truth.jobs);
    }
    for (guint i = 0; i < N_RECORDS; i++)
        g_test_message("Record of %s: %u wrong of %u", names[i], records[i].wrong,
                       records[i].claims);
    for (guint i = 0; i < N_RECORDS; i++)
        g_assert_cmpfloat(records[i].wrong, <=,
                          1 + (i == POLICY || i == QS_SURENESS_LIKELY ? 0.1 : 0.02) *
                                  records[i].claims);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/clusters/workers-and-cores", test_workers_and_cores);
    g_test_add_func("/clusters/each-size", test_each_size);
    g_test_add_func("/clusters/light-load", test_light_load);
    g_test_add_func("/clusters/speeds", test_speeds);
    g_test_add_func("/clusters/hints", test_hints);
    g_test_add_func("/clusters/policies", test_policies);
    g_test_add_func("/clusters/weights", test_weights);
    g_test_add_func("/clusters/unnamed-processes", test_unnamed_processes);
    g_test_add_func("/clusters/calibration", test_calibration);
    return g_test_run();
}
