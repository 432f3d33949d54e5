// SPDX-License-Identifier: GPL-3.0-or-later
/* Envoy's LEAST_REQUEST. With equal weights it takes the fewest jobs among d draws. With unequal
 * ones it takes turns by earliest deadline: the chosen server is next due after (n + 1)/w. */
#include "sim/engine/engine.h"

typedef struct {
    QsRanking deadlines;
    guint64 turn;
} Balancer;

typedef struct {
    guint n_balancers;
    Balancer balancers[];
} State;

static double *chances(const QsScenario *scenario)
{
    return qs_scenario_has(scenario, QS_FEATURE_WEIGHTS) ? NULL : qs_chances_by_weight(scenario);
}

static void put_off_first(Balancer *balancer, double delay)
{
    QsRanking *deadlines = &balancer->deadlines;
    qs_ranking_set_tied(deadlines, qs_ranking_first(deadlines), qs_ranking_least(deadlines) + delay,
                        ++balancer->turn);
}

static gpointer create(const QsScenario *scenario, QsRandom *random)
{
    if (!qs_scenario_has(scenario, QS_FEATURE_WEIGHTS))
        return NULL;
    const guint balancers = qs_scenario_balancers(scenario);
    State *state = g_malloc0(sizeof(State) + balancers * sizeof(Balancer));
    state->n_balancers = balancers;
    for (Balancer *balancer = state->balancers; balancer < state->balancers + balancers;
         balancer++) {
        QsRanking *deadlines = &balancer->deadlines;
        qs_ranking_init(deadlines, scenario->servers);
        for (guint32 server = 0; server < scenario->servers; server++)
            qs_ranking_set_tied(deadlines, server, 1.0 / qs_scenario_weight(scenario, server), 0);
        for (guint32 skip = qs_random_start(random, scenario->servers); skip > 0; skip--)
            put_off_first(balancer,
                          1.0 / qs_scenario_weight(scenario, qs_ranking_first(deadlines)));
    }
    return state;
}

static void free_state(gpointer data)
{
    State *state = data;
    for (guint i = 0; i < state->n_balancers; i++)
        qs_ranking_clear(&state->balancers[i].deadlines);
    g_free(state);
}

static guint32 choose(gpointer data, const QsPick *pick)
{
    State *state = data;
    if (!state)
        return qs_choose_fewest_drawn(NULL, pick);
    Balancer *balancer = &state->balancers[pick->balancer];
    const guint32 server = qs_ranking_first(&balancer->deadlines);
    put_off_first(balancer, (qs_pick_count(pick, server) + 1.0) / pick->engine->weights[server]);
    return server;
}

const QsDispatcher qs_envoy_dispatcher = {.unweighted = &qs_fewest_drawn_dispatcher,
                                          .check = qs_check_no_distinct_probes,
                                          .chances = chances,
                                          .create = create,
                                          .free = free_state,
                                          .choose = choose};
