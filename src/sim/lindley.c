// SPDX-License-Identifier: GPL-3.0-or-later
/* Lindley's recursion: a server's backlog b becomes max(b − gap, 0) by the next arrival. That job
 * waits for the backlog that it finds at its own server, and then adds size ÷ speed to it. Job n
 * goes to the first server whose cumulative probability exceeds uₙ, a uniform draw that all splits
 * share.
 */
#include "sim/lindley.h"

#include "sim/lindley-pairs.h"
#include "sim/rare-jobs.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#define WARM_UP_SHARE 0.1

struct QsLindley {
    gsize runs;
    double unseen;
    double *waits, *services; /* [split][run] */
};

typedef struct {
    const QsLindleyPlan *plan;
    const double *splits;
    gsize n_splits;
    const QsWork *work;
    QsLindley *result;
    gint finished;
} Experiment;

/* One split among any number of servers. Each backlog is kept as the time at which it runs out. */
typedef struct {
    double *cumulative, *free_at;
    double waited;
} Farm;

static void draw_gaps(const QsLindleyPlan *plan, QsRandom *random, gsize first, QsJobBatch *batch)
{
    double scale = 1 / (qs_scenario_demand(&plan->scenario) / qs_size_mean(plan->scenario.size));
    const double *times = plan->scenario.recording.arrivals;
    switch (plan->scenario.arrivals) {
    case QS_ARRIVALS_POISSON:
        qs_random_exponential(random, batch->gaps, batch->count);
        break;
    case QS_ARRIVALS_UNIFORM:
        qs_random_uniform(random, batch->gaps, batch->count);
        scale *= 2;
        break;
    case QS_ARRIVALS_DETERMINISTIC:
        for (gsize i = 0; i < batch->count; i++)
            batch->gaps[i] = 1;
        break;
    case QS_ARRIVALS_RECORDED:
        for (gsize job = first; job < first + batch->count; job++)
            batch->gaps[job - first] = job > 0 ? times[job] - times[job - 1] : 0;
        scale *= (double)(plan->jobs - 1) / (times[plan->jobs - 1] - times[0]);
        break;
    }
    /* The whole batch, since a fixed count compiles to vector instructions. */
    for (gsize i = 0; i < QS_JOB_BATCH; i++)
        batch->gaps[i] *= scale;
}

static void draw_batch(const QsLindleyPlan *plan, QsRandom *random, gsize first, QsJobBatch *batch)
{
    const gsize unused = (QS_JOB_BATCH - batch->count) * sizeof(double);
    memset(batch->gaps + batch->count, 0, unused);
    memset(batch->sizes + batch->count, 0, unused);
    draw_gaps(plan, random, first, batch);
    if (plan->scenario.arrivals == QS_ARRIVALS_RECORDED && plan->scenario.recording.sizes)
        memcpy(batch->sizes, plan->scenario.recording.sizes + first, batch->count * sizeof(double));
    else
        qs_size_sample(plan->scenario.size, random, batch->sizes, batch->count);
    qs_random_uniform(random, batch->draws, batch->count);
}

static double total_size(const QsJobBatch *batch)
{
    double sums[4] = {0};
    for (gsize i = 0; i < QS_JOB_BATCH; i += 4)
        for (gsize lane = 0; lane < 4; lane++)
            sums[lane] += batch->sizes[i + lane];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void serve_farm(Farm *farm, const QsJobBatch *batch, const QsLindleyPlan *plan)
{
    double now = 0;
    for (gsize i = 0; i < batch->count; i++) {
        gsize server = 0;
        for (gsize span = plan->scenario.servers; span > 1; span -= span / 2)
            server += farm->cumulative[server + span / 2 - 1] <= batch->draws[i] ? span / 2 : 0;
        now += batch->gaps[i];
        const double start = MAX(farm->free_at[server], now);
        farm->waited += start - now;
        farm->free_at[server] = start + batch->sizes[i] / plan->scenario.speeds[server];
    }
    /* The clock starts again with each batch, so that it never outgrows the waits. */
    for (gsize server = 0; server < plan->scenario.servers; server++)
        farm->free_at[server] -= now;
}

/* The servers of every split, in whichever form suits their number. */
typedef struct {
    QsPairs *pairs;
    gsize n_pairs;
    Farm *farms;
    gsize n_farms;
} Servers;

static void servers_init(Servers *servers, const Experiment *experiment)
{
    const gsize n = experiment->plan->scenario.servers;
    servers->n_pairs = n == 2 ? (experiment->n_splits + QS_PAIR_LANES - 1) / QS_PAIR_LANES : 0;
    servers->n_farms = n == 2 ? 0 : experiment->n_splits;
    servers->pairs = g_new0(QsPairs, servers->n_pairs);
    servers->farms = g_new0(Farm, servers->n_farms);
    for (gsize s = 0; s < experiment->n_splits; s++) {
        const double *split = &experiment->splits[s * n];
        if (n == 2) {
            servers->pairs[s / QS_PAIR_LANES].first_share[s % QS_PAIR_LANES] = split[0];
            continue;
        }
        Farm *farm = &servers->farms[s];
        farm->free_at = g_new0(double, n);
        farm->cumulative = g_memdup2(split, n * sizeof(double));
        for (gsize i = 1; i < n; i++)
            farm->cumulative[i] += farm->cumulative[i - 1];
    }
}

static void servers_clear(Servers *servers)
{
    for (gsize s = 0; s < servers->n_farms; s++) {
        g_free(servers->farms[s].cumulative);
        g_free(servers->farms[s].free_at);
    }
    g_free(servers->farms);
    g_free(servers->pairs);
}

static double *waited_at(const Servers *servers, gsize split)
{
    return servers->n_farms > 0
               ? &servers->farms[split].waited
               : &servers->pairs[split / QS_PAIR_LANES].waited[split % QS_PAIR_LANES];
}

/* Serves the jobs from `first` up to `end`, and returns the sum of their sizes. */
static double serve(const Experiment *experiment, Servers *servers, QsRandom *random, gsize first,
                    gsize end)
{
    const QsLindleyPlan *plan = experiment->plan;
    double total = 0;
    QsJobBatch batch;
    for (gsize job = first; job < end && !qs_work_cancelled(experiment->work, NULL);
         job += QS_JOB_BATCH) {
        batch.count = MIN(QS_JOB_BATCH, end - job);
        draw_batch(plan, random, job, &batch);
        total += total_size(&batch);
        for (gsize i = 0; i < servers->n_pairs; i++)
            qs_pairs_serve(&servers->pairs[i], &batch, plan->scenario.speeds);
        for (gsize i = 0; i < servers->n_farms; i++)
            serve_farm(&servers->farms[i], &batch, plan);
    }
    return total;
}

/* The routing draw is independent of the size, so a job's mean service time needs no simulating. */
static double mean_pace(const QsLindleyPlan *plan, const double *split)
{
    double pace = 0;
    for (gsize i = 0; i < plan->scenario.servers; i++)
        pace += split[i] / plan->scenario.speeds[i];
    return pace;
}

static void run_once(gsize run, gpointer data)
{
    Experiment *experiment = data;
    const QsLindleyPlan *plan = experiment->plan;
    const gsize warm_up = plan->scenario.arrivals == QS_ARRIVALS_RECORDED
                              ? 0
                              : (gsize)(WARM_UP_SHARE * (double)plan->jobs);
    const double counted = (double)(plan->jobs - warm_up);
    QsRandom random;
    qs_random_init(&random, plan->seed, run);
    Servers servers;
    servers_init(&servers, experiment);

    serve(experiment, &servers, &random, 0, warm_up);
    for (gsize s = 0; s < experiment->n_splits; s++)
        *waited_at(&servers, s) = 0;
    const double mean_size = serve(experiment, &servers, &random, warm_up, plan->jobs) / counted;
    for (gsize s = 0; s < experiment->n_splits; s++) {
        experiment->result->waits[s * plan->runs + run] = *waited_at(&servers, s) / counted;
        experiment->result->services[s * plan->runs + run] =
            mean_size * mean_pace(plan, &experiment->splits[s * plan->scenario.servers]);
    }
    servers_clear(&servers);
    qs_work_progress(experiment->work,
                     (g_atomic_int_add(&experiment->finished, 1) + 1.0) / plan->runs);
}

/* A wait is in proportion to the sizes' second moment, or nearly so under other arrivals. */
double qs_lindley_unseen(const QsLindleyPlan *plan)
{
    QsSimPlan alike = qs_sim_plan(&plan->scenario);
    alike.jobs = plan->jobs;
    alike.single_pass = plan->scenario.arrivals == QS_ARRIVALS_RECORDED;
    if (!qs_sim_plan_draws_sizes(&alike))
        return 0;
    g_auto(QsRareJobs) rare = qs_rare_jobs_find(&alike, (double)plan->jobs * plan->runs);
    const double second = qs_size_moment(rare.size, 2);
    return second > rare.moments[1] ? rare.moments[1] / (second - rare.moments[1]) : INFINITY;
}

QsLindley *qs_lindley_run(const QsLindleyPlan *plan, const double *splits, gsize n_splits,
                          const QsWork *work, GError **error)
{
    g_autoptr(QsLindley) lindley = g_new(QsLindley, 1);
    *lindley = (QsLindley){
        .runs = plan->runs,
        .unseen = qs_lindley_unseen(plan),
        .waits = g_new(double, n_splits * plan->runs),
        .services = g_new(double, n_splits * plan->runs),
    };
    Experiment experiment = {plan, splits, n_splits, work, lindley, 0};
    if (!qs_work_for_each(work, plan->runs, run_once, &experiment, error) ||
        qs_work_cancelled(work, error))
        return NULL;
    return g_steal_pointer(&lindley);
}

void qs_lindley_free(QsLindley *lindley)
{
    g_free(lindley->waits);
    g_free(lindley->services);
    g_free(lindley);
}

static double time_in_run(const QsLindley *lindley, gsize split, gsize run, gboolean with_service)
{
    const gsize index = split * lindley->runs + run;
    return lindley->waits[index] + (with_service ? lindley->services[index] : 0);
}

/* Over the runs: a split's time, less another's if there is one. */
static QsEstimate estimate(const QsLindley *lindley, gsize split, const gsize *other,
                           gboolean with_service)
{
    const gsize count = lindley->runs;
    g_autofree double *values = g_new(double, count);
    for (gsize run = 0; run < count; run++)
        values[run] = time_in_run(lindley, split, run, with_service) -
                      (other ? time_in_run(lindley, *other, run, with_service) : 0);
    const double mean = gsl_stats_mean(values, 1, count);
    const double error = gsl_stats_sd_m(values, 1, count, mean) / sqrt((double)count);
    return (QsEstimate){mean, qs_margin_factor((double)(count - 1)) * error};
}

QsEstimate qs_lindley_time(const QsLindley *lindley, gsize split, gboolean with_service)
{
    QsEstimate time = estimate(lindley, split, NULL, with_service);
    if (isfinite(lindley->unseen))
        qs_widen(&time.margin, lindley->unseen * estimate(lindley, split, NULL, FALSE).value);
    return time;
}

QsEstimate qs_lindley_excess(const QsLindley *lindley, gsize split, gsize other,
                             gboolean with_service)
{
    return estimate(lindley, split, &other, with_service);
}
