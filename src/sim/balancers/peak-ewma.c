// SPDX-License-Identifier: GPL-3.0-or-later
/* Peak EWMA, as in Linkerd's tower and in Finagle: of d different servers, the one with the least
 * estimate × (n + 1). A response slower than the estimate replaces it. A faster one is blended in,
 * and the old value keeps the weight exp(−elapsed/τ). Reading counts as a response of zero. */
#include "sim/engine/engine.h"

#include <math.h>

/* Linkerd's, in seconds. */
#define DECAY_TIME 10
#define FIRST_ESTIMATE 0.03

typedef struct {
    double value, time;
} Estimate;

typedef struct {
    gsize servers;
    double decay_rate;
    Estimate estimates[]; /* [balancer × servers + server] */
} State;

static gpointer create(const QsScenario *scenario, QsRandom *random)
{
    const double unit = qs_size_mean(scenario->size);
    const gsize count = (gsize)qs_scenario_balancers(scenario) * scenario->servers;
    State *state = g_malloc(sizeof(State) + count * sizeof(Estimate));
    state->servers = scenario->servers;
    state->decay_rate = unit / DECAY_TIME;
    for (gsize i = 0; i < count; i++)
        state->estimates[i] = (Estimate){FIRST_ESTIMATE / unit, 0};
    return state;
}

static void observe(gpointer data, guint32 balancer, guint32 server, double now, double response)
{
    State *state = data;
    Estimate *estimate = &state->estimates[balancer * state->servers + server];
    const double kept = exp(MIN(estimate->time - now, 0) * state->decay_rate);
    *estimate = (Estimate){response + kept * qs_later(estimate->value - response, 0), now};
}

static guint32 choose(gpointer data, const QsPick *pick)
{
    State *state = data;
    guint32 best = pick->drawn[0];
    double least = INFINITY;
    for (gsize k = 0; k < pick->d; k++) {
        const guint32 server = pick->drawn[k];
        const double jobs = qs_pick_count(pick, server);
        observe(state, pick->balancer, server, pick->now, 0);
        const double cost =
            state->estimates[pick->balancer * state->servers + server].value * (jobs + 1);
        if (cost < least) {
            least = cost;
            best = server;
        }
    }
    return best;
}

const QsDispatcher qs_peak_ewma_dispatcher = {.distinct = TRUE,
                                              .extra_cost = 1,
                                              .check = qs_check_no_weights,
                                              .chances = qs_chances_by_weight,
                                              .create = create,
                                              .free = g_free,
                                              .choose = choose,
                                              .answered = observe};
