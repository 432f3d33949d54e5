// SPDX-License-Identifier: GPL-3.0-or-later
/* How SQ(d), stealing and sharing hand out jobs in a large cluster, whatever the job sizes. Rates
 * are per mean job size. */
#pragma once

#include "model/scenario.h"
#include "model/work.h"

/* Sharing that moves every job at once is followed at this attempt rate instead. */
#define QS_MAX_ATTEMPT_RATE 1e8

typedef struct {
    double load;
    guint d;
    guint share_probes, steal_probes;
    double attempt_rate;
} QsQueueRule;

/* Without migration, the policy is SQ(d). */
gboolean qs_queue_rule_init(QsQueueRule *rule, const QsScenario *scenario, const QsWork *work,
                            GError **error);

typedef struct {
    double to_idle; /* the arrivals that find an idle server, per server */
    double staying; /* a server with k jobs gets this × qs_power_slope(uₖ, uₖ₊₁, d) arrivals */
    double meetings; /* the rate at which a server with waiting jobs loses one to a steady prober */
    double probes;   /* those that a server sends when its last job ends */
} QsQueueRates;

/* From the shares of servers that have at least one job, and at least two. */
QsQueueRates qs_queue_rule_rates(const QsQueueRule *rule, double busy, double waiting);

/* (aⁿ − bⁿ)/(a − b) as a polynomial, by doubling, so that a may equal b. */
static inline double qs_power_slope(double a, double b, guint n)
{
    double sum = 1, power_a = a, power_b = b;
    for (int bit = (int)g_bit_storage(n) - 2; bit >= 0; bit--) {
        sum *= power_a + power_b;
        power_a *= power_a;
        power_b *= power_b;
        if (n >> bit & 1) {
            sum = sum * b + power_a;
            power_a *= a;
            power_b *= b;
        }
    }
    return sum;
}
