// SPDX-License-Identifier: GPL-3.0-or-later
/* The general engine, as a dispatcher sees it. */
#pragma once

#include "sim/engine/view.h"
#include "sim/probes.h"

/* Jobs that have ended and are still to be tallied. */
typedef struct {
    gsize count;
    double waits[QS_BATCH], services[QS_BATCH];
} QsEnded;

struct QsEngine {
    QsServer *servers;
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
    guint64 arrived, left;
    guint32 drained; /* the servers before this one are empty */
    QsTally *tally;
    QsEnded ended[QS_STAGE_UNCOUNTED + 1];
};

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
    qs_engine_catch_up(pick->engine, server, pick->now);
    return qs_view_count(&pick->engine->view, pick->balancer, server);
}
