// SPDX-License-Identifier: GPL-3.0-or-later
/* Redundancy with cancel-on-completion. Replica i would finish at max(arrival, idle_at[i]) +
 * size[i], and the job does at the least of these, C. That frees every server which had started it,
 * so idle_at[i] becomes max(idle_at[i], C), and no event needs to be kept.
 *
 * A server that is probed twice holds one replica. The wait ends when the first replica starts. */
#include "sim/probes.h"
#include "sim/simulator.h"

#include <math.h>

typedef struct {
    double idle_at;
    guint64 last_job;
} Server;

typedef struct {
    QsProbes probes;
    QsSize *size;
    Server *servers;
    double *other_sizes; /* a job's own size is its first replica's */
    guint64 job;
} Cluster;

static gpointer create(const QsSimPlan *plan, QsRandom *random)
{
    Cluster *cluster = g_new0(Cluster, 1);
    qs_probes_init(&cluster->probes, plan, random);
    cluster->size = qs_size_with_mean(plan->scenario.size, 1);
    cluster->servers = g_new0(Server, plan->scenario.servers);
    cluster->other_sizes = g_new(double, (cluster->probes.d * QS_BATCH));
    return cluster;
}

static void free_cluster(gpointer data)
{
    Cluster *cluster = data;
    qs_probes_clear(&cluster->probes);
    qs_size_unref(cluster->size);
    g_free(cluster->servers);
    g_free(cluster->other_sizes);
    g_free(cluster);
}

static gboolean admit(gpointer data, const QsBatch *batch, QsTally *tally)
{
    Cluster *cluster = data;
    const gsize d = cluster->probes.d;
    const guint32 *probed = qs_probes_draw(&cluster->probes, batch->count);
    const double *other_sizes = cluster->other_sizes;
    qs_size_sample(cluster->size, cluster->probes.random, cluster->other_sizes,
                   batch->count * (d - 1));

    double waits[QS_BATCH], services[QS_BATCH];
    for (gsize job = 0; job < batch->count; job++, probed += d, other_sizes += d - 1) {
        const double now = batch->arrival[job];
        double wait = INFINITY, response = INFINITY;
        cluster->job++;
        for (gsize k = 0; k < d; k++) {
            Server *server = &cluster->servers[probed[k]];
            if (server->last_job == cluster->job)
                continue;
            server->last_job = cluster->job;
            const double ahead = qs_later(server->idle_at, now) - now;
            const double finish = ahead + (k == 0 ? batch->service[job] : other_sizes[k - 1]);
            wait = MIN(wait, ahead);
            response = MIN(response, finish);
        }
        for (gsize k = 0; k < d; k++) {
            Server *server = &cluster->servers[probed[k]];
            server->idle_at = qs_later(server->idle_at, now + response);
        }
        waits[job] = wait;
        services[job] = response - wait;
    }
    qs_tally_add(tally, batch->stage, waits, services, batch->count);
    return TRUE;
}

const QsSimulator qs_redundancy_simulator = {.answers = QS_SIMULATED,
                                             .replicates = TRUE,
                                             .create = create,
                                             .admit = admit,
                                             .free = free_cluster};
