// SPDX-License-Identifier: GPL-3.0-or-later
/* One dispatcher that hears of every departure. It sends a job to an idle server if there is one.
 * If not, JSQ takes a shortest queue and join-idle-queue any queue, always at random among equals.
 */
#include "sim/census.h"
#include "sim/departures.h"
#include "sim/simulator.h"

typedef struct {
    QsRandom *random;
    gboolean shortest;
    QsCensus census;
    QsDepartures departures;
    double *idle_at;
} Cluster;

static gpointer create(const QsSimPlan *plan, QsRandom *random)
{
    Cluster *cluster = g_new0(Cluster, 1);
    cluster->random = random;
    cluster->shortest = plan->simulator == &qs_jsq_simulator;
    qs_census_init(&cluster->census, plan->scenario.servers);
    cluster->idle_at = g_new0(double, plan->scenario.servers);
    return cluster;
}

static void free_cluster(gpointer data)
{
    Cluster *cluster = data;
    qs_census_clear(&cluster->census);
    qs_departures_clear(&cluster->departures);
    g_free(cluster->idle_at);
    g_free(cluster);
}

static guint32 choose(const Cluster *cluster, double uniform)
{
    const QsCensus *census = &cluster->census;
    const guint32 fewest = census->servers[census->by_rank[0]].jobs;
    const guint32 candidates =
        cluster->shortest || fewest == 0 ? qs_census_at_most(census, fewest) : census->n_servers;
    return qs_census_pick(census, 0, candidates, uniform);
}

static gboolean admit(gpointer data, const QsBatch *batch, QsTally *tally)
{
    Cluster *cluster = data;
    QsDepartures *departures = &cluster->departures;
    if (!qs_departures_reserve(departures, departures->count + batch->count))
        return FALSE;

    double uniforms[QS_BATCH], waits[QS_BATCH];
    qs_random_uniform(cluster->random, uniforms, batch->count);
    for (gsize job = 0; job < batch->count; job++) {
        const double now = batch->arrival[job];
        while (qs_departures_next_time(departures) <= now)
            qs_census_remove_job(&cluster->census, qs_departures_take(departures));
        const guint32 server = choose(cluster, uniforms[job]);
        const double start = qs_later(cluster->idle_at[server], now);
        cluster->idle_at[server] = start + batch->service[job];
        qs_census_add_job(&cluster->census, server);
        qs_departures_add(departures, cluster->idle_at[server], server);
        waits[job] = start - now;
    }
    qs_tally_add(tally, batch->stage, waits, batch->service, batch->count);
    return TRUE;
}

const QsSimulator qs_jsq_simulator = {.answers = QS_SIMULATED,
                                      .sees_all = TRUE,
                                      .create = create,
                                      .admit = admit,
                                      .free = free_cluster};
const QsSimulator qs_jiq_simulator = {.answers = QS_SIMULATED,
                                      .sees_all = TRUE,
                                      .create = create,
                                      .admit = admit,
                                      .free = free_cluster};
