// SPDX-License-Identifier: GPL-3.0-or-later
/* Enters a batch of jobs in the timetables. The build compiles this once for each width of vector,
 * and names it with QS_TIMETABLING_LOOP. */
#include "sim/balancers/drawn.h"
#include "sim/engine/timetabling.h"

typedef struct {
    guint32 server, balancer;
    gsize present;       /* the jobs that it finds there, which leave room */
    double arrived, now; /* a job that is held back reaches its server after it arrives */
    double size;
} Entry;

QS_INLINE void enter(QsEngine *engine, gsize rows, Entry job, gboolean core_free, gboolean ranks)
{
    const QsTimetables *tables = &engine->timetables;
    QsTimetable *table = qs_timetable_of(tables, job.server);
    const double alone = engine->has_speeds ? job.size * engine->slowness[job.server] : job.size;
    const QsStage stage = engine->stage;
    QsEnded *ended = &engine->ended[stage];
    if (!tables->shares) {
        ended->waits[ended->count] =
            qs_timetable_queue(tables, table, rows, job.now, alone, job.balancer, core_free) -
            job.arrived;
        ended->services[ended->count++] = alone;
    } else if (G_UNLIKELY(table->mixed)) {
        qs_timetabling_share_mixed(engine, table, job.present, job.now, alone, job.balancer);
    } else {
        ended->count += qs_timetable_retire(table, rows, job.present, &ended->waits[ended->count],
                                            &ended->services[ended->count]);
        qs_timetable_share(tables, table, rows, job.present, job.now, alone, job.balancer,
                           core_free);
    }
    if (ranks)
        qs_standings_set(&engine->standings, rows, job.server, table->cells, job.now);
    qs_tally_note_use(engine->tally, stage, job.server, alone);
    if (G_UNLIKELY(ended->count >= QS_BATCH))
        qs_engine_tally_ended(engine, stage);
}

QS_INLINE gsize admit_by_standings(QsEngine *engine, const QsBatch *batch, gsize rows)
{
    const QsStandings *standings = &engine->standings;
    const gsize cores = engine->timetables.cores;
    for (gsize i = 0; i < batch->count; i++) {
        Entry job = {
            .arrived = batch->arrival[i], .now = batch->arrival[i], .size = batch->service[i]};
        job.present = qs_standings_fewest(standings, rows, job.now);
        if (job.present >= cores && engine->dispatcher->holds_back) {
            job.present = cores - 1;
            job.now = qs_standings_time(standings, rows, job.present);
        }
        if (G_UNLIKELY(job.present >= engine->timetables.room))
            return i;
        job.server = qs_standings_first(standings, rows, job.present);
        /* The fewest of all changes slowly, so this branch is foreseen. */
        if (job.present < cores)
            enter(engine, rows, job, TRUE, TRUE);
        else
            enter(engine, rows, job, FALSE, TRUE);
    }
    return batch->count;
}

QS_INLINE void send(QsEngine *engine, gsize rows, guint32 server, const QsBatch *batch, gsize i,
                    guint32 balancer)
{
    const QsTimetable *table = qs_timetable_of(&engine->timetables, server);
    const double now = batch->arrival[i];
    Entry job = {server, balancer, qs_timetable_count(table, rows, now),
                 now,    now,      batch->service[i]};
    if (G_UNLIKELY(table->spilled || job.present >= engine->timetables.room)) {
        if (!qs_timetabling_make_room(engine, server, now)) {
            qs_engine_hand_over(engine, batch, i, balancer, server);
            return;
        }
        job.present = 0;
    }
    /* With few cores, this branch would often be mispredicted. */
    if (engine->timetables.cores >= QS_MAX_LANES && job.present < engine->timetables.cores)
        enter(engine, rows, job, TRUE, FALSE);
    else
        enter(engine, rows, job, FALSE, FALSE);
}

QS_INLINE gboolean may_look_at(const QsPick *pick, gsize d, guint32 server)
{
    gboolean drawn = d == 0;
    for (gsize k = 0; k < d; k++)
        drawn |= pick->drawn[k] == server;
    return drawn;
}

QS_INLINE guint32 choose(const QsPick *pick, gsize rows, gboolean of_two)
{
    return of_two ? qs_fewest_drawn(pick, 2, rows)
                  : pick->engine->dispatcher->choose(pick->engine->state, pick);
}

/* Where it can, the next job chooses before this one is entered, and the processor overlaps them.
 */
QS_INLINE gsize admit_by_choice(QsEngine *engine, const QsBatch *batch, QsPick pick,
                                const guint32 *balancers, gsize rows, gboolean of_two)
{
    pick.now = batch->arrival[0];
    pick.balancer = balancers[0];
    guint32 next = choose(&pick, rows, of_two);
    for (gsize i = 0; i < batch->count; i++) {
        const guint32 server = next;
        const gboolean more = i + 1 < batch->count;
        pick.drawn += pick.d;
        pick.now = batch->arrival[i + more];
        pick.balancer = balancers[i + more];
        const gboolean early = more && !may_look_at(&pick, of_two ? 2 : pick.d, server);
        if (early)
            next = choose(&pick, rows, of_two);
        send(engine, rows, server, batch, i, balancers[i]);
        if (more && !early)
            next = choose(&pick, rows, of_two);
    }
    return batch->count;
}

QS_INLINE gsize admit(QsEngine *engine, const QsBatch *batch, QsPick pick, const guint32 *balancers,
                      gsize rows)
{
    const QsDispatcher *dispatcher = engine->dispatcher;
    if (engine->standings.nodes)
        return admit_by_standings(engine, batch, rows);
    if (pick.d == 2 &&
        (dispatcher->choose == qs_choose_fewest_drawn ||
         qs_dispatchers_agree(dispatcher, &qs_fewest_drawn_dispatcher, &engine->plan->scenario)))
        return admit_by_choice(engine, batch, pick, balancers, rows, TRUE);
    return admit_by_choice(engine, batch, pick, balancers, rows, FALSE);
}

gsize QS_TIMETABLING_LOOP(QsEngine *engine, const QsBatch *batch, QsPick pick,
                          const guint32 *balancers)
{
    const gsize rows = engine->timetables.rows;
    return rows == 8    ? admit(engine, batch, pick, balancers, 8)
           : rows == 16 ? admit(engine, batch, pick, balancers, 16)
           : rows == 24 ? admit(engine, batch, pick, balancers, 24)
                        : admit(engine, batch, pick, balancers, rows & -QS_MAX_LANES);
}
