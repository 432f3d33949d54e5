// SPDX-License-Identifier: GPL-3.0-or-later
/* nginx's `least_conn`: the least n/w. Each of the tied servers gains its weight in credit, and the
 * first with the most is chosen and pays what they all gained.
 *
 * nginx visits every server. Here those with one weight and one count form a level, which keeps one
 * sum of their gains, so that a pick visits only the best server of each weight. */
#include "sim/engine/classes.h"
#include "sim/engine/engine.h"

/* Credit is ranked by what it lacks of 2⁵⁰, in the tie-breaker and the low bits of the key. */
#define CREDIT_BITS 51

typedef struct {
    gint64 gained;
    guint32 servers;
} Level;

/* One balancer's servers of one weight. */
typedef struct {
    QsRanking ranking;
    GArray *levels;  /* of Level, by count */
    gint64 *credits; /* each less what its level has gained */
} Group;

typedef struct {
    guint32 class, member;
} Place;

typedef struct {
    QsWeightClasses weights;
    Place *places;
    gsize n_groups;
    Group *groups; /* [balancer × classes + class] */
} State;

static Level *level_of(const Group *group, guint32 jobs)
{
    if (jobs >= group->levels->len)
        g_array_set_size(group->levels, jobs + 1);
    return &g_array_index(group->levels, Level, jobs);
}

static void rank(Group *group, guint32 member, guint64 jobs)
{
    const guint64 lack = ((gint64)1 << (CREDIT_BITS - 1)) - group->credits[member];
    const guint64 key = jobs << (CREDIT_BITS - QS_RANKING_TIE_BITS) | lack >> QS_RANKING_TIE_BITS;
    qs_ranking_set_tied(&group->ranking, member, (double)(gint64)key, lack);
}

static gpointer create(const QsScenario *scenario, QsRandom *random)
{
    const gint64 round = (gint64)qs_scenario_total_weight(scenario);
    State *state = g_new(State, 1);
    qs_weight_classes_init(&state->weights, scenario);
    state->places = g_new(Place, scenario->servers);
    state->n_groups = (gsize)qs_scenario_balancers(scenario) * state->weights.count;
    state->groups = g_new(Group, state->n_groups);

    guint32 start = 0;
    for (gsize i = 0; i < state->n_groups; i++) {
        const guint32 c = (guint32)(i % state->weights.count);
        const QsWeightClass *class = &state->weights.classes[c];
        Group *group = &state->groups[i];
        if (c == 0)
            start = qs_random_start(random, scenario->servers);
        qs_ranking_init(&group->ranking, class->size);
        group->levels = g_array_new(FALSE, TRUE, sizeof(Level));
        group->credits = g_new(gint64, class->size);
        level_of(group, 0)->servers = class->size;
        for (guint32 member = 0; member < class->size; member++) {
            state->places[class->servers[member]] = (Place){c, member};
            group->credits[member] = class->servers[member] < start ? -round : 0;
            rank(group, member, 0);
        }
    }
    return state;
}

static void free_state(gpointer data)
{
    State *state = data;
    for (gsize i = 0; i < state->n_groups; i++) {
        qs_ranking_clear(&state->groups[i].ranking);
        g_array_unref(state->groups[i].levels);
        g_free(state->groups[i].credits);
    }
    qs_weight_classes_clear(&state->weights);
    g_free(state->groups);
    g_free(state->places);
    g_free(state);
}

static void recount(gpointer data, const QsRecount *change)
{
    State *state = data;
    const Place place = state->places[change->server];
    Group *group = &state->groups[(gsize)change->balancer * state->weights.count + place.class];
    Level *to = level_of(group, change->after), *from = level_of(group, change->before);
    group->credits[place.member] += from->gained - to->gained;
    from->servers--;
    to->servers++;
    rank(group, place.member, change->after);
}

static guint32 choose(gpointer data, const QsPick *pick)
{
    State *state = data;
    const QsWeightClass *classes = state->weights.classes;
    Group *groups = &state->groups[(gsize)pick->balancer * state->weights.count];
    guint32 jobs[QS_MAX_WEIGHT], least = 0;
    for (guint32 c = 0; c < state->weights.count; c++) {
        jobs[c] = qs_pick_count(pick, classes[c].servers[qs_ranking_first(&groups[c].ranking)]);
        if ((guint64)jobs[c] * classes[least].weight < (guint64)jobs[least] * classes[c].weight)
            least = c;
    }

    guint32 chosen = QS_NO_SERVER;
    gint64 most = G_MININT64, gained = 0;
    for (guint32 c = least; c < state->weights.count; c++) {
        if ((guint64)jobs[c] * classes[least].weight != (guint64)jobs[least] * classes[c].weight)
            continue;
        Level *level = level_of(&groups[c], jobs[c]);
        level->gained += classes[c].weight;
        gained += (gint64)level->servers * classes[c].weight;
        const guint32 member = qs_ranking_first(&groups[c].ranking);
        const gint64 credit = groups[c].credits[member] + level->gained;
        if (credit > most || (credit == most && classes[c].servers[member] < chosen)) {
            most = credit;
            chosen = classes[c].servers[member];
        }
    }

    const Place place = state->places[chosen];
    groups[place.class].credits[place.member] -= gained;
    if (pick->engine->view.period > 0) /* or else its new count ranks it */
        rank(&groups[place.class], place.member, qs_pick_count(pick, chosen));
    return chosen;
}

const QsDispatcher qs_nginx_least_conn_dispatcher = {
    .extra_cost = 0.5, .create = create, .free = free_state, .choose = choose, .recount = recount};
