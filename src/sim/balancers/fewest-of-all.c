// SPDX-License-Identifier: GPL-3.0-or-later
/* JSQ takes a server with the fewest jobs. Join-idle-queue takes one with a core to spare, or else
 * any. Both choose at random among equals. */
#include "sim/census.h"
#include "sim/engine/dispatcher.h"

typedef struct {
    QsRandom *random;
    guint32 cores, n_balancers;
    gsize unused;
    double uniforms[QS_BATCH];
    QsCensus censuses[]; /* one for each balancer */
} State;

static gpointer create(const QsScenario *scenario, QsRandom *random)
{
    const guint balancers = qs_scenario_balancers(scenario);
    State *state = g_malloc0(sizeof(State) + balancers * sizeof(QsCensus));
    state->random = random;
    state->cores = qs_scenario_cores(scenario);
    state->n_balancers = balancers;
    for (guint i = 0; i < balancers; i++)
        qs_census_init(&state->censuses[i], scenario->servers);
    return state;
}

static void free_state(gpointer data)
{
    State *state = data;
    for (guint i = 0; i < state->n_balancers; i++)
        qs_census_clear(&state->censuses[i]);
    g_free(state);
}

static void recount(gpointer data, const QsRecount *change)
{
    QsCensus *census = &((State *)data)->censuses[change->balancer];
    for (guint32 jobs = change->before; jobs < change->after; jobs++)
        qs_census_add_job(census, change->server);
    for (guint32 jobs = change->before; jobs > change->after; jobs--)
        qs_census_remove_job(census, change->server);
}

static guint32 among_first(State *state, const QsCensus *census, guint32 count)
{
    if (state->unused == 0)
        qs_random_uniform(state->random, state->uniforms, state->unused = QS_BATCH);
    return qs_census_pick(census, 0, count, state->uniforms[QS_BATCH - state->unused--]);
}

static guint32 choose_fewest(gpointer data, const QsPick *pick)
{
    const QsCensus *census = &((State *)data)->censuses[pick->balancer];
    const guint32 fewest = census->servers[census->by_rank[0]].jobs;
    return among_first(data, census, qs_census_at_most(census, fewest));
}

static guint32 choose_idle(gpointer data, const QsPick *pick)
{
    State *state = data;
    const QsCensus *census = &state->censuses[pick->balancer];
    const guint32 idle = qs_census_at_most(census, MIN(state->cores, census->at_most->len) - 1);
    return among_first(state, census, idle > 0 ? idle : census->n_servers);
}

const QsDispatcher qs_jsq_dispatcher = {.check = qs_check_no_weights,
                                        .create = create,
                                        .free = free_state,
                                        .choose = choose_fewest,
                                        .recount = recount};
const QsDispatcher qs_jiq_dispatcher = {.check = qs_check_no_weights,
                                        .create = create,
                                        .free = free_state,
                                        .choose = choose_idle,
                                        .recount = recount};
