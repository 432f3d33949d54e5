// SPDX-License-Identifier: GPL-3.0-or-later
/* Turns show in how evenly the picks fall. The other rules show in how often, and by how much, a
 * pick missed the server that had the fewest of that balancer's jobs. */
#include "recover/picks.h"

#include "recover/stays.h"
#include "recover/turns.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_READ_REQUESTS 200000
#define MAX_READ_BALANCERS 64
#define MIN_ROUNDS 16         /* picks of each server */
#define MIN_EVIDENCE 30       /* misses that a rule would have had to make */
#define HELD_SHARE 0.01       /* of the jobs, which waited at the balancer */
#define HELD_STEPS 5          /* longer than it takes to connect */
#define MAX_LEAST_MISSES 0.35 /* of those of two choices: rounded stamps make a few */
#define TOLERANCE 0.18

static const struct {
    const char *label;
    const char *any, *haproxy, *nginx, *envoy;
} rules[QS_N_RULES] = {
    [QS_RULE_TURNS] = {N_("round robin"), "round-robin", "haproxy-roundrobin", "nginx-round-robin",
                       "round-robin"},
    [QS_RULE_RANDOM] = {N_("random choice"), "random", "random", "nginx-random", "random"},
    [QS_RULE_TWO_CHOICES] = {N_("the better of two random choices"), "sq", "haproxy-random",
                             "nginx-random-two", "envoy-least-request"},
    [QS_RULE_LEAST] = {N_("least connections"), "jsq", "haproxy-leastconn", "nginx-least-conn",
                       "jsq"},
    [QS_RULE_LEAST_CAPPED] = {N_("least connections, with a queue at the balancer"), "jsq",
                              "haproxy-maxconn", "nginx-least-conn", "jsq"},
};

const char *qs_rule_policy(QsRule rule, const char *format)
{
    return g_strcmp0(format, "haproxy") == 0             ? rules[rule].haproxy
           : g_strcmp0(format, "envoy") == 0             ? rules[rule].envoy
           : format && g_str_has_suffix(format, "nginx") ? rules[rule].nginx
                                                         : rules[rule].any;
}

const char *qs_rule_label(const char *policy)
{
    QsRule rule = QS_RULE_TURNS;
    while (!g_strv_contains((const char *const[]){rules[rule].any, rules[rule].haproxy,
                                                  rules[rule].nginx, rules[rule].envoy, NULL},
                            policy))
        rule++;
    return _(rules[rule].label);
}

typedef struct {
    double misses; /* picks of a server that did not have the fewest */
    double lead;   /* the servers that had more than the one picked, less those with fewer */
} Score;

typedef struct {
    double picks, held;
    Score seen, random, two, distinct; /* two draws with replacement, and without */
} Tally;

static void add(Score *sum, Score score, double chance)
{
    sum->misses += chance * score.misses;
    sum->lead += chance * score.lead;
}

/* The levels say how many servers have each count of jobs. */
static void tally_pick(Tally *tally, const guint *levels, guint servers, guint picked)
{
    const double n = servers;
    for (guint level = 0, fewer = 0; fewer < servers; fewer += levels[level++]) {
        if (levels[level] == 0)
            continue;
        const double from = n - fewer, above = from - levels[level], lead = (above - fewer) / n;
        const Score score = {fewer > 0, lead};
        add(&tally->seen, score, level == picked);
        add(&tally->random, score, levels[level] / n);
        add(&tally->two, score, (from * from - above * above) / (n * n));
        add(&tally->distinct, score, (from * (from - 1) - above * (above - 1)) / (n * (n - 1)));
    }
    tally->picks++;
}

static void tally_balancer(Tally *tally, QsStretch stretch, const guint16 *picked, guint servers,
                           guint peak)
{
    const QsStay *stays = stretch.stays;
    g_autofree guint *counts = g_new0(guint, servers), *levels = g_new0(guint, peak + 2);
    levels[0] = servers;
    for (gsize next = 0, gone = 0; next < stretch.count;) {
        const guint32 leaver = stays[gone].leaver;
        const gboolean leaves = leaver < next && stays[leaver].left <= stays[next].reached;
        guint *count = &counts[picked[leaves ? leaver : next]];
        if (!leaves && next > peak) /* before that, jobs from before the log are missing */
            tally_pick(tally, levels, servers, *count);
        levels[*count]--;
        *count = leaves ? *count - 1 : *count + 1;
        levels[*count]++;
        ++*(leaves ? &gone : &next);
    }
}

static gboolean is_near(double seen, double expected, double chance)
{
    return fabs(seen - expected) <= TOLERANCE * expected + 3 * chance;
}

static gboolean is_like(Score seen, Score expected)
{
    return is_near(seen.lead, expected.lead, sqrt(expected.misses)) &&
           is_near(seen.misses, expected.misses, sqrt(expected.misses));
}

static QsRule rule_by_counts(const Tally *tally)
{
    const Score seen = tally->seen;
    const double chance = sqrt(tally->random.misses / 3);
    if (tally->random.misses < MIN_EVIDENCE)
        return QS_RULE_UNKNOWN;
    if (seen.misses < MAX_LEAST_MISSES * (tally->two.misses + tally->distinct.misses) / 2)
        return tally->held > HELD_SHARE * tally->picks ? QS_RULE_LEAST_CAPPED : QS_RULE_LEAST;
    if (fabs(seen.lead) < TOLERANCE / 2 * tally->two.lead + 3 * chance &&
        is_near(seen.misses, tally->random.misses, sqrt(tally->random.misses)))
        return QS_RULE_RANDOM;
    if (is_like(seen, tally->two) || is_like(seen, tally->distinct))
        return QS_RULE_TWO_CHOICES;
    return QS_RULE_UNKNOWN;
}

static QsPicks decide(const Tally *tally, QsTurns *turns)
{
    const QsRule counted = rule_by_counts(tally);
    const gboolean is_least = counted == QS_RULE_LEAST || counted == QS_RULE_LEAST_CAPPED;
    /* While a server is always idle, least connections goes in turn too. */
    if (turns->is_strict || (turns->cycles > 0 && !is_least && counted != QS_RULE_TWO_CHOICES))
        return (QsPicks){QS_RULE_TURNS,
                         tally->seen.misses > MIN_EVIDENCE && !is_least && !turns->is_blurred
                             ? QS_SURENESS_SURE
                             : QS_SURENESS_LIKELY,
                         turns->cycles, g_steal_pointer(&turns->weights)};
    if (counted == QS_RULE_UNKNOWN)
        return (QsPicks){0};
    /* Peak EWMA, or several processes under least connections, can pass for two choices. */
    const gboolean is_sure = counted != QS_RULE_TWO_CHOICES &&
                             (is_least ? tally->distinct : tally->random).misses > MIN_EVIDENCE;
    return (QsPicks){counted, is_sure ? QS_SURENESS_SURE : QS_SURENESS_LIKELY,
                     counted != QS_RULE_RANDOM, NULL};
}

/* To a balancer, a job is in flight until its answer has been passed on. Each visit names the
 * balancer in place of the server, and `picked` has the server's position among those in service.
 */
static QsJobs flights_of(const QsJobs *requests, const guint *places, guint servers,
                         guint16 *picked)
{
    g_autofree guint16 *positions = g_new0(guint16, QS_UNNAMED + 1); /* from 1 */
    for (guint i = 0; i < servers; i++)
        positions[places[i]] = (guint16)(i + 1);
    QsJobs flights = {0, g_new(double, requests->count), g_new(double, requests->count),
                      g_new(QsLoggedVisit, requests->count)};
    for (gsize i = 0; i < requests->count; i++) {
        QsLoggedVisit visit = requests->visits[i];
        if (positions[visit.server] == 0)
            continue;
        picked[flights.count] = positions[visit.server] - 1;
        visit.server = visit.balancer == QS_UNNAMED ? 0 : visit.balancer;
        flights.durations[flights.count] =
            requests->durations[i] + (visit.delay > 0 ? MAX(visit.extra - visit.delay, 0) : 0);
        flights.arrivals[flights.count] = requests->arrivals[i];
        flights.visits[flights.count++] = visit;
    }
    return flights;
}

QsPicks qs_read_picks(const QsJobs *requests, const guint *places, guint servers, double step)
{
    const gsize count = MIN(requests->count, MAX_READ_REQUESTS);
    const QsJobs middle = qs_jobs_part(*requests, (requests->count - count) / 2, count);
    g_autofree guint16 *picked = g_new(guint16, count), *in_order = g_new(guint16, count);
    g_auto(QsJobs) flights = flights_of(&middle, places, servers, picked);
    g_autoptr(QsStays) stays =
        servers > 1 ? qs_stays_new(&flights, MAX_READ_BALANCERS, step, NULL, NULL) : NULL;
    Tally tally = {0};
    QsTurns turns = {0};
    for (gsize i = 0; stays && i < stays->n_stretches; i++) {
        const QsStretch stretch = stays->stretches[i];
        if (stretch.count < (gsize)MIN_ROUNDS * servers)
            continue;
        for (gsize k = 0; k < stretch.count; k++) {
            const guint32 job = stretch.stays[k].job;
            in_order[k] = picked[job];
            tally.held += flights.visits[job].delay > HELD_STEPS * step;
        }
        tally_balancer(&tally, stretch, in_order, servers, stays->peak);
        if (stretch.count == stays->longest) {
            g_free(turns.weights);
            const double span = stretch.stays[stretch.count - 1].reached - stretch.stays[0].reached;
            turns = qs_find_turns(in_order, stretch.count, servers,
                                  (double)stretch.count * step / (span + step));
        }
    }
    const QsPicks picks = decide(&tally, &turns);
    g_free(turns.weights);
    return picks;
}
