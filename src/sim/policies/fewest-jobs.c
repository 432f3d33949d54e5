// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d). A job's departure time is known when it joins a queue, so a server's length is the number
 * of its departures that are still to come. The latest eight fill one cache line and are counted
 * without a branch; only a longer queue needs the list of earlier ones. */
#include "sim/job-queue.h"
#include "sim/pairs.h"
#include "sim/probes.h"
#include "sim/simulator.h"

#define RECENT 8

typedef struct {
    QsPair departures[RECENT / 2]; /* the latest first */
} Server;

typedef struct {
    QsProbes probes;
    Server *servers;
    QsJobQueue *earlier;
    QsJobPool pool;
} Cluster;

static gpointer create(const QsSimPlan *plan, QsRandom *random)
{
    Cluster *cluster = g_new0(Cluster, 1);
    qs_probes_init(&cluster->probes, plan, random);
    cluster->servers = g_aligned_alloc0(plan->scenario.servers, sizeof(Server), sizeof(Server));
    cluster->earlier = g_new0(QsJobQueue, plan->scenario.servers);
    return cluster;
}

static void free_cluster(gpointer data)
{
    Cluster *cluster = data;
    qs_probes_clear(&cluster->probes);
    qs_job_pool_clear(&cluster->pool);
    g_aligned_free(cluster->servers);
    g_free(cluster->earlier);
    g_free(cluster);
}

G_NO_INLINE static gsize count_earlier(Cluster *cluster, guint32 server, double now)
{
    QsJobQueue *queue = &cluster->earlier[server];
    while (queue->length > 0 && cluster->pool.slots[queue->head].time <= now)
        qs_job_queue_pop(queue, &cluster->pool);
    return queue->length;
}

static inline gsize count_jobs(Cluster *cluster, guint32 server, double now)
{
    const gsize recent = qs_pairs_above(cluster->servers[server].departures, now);
    return G_LIKELY(recent < RECENT) ? recent : RECENT + count_earlier(cluster, server, now);
}

G_NO_INLINE static gboolean keep_earliest(Cluster *cluster, guint32 server)
{
    const QsQueuedJob job = {.time = cluster->servers[server].departures[3][1]};
    return qs_job_queue_push(&cluster->earlier[server], &cluster->pool, job);
}

static inline void add_departure(Server *server, double time)
{
    QsPair *times = server->departures;
    times[3] = (QsPair){times[2][1], times[3][0]};
    times[2] = (QsPair){times[1][1], times[2][0]};
    times[1] = (QsPair){times[0][1], times[1][0]};
    times[0] = (QsPair){time, times[0][0]};
}

G_ALWAYS_INLINE static inline gboolean place(Cluster *cluster, const guint32 *probed, gsize d,
                                             const QsBatch *batch, double *waits)
{
    for (gsize job = 0; job < batch->count; job++, probed += d) {
        const double now = batch->arrival[job];
        guint32 best = probed[0];
        gsize fewest = count_jobs(cluster, best, now);
        for (gsize k = 1; k < d; k++) {
            const gsize other = count_jobs(cluster, probed[k], now);
            best ^= (best ^ probed[k]) & -(guint32)(other < fewest);
            fewest = MIN(fewest, other);
        }
        if (G_UNLIKELY(fewest >= RECENT) && !keep_earliest(cluster, best))
            return FALSE;
        Server *server = &cluster->servers[best];
        const double start = qs_later(server->departures[0][0], now);
        add_departure(server, start + batch->service[job]);
        waits[job] = start - now;
    }
    return TRUE;
}

static gboolean admit(gpointer data, const QsBatch *batch, QsTally *tally)
{
    Cluster *cluster = data;
    const gsize d = cluster->probes.d;
    const guint32 *probed = qs_probes_draw(&cluster->probes, batch->count);
    double waits[QS_BATCH];
    /* The usual case gets a loop of its own. */
    if (!(d == 2 ? place(cluster, probed, 2, batch, waits)
                 : place(cluster, probed, d, batch, waits)))
        return FALSE;
    qs_tally_add(tally, batch->stage, waits, batch->service, batch->count);
    return TRUE;
}

const QsSimulator qs_fewest_jobs_simulator = {
    .answers = QS_SIMULATED, .create = create, .admit = admit, .free = free_cluster};
