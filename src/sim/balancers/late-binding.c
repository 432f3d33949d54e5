// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d) with several workers: a job reserves at d servers, and runs on the first to offer a worker.
 * No later job can pass a reservation, so the offers are known on arrival, and the winner can be
 * run ahead to its offer at once. */
#include "model/error.h"
#include "sim/engine/engine.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean check(const QsScenario *scenario, GError **error)
{
    return scenario->workers != QS_UNLIMITED_WORKERS ||
           qs_refuse(error, _("With unlimited workers every server offers one at once, so late "
                              "binding has no meaning. Give a number of workers."));
}

static guint32 choose(gpointer state, const QsPick *pick)
{
    QsEngine *engine = pick->engine;
    guint32 best = pick->drawn[0];
    double earliest = INFINITY;
    for (gsize k = 0; k < pick->d; k++) {
        const QsServer *server = &engine->servers[pick->drawn[k]];
        const double offer = qs_later(
            pick->now, server->running < engine->discipline.workers ? server->clock : server->next);
        if (offer < earliest) {
            earliest = offer;
            best = pick->drawn[k];
        }
    }
    qs_engine_catch_up(engine, best, earliest);
    return best;
}

const QsDispatcher qs_late_binding_dispatcher = {.blind = TRUE,
                                                 .binds_late = TRUE,
                                                 .check = check,
                                                 .chances = qs_chances_by_weight,
                                                 .choose = choose};
