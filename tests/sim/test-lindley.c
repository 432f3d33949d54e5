// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/lindley-pairs.h"
#include "sim/lindley.h"
#include "solver/routing.h"
#include "support/support.h"

#include <math.h>

static const double speeds[] = {1, 3, 2, 0.5};

static void assert_covers(QsEstimate estimate, double exact)
{
    g_assert_cmpfloat(estimate.margin, <, 0.05 * exact);
    g_assert_cmpfloat(fabs(estimate.value - exact), <, 2 * estimate.margin);
}

static void test_poisson_is_the_formula(void)
{
    g_autoptr(QsSize) size = qs_size_parse("lognormal:scv=2,mean=0.01", NULL);
    for (gsize n = 2; n <= G_N_ELEMENTS(speeds); n++) {
        const QsRouting routing = {qs_test_unequal(size, 0.5, speeds, n), QS_OBJECTIVE_RESPONSE};
        double split[G_N_ELEMENTS(speeds)];
        qs_routing_optimal_split(&routing, split);
        const QsLindleyPlan plan = {routing.scenario, .jobs = 50000, .runs = 20};
        g_autoptr(QsLindley) lindley = qs_lindley_run(&plan, split, 1, NULL, NULL);
        assert_covers(qs_lindley_time(lindley, 0, FALSE), qs_routing_cost(&routing, split).wait);
        assert_covers(qs_lindley_time(lindley, 0, TRUE), qs_routing_cost(&routing, split).response);
    }
}

/* With exponential sizes a server is a GI/M/1 queue, whose gaps are geometric sums of the gaps. */
static double exact_wait(QsArrivals arrivals, double rate, double share, double speed)
{
    double busy = 0.5;
    for (int i = 0; i < 2000; i++) {
        const double x = speed * (1 - busy) / rate;
        const double transform =
            arrivals == QS_ARRIVALS_UNIFORM ? -expm1(-2 * x) / (2 * x) : exp(-x);
        busy = share * transform / (1 - (1 - share) * transform);
    }
    return busy / (speed * (1 - busy));
}

static void test_renewal_arrivals(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    double splits[2 * 14];
    for (gsize i = 0; i < 14; i++) {
        splits[2 * i] = 0.16 + 0.007 * (double)i;
        splits[2 * i + 1] = 1 - splits[2 * i];
    }
    for (QsArrivals kind = QS_ARRIVALS_UNIFORM; kind <= QS_ARRIVALS_DETERMINISTIC; kind++) {
        QsLindleyPlan plan = {qs_test_unequal(size, 0.8, speeds, 2), .jobs = 100000, .runs = 20};
        plan.scenario.arrivals = kind;
        g_autoptr(QsLindley) lindley = qs_lindley_run(&plan, splits, 14, NULL, NULL);
        for (gsize i = 0; i < 14; i++) {
            const double *split = &splits[2 * i];
            assert_covers(qs_lindley_time(lindley, i, FALSE),
                          split[0] * exact_wait(kind, 3.2, split[0], speeds[0]) +
                              split[1] * exact_wait(kind, 3.2, split[1], speeds[1]));
        }
        g_assert_cmpfloat(qs_lindley_excess(lindley, 7, 8, FALSE).margin, <,
                          qs_lindley_time(lindley, 7, FALSE).margin / 2);
    }
}

/* Gaps of 2, 0 and 4 at speed 1: the waits are 0, 3, 4 and 2, the backlog that each job finds. */
static void test_replay_by_hand(void)
{
    static const double times[] = {100, 110, 110, 130}, sizes[] = {5, 1, 2, 4};
    g_autoptr(QsSize) size = qs_size_new_empirical(sizes, 4);
    for (gsize n = 2; n <= 3; n++) {
        /* Either load is half a job a unit of time. */
        QsLindleyPlan plan = {qs_test_unequal(size, n == 2 ? 0.375 : 0.25, speeds, n), .jobs = 4,
                              .runs = 2};
        plan.scenario.arrivals = QS_ARRIVALS_RECORDED;
        plan.scenario.recording = (QsRecording){4, times, sizes};
        g_autoptr(QsLindley) lindley =
            qs_lindley_run(&plan, (const double[]){1, 0, 0}, 1, NULL, NULL);
        qs_assert_close(qs_lindley_time(lindley, 0, FALSE).value, 2.25, 1e-14);
        qs_assert_close(qs_lindley_time(lindley, 0, TRUE).value, 5.25, 1e-14);
    }
}

static void test_threads_change_nothing(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsLindleyPlan plan = {qs_test_unequal(size, 0.75, speeds, 2), .jobs = 5000, .runs = 9};
    const double split[] = {0.2, 0.8};
    g_autoptr(QsLindley) one = qs_lindley_run(&plan, split, 1, NULL, NULL);
    g_autoptr(QsLindley) many = qs_lindley_run(&plan, split, 1, &(QsWork){.threads = 4}, NULL);
    g_assert_cmpfloat(qs_lindley_time(one, 0, TRUE).value, ==,
                      qs_lindley_time(many, 0, TRUE).value);
    g_assert_cmpfloat(qs_lindley_time(one, 0, TRUE).margin, ==,
                      qs_lindley_time(many, 0, TRUE).margin);
}

static void test_vectors_change_nothing(void)
{
    QsRandom random;
    QsJobBatch batch = {.count = QS_JOB_BATCH - 3};
    QsPairs wide = {0};
    qs_random_init(&random, 1, 0);
    qs_random_uniform(&random, batch.gaps, batch.count);
    qs_random_uniform(&random, batch.draws, batch.count);
    qs_random_exponential(&random, batch.sizes, batch.count);
    qs_random_uniform(&random, wide.first_share, QS_PAIR_LANES);

    QsPairs narrow = wide;
    qs_pairs_serve(&wide, &batch, speeds);
    qs_pairs_serve_narrow(&narrow, &batch, speeds);
    g_assert_cmpfloat(narrow.waited[QS_PAIR_LANES - 1], >, 0);
    g_assert_cmpmem(&wide, sizeof wide, &narrow, sizeof narrow);
}

static void cancel(double fraction, gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    const QsLindleyPlan plan = {qs_test_unequal(size, 0.75, speeds, 2), .jobs = 5000, .runs = 9};
    const QsWork work = {cancellable, 1, cancel, cancellable};
    g_assert_null(qs_lindley_run(&plan, (const double[]){0.2, 0.8}, 1, &work, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/lindley/poisson-is-the-formula", test_poisson_is_the_formula);
    g_test_add_func("/lindley/renewal-arrivals", test_renewal_arrivals);
    g_test_add_func("/lindley/replay-by-hand", test_replay_by_hand);
    g_test_add_func("/lindley/threads-change-nothing", test_threads_change_nothing);
    g_test_add_func("/lindley/vectors-change-nothing", test_vectors_change_nothing);
    g_test_add_func("/lindley/cancel", test_cancel);
    return g_test_run();
}
