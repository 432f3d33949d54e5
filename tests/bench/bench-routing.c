// SPDX-License-Identifier: GPL-3.0-or-later
/* A routing sweep over 11 splits, against the same Lindley loop in R. */
#include "model/init.h"
#include "sim/lindley.h"
#include "solver/routing.h"
#include "support/bench.h"
#include "support/support.h"

#include <math.h>

#define SPLITS 11
#define JOBS 500000
#define RUNS 10
#define REPEATS 9

static const double speeds[] = {1, 3};

typedef struct {
    QsLindleyPlan plan;
    QsWork work;
    double splits[2 * SPLITS];
    double waits[SPLITS];
} Sweep;

static void run_sweep(gpointer data)
{
    Sweep *sweep = data;
    g_autoptr(QsLindley) lindley =
        qs_lindley_run(&sweep->plan, sweep->splits, SPLITS, &sweep->work, NULL);
    for (gsize i = 0; i < SPLITS; i++)
        sweep->waits[i] = qs_lindley_time(lindley, i, FALSE).value;
}

/* Both sides must solve the same problem, so each is held to the formula. */
static void check_waits(const Sweep *sweep, const double *waits)
{
    const QsRouting routing = {qs_test_unequal(sweep->plan.scenario.size, 0.8, speeds, 2),
                               QS_OBJECTIVE_WAIT};
    for (gsize i = 0; i < SPLITS; i++) {
        const double exact = qs_routing_cost(&routing, &sweep->splits[2 * i]).wait;
        if (!(fabs(waits[i] / exact - 1) < 0.1))
            g_error("The mean wait at split %zu is %g, not %g", i, waits[i], exact);
    }
}

static void run_optimum(gpointer data)
{
    const QsRouting *routing = data;
    g_autofree double *split = g_new(double, routing->scenario.servers);
    for (int i = 0; i < 10; i++)
        qs_routing_optimal_split(routing, split);
}

static void measure_server_growth(const QsSize *size)
{
    double many[QS_MAX_ROUTING_SERVERS];
    for (gsize i = 0; i < G_N_ELEMENTS(many); i++)
        many[i] = 1 + (double)(i % 100) / 10;
    QsRouting routing = {qs_test_unequal(size, 0.8, many, G_N_ELEMENTS(many) / 10),
                         QS_OBJECTIVE_RESPONSE};
    const double few = qs_bench_cost(run_optimum, &routing, REPEATS);
    routing.scenario.servers *= 10;
    qs_bench_at_most("Optimal split, cost of ten times the servers",
                     qs_bench_cost(run_optimum, &routing, REPEATS) / few, "×", 12);
}

int main(void)
{
    qs_init();
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    Sweep sweep = {
        .plan = {qs_test_unequal(size, 0.8, speeds, 2), .jobs = JOBS / RUNS, .runs = RUNS},
        .work.threads = 1,
    };
    for (gsize i = 0; i < SPLITS; i++) {
        sweep.splits[2 * i] = 0.16 + 0.01 * (double)i;
        sweep.splits[2 * i + 1] = 1 - sweep.splits[2 * i];
    }

    g_autoptr(GArray) baseline =
        qs_bench_script("Rscript", "routing-lindley.R", G_STRINGIFY(JOBS), NULL);
    g_assert_cmpuint(baseline->len, ==, 1 + SPLITS);
    check_waits(&sweep, &g_array_index(baseline, double, 1));
    const double theirs = g_array_index(baseline, double, 0);
    const double ours = qs_bench_cost(run_sweep, &sweep, REPEATS);
    check_waits(&sweep, sweep.waits);

    qs_bench_note("Routing sweep, 11 splits of 500,000 jobs, in R", 1e3 * theirs, "ms");
    qs_bench_note("Routing sweep, one thread", 1e3 * ours, "ms");
    qs_bench_at_least("Routing sweep against R, one thread", theirs / ours, "×", 200);

    sweep.plan.jobs *= 10;
    qs_bench_at_most("Routing sweep, cost of ten times the jobs",
                     qs_bench_cost(run_sweep, &sweep, REPEATS) / ours, "×", 12);
    measure_server_growth(size);
    return qs_bench_status();
}
