// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/timetabling.h"

#define MAX_TIMETABLES 10000 /* more would outgrow the cache */

/* A timetable does not know whose jobs it has, nor does it tell when each one ends. */
void qs_timetabling_begin(QsEngine *engine)
{
    const guint servers = engine->plan->scenario.servers;
    if (engine->view.balancers > 1 || engine->dispatcher->answered ||
        engine->dispatcher->binds_late || engine->plan->keeps_visits ||
        engine->discipline.cores >= QS_TIMETABLE_ROWS || servers > MAX_TIMETABLES)
        return;
    engine->timetables = g_aligned_alloc(servers, sizeof(QsTimetable), sizeof(QsPair));
    for (guint server = 0; server < servers; server++)
        qs_timetable_init(&engine->timetables[server]);
    qs_timetable_rules_init(&engine->rules, &engine->discipline);
}

static void spill(QsEngine *engine, guint32 server)
{
    if (engine->timetables[server].spilled)
        return;
    const guint32 jobs = qs_timetable_spill(&engine->timetables[server], &engine->servers[server],
                                            &engine->discipline, engine->stage);
    engine->present += jobs;
    qs_view_note(&engine->view, 0, server, (int)jobs);
}

void qs_timetabling_spill_all(QsEngine *engine)
{
    for (guint32 server = 0; engine->timetables && server < engine->plan->scenario.servers;
         server++)
        spill(engine, server);
}

/* FALSE if the job is left to the QsServer. That keeps its jobs until it is empty. */
G_NO_INLINE static gboolean make_room(QsEngine *engine, guint32 server, double now)
{
    spill(engine, server);
    qs_engine_catch_up(engine, server, now);
    engine->timetables[server].spilled = engine->servers[server].running > 0;
    return !engine->timetables[server].spilled;
}

G_ALWAYS_INLINE static inline gboolean enter(QsEngine *engine, guint32 server, double now,
                                             double size)
{
    QsTimetable *table = &engine->timetables[server];
    gsize present = qs_timetable_take_count(table, now);
    if (G_UNLIKELY(table->spilled || present >= engine->rules.room)) {
        if (!make_room(engine, server, now))
            return FALSE;
        present = 0;
    }

    const double alone = size * engine->slowness[server];
    QsEnded *ended = &engine->ended[engine->stage];
    if (qs_discipline_shares(&engine->discipline)) {
        ended->count += qs_timetable_retire(table, present, &ended->waits[ended->count],
                                            &ended->services[ended->count]);
        qs_timetable_share(table, &engine->rules, &engine->discipline, present, now, alone);
    } else {
        ended->waits[ended->count] = qs_timetable_queue(table, &engine->discipline, now, alone);
        ended->services[ended->count++] = alone;
    }
    if (ended->count >= QS_BATCH)
        qs_engine_tally_ended(engine, engine->stage);
    qs_tally_note_use(engine->tally, engine->stage, server, alone);
    return TRUE;
}

static gboolean may_look_at(const QsPick *pick, guint32 server)
{
    gboolean drawn = pick->d == 0;
    for (gsize k = 0; k < pick->d; k++)
        drawn |= pick->drawn[k] == server;
    return drawn;
}

/* Where it can, the next job chooses before this one is entered, and the processor overlaps them.
 */
void qs_timetabling_admit(QsEngine *engine, const QsBatch *batch, QsPick pick)
{
    if (batch->stage != engine->stage)
        qs_timetabling_spill_all(engine);
    engine->stage = batch->stage;

    pick.now = batch->arrival[0];
    guint32 next = engine->dispatcher->choose(engine->state, &pick);
    for (gsize i = 0; i < batch->count; i++) {
        const guint32 server = next;
        const gboolean more = i + 1 < batch->count;
        pick.drawn += pick.d;
        pick.now = batch->arrival[i + more];
        const gboolean early = more && !may_look_at(&pick, server);
        if (early)
            next = engine->dispatcher->choose(engine->state, &pick);
        if (!enter(engine, server, batch->arrival[i], batch->service[i]))
            qs_engine_hand_over(engine, batch, i, 0, server);
        if (more && !early)
            next = engine->dispatcher->choose(engine->state, &pick);
    }
}
