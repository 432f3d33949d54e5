// SPDX-License-Identifier: GPL-3.0-or-later
/* Turns by weight. They repeat after W picks, the sum of the weights, so the cycle is laid out once
 * and each balancer goes round it from a start of its own. */
#include "sim/engine/classes.h"
#include "sim/engine/dispatcher.h"
#include "sim/engine/ranking.h"

typedef struct {
    guint32 length;
    guint32 *cycle;
    guint32 turns[]; /* one for each balancer */
} State;

static State *new_state(const QsScenario *scenario, QsRandom *random)
{
    const guint balancers = qs_scenario_balancers(scenario);
    State *state = g_malloc(sizeof(State) + balancers * sizeof(guint32));
    state->length = (guint32)qs_scenario_total_weight(scenario);
    state->cycle = g_new(guint32, state->length);
    for (guint i = 0; i < balancers; i++)
        state->turns[i] = qs_random_start(random, state->length);
    return state;
}

static void free_state(gpointer state)
{
    g_free(((State *)state)->cycle);
    g_free(state);
}

/* nginx: every server gains its weight in credit, and the first with the most is chosen and pays W.
 * Servers of one weight thus follow one another, and only the next of each weight can win. */
static gpointer create_by_credit(const QsScenario *scenario, QsRandom *random)
{
    State *state = new_state(scenario, random);
    g_auto(QsWeightClasses) groups;
    qs_weight_classes_init(&groups, scenario);
    gint64 credits[QS_MAX_WEIGHT] = {0};
    guint32 next[QS_MAX_WEIGHT] = {0};

    for (guint32 turn = 0; turn < state->length; turn++) {
        guint32 best = 0, chosen = QS_NO_SERVER;
        for (guint32 c = 0; c < groups.count; c++) {
            const guint32 server = groups.classes[c].servers[next[c]];
            credits[c] += groups.classes[c].weight;
            if (credits[c] > credits[best] || (credits[c] == credits[best] && server < chosen)) {
                best = c;
                chosen = server;
            }
        }
        state->cycle[turn] = chosen;
        if (++next[best] == groups.classes[best].size) {
            next[best] = 0;
            credits[best] -= state->length;
        }
    }
    return state;
}

/* HAProxy: a server comes due every W/w turns after its first. A turn at which none is due starts
 * the heaviest that has not had one yet. */
static gpointer create_by_spacing(const QsScenario *scenario, QsRandom *random)
{
    State *state = new_state(scenario, random);
    g_auto(QsWeightClasses) groups;
    qs_weight_classes_init(&groups, scenario);
    g_autofree guint32 *first_turn = g_new0(guint32, scenario->servers);
    g_autofree guint32 *taken = g_new0(guint32, scenario->servers);
    QsRanking due;
    qs_ranking_init(&due, scenario->servers);

    for (guint32 turn = 0, c = 0, started = 0; turn < state->length; turn++) {
        guint32 server = qs_ranking_first(&due);
        if (c < groups.count && qs_ranking_least(&due) >= turn + 1) {
            server = groups.classes[c].servers[started++];
            first_turn[server] = turn;
            if (started == groups.classes[c].size) {
                started = 0;
                c++;
            }
        }
        state->cycle[turn] = server;
        const guint32 weight = qs_scenario_weight(scenario, server);
        const double later = (double)++taken[server] * state->length / weight;
        qs_ranking_set_tied(&due, server,
                            taken[server] < weight ? first_turn[server] + later : QS_UNRANKED,
                            QS_MAX_WEIGHT - weight);
    }
    qs_ranking_clear(&due);
    return state;
}

static guint32 choose(gpointer data, const QsPick *pick)
{
    State *state = data;
    guint32 *turn = &state->turns[pick->balancer];
    *turn = *turn + 1 < state->length ? *turn + 1 : 0;
    return state->cycle[*turn];
}

const QsDispatcher qs_round_robin_dispatcher = {.blind = TRUE,
                                                .chances = qs_chances_by_weight,
                                                .create = create_by_credit,
                                                .free = free_state,
                                                .choose = choose};
const QsDispatcher qs_haproxy_round_robin_dispatcher = {.blind = TRUE,
                                                        .unweighted = &qs_round_robin_dispatcher,
                                                        .chances = qs_chances_by_weight,
                                                        .create = create_by_spacing,
                                                        .free = free_state,
                                                        .choose = choose};
