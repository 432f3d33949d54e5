// SPDX-License-Identifier: GPL-3.0-or-later
/* Any cluster under any dispatcher. It carries jobs between the dispatcher, the view of the counts
 * and the servers, and keeps them in order of time.
 *
 * Servers do not affect one another. So where the dispatcher looks at only a few for each job, the
 * others are left behind until they are looked at, and there is no list of events at all. */
#include "sim/engine/timetabling.h"

#include <math.h>

static gboolean keeps_all_current(const QsEngine *engine)
{
    return engine->departures.nodes != NULL;
}

static gpointer create(const QsSimPlan *plan, QsRandom *random)
{
    const QsScenario *scenario = &plan->scenario;
    const QsDispatcher *dispatcher = plan->dispatcher;
    const guint cores = qs_scenario_cores(scenario);
    QsEngine *engine = g_new0(QsEngine, 1);
    engine->plan = plan;
    engine->dispatcher = dispatcher;
    engine->has_speeds = scenario->speeds != NULL;
    engine->overhead = qs_sim_plan_overhead(plan);
    engine->discipline = (QsDiscipline){
        .workers = qs_scenario_workers(scenario), .cores = cores, .per_core = 1.0 / cores};
    engine->lines = g_new0(QsJobQueue, qs_scenario_balancers(scenario));
    engine->servers = g_new(QsServer, scenario->servers);
    engine->slowness = g_new(double, scenario->servers);
    engine->weights = g_new(guint32, scenario->servers);
    for (guint server = 0; server < scenario->servers; server++) {
        qs_server_init(&engine->servers[server]);
        engine->slowness[server] = 1 / qs_scenario_speed(scenario, server);
        engine->weights[server] = qs_scenario_weight(scenario, server);
    }

    if (scenario->balancers > 1)
        qs_random_init(&engine->spread, plan->seed,
                       G_MAXUINT32 + (guint64)qs_random_start(random, G_MAXUINT32));
    g_autofree double *chances = dispatcher->chances ? dispatcher->chances(scenario) : NULL;
    if (chances) {
        qs_probes_init(&engine->probes, plan, random);
        qs_probes_set_chances(&engine->probes, chances);
    }
    engine->state = dispatcher->create ? dispatcher->create(scenario, random) : NULL;
    qs_view_init(&engine->view, plan, engine->state);
    if (!qs_timetabling_begin(engine) && (dispatcher->recount || scenario->refresh > 0))
        qs_ranking_init(&engine->departures, scenario->servers);
    return engine;
}

static void free_engine(gpointer data)
{
    QsEngine *engine = data;
    for (guint server = 0; server < engine->plan->scenario.servers; server++)
        qs_server_clear(&engine->servers[server]);
    if (engine->state)
        engine->dispatcher->free(engine->state);
    qs_job_pool_clear(&engine->discipline.pool);
    qs_view_clear(&engine->view);
    qs_probes_clear(&engine->probes);
    qs_ranking_clear(&engine->departures);
    qs_timetables_clear(&engine->timetables);
    qs_standings_clear(&engine->standings);
    g_free(engine->servers);
    g_free(engine->slowness);
    g_free(engine->weights);
    g_free(engine->lines);
    g_free(engine);
}

void qs_engine_tally_ended(QsEngine *engine, QsStage stage)
{
    QsEnded *ended = &engine->ended[stage];
    qs_tally_add(engine->tally, stage, ended->waits, ended->services, ended->count);
    ended->count = 0;
}

static void tally_all_ended(QsEngine *engine)
{
    for (QsStage stage = 0; stage <= QS_STAGE_UNCOUNTED; stage++)
        qs_engine_tally_ended(engine, stage);
}

/* Returns the job's balancer. */
G_ALWAYS_INLINE static inline guint32 release(QsEngine *engine, guint32 index)
{
    QsServer *server = &engine->servers[index];
    const QsQueuedJob job = qs_server_release(server, &engine->discipline);
    engine->present--;
    qs_view_note(&engine->view, job.balancer, index, -1);
    if (engine->dispatcher->answered)
        engine->dispatcher->answered(engine->state, job.balancer, index, server->clock,
                                     job.time + job.service);
    if (job.number < engine->tally->n_visits)
        engine->tally->visits[job.number].left = server->clock;

    qs_engine_note_end(engine, job.stage, job.time, job.service);
    return job.balancer;
}

void qs_engine_release_due(QsEngine *engine, guint32 server, double time)
{
    do
        release(engine, server);
    while (engine->servers[server].next <= time);
}

G_ALWAYS_INLINE static inline void send(QsEngine *engine, QsQueuedJob job, guint32 index,
                                        double now)
{
    QsServer *server = &engine->servers[index];
    QsTally *tally = engine->tally;
    if (!keeps_all_current(engine))
        qs_engine_catch_up(engine, index, now);
    const double reached = qs_later(now, server->clock); /* late binding runs a server ahead */
    job.service = job.service * engine->slowness[index] + engine->overhead;
    qs_server_admit(server, &engine->discipline, &job, reached);
    qs_view_note(&engine->view, job.balancer, index, +1);
    if (keeps_all_current(engine))
        qs_ranking_set(&engine->departures, index, server->next);

    qs_tally_note_use(tally, job.stage, index, job.service);
    if (job.number < tally->n_visits)
        tally->visits[job.number] = (QsVisit){job.time, reached, INFINITY, index, job.balancer};
}

G_NO_INLINE static void send_held(QsEngine *engine, guint32 balancer, double now)
{
    const QsPick pick = {.engine = engine, .now = now, .balancer = balancer};
    const guint32 server = engine->dispatcher->choose(engine->state, &pick);
    if (server != QS_NO_SERVER)
        send(engine, qs_job_queue_pop(&engine->lines[balancer], &engine->discipline.pool), server,
             now);
}

static void release_next(QsEngine *engine)
{
    const guint32 index = qs_ranking_first(&engine->departures);
    const guint32 balancer = release(engine, index);
    qs_ranking_set(&engine->departures, index, engine->servers[index].next);
    if (engine->lines[balancer].length > 0)
        send_held(engine, balancer, engine->servers[index].clock);
}

static void bring_all_to(QsEngine *engine, double now)
{
    if (now >= engine->view.due) {
        const double refresh = qs_view_last_refresh(&engine->view, now);
        while (qs_ranking_least(&engine->departures) <= refresh)
            release_next(engine);
        qs_view_refresh(&engine->view, engine->servers, refresh);
    }
    while (qs_ranking_least(&engine->departures) <= now)
        release_next(engine);
}

void qs_engine_hand_over(QsEngine *engine, const QsBatch *batch, gsize i, guint32 balancer,
                         guint32 server)
{
    const QsQueuedJob job = {.time = batch->arrival[i],
                             .service = batch->service[i] - engine->overhead,
                             .stage = batch->stage,
                             .balancer = balancer,
                             .number = (guint32)MIN(engine->arrived + i, G_MAXUINT32)};
    QsDiscipline *discipline = &engine->discipline;
    engine->present++;
    if (server != QS_NO_SERVER)
        send(engine, job, server, job.time);
    else
        discipline->overflowed |=
            !qs_job_queue_push(&engine->lines[balancer], &discipline->pool, job);
}

static void admit_each(QsEngine *engine, const QsBatch *batch, gsize first, QsPick pick,
                       const guint32 *balancers)
{
    pick.drawn += first * pick.d;
    for (gsize i = first; i < batch->count; i++, pick.drawn += pick.d) {
        pick.now = batch->arrival[i];
        pick.balancer = balancers[i];
        if (keeps_all_current(engine))
            bring_all_to(engine, pick.now);
        const guint32 server = engine->dispatcher->choose(engine->state, &pick);
        qs_engine_hand_over(engine, batch, i, balancers[i], server);
    }
}

static gboolean admit(gpointer data, const QsBatch *batch, QsTally *tally)
{
    QsEngine *engine = data;
    guint32 balancers[QS_BATCH] = {0};
    QsPick pick = {.engine = engine, .d = engine->probes.d, .drawn = balancers};
    if (pick.d > 0)
        pick.drawn = qs_probes_draw(&engine->probes, batch->count);
    if (engine->view.balancers > 1)
        qs_random_below(&engine->spread, engine->view.balancers, balancers, batch->count);
    engine->tally = tally;
    const gsize timetabled =
        engine->timetables.memory ? qs_timetabling_admit(engine, batch, pick, balancers) : 0;
    admit_each(engine, batch, timetabled, pick, balancers);
    engine->now = batch->arrival[batch->count - 1];
    engine->arrived += batch->count;
    tally_all_ended(engine);
    return !engine->discipline.overflowed && engine->present <= QS_MAX_LIVE_JOBS;
}

static gboolean drain(gpointer data, QsTally *tally)
{
    QsEngine *engine = data;
    qs_timetabling_end(engine, engine->now);
    for (gsize step = 0; step < QS_BATCH; step++) {
        if (keeps_all_current(engine)) {
            if (qs_ranking_least(&engine->departures) < QS_UNRANKED)
                release_next(engine);
        } else if (engine->drained < engine->plan->scenario.servers) {
            const QsServer *server = &engine->servers[engine->drained];
            if (server->running > 0)
                qs_engine_release_due(engine, engine->drained, server->next);
            else
                engine->drained++;
        }
    }
    tally_all_ended(engine);
    return !engine->discipline.overflowed;
}

const QsSimulator qs_general_simulator = {.answers = QS_DISPATCHED | QS_FEATURE_OVERHEAD,
                                          .create = create,
                                          .admit = admit,
                                          .drain = drain,
                                          .free = free_engine};
