// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/view.h"

#include <math.h>

void qs_view_init(QsView *view, const QsSimPlan *plan, gpointer state)
{
    const QsScenario *scenario = &plan->scenario;
    *view = (QsView){.stride = scenario->servers,
                     .balancers = qs_scenario_balancers(scenario),
                     .recount = plan->dispatcher->recount,
                     .state = state,
                     .due = INFINITY};
    if (scenario->refresh > 0) {
        view->stride = 0;
        view->period = view->due = scenario->refresh / qs_size_mean(scenario->size);
        view->changed = g_new(guint32, scenario->servers + 1);
        view->is_changed = g_new0(guint8, scenario->servers);
    }
    view->counts = g_new0(guint32, (view->balancers - 1) * view->stride + scenario->servers);
}

void qs_view_clear(QsView *view)
{
    g_free(view->counts);
    g_free(view->changed);
    g_free(view->is_changed);
}

double qs_view_last_refresh(const QsView *view, double now)
{
    return fmin(fmax(floor(now / view->period) * view->period, view->due), now);
}

void qs_view_refresh(QsView *view, const QsServer *servers, double time)
{
    for (guint32 i = 0; i < view->n_changed; i++) {
        const guint32 server = view->changed[i];
        QsRecount change = {0, server, view->counts[server], qs_server_jobs(&servers[server])};
        view->is_changed[server] = FALSE;
        view->counts[server] = change.after;
        if (view->recount && change.after != change.before)
            for (; change.balancer < view->balancers; change.balancer++)
                view->recount(view->state, &change);
    }
    view->n_changed = 0;
    view->due = time + view->period;
}
