// SPDX-License-Identifier: GPL-3.0-or-later
/* The general engine against the event loop that one would write first, on GSL's default generator,
 * and against SimPy: 20 servers at load 0.8, exponential sizes, one thread. The other two give only
 * a mean; the engine also fills a histogram, and counts each server's use. */
#include "model/init.h"
#include "study/policy/questions.h"
#include "support/bench.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <math.h>

#define SERVERS 20
#define CORES 4
#define BALANCERS 4 /* where there are several */
#define LOAD 0.8
#define JOBS 2000000
#define REPEATS 5
#define ROOM 64 /* for the jobs at one server of the plain loop */

typedef struct {
    const char *policy;
    QsSimPlan plan;
    double mean;
} Trial;

typedef struct {
    double next, updated;
    int jobs, first_to_end;
    int counts[BALANCERS];
    double arrived[ROOM], work[ROOM]; /* the oldest first */
    int senders[ROOM];
} PlainServer;

/* Brings the running jobs up to date. */
static void plain_advance(PlainServer *server, int workers, int cores, double now)
{
    const int running = MIN(server->jobs, workers);
    const double done = (now - server->updated) * (running > cores ? (double)cores / running : 1);
    for (int job = 0; job < running; job++)
        server->work[job] -= done;
    server->updated = now;
}

static void plain_schedule(PlainServer *server, int workers, int cores)
{
    const int running = MIN(server->jobs, workers);
    double least = INFINITY;
    for (int job = 0; job < running; job++) {
        if (server->work[job] < least) {
            least = server->work[job];
            server->first_to_end = job;
        }
    }
    server->next = server->updated + least * (running > cores ? (double)running / cores : 1);
}

static PlainServer *plain_choose(PlainServer *servers, gboolean of_all, int balancer, gsl_rng *rng)
{
    const gulong first = gsl_rng_uniform_int(rng, SERVERS);
    PlainServer *best = &servers[first];
    for (gulong k = 1; k < (of_all ? SERVERS : 2); k++) {
        PlainServer *other =
            &servers[of_all ? (first + k) % SERVERS : gsl_rng_uniform_int(rng, SERVERS)];
        best = other->counts[balancer] < best->counts[balancer] ? other : best;
    }
    return best;
}

static void run_plain(gpointer data)
{
    Trial *trial = data;
    const int workers = (int)MIN(trial->plan.scenario.workers, ROOM);
    const int cores = (int)trial->plan.scenario.cores;
    const gboolean several = trial->plan.scenario.balancers > 1;
    const gboolean of_all = !g_str_equal(trial->policy, "sq");
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_default);
    g_autofree PlainServer *servers = g_new0(PlainServer, SERVERS);
    double arrival = 0, sum = 0;
    for (int i = 0; i < SERVERS; i++)
        servers[i].next = INFINITY;

    for (long ended = 0; ended < JOBS;) {
        PlainServer *server = servers;
        for (int i = 1; i < SERVERS; i++)
            server = servers[i].next < server->next ? &servers[i] : server;
        if (arrival < server->next) {
            const int balancer = several ? (int)gsl_rng_uniform_int(rng, BALANCERS) : 0;
            server = plain_choose(servers, of_all, balancer, rng);
            server->counts[balancer]++;
            server->senders[server->jobs] = balancer;
            plain_advance(server, workers, cores, arrival);
            server->arrived[server->jobs] = arrival;
            server->work[server->jobs++] = gsl_ran_exponential(rng, 1);
            arrival += gsl_ran_exponential(rng, 1 / (LOAD * SERVERS * cores));
        } else {
            plain_advance(server, workers, cores, server->next);
            sum += server->next - server->arrived[server->first_to_end];
            ended++;
            server->jobs--;
            server->counts[server->senders[server->first_to_end]]--;
            for (int job = server->first_to_end; job < server->jobs; job++) {
                server->arrived[job] = server->arrived[job + 1];
                server->work[job] = server->work[job + 1];
            }
            for (int job = server->first_to_end; several && job < server->jobs; job++)
                server->senders[job] = server->senders[job + 1];
        }
        plain_schedule(server, workers, cores);
    }
    trial->mean = sum / JOBS;
    gsl_rng_free(rng);
}

static void run_product(gpointer data)
{
    Trial *trial = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSimResult) result =
        qs_policy_simulate(qs_policy_find(trial->policy), &trial->plan, NULL, NULL, NULL, &error);
    if (!result)
        g_error("%s", error->message);
    trial->mean = result->mean_response.value;
}

static double nanoseconds_per_job(void (*work)(gpointer data), Trial *trial)
{
    return qs_bench_cost(work, trial, REPEATS) * 1e9 / JOBS;
}

static void assert_agrees(const Trial *trial, double mean, double tolerance)
{
    if (fabs(trial->mean / mean - 1) > tolerance)
        g_error("%s: the engine's mean is %g, and its peer's %g", trial->policy, trial->mean, mean);
}

static const char *label(GString *text, const Trial *trial, const char *what)
{
    const QsScenario *scenario = &trial->plan.scenario;
    g_string_printf(text, "%s, %u %s%s: %s", trial->policy, scenario->cores,
                    scenario->workers == scenario->cores ? "workers" : "shared cores",
                    scenario->balancers > 1 ? ", four balancers" : "", what);
    return text->str;
}

static void compare_with_peers(Trial trial)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Trial plain = trial;
    double plain_time = INFINITY, time = INFINITY;
    for (int i = 0; i < REPEATS; i++) { /* in turn, so that both meet the same disturbances */
        plain_time = fmin(plain_time, qs_bench_cost(run_plain, &plain, 1) * 1e9 / JOBS);
        time = fmin(time, qs_bench_cost(run_product, &trial, 1) * 1e9 / JOBS);
    }
    assert_agrees(&trial, plain.mean, 0.01);
    qs_bench_note(label(text, &trial, "plain loop"), plain_time, "ns a job");
    qs_bench_note(label(text, &trial, "engine"), time, "ns a job");
    qs_bench_at_least(label(text, &trial, "speed over the plain loop"), plain_time / time, "×", 6);
    if (!g_str_equal(trial.policy, "sq") || trial.plan.scenario.cores != CORES ||
        trial.plan.scenario.balancers > 1)
        return;

    g_autoptr(GArray) simpy =
        qs_bench_script("/usr/bin/python3", "cluster-simpy.py",
                        trial.plan.scenario.workers == CORES ? "workers" : "shared", NULL);
    assert_agrees(&trial, g_array_index(simpy, double, 1), 0.03);
    qs_bench_note(label(text, &trial, "speed over SimPy"),
                  g_array_index(simpy, double, 0) * 1e9 / time, "×");
}

static void measure_growth(Trial trial)
{
    g_autoptr(GString) text = g_string_new(NULL);
    trial.plan.scenario.servers = 10;
    const double few = nanoseconds_per_job(run_product, &trial);
    trial.plan.scenario.servers = 1000;
    qs_bench_at_most(label(text, &trial, "time a job, 1000 over 10 servers"),
                     nanoseconds_per_job(run_product, &trial) / few, "×", 3);
}

/* With cores for 4 and for 4000, a server runs about 3 and 3200 jobs at once. */
static void measure_sharing(Trial trial)
{
    const double few = nanoseconds_per_job(run_product, &trial);
    trial.plan.scenario.cores = 1000 * CORES;
    qs_bench_at_most("Time a job, with 1000 times the jobs on a server",
                     nanoseconds_per_job(run_product, &trial) / few, "×",
                     log(1000 * CORES) / log(CORES));
}

static void compare_other_clusters(Trial trial)
{
    static const guint clusters[][2] = {{CORES, BALANCERS}, {2 * CORES, 1}, {4 * CORES, 1}};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(clusters); i++) {
        QsScenario *scenario = &trial.plan.scenario;
        scenario->cores = clusters[i / 2][0];
        scenario->balancers = clusters[i / 2][1];
        scenario->workers = i % 2 ? QS_UNLIMITED_WORKERS : scenario->cores;
        compare_with_peers(trial);
    }
}

int main(void)
{
    static const char *const policies[] = {"sq", "haproxy-leastconn", "nginx-least-conn", "jsq"};
    qs_init();
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsScenario scenario = qs_scenario_new(size, LOAD);
    Trial trial = {.plan = qs_sim_plan(&scenario)};
    trial.plan.scenario.servers = SERVERS;
    trial.plan.scenario.cores = CORES;
    trial.plan.jobs = JOBS;
    trial.plan.runs = 1;
    trial.plan.warm_up = 0;

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(policies); i++) {
        trial.policy = policies[i / 2];
        trial.plan.scenario.workers = i % 2 ? QS_UNLIMITED_WORKERS : CORES;
        if (i < 4)
            compare_with_peers(trial);
        measure_growth(trial);
    }
    trial.policy = "sq";
    compare_other_clusters(trial);
    measure_sharing(trial);
    return qs_bench_status();
}
