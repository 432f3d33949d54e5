// SPDX-License-Identifier: GPL-3.0-or-later
/* Intervals, quantiles, warnings, threads and cancelling. */
#include "model/error.h"
#include "sim/simulated.h"

#include <math.h>

static gboolean covers(QsEstimate estimate, double want)
{
    return fabs(estimate.value - want) <= estimate.margin;
}

static gboolean warns(const QsSimResult *result, const char *words)
{
    for (guint i = 0; i < result->warnings->len; i++)
        if (strstr(result->warnings->pdata[i], words))
            return TRUE;
    return FALSE;
}

/* M/M/1 at load 0.5 has an exponential response of mean 2. Of 400 intervals, 380 ± 4.4 should
 * cover. */
static void test_coverage(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const double time = 3;
    QsSimPlan plan = qs_test_plan("random", size, 0.5, 1, 6000);
    plan.runs = 5;
    plan.at = &time;
    plan.n_at = 1;
    guint covered[4] = {0}, unsettled = 0;
    for (plan.seed = 0; plan.seed < 400; plan.seed++) {
        g_autoptr(QsSimResult) result = qs_simulate(&plan, NULL, NULL, NULL, NULL);
        covered[0] += covers(result->mean_response, 2);
        covered[1] += covers(result->at[0], exp(-time / 2));
        covered[2] += covers(qs_sim_result_ccdf(result, 1.7), exp(-1.7 / 2));
        covered[3] += covers(qs_sim_result_inverse_ccdf(result, 0.1), 2 * log(10));
        unsettled += result->unsettled;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(covered); i++) {
        g_test_message("%u of 400 intervals cover", covered[i]);
        g_assert_cmpfloat_with_epsilon(covered[i], 380, 13);
    }
    g_assert_cmpuint(unsettled, <=, 3);
}

/* With no waiting, the responses are the replayed sizes, whose quantiles are known exactly. */
static void test_quantiles(void)
{
    enum {
        JOBS = 100000
    };
    g_autofree double *arrivals = g_new(double, JOBS), *sizes = g_new(double, JOBS);
    for (gsize i = 0; i < JOBS; i++) {
        arrivals[i] = (double)i;
        sizes[i] = pow(1.0002, (double)i); /* over eight powers of ten */
    }
    g_autoptr(QsSize) size = qs_size_new_empirical(sizes, JOBS);
    QsSimPlan plan = qs_test_plan("jiq", size, 0.01, 10, JOBS);
    qs_test_replay(&plan, (QsRecording){JOBS, arrivals, sizes});
    plan.warm_up = 0;
    plan.runs = 1;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    for (gsize above = 10; above < JOBS; above *= 3) {
        const double share = (double)above / JOBS, want = sizes[JOBS - above - 1];
        qs_assert_close(qs_sim_result_inverse_ccdf(result, share).value, want, 1e-12);
        qs_assert_close(qs_sim_result_ccdf(result, want).value, share, 1.5 / (double)above);
    }
    g_assert_true(isnan(result->mean_response.margin) && warns(result, "One run"));
}

static void test_atoms(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det:mean=0.3", NULL);
    const double times[] = {0.37, 0, 0.3699999, 1e300, 0.37};
    QsSimPlan plan = qs_test_plan("ll", size, 0.3, 200, 50000);
    plan.scenario.overhead = 0.07;
    plan.at = times;
    plan.n_at = G_N_ELEMENTS(times);
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    qs_assert_close(qs_sim_result_inverse_ccdf(result, 0.5).value, 0.37, 1e-14);
    qs_assert_covers(result->at[0], 0.37 * 0.37, 0.01);
    g_assert_cmpfloat(result->at[1].value, ==, 1);
    g_assert_cmpfloat(result->at[2].value, ==, 1);
    g_assert_cmpfloat(result->at[3].value, ==, 0);
    g_assert_cmpfloat(result->at[4].value, ==, result->at[0].value);
}

static void test_threads_and_seeds(void)
{
    g_autoptr(QsSize) size = qs_size_parse("lognormal:scv=4", NULL);
    for (gsize i = 0; qs_test_policy_at(i); i++) {
        QsSimPlan plan = qs_test_plan(qs_test_policy_at(i), size, 0.6, 20, 4000);
        if (!plan.simulator) /* the general engine has its own test of this */
            continue;
        plan.attempt_rate = 2;
        plan.precision = 0.02;
        g_autoptr(QsSimResult) one = qs_simulate(&plan, NULL, NULL, NULL, NULL);
        g_autoptr(QsSimResult) many = qs_simulate(&plan, &(QsWork){.threads = 7}, NULL, NULL, NULL);
        g_assert_cmpfloat(one->mean_response.value, ==, many->mean_response.value);
        g_assert_cmpfloat(one->mean_response.margin, ==, many->mean_response.margin);
        g_assert_cmpfloat(qs_sim_result_inverse_ccdf(one, 0.01).value, ==,
                          qs_sim_result_inverse_ccdf(many, 0.01).value);
        plan.seed++;
        g_autoptr(QsSimResult) other = qs_test_simulate(&plan);
        g_assert_cmpfloat(one->mean_response.value, !=, other->mean_response.value);
    }
}

static void test_precision(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("random", size, 0.8, 10, 100);
    plan.precision = 0.01;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    g_assert_cmpfloat(result->mean_response.margin, <=, 0.01 * result->mean_response.value);
    qs_assert_covers(result->mean_response, 5, 0);
    g_assert_cmpuint(result->warnings->len, ==, 0);

    plan.precision = QS_MIN_PRECISION;
    plan.scenario.load = 0.99;
    g_autoptr(QsSimResult) hopeless = qs_test_simulate(&plan);
    g_assert_true(warns(hopeless, "precision was not reached"));
}

static void test_unsettled(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    const struct {
        const char *policy;
        double load;
        guint servers, runs;
    } cases[] = {
        {"sq", 0.9, 20000, 10},     /* a few jobs for each server */
        {"random", 0.9999, 1, 10},  /* too noisy for a drift to show */
        {"redundancy", 0.8, 10, 1}, /* unstable, since equal replicas only waste work */
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        QsSimPlan plan =
            qs_test_plan(cases[i].policy, size, cases[i].load, cases[i].servers, 50000);
        plan.runs = cases[i].runs;
        g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
        g_assert_true(result->unsettled && warns(result, "not settled"));
    }
}

static void test_infinite(void)
{
    g_autoptr(QsSize) size = qs_size_parse("pareto:shape=1.5", NULL);
    QsSimPlan plan = qs_test_plan("ll", size, 0.5, 10, 10000);
    g_autoptr(QsSimResult) heavy = qs_test_simulate(&plan);
    g_assert_true(heavy->misses_tail && warns(heavy, "infinite variance"));
    plan.scenario.overhead = 1;
    g_autoptr(QsSimResult) unstable = qs_test_simulate(&plan);
    g_assert_true(unstable->unstable && isinf(unstable->mean_response.value));
}

/* Pollaczek and Khinchine's means owe much to jobs that no run will ever draw. */
static void test_unseen_tail(void)
{
    static const struct {
        const char *spec;
        double mean;
    } cases[] = {{"pareto:shape=2.2", 2.63636363636}, {"lognormal:scv=1000", 501.5}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSize) size = qs_size_parse(cases[i].spec, NULL);
        QsSimPlan plan = qs_test_plan("random", size, 0.5, 5, 30000);
        plan.precision = 0.01;
        g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
        g_assert_true(result->misses_tail && warns(result, "not settled"));
        g_assert_true(covers(result->mean_response, cases[i].mean));
        g_assert_cmpuint(result->jobs, ==, plan.jobs); /* no length would reach that precision */
    }

    /* Here, nearly every job can go round a huge one. */
    g_autoptr(QsSize) size = qs_size_parse("pareto:shape=2.2", NULL);
    const QsSimPlan plan = qs_test_plan("ll", size, 0.5, 100, 100000);
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    g_assert_true(qs_sim_result_is_settled(result));
}

/* Where hardly anyone waits, all the chance is in the sizes, and their law's mean removes it.
 * Alone, a million exponential sizes would leave a margin of 2·10⁻³. */
static void test_controls(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=3", NULL);
    QsSimPlan plan = qs_test_plan("ll", size, 0.001, 1, 150000);
    plan.scenario.overhead = 3;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    qs_assert_covers(result->mean_response, 6 + 0.001 / 3 * 45 / (2 * (1 - 0.002)), 0);
    g_assert_cmpfloat(result->mean_response.margin, <, 3 * 2e-4);
    qs_assert_close(result->mean_response.value - result->mean_wait.value, 6, 1e-9);
    g_autoptr(QsSimResult) alone = qs_simulate(&plan, NULL, NULL, NULL, NULL);
    g_assert_cmpfloat(alone->mean_response.value, ==, result->mean_response.value);
}

/* One job in a hundred is long, so about half the samples have more of them and half have fewer. */
static void test_percentile_on_a_flat(void)
{
    double sizes[100] = {1000};
    for (gsize i = 1; i < G_N_ELEMENTS(sizes); i++)
        sizes[i] = 1;
    g_autoptr(QsSize) size = qs_size_new_empirical(sizes, G_N_ELEMENTS(sizes));
    QsSimPlan plan = qs_test_plan("jsq", size, 0.05, 20, 5000);
    for (plan.seed = 0; plan.seed < 8; plan.seed++) {
        g_autoptr(QsSimResult) result = qs_simulate(&plan, NULL, NULL, NULL, NULL);
        qs_assert_close(qs_sim_result_inverse_ccdf(result, 0.01).value, 1000, 1e-12);
        qs_assert_close(qs_sim_result_inverse_ccdf(result, 1 - 0.99).value, 1000, 1e-12);
    }
}

static void test_rough_percentiles(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsSimPlan plan = qs_test_plan("random", size, 0.8, 2, 10000);
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    g_autofree char *doubt = qs_simulation_percentile_doubt(result);
    g_assert_true(doubt && g_str_has_prefix(doubt, "From p99 up"));
}

typedef struct {
    GCancellable *cancellable;
    guint64 counted;
    guint partials;
} Watcher;

static void watch(const QsSimResult *partial, gpointer data)
{
    Watcher *watcher = data;
    g_assert_false(partial->complete);
    g_assert_cmpuint(partial->counted, >=, watcher->counted);
    g_assert_cmpfloat(partial->mean_response.value, >, 1);
    watcher->counted = partial->counted;
    if (++watcher->partials == 2)
        g_cancellable_cancel(watcher->cancellable);
}

static void test_live_and_cancel(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    QsSimPlan plan = qs_test_plan("ll", size, 0.9, 100, QS_MAX_RUN_JOBS);
    plan.warm_up = 0;
    Watcher watcher = {.cancellable = cancellable};
    g_assert_null(qs_simulate(&plan, &(QsWork){.cancellable = cancellable, .threads = 2}, watch,
                              &watcher, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void test_default_replay_counts_whole_passes(void)
{
    static const double arrivals[977] = {[976] = 1};
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSimPlan plan = qs_test_plan("random", size, 0.5, 4, 0);
    qs_test_replay(&plan, (QsRecording){G_N_ELEMENTS(arrivals), arrivals, NULL});
    plan.runs = 1;
    g_autoptr(QsSimResult) result = qs_test_simulate(&plan);
    g_assert_cmpuint(result->counted % G_N_ELEMENTS(arrivals), ==, 0);
}

static void test_refusals(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const double together[] = {3, 3};
    QsSimPlan plans[8];
    for (gsize i = 0; i < G_N_ELEMENTS(plans); i++)
        plans[i] = qs_test_plan("ll", size, 0.5, 10, 100);
    plans[0].scenario.servers = 0;
    plans[1].scenario.servers = QS_MAX_SIMULATED_SERVERS + 1;
    plans[2].runs = QS_MAX_RUNS + 1;
    plans[3].jobs = QS_MAX_RUN_JOBS + 1;
    plans[4].warm_up = 1;
    plans[5].precision = NAN;
    plans[6].scenario.load = 1;
    qs_test_replay(&plans[7], (QsRecording){2, together, NULL});
    for (gsize i = 0; i < G_N_ELEMENTS(plans); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qs_simulate(&plans[i], NULL, NULL, NULL, &error));
        g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/estimates/coverage", test_coverage);
    g_test_add_func("/estimates/quantiles", test_quantiles);
    g_test_add_func("/estimates/atoms", test_atoms);
    g_test_add_func("/estimates/threads-and-seeds", test_threads_and_seeds);
    g_test_add_func("/estimates/precision", test_precision);
    g_test_add_func("/estimates/unsettled", test_unsettled);
    g_test_add_func("/estimates/infinite", test_infinite);
    g_test_add_func("/estimates/unseen-tail", test_unseen_tail);
    g_test_add_func("/estimates/controls", test_controls);
    g_test_add_func("/estimates/percentile-on-a-flat", test_percentile_on_a_flat);
    g_test_add_func("/estimates/rough-percentiles", test_rough_percentiles);
    g_test_add_func("/estimates/live-and-cancel", test_live_and_cancel);
    g_test_add_func("/estimates/default-replay", test_default_replay_counts_whole_passes);
    g_test_add_func("/estimates/refusals", test_refusals);
    return g_test_run();
}
