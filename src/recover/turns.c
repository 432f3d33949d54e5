// SPDX-License-Identifier: GPL-3.0-or-later
/* Over any run of picks, one cycle gives a server its share to within one pick, with a variance of
 * 1/6 on average. Independent cycles add theirs. Under any other rule it grows with the run. */
#include "recover/turns.h"

#include "model/random.h"
#include "model/scenario.h"

#include <math.h>

#define RUNS 256
#define ENDS 20 /* so great a part is left out at each, where requests in flight are missing */
#define BLUR 4  /* cycles’ worth of variance, when a whole round shares one stamp */
#define LONG_ROUNDS 192  /* picks of each server in a long run; a short one has a quarter */
#define MAX_GROWTH 0.04  /* of the variance with each round; random picks give 1 */
#define MIN_FOLLOWED 0.8 /* of the picks, for a cycle that lost a few requests */
#define MAX_CYCLES_STRICT 1.35
#define MAX_BLUR 0.15
#define WEIGHT_TOLERANCE 0.02

typedef struct {
    const guint16 *picks;
    gsize count;
    guint servers;
    double *shares;
} Picks;

/* In cycles' worth, over runs of about this length. */
static double unevenness(const Picks *picks, double length)
{
    double places[RUNS], lengths[RUNS], squares = 0;
    QsRandom random;
    qs_random_init(&random, 1, 2);
    qs_random_uniform(&random, places, RUNS);
    qs_random_uniform(&random, lengths, RUNS);
    g_autofree guint *counts = g_new0(guint, picks->servers);
    for (gsize run = 0; run < RUNS; run++) {
        const gsize count = (gsize)(length * (0.5 + lengths[run]));
        const guint16 *first = picks->picks + (gsize)(places[run] * (double)(picks->count - count));
        for (gsize i = 0; i < count; i++)
            counts[first[i]]++;
        for (guint server = 0; server < picks->servers; counts[server++] = 0)
            squares += pow(counts[server] - picks->shares[server] * (double)count, 2);
    }
    const double n = picks->servers;
    return squares / RUNS / n * 6 / (1 - 1 / (n * n));
}

/* The share of picks that follow the one before as they did in the round before. */
static double followed_share(const Picks *picks)
{
    g_autofree guint16 *next = g_new0(guint16, picks->servers);
    gsize followed = 0;
    for (gsize i = 1; i < picks->count; i++) {
        const guint16 before = picks->picks[i - 1], pick = picks->picks[i];
        followed += next[before] == pick && pick != before;
        next[before] = pick;
    }
    return (double)followed / (double)picks->count;
}

/* The least whole numbers in the shares' proportions; NULL if they are equal. */
static double *weights_of(const Picks *picks)
{
    double least = 1, most = 0;
    for (guint i = 0; i < picks->servers; i++) {
        least = fmin(least, picks->shares[i]);
        most = fmax(most, picks->shares[i]);
    }
    const double tolerance = WEIGHT_TOLERANCE + 4 / (least * (double)picks->count);
    if (least == 0 || most / least < 1 + 2 * tolerance)
        return NULL;
    double *weights = g_new(double, picks->servers), miss = INFINITY;
    for (guint scale = 1; miss > tolerance; scale++) {
        miss = 0;
        for (guint i = 0; i < picks->servers; i++) {
            const double exact = picks->shares[i] / least * scale;
            weights[i] = fmin(rint(exact), QS_MAX_WEIGHT);
            miss = fmax(miss, fabs(rint(exact) / exact - 1));
        }
    }
    return weights;
}

QsTurns qs_find_turns(const guint16 *list, gsize count, guint servers, double per_step)
{
    list += count / ENDS;
    count -= 2 * (count / ENDS);
    g_autofree double *shares = g_new0(double, servers);
    for (gsize i = 0; i < count; i++)
        shares[list[i]] += 1 / (double)count;
    const Picks picks = {list, count, servers, shares};
    const double rounds = fmin(LONG_ROUNDS, (double)count / servers / 6);
    const double blur = BLUR * per_step / servers;
    const double over_long = unevenness(&picks, rounds * servers) - blur;
    const double over_short = unevenness(&picks, rounds * servers / 4) - blur;
    if (over_long < MAX_CYCLES_STRICT + blur / 2)
        return (QsTurns){1, TRUE, blur > MAX_BLUR, weights_of(&picks)};
    if (followed_share(&picks) > MIN_FOLLOWED)
        return (QsTurns){1, FALSE, FALSE, NULL};
    if ((over_long - over_short) / 6 / (0.75 * rounds) > MAX_GROWTH ||
        over_long > 1.6 * over_short || over_long > rounds / 3)
        return (QsTurns){0};
    return (QsTurns){(guint)rint((over_short + over_long) / 2), FALSE, FALSE, weights_of(&picks)};
}
