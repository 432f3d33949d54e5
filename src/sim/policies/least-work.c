// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d), and with one probe random routing and round-robin. A server is just the time at which it
 * next falls idle: a job starts at max(arrival, the least of these among its probes). */
#include "sim/probes.h"
#include "sim/simulator.h"

typedef struct {
    QsProbes probes;
    double *idle_at;
} Cluster;

static gpointer create(const QsSimPlan *plan, QsRandom *random)
{
    Cluster *cluster = g_new(Cluster, 1);
    qs_probes_init(&cluster->probes, plan, random);
    cluster->probes.in_turn = plan->simulator == &qs_round_robin_simulator;
    cluster->idle_at = g_new0(double, plan->scenario.servers);
    return cluster;
}

static void free_cluster(gpointer data)
{
    Cluster *cluster = data;
    qs_probes_clear(&cluster->probes);
    g_free(cluster->idle_at);
    g_free(cluster);
}

/* Servers are alike and probed at random, so they may trade places: the winner always ends up as
 * the first probe. Then no branch and no address depends on who wins, and jobs overlap in the
 * processor. */
static inline void place(double *restrict idle_at, const guint32 *probed, gsize d,
                         const QsBatch *batch, double *restrict waits)
{
    for (gsize job = 0; job < batch->count; job++, probed += d) {
        double least = idle_at[probed[0]];
        for (gsize k = 1; k < d; k++) {
            const double other = idle_at[probed[k]];
            idle_at[probed[k]] = qs_later(least, other);
            least = least < other ? least : other;
        }
        const double start = qs_later(least, batch->arrival[job]);
        idle_at[probed[0]] = start + batch->service[job];
        waits[job] = start - batch->arrival[job];
    }
}

static gboolean admit(gpointer data, const QsBatch *batch, QsTally *tally)
{
    Cluster *cluster = data;
    const guint32 *probed = qs_probes_draw(&cluster->probes, batch->count);
    double waits[QS_BATCH];
    if (cluster->probes.d == 2) /* the usual case gets a loop of its own */
        place(cluster->idle_at, probed, 2, batch, waits);
    else
        place(cluster->idle_at, probed, cluster->probes.d, batch, waits);
    qs_tally_add(tally, batch->stage, waits, batch->service, batch->count);
    return TRUE;
}

const QsSimulator qs_least_work_simulator = {.answers = QS_SIMULATED | QS_FEATURE_OVERHEAD,
                                             .create = create,
                                             .admit = admit,
                                             .free = free_cluster};
const QsSimulator qs_round_robin_simulator = {
    .answers = QS_SIMULATED, .create = create, .admit = admit, .free = free_cluster};
