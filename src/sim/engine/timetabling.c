// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/timetabling.h"

#include <math.h>

#define RARE 1e-7
#define MAX_RANKED_WAITING 12     /* with more rows, the standings gain nothing */
#define MAX_TIMETABLED_ROWS 80000 /* over all servers; more would outgrow the cache */

guint qs_timetabling_lanes = QS_MAX_LANES;

/* The standings are given up for good once all servers are full. They are then one large queue,
 * whose length has a geometric tail. */
static gsize jobs_seldom_reached(const QsEngine *engine)
{
    const QsScenario *scenario = &engine->plan->scenario;
    const double waiting = log(RARE) / log(MIN(qs_scenario_load(scenario), 1 - RARE)) *
                           qs_size_residual(scenario->size) / scenario->servers;
    return engine->discipline.cores + (gsize)ceil(CLAMP(waiting, 1, MAX_RANKED_WAITING));
}

/* Enough that a server seldom spills. Several balancers keep the counts less even than one. */
static gsize rows_for(const QsEngine *engine)
{
    const gsize cores = engine->discipline.cores;
    const gsize jobs = engine->dispatcher->holds_back ? cores + 1
                       : engine->dispatcher->recount  ? jobs_seldom_reached(engine)
                       : engine->view.balancers > 1   ? cores + cores / 2 + 10
                       : cores < QS_MAX_LANES         ? cores
                                                      : cores + cores / 4 + 4;
    return (jobs + QS_MAX_LANES - 1) / QS_MAX_LANES * QS_MAX_LANES;
}

/* A timetable does not tell when each job ends. Nor does it order the events that coincide in a
 * replay as the servers do, which matters where ties go in turn or rounding differs. */
static gboolean can_timetable(const QsEngine *engine, gsize rows)
{
    const QsScenario *scenario = &engine->plan->scenario;
    const QsDispatcher *dispatcher = engine->dispatcher;
    const gboolean replays = scenario->arrivals == QS_ARRIVALS_RECORDED;
    if (dispatcher->answered || dispatcher->binds_late || engine->plan->keeps_visits ||
        scenario->refresh > 0 || rows > QS_MAX_TIMETABLE_ROWS ||
        rows * scenario->servers > MAX_TIMETABLED_ROWS)
        return FALSE;
    if (dispatcher->recount)
        return dispatcher->fewest_in_turn && !replays && engine->view.balancers == 1 &&
               !qs_scenario_has(scenario, QS_FEATURE_WEIGHTS);
    return !replays || rows == QS_MAX_LANES || !qs_discipline_shares(&engine->discipline);
}

gboolean qs_timetabling_begin(QsEngine *engine)
{
    const guint servers = engine->plan->scenario.servers;
    const gsize rows = rows_for(engine);
    if (!can_timetable(engine, rows))
        return FALSE;
    if (engine->dispatcher->holds_back)
        engine->discipline.workers = engine->discipline.cores; /* no more ever run */
    qs_timetables_init(&engine->timetables, servers, rows, &engine->discipline,
                       engine->view.balancers > 1);
    /* Only counts need the rows beyond the workers', so without them any number of jobs fit. */
    if (engine->dispatcher->blind && engine->probes.d <= 1 && !engine->timetables.shares)
        engine->timetables.room = G_MAXSIZE;
    if (engine->dispatcher->recount)
        qs_standings_init(&engine->standings, servers, rows,
                          engine->dispatcher->choose(engine->state, &(QsPick){.engine = engine}));
    return TRUE;
}

static void spill(QsEngine *engine, guint32 server)
{
    QsTimetable *table = qs_timetable_of(&engine->timetables, server);
    guint32 balancers[QS_MAX_TIMETABLE_ROWS];
    if (table->spilled)
        return;
    const guint32 jobs = qs_timetable_spill(&engine->timetables, table, &engine->servers[server],
                                            &engine->discipline, engine->stage, balancers);
    engine->present += jobs;
    for (guint32 job = 0; job < jobs; job++)
        qs_view_note(&engine->view, balancers[job], server, +1);
}

gboolean qs_timetabling_make_room(QsEngine *engine, guint32 server, double now)
{
    QsTimetable *table = qs_timetable_of(&engine->timetables, server);
    spill(engine, server);
    qs_engine_catch_up(engine, server, now);
    table->spilled = engine->servers[server].running > 0;
    return !table->spilled;
}

static double last_change(const QsEngine *engine, guint32 server, double now)
{
    const QsTimetable *table = qs_timetable_of(&engine->timetables, server);
    const gsize rows = engine->timetables.rows, jobs = qs_timetable_count(table, rows, now);
    return jobs < rows ? qs_standings_node(&engine->standings, rows,
                                           engine->standings.capacity + server)[jobs]
                       : table->clock;
}

/* The dispatcher hears of the counts in the order in which they last changed. */
static void hand_back_standings(QsEngine *engine, double now)
{
    const guint servers = engine->plan->scenario.servers;
    QsRanking changes;
    qs_ranking_init(&changes, servers);
    for (guint32 server = 0; server < servers; server++) {
        qs_ranking_set(&changes, server, last_change(engine, server, now));
        qs_timetabling_make_room(engine, server, now);
    }
    qs_ranking_init(&engine->departures, servers);
    while (qs_ranking_least(&changes) < QS_UNRANKED) {
        const guint32 server = qs_ranking_first(&changes);
        qs_ranking_set(&changes, server, QS_UNRANKED);
        qs_view_note(&engine->view, 0, server, 0);
        qs_ranking_set(&engine->departures, server, engine->servers[server].next);
    }
    qs_ranking_clear(&changes);
    qs_standings_clear(&engine->standings);
}

void qs_timetabling_end(QsEngine *engine, double now)
{
    if (engine->standings.nodes)
        hand_back_standings(engine, now);
    for (guint32 server = 0; engine->timetables.memory && server < engine->plan->scenario.servers;
         server++)
        spill(engine, server);
    qs_timetables_clear(&engine->timetables);
}

void qs_timetabling_share_mixed(QsEngine *engine, QsTimetable *table, gsize present, double now,
                                double alone, guint32 balancer)
{
    const gsize rows = engine->timetables.rows;
    const double *stages = qs_timetable_column(table, rows, QS_COLUMN_STAGE);
    double waits[QS_MAX_TIMETABLE_ROWS + QS_MAX_LANES], services[G_N_ELEMENTS(waits)];
    const gsize count = qs_timetable_retire(table, rows, present, waits, services);
    for (gsize job = 0; job < count; job++)
        qs_engine_note_end(engine, (QsStage)stages[present + job], waits[job], services[job]);

    const gsize row =
        qs_timetable_share(&engine->timetables, table, rows, present, now, alone, balancer, FALSE);
    qs_timetable_note(table, rows, QS_COLUMN_STAGE, row, engine->stage);
    table->mixed = qs_lanes_count(table->cells, rows, now, stages, engine->stage) <= present;
}

static QsTimetablingLoop *widest_loop(void)
{
#ifdef __x86_64__
    if (qs_timetabling_lanes >= 8 && __builtin_cpu_supports("avx512dq"))
        return qs_timetabling_loop_8;
    if (qs_timetabling_lanes >= 4 && __builtin_cpu_supports("avx2"))
        return qs_timetabling_loop_4;
#endif
    return qs_timetabling_loop_2;
}

gsize qs_timetabling_admit(QsEngine *engine, const QsBatch *batch, QsPick pick,
                           const guint32 *balancers)
{
    const QsTimetables *tables = &engine->timetables;
    if (batch->stage != engine->stage && tables->shares)
        for (guint32 server = 0; server < engine->plan->scenario.servers; server++)
            qs_timetable_end_stage(tables, qs_timetable_of(tables, server), engine->stage);
    engine->stage = batch->stage;

    const gsize admitted = widest_loop()(engine, batch, pick, balancers);
    if (admitted < batch->count)
        qs_timetabling_end(engine, batch->arrival[admitted]);
    return admitted;
}
