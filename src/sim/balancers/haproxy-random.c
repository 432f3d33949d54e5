// SPDX-License-Identifier: GPL-3.0-or-later
/* HAProxy's `balance random(d)`. A draw is a number on the ring of its consistent hashing, and goes
 * to the nearest of the points that the servers have there. The points are hashed from the servers'
 * numbers, so the ring is uneven in the same way every time. */
#include "model/error.h"
#include "model/sort.h"
#include "sim/engine/dispatcher.h"

#include <glib/gi18n.h>

#define POINTS_PER_WEIGHT 16
#define POINTS_PER_NUMBER 4096
#define RING 0x1p32
#define OWNER_BITS 20 /* a point and its owner fit in one double */

/* Bob Jenkins's six-step integer hash, spread by a large prime. */
static guint32 hash(guint32 x)
{
    x = (x + 0x7ed55d16) + (x << 12);
    x = (x ^ 0xc761c23c) ^ (x >> 19);
    x = (x + 0x165667b1) + (x << 5);
    x = (x + 0xd3a2646c) ^ (x << 9);
    x = (x + 0xfd7046c5) + (x << 3);
    x = (x ^ 0xb55a4f09) ^ (x >> 16);
    return x * 3221225473u;
}

static double *ring_shares(const QsScenario *scenario)
{
    const gsize count = POINTS_PER_WEIGHT * qs_scenario_total_weight(scenario);
    g_autofree double *points = g_new(double, count);
    double *point = points;
    for (guint32 server = 0; server < scenario->servers; server++)
        for (guint32 j = 0; j < POINTS_PER_WEIGHT * qs_scenario_weight(scenario, server); j++)
            *point++ = (double)((guint64)hash(POINTS_PER_NUMBER * (server + 1) + j) << OWNER_BITS |
                                server);
    qs_sort_positive(points, count);

    double *shares = g_new0(double, scenario->servers);
    for (gsize i = 0; i < count; i++) {
        const guint64 from = (guint64)points[i], to = (guint64)points[(i + 1) % count];
        const double half = (guint32)((to >> OWNER_BITS) - (from >> OWNER_BITS)) / (2 * RING);
        shares[from % (1 << OWNER_BITS)] += half;
        shares[to % (1 << OWNER_BITS)] += half;
    }
    return shares;
}

static gboolean check(const QsScenario *scenario, GError **error)
{
    if (qs_scenario_total_weight(scenario) > QS_MAX_TOTAL_WEIGHT)
        return qs_refuse(error, _("HAProxy’s ring can be simulated for at most %d servers."),
                         QS_MAX_TOTAL_WEIGHT);
    return qs_check_no_distinct_probes(scenario, error);
}

const QsDispatcher qs_haproxy_random_dispatcher = {
    .check = check, .chances = ring_shares, .choose = qs_choose_fewest_drawn};
/* At weight 100 the ring's shares are within 2% of even, and are taken to be even. */
const QsDispatcher qs_haproxy_even_random_dispatcher = {.unweighted = &qs_fewest_drawn_dispatcher,
                                                        .check = qs_check_no_distinct_probes,
                                                        .chances = qs_chances_by_weight,
                                                        .choose = qs_choose_fewest_drawn};
