// SPDX-License-Identifier: GPL-3.0-or-later
/* The general engine, as its own files and the dispatchers see it. */
#pragma once

#include "sim/engine/standings.h"
#include "sim/engine/view.h"
#include "sim/probes.h"

#define QS_ENDED_ROOM (QS_BATCH + QS_MAX_TIMETABLE_ROWS + QS_MAX_LANES)

/* Jobs that have ended and are still to be tallied. */
typedef struct {
    gsize count;
    double waits[QS_ENDED_ROOM], services[QS_ENDED_ROOM];
} QsEnded;

struct QsEngine {
    QsServer *servers;
    QsTimetables timetables; /* which stand in for the servers until they spill */
    QsDiscipline discipline;
    QsView view;
    guint32 *weights;

    /* The rest is the engine's own. */
    const QsSimPlan *plan;
    const QsDispatcher *dispatcher;
    gpointer state;
    double *slowness; /* 1 ÷ speed */
    gboolean has_speeds;
    double overhead;
    QsProbes probes;
    QsRandom spread;      /* of jobs over balancers, which is the same under every rule */
    QsRanking departures; /* each server's next; empty where servers are left until looked at */
    QsJobQueue *lines;    /* of the jobs that each balancer holds back */
    guint64 arrived;
    guint64 present; /* jobs, but for those in timetables */
    QsStage stage;   /* of those that are in timetables, unless these are mixed */
    QsStandings standings;
    double now;      /* of the last arrival */
    guint32 drained; /* the servers before this one are empty */
    QsTally *tally;
    QsEnded ended[QS_STAGE_UNCOUNTED + 1];
};

void qs_engine_tally_ended(QsEngine *engine, QsStage stage);
/* Gives one of the batch's jobs to a QsServer, or to its balancer's line. */
void qs_engine_hand_over(QsEngine *engine, const QsBatch *batch, gsize i, guint32 balancer,
                         guint32 server);
/* Ends the server's jobs that are due by a time, of which there is at least one. */
void qs_engine_release_due(QsEngine *engine, guint32 server, double time);

static inline void qs_engine_catch_up(QsEngine *engine, guint32 server, double time)
{
    if (engine->servers[server].next <= time)
        qs_engine_release_due(engine, server, time);
}

QS_INLINE void qs_engine_note_end(QsEngine *engine, QsStage stage, double wait, double service)
{
    QsEnded *ended = &engine->ended[stage];
    ended->waits[ended->count] = wait;
    ended->services[ended->count] = service;
    if (++ended->count >= QS_BATCH)
        qs_engine_tally_ended(engine, stage);
}

/* A server's jobs, as the pick's balancer knows them. The rows are the timetables'. */
QS_INLINE guint32 qs_pick_count_in(const QsPick *pick, guint32 server, gsize rows)
{
    const QsTimetables *tables = &pick->engine->timetables;
    QsTimetable *table = tables->memory ? qs_timetable_of(tables, server) : NULL;
    if (table && G_LIKELY(!table->spilled))
        return (guint32)(tables->has_balancers
                             ? qs_timetable_count_own(table, rows, pick->now, pick->balancer)
                             : qs_timetable_count(table, rows, pick->now));
    qs_engine_catch_up(pick->engine, server, pick->now);
    return qs_view_count(&pick->engine->view, pick->balancer, server);
}

static inline guint32 qs_pick_count(const QsPick *pick, guint32 server)
{
    return qs_pick_count_in(pick, server, pick->engine->timetables.rows);
}
