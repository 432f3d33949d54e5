// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/probes.h"

#include "sim/simulator.h"

void qs_probes_init(QsProbes *probes, const QsSimPlan *plan, QsRandom *random)
{
    const gsize d = qs_sim_plan_probes(plan);
    *probes = (QsProbes){.random = random,
                         .servers = plan->scenario.servers,
                         .d = d,
                         .drawn = g_new(guint32, d * QS_BATCH)};
    if (plan->scenario.distinct_probes && d > 1) {
        probes->shuffled = g_new(guint32, plan->scenario.servers);
        for (guint32 server = 0; server < plan->scenario.servers; server++)
            probes->shuffled[server] = server;
    }
}

void qs_probes_clear(QsProbes *probes)
{
    g_free(probes->shuffled);
    g_free(probes->drawn);
}

static void take_turns(QsProbes *probes, gsize jobs)
{
    for (gsize job = 0; job < jobs; job++) {
        probes->drawn[job] = probes->turn++;
        if (probes->turn == probes->servers)
            probes->turn = 0;
    }
}

/* The first d steps of a Fisher–Yates shuffle, for each job. */
static void draw_distinct(QsProbes *probes, gsize jobs)
{
    const gsize d = probes->d;
    for (guint32 k = 0; k < d; k++) {
        guint32 offsets[QS_BATCH];
        qs_random_below(probes->random, probes->servers - k, offsets, jobs);
        for (gsize job = 0; job < jobs; job++)
            probes->drawn[job * d + k] = k + offsets[job];
    }
    for (guint32 *drawn = probes->drawn; drawn < probes->drawn + jobs * d; drawn += d) {
        for (gsize k = 0; k < d; k++) {
            const guint32 server = probes->shuffled[drawn[k]];
            probes->shuffled[drawn[k]] = probes->shuffled[k];
            probes->shuffled[k] = drawn[k] = server;
        }
    }
}

const guint32 *qs_probes_draw(QsProbes *probes, gsize jobs)
{
    if (probes->in_turn)
        take_turns(probes, jobs);
    else if (probes->shuffled)
        draw_distinct(probes, jobs);
    else
        qs_random_below(probes->random, probes->servers, probes->drawn, jobs * probes->d);
    return probes->drawn;
}
