// SPDX-License-Identifier: GPL-3.0-or-later
/* Work stealing and sharing. A job arrives at a random server, and may move to an idle one while it
 * waits; of a server's waiting jobs, the oldest moves. A job is tallied when it starts.
 *
 * Rate-based: with I servers idle and B holding waiting jobs, either kind probing at rate r meets
 * the other at the total rate r·I·B/N. Only these meetings are simulated, so a high r costs
 * nothing. Probe-limited: a server that falls idle, or a job that finds its server busy, probes up
 * to L.
 *
 * With replacement a probe goes to any of the N servers; without, to one of the others not yet
 * tried. */
#include "sim/census.h"
#include "sim/departures.h"
#include "sim/job-queue.h"
#include "sim/simulator.h"

#define DRAIN_STEP 4096

typedef struct {
    QsMigration migration;
    guint servers;
    gboolean distinct_probes;
    double attempt_rate;
    QsRandom *random;
    QsCensus census;
    QsDepartures departures; /* of the jobs in service */
    QsJobQueue *waiting;
    QsJobPool pool;
    double now;
    double patience; /* the integral of the meeting rate that is left until the next meeting */
    double probes;   /* since the batch began */
    double uniforms[QS_BATCH];
    gsize n_uniforms;
} Cluster;

static gpointer create(const QsSimPlan *plan, QsRandom *random)
{
    Cluster *cluster = g_new0(Cluster, 1);
    cluster->migration = plan->scenario.migration;
    cluster->servers = plan->scenario.servers;
    cluster->distinct_probes = plan->scenario.distinct_probes;
    cluster->attempt_rate = plan->attempt_rate;
    cluster->random = random;
    qs_census_init(&cluster->census, plan->scenario.servers);
    cluster->waiting = g_new0(QsJobQueue, plan->scenario.servers);
    qs_random_exponential(random, &cluster->patience, 1);
    return cluster;
}

static void free_cluster(gpointer data)
{
    Cluster *cluster = data;
    qs_census_clear(&cluster->census);
    qs_departures_clear(&cluster->departures);
    qs_job_pool_clear(&cluster->pool);
    g_free(cluster->waiting);
    g_free(cluster);
}

static double next_uniform(Cluster *cluster)
{
    if (cluster->n_uniforms == 0) {
        cluster->n_uniforms = QS_BATCH;
        qs_random_uniform(cluster->random, cluster->uniforms, QS_BATCH);
    }
    return cluster->uniforms[--cluster->n_uniforms];
}

static guint32 count_idle(const Cluster *cluster)
{
    return qs_census_at_most(&cluster->census, 0);
}

static guint32 count_backlogged(const Cluster *cluster)
{
    return cluster->servers - qs_census_at_most(&cluster->census, 1);
}

static guint32 pick_idle(Cluster *cluster)
{
    return qs_census_pick(&cluster->census, 0, count_idle(cluster), next_uniform(cluster));
}

/* The servers among which a probe is drawn, after so many others on the same event. */
static guint32 count_candidates(const Cluster *cluster, guint32 tried)
{
    return cluster->distinct_probes ? cluster->servers - 1 - tried : cluster->servers;
}

/* Whether one event's probes find one of so many servers. */
static gboolean probes_find(Cluster *cluster, guint32 wanted)
{
    for (guint32 tried = 0;
         tried < cluster->migration.probe_limit && count_candidates(cluster, tried); tried++) {
        cluster->probes++;
        if (next_uniform(cluster) * count_candidates(cluster, tried) < wanted)
            return TRUE;
    }
    return FALSE;
}

static void start(Cluster *cluster, guint32 server, QsQueuedJob job, QsTally *tally)
{
    const double wait = cluster->now - job.time;
    qs_tally_add(tally, job.stage, &wait, &job.service, 1);
    qs_departures_add(&cluster->departures, cluster->now + job.service, server);
}

static void move_job_to(Cluster *cluster, guint32 idle, QsTally *tally)
{
    QsCensus *census = &cluster->census;
    const guint32 from = qs_census_pick(census, qs_census_at_most(census, 1),
                                        count_backlogged(cluster), next_uniform(cluster));
    qs_census_remove_job(census, from);
    qs_census_add_job(census, idle);
    start(cluster, idle, qs_job_queue_pop(&cluster->waiting[from], &cluster->pool), tally);
}

static void depart(Cluster *cluster, QsTally *tally)
{
    const guint32 server = qs_departures_take(&cluster->departures);
    qs_census_remove_job(&cluster->census, server);
    if (cluster->waiting[server].length > 0)
        start(cluster, server, qs_job_queue_pop(&cluster->waiting[server], &cluster->pool), tally);
    else if (cluster->migration.kind == QS_MIGRATION_STEAL &&
             probes_find(cluster, count_backlogged(cluster)))
        move_job_to(cluster, server, tally);
}

/* Moves the clock on to the time, unless rate-based probing succeeds before it. */
static gboolean meets_before(Cluster *cluster, double time)
{
    const double idle = count_idle(cluster), backlogged = count_backlogged(cluster);
    double elapsed = time - cluster->now;
    gboolean meets = FALSE;
    if (cluster->migration.probe_limit == 0) {
        if (idle * backlogged > 0 && cluster->attempt_rate > 0) {
            const double rate =
                cluster->attempt_rate * idle * backlogged / count_candidates(cluster, 0);
            meets = cluster->patience / rate <= elapsed;
            elapsed = meets ? cluster->patience / rate : elapsed;
            cluster->patience =
                meets ? -log(next_uniform(cluster)) : cluster->patience - rate * elapsed;
        }
        cluster->probes += cluster->attempt_rate *
                           (cluster->migration.kind == QS_MIGRATION_STEAL ? idle : backlogged) *
                           elapsed;
    }
    cluster->now = meets ? MIN(cluster->now + elapsed, time) : time;
    return meets;
}

/* Handles the next event up to the time; FALSE, with the clock at that time, if there is none. */
static gboolean step(Cluster *cluster, double time, QsTally *tally)
{
    const double departure = qs_departures_next_time(&cluster->departures);
    if (meets_before(cluster, MIN(departure, time)))
        move_job_to(cluster, pick_idle(cluster), tally);
    else if (departure <= time)
        depart(cluster, tally);
    else
        return FALSE;
    return TRUE;
}

static gboolean arrive(Cluster *cluster, QsQueuedJob job, QsTally *tally)
{
    const QsCensusEntry *servers = cluster->census.servers;
    guint32 server = (guint32)(next_uniform(cluster) * cluster->servers);
    if (servers[server].jobs > 0 && cluster->migration.kind == QS_MIGRATION_SHARE &&
        probes_find(cluster, count_idle(cluster)))
        server = pick_idle(cluster);

    qs_census_add_job(&cluster->census, server);
    if (servers[server].jobs > 1)
        return qs_job_queue_push(&cluster->waiting[server], &cluster->pool, job);
    start(cluster, server, job, tally);
    return TRUE;
}

static gboolean admit(gpointer data, const QsBatch *batch, QsTally *tally)
{
    Cluster *cluster = data;
    if (!qs_departures_reserve(&cluster->departures, cluster->servers))
        return FALSE;

    const double began = cluster->now;
    cluster->probes = 0;
    for (gsize i = 0; i < batch->count; i++) {
        const QsQueuedJob job = {
            .time = batch->arrival[i], .service = batch->service[i], .stage = batch->stage};
        while (step(cluster, job.time, tally))
            continue;
        if (!arrive(cluster, job, tally))
            return FALSE;
    }
    if (batch->stage != QS_STAGE_UNCOUNTED) {
        tally->totals.probes += cluster->probes;
        tally->totals.server_time += (cluster->now - began) * cluster->servers;
    }
    return TRUE;
}

static gboolean drain(gpointer data, QsTally *tally)
{
    Cluster *cluster = data;
    for (gsize i = 0; i < DRAIN_STEP && count_backlogged(cluster) > 0; i++)
        step(cluster, INFINITY, tally);
    return TRUE;
}

const QsSimulator qs_migration_simulator = {.answers = QS_SIMULATED | QS_ANY_MIGRATION,
                                            .drain = drain,
                                            .create = create,
                                            .admit = admit,
                                            .free = free_cluster};
