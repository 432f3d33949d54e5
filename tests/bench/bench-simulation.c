// SPDX-License-Identifier: GPL-3.0-or-later
/* The simulator against the loop that one would write first, on GSL's default generator: 100
 * servers, d = 2, exponential sizes. The plain loop gives only a mean; the simulator also fills a
 * histogram. */
#include "model/init.h"
#include "sim/simulate.h"
#include "sim/simulator.h"
#include "support/bench.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <math.h>

#define SERVERS 100
#define LOAD 0.9
#define RUNS 2
#define JOBS 10000000
#define WARM_UP 3000000 /* the simulator's own share */
#define REPEATS 5
#define RING 64

typedef struct {
    QsSimPlan plan;
    guint threads;
    double mean;
} Trial;

static double plain_least_work(gsl_rng *rng)
{
    double idle_at[SERVERS] = {0}, now = 0, sum = 0;
    for (long job = 0; job < JOBS; job++) {
        now += gsl_ran_exponential(rng, 1 / (LOAD * SERVERS));
        const gulong a = gsl_rng_uniform_int(rng, SERVERS), b = gsl_rng_uniform_int(rng, SERVERS);
        const gulong best = idle_at[b] < idle_at[a] ? b : a;
        idle_at[best] = MAX(idle_at[best], now) + gsl_ran_exponential(rng, 1);
        if (job >= WARM_UP)
            sum += idle_at[best] - now;
    }
    return sum / (JOBS - WARM_UP);
}

typedef struct {
    double departures[RING];
    guint head, tail;
} PlainQueue;

static guint plain_length(PlainQueue *queue, double now)
{
    while (queue->head != queue->tail && queue->departures[queue->head % RING] <= now)
        queue->head++;
    return queue->tail - queue->head;
}

static double plain_fewest_jobs(gsl_rng *rng)
{
    g_autofree PlainQueue *queues = g_new0(PlainQueue, SERVERS);
    double now = 0, sum = 0;
    for (long job = 0; job < JOBS; job++) {
        now += gsl_ran_exponential(rng, 1 / (LOAD * SERVERS));
        PlainQueue *a = &queues[gsl_rng_uniform_int(rng, SERVERS)];
        PlainQueue *b = &queues[gsl_rng_uniform_int(rng, SERVERS)];
        PlainQueue *best = plain_length(b, now) < plain_length(a, now) ? b : a;
        const double last = best->departures[(best->tail - 1) % RING];
        const double departure = MAX(last, now) + gsl_ran_exponential(rng, 1);
        best->departures[best->tail++ % RING] = departure;
        if (job >= WARM_UP)
            sum += departure - now;
    }
    return sum / (JOBS - WARM_UP);
}

static void run_plain(gpointer data)
{
    Trial *trial = data;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_default);
    trial->mean = 0;
    for (int run = 0; run < RUNS; run++)
        trial->mean +=
            (trial->plan.simulator == &qs_least_work_simulator ? plain_least_work
                                                               : plain_fewest_jobs)(rng) /
            RUNS;
    gsl_rng_free(rng);
}

static void run_product(gpointer data)
{
    Trial *trial = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSimResult) result =
        qs_simulate(&trial->plan, &(QsWork){.threads = trial->threads}, NULL, NULL, &error);
    if (!result)
        g_error("%s", error->message);
    trial->mean = result->mean_response.value;
}

/* A gap, a size and two probes for each job. */
static void run_draws(gpointer data)
{
    QsRandom random;
    double times[QS_BATCH];
    guint32 probes[2 * QS_BATCH];
    qs_random_init(&random, 1, 0);
    for (long job = 0; job < (long)RUNS * JOBS; job += QS_BATCH) {
        qs_random_exponential(&random, times, QS_BATCH);
        qs_random_exponential(&random, times, QS_BATCH);
        qs_random_below(&random, SERVERS, probes, G_N_ELEMENTS(probes));
    }
}

static double nanoseconds_per_job(void (*work)(gpointer data), Trial trial, double *mean)
{
    const double seconds = (trial.threads > 1 ? qs_bench_time : qs_bench_cost)(
        work, &trial, trial.plan.jobs > JOBS ? 2 : REPEATS);
    if (mean)
        *mean = trial.mean;
    return seconds * 1e9 / (double)(trial.plan.jobs * RUNS);
}

static const char *label(GString *text, const char *policy, const char *what)
{
    g_string_printf(text, "%s: %s", policy, what);
    return text->str;
}

static void measure(const char *name, Trial trial, double target)
{
    g_autoptr(GString) text = g_string_new(NULL);
    double plain_mean, mean;
    const double plain = nanoseconds_per_job(run_plain, trial, &plain_mean);
    const double product = nanoseconds_per_job(run_product, trial, &mean);
    if (fabs(mean / plain_mean - 1) > 0.01)
        g_error("%s: the simulator's mean is %g, and the plain loop's %g", name, mean, plain_mean);
    qs_bench_note(label(text, name, "plain loop"), plain, "ns a job");
    qs_bench_note(label(text, name, "simulator"), product, "ns a job");
    qs_bench_at_least(label(text, name, "speed over the plain loop"), plain / product, "×", target);

    Trial wider = trial, longer = trial;
    wider.plan.scenario.servers *= 10;
    longer.plan.jobs *= 10;
    qs_bench_at_most(label(text, name, "time a job, at ten times the servers"),
                     nanoseconds_per_job(run_product, wider, NULL) / product, "×", 1.5);
    const double memory = qs_bench_peak_bytes();
    const double alone = nanoseconds_per_job(run_product, longer, NULL);
    qs_bench_at_most(label(text, name, "time a job, at ten times the jobs"), alone / product, "×",
                     1.2);
    qs_bench_at_most(label(text, name, "more memory, at ten times the jobs"),
                     (qs_bench_peak_bytes() - memory) / 1e6, "MB", 1);
    /* On the long runs, since a new thread may share its parent's core for the first moments. */
    longer.threads = 2;
    qs_bench_at_least(label(text, name, "speed on two threads over one"),
                      alone / nanoseconds_per_job(run_product, longer, NULL), "×", 1.8);
}

int main(void)
{
    qs_init();
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsScenario scenario = qs_scenario_new(size, LOAD);
    Trial trial = {.plan = qs_sim_plan(&scenario), .threads = 1};
    trial.plan.simulator = &qs_least_work_simulator;
    trial.plan.scenario.servers = SERVERS;
    trial.plan.jobs = JOBS;
    trial.plan.runs = RUNS;

    qs_bench_note("Simulation: the random draws alone", nanoseconds_per_job(run_draws, trial, NULL),
                  "ns a job");
    measure("Simulation of LL(2)", trial, 6);
    trial.plan.simulator = &qs_fewest_jobs_simulator;
    measure("Simulation of SQ(2)", trial, 4);
    return qs_bench_status();
}
