// SPDX-License-Identifier: GPL-3.0-or-later
/* What the balancers know of the servers: each its own jobs in flight, or all the same true counts
 * as of the last refresh. */
#pragma once

#include "sim/engine/dispatcher.h"
#include "sim/engine/server.h"

typedef struct {
    guint32 *counts; /* [balancer × stride + server] */
    gsize stride;
    guint32 balancers;
    void (*recount)(gpointer state, const QsRecount *change);
    gpointer state;

    double period, due; /* of refreshes; without any, 0 and ∞ */
    guint32 *changed;   /* the servers whose true count may differ */
    guint32 n_changed;
    guint8 *is_changed;
} QsView;

/* The state is the dispatcher's. */
void qs_view_init(QsView *view, const QsSimPlan *plan, gpointer state);
void qs_view_clear(QsView *view);

/* The last refresh at or before a time. */
double qs_view_last_refresh(const QsView *view, double now);
/* The servers must be as they were at that time. */
void qs_view_refresh(QsView *view, const QsServer *servers, double time);

static inline guint32 qs_view_count(const QsView *view, guint32 balancer, guint32 server)
{
    return view->counts[balancer * view->stride + server];
}

/* One of the balancer's jobs has come to the server (+1) or left it (−1). */
static inline void qs_view_note(QsView *view, guint32 balancer, guint32 server, int step)
{
    if (view->is_changed) {
        view->changed[view->n_changed] = server;
        view->n_changed += !view->is_changed[server];
        view->is_changed[server] = TRUE;
        return;
    }
    guint32 *count = &view->counts[balancer * view->stride + server];
    *count += step;
    if (view->recount)
        view->recount(view->state, &(QsRecount){balancer, server, *count - step, *count});
}
