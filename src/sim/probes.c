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
    g_clear_pointer(&probes->aliases, gsl_ran_discrete_free);
}

void qs_probes_set_chances(QsProbes *probes, const double *chances)
{
    for (guint32 server = 1; server < probes->servers && !probes->aliases; server++)
        if (chances[server] != chances[0])
            probes->aliases = gsl_ran_discrete_preproc(probes->servers, chances);
}

/* As gsl_ran_discrete(), which takes only GSL's slower generators. */
static guint32 look_up(const gsl_ran_discrete_t *aliases, double uniform)
{
    const gsize cell = (gsize)(uniform * (double)aliases->K);
    return (guint32)(uniform < aliases->F[cell] ? cell : aliases->A[cell]);
}

/* A server that a job has drawn already is drawn anew. Its latest draw comes first, because nginx
 * lets that one win a tie. */
static void redraw_repeats(QsProbes *probes, guint32 *drawn)
{
    guint32 *marks = probes->shuffled; /* a server's own number, unless it has been drawn */
    for (gsize k = probes->d; k-- > 0;) {
        while (marks[drawn[k]] != drawn[k]) {
            double uniform;
            qs_random_uniform(probes->random, &uniform, 1);
            drawn[k] = look_up(probes->aliases, uniform);
        }
        marks[drawn[k]] = G_MAXUINT32;
    }
    for (gsize k = 0; k < probes->d; k++)
        marks[drawn[k]] = drawn[k];
}

static void draw_by_chance(QsProbes *probes, gsize jobs)
{
    for (gsize k = 0; k < probes->d; k++) {
        double uniforms[QS_BATCH];
        qs_random_uniform(probes->random, uniforms, jobs);
        for (gsize job = 0; job < jobs; job++)
            probes->drawn[job * probes->d + k] = look_up(probes->aliases, uniforms[job]);
    }
    for (gsize job = 0; probes->shuffled && job < jobs; job++)
        redraw_repeats(probes, &probes->drawn[job * probes->d]);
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
    else if (probes->aliases)
        draw_by_chance(probes, jobs);
    else if (probes->shuffled)
        draw_distinct(probes, jobs);
    else
        qs_random_below(probes->random, probes->servers, probes->drawn, jobs * probes->d);
    return probes->drawn;
}
