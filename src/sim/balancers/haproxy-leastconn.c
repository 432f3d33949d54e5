// SPDX-License-Identifier: GPL-3.0-or-later
/* HAProxy's `balance leastconn`: an idle server first, and then the least (n + 1)/w. A server whose
 * count changes goes behind its equals, so ties go in turn. With `maxconn` a server takes no more
 * jobs from a balancer than it has cores in use; one such balancer is a central queue. */
#include "model/error.h"
#include "sim/engine/engine.h"
#include "sim/engine/levels.h"

#include <glib/gi18n.h>

typedef struct {
    QsLevels levels;   /* by their counts, where the weights are equal */
    QsRanking servers; /* where they are not */
    guint64 turn;
} Balancer;

typedef struct {
    const QsScenario *scenario;
    guint32 cap;
    double *weights; /* NULL if they are equal */
    Balancer balancers[];
} State;

static void line_up(State *state, guint32 index, guint32 server, guint32 jobs)
{
    Balancer *balancer = &state->balancers[index];
    if (!state->weights) {
        qs_levels_move(&balancer->levels, server, jobs);
        return;
    }
    const double key = (double)(jobs + (jobs > 0)) / state->weights[server];
    qs_ranking_set_tied(&balancer->servers, server, jobs < state->cap ? key : QS_UNRANKED,
                        balancer->turn++);
}

static gpointer create(const QsScenario *scenario, QsRandom *random)
{
    const guint balancers = qs_scenario_balancers(scenario);
    State *state = g_malloc0(sizeof(State) + balancers * sizeof(Balancer));
    state->scenario = scenario;
    state->cap = G_MAXUINT32;
    if (qs_scenario_has(scenario, QS_FEATURE_WEIGHTS))
        state->weights = g_new(double, scenario->servers);
    for (guint32 server = 0; state->weights && server < scenario->servers; server++)
        state->weights[server] = qs_scenario_weight(scenario, server);
    for (guint32 i = 0; i < balancers; i++) {
        const guint32 start = qs_random_start(random, scenario->servers);
        if (!state->weights) {
            qs_levels_init(&state->balancers[i].levels, scenario->servers, start);
            continue;
        }
        qs_ranking_init(&state->balancers[i].servers, scenario->servers);
        for (guint32 k = 0; k < scenario->servers; k++)
            line_up(state, i, (start + k) % scenario->servers, 0);
    }
    return state;
}

static gpointer create_capped(const QsScenario *scenario, QsRandom *random)
{
    State *state = create(scenario, random);
    state->cap = qs_scenario_cores(scenario);
    return state;
}

static void free_state(gpointer data)
{
    State *state = data;
    for (guint i = 0; i < qs_scenario_balancers(state->scenario); i++) {
        qs_levels_clear(&state->balancers[i].levels);
        qs_ranking_clear(&state->balancers[i].servers);
    }
    g_free(state->weights);
    g_free(state);
}

static void recount(gpointer state, const QsRecount *change)
{
    line_up(state, change->balancer, change->server, change->after);
}

static guint32 choose(gpointer data, const QsPick *pick)
{
    State *state = data;
    const QsRanking *servers = &state->balancers[pick->balancer].servers;
    const QsLevels *levels = &state->balancers[pick->balancer].levels;
    if (state->weights ? qs_ranking_least(servers) == QS_UNRANKED : levels->lowest >= state->cap)
        return QS_NO_SERVER;
    const guint32 server = state->weights ? qs_ranking_first(servers) : qs_levels_first(levels);
    if (state->scenario->refresh > 0) /* its count stands, but it has had its turn */
        line_up(state, pick->balancer, server, qs_pick_count(pick, server));
    return server;
}

static gboolean check_capped(const QsScenario *scenario, GError **error)
{
    return scenario->refresh == 0 ||
           qs_refuse(error, _("A balancer that holds jobs back hears of each one that ends, so "
                              "refreshed counts have no meaning for it."));
}

static gboolean check_central(const QsScenario *scenario, GError **error)
{
    if (scenario->balancers > 1)
        return qs_refuse(error, _("One shared queue has no meaning with several balancers. Under "
                                  "haproxy-maxconn, each has a queue of its own."));
    return check_capped(scenario, error) && qs_check_no_weights(scenario, error);
}

const QsDispatcher qs_haproxy_leastconn_dispatcher = {.fewest_in_turn = TRUE,
                                                      .create = create,
                                                      .free = free_state,
                                                      .choose = choose,
                                                      .recount = recount};
const QsDispatcher qs_haproxy_maxconn_dispatcher = {.holds_back = TRUE,
                                                    .fewest_in_turn = TRUE,
                                                    .check = check_capped,
                                                    .create = create_capped,
                                                    .free = free_state,
                                                    .choose = choose,
                                                    .recount = recount};
const QsDispatcher qs_central_queue_dispatcher = {.holds_back = TRUE,
                                                  .fewest_in_turn = TRUE,
                                                  .check = check_central,
                                                  .create = create_capped,
                                                  .free = free_state,
                                                  .choose = choose,
                                                  .recount = recount};
