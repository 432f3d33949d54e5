// SPDX-License-Identifier: GPL-3.0-or-later
/* The general engine, as its own files and the dispatchers see it. */
#pragma once

#include "sim/engine/timetable.h"
#include "sim/engine/view.h"
#include "sim/probes.h"

/* Jobs that have ended and are still to be tallied. */
typedef struct {
    gsize count;
    double waits[QS_BATCH + QS_TIMETABLE_ROWS], services[QS_BATCH + QS_TIMETABLE_ROWS];
} QsEnded;

struct QsEngine {
    QsServer *servers;
    QsTimetable *timetables; /* which stand in for the servers until they spill; may be NULL */
    QsDiscipline discipline;
    QsView view;
    guint32 *weights;

    /* The rest is the engine's own. */
    const QsSimPlan *plan;
    const QsDispatcher *dispatcher;
    gpointer state;
    double *slowness; /* 1 ÷ speed */
    double overhead;
    QsProbes probes;
    QsRandom spread;      /* of jobs over balancers, which is the same under every rule */
    QsRanking departures; /* each server's next; empty where servers are left until looked at */
    QsJobQueue *lines;    /* of the jobs that each balancer holds back */
    guint64 arrived;
    guint64 present; /* jobs, but for those in timetables */
    QsStage stage;   /* of all that are in timetables */
    QsTimetableRules rules;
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

/* A server's jobs, as the pick's balancer knows them. */
static inline guint32 qs_pick_count(const QsPick *pick, guint32 server)
{
    QsTimetable *timetables = pick->engine->timetables;
    if (timetables && G_LIKELY(!timetables[server].spilled))
        return (guint32)qs_timetable_note_count(&timetables[server], pick->now);
    qs_engine_catch_up(pick->engine, server, pick->now);
    return qs_view_count(&pick->engine->view, pick->balancer, server);
}
