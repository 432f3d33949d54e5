// SPDX-License-Identifier: GPL-3.0-or-later
/* A job whose draws all fall within a group of servers has to go there. With d draws that is the
 * share P^d of the traffic, P being the group's chance in one draw, and the cluster is unstable if
 * some group cannot finish that much. As P^d is convex, the worst group
 * consists of the servers with the most chance for their throughput. */
#include "sim/bottleneck.h"

#include "sim/engine/dispatcher.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#define ROUNDING 1e-9

typedef struct {
    double chance, throughput;
    guint number;
} Server;

static int by_falling_pressure(const void *a, const void *b)
{
    const Server *x = a, *y = b;
    const double first = x->chance / x->throughput, second = y->chance / y->throughput;
    if (first != second)
        return first > second ? -1 : 1;
    return (x->number > y->number) - (x->number < y->number);
}

/* For distinct draws this is exact with equal chances, and otherwise a lower bound. */
static double forced_share(const QsSimPlan *plan, double chance, double largest)
{
    const guint d = qs_sim_plan_probes(plan);
    if (!plan->scenario.distinct_probes)
        return pow(chance, d);
    double share = 1;
    for (guint k = 0; k < d && share > ROUNDING * ROUNDING; k++)
        share *= chance > k * largest ? (chance - k * largest) / (1 - k * largest) : 0;
    return share;
}

QsBottleneck qs_bottleneck_find(const QsSimPlan *plan)
{
    const QsScenario *scenario = &plan->scenario;
    QsBottleneck worst = {qs_scenario_load_with_overhead(scenario), scenario->servers, 0};
    if (worst.load >= 1 || plan->simulator != &qs_general_simulator || !plan->dispatcher->chances)
        return worst;
    g_autofree double *chances = plan->dispatcher->chances(scenario);
    if (!chances)
        return worst;

    g_autofree Server *servers = g_new(Server, scenario->servers);
    for (guint i = 0; i < scenario->servers; i++)
        servers[i] = (Server){chances[i], qs_scenario_throughput(scenario, i), i};
    qsort(servers, scenario->servers, sizeof *servers, by_falling_pressure);

    const double demand = qs_scenario_demand(scenario);
    double chance = 0, largest = 0, throughput = 0;
    for (guint i = 0; i + 1 < scenario->servers; i++) {
        chance += servers[i].chance;
        largest = fmax(largest, servers[i].chance);
        throughput += servers[i].throughput;
        const double load = demand * forced_share(plan, chance, largest) / throughput;
        if (load > worst.load * (1 + ROUNDING))
            worst = (QsBottleneck){fabs(load - 1) < ROUNDING ? 1 : load, i + 1, servers[0].number};
    }
    return worst;
}

char *qs_bottleneck_describe(const QsBottleneck *bottleneck, const QsScenario *scenario)
{
    if (qs_scenario_load(scenario) >= 1)
        return g_strdup_printf(_("The cluster is overloaded: at a load of %.3g, work arrives at "
                                 "least as fast as the servers finish it, and queues grow without "
                                 "end."),
                               qs_scenario_load(scenario));
    if (bottleneck->servers == scenario->servers)
        return g_strdup(_("With this overhead, work arrives at least as fast as the servers finish "
                          "it, so late binding is unstable and was not simulated."));
    if (bottleneck->servers == 1)
        return g_strdup_printf(_("Server %u is overloaded: this policy gives it a load of %.3g, so "
                                 "its queue grows without end."),
                               bottleneck->worst + 1, bottleneck->load);
    return g_strdup_printf(_("Server %u and others, %u in all, are overloaded: the jobs that draw "
                             "only these give them a load of %.3g, so their queues grow without "
                             "end."),
                           bottleneck->worst + 1, bottleneck->servers, bottleneck->load);
}
