// SPDX-License-Identifier: GPL-3.0-or-later
/* Static routing: each job goes to one of several unequal servers with a fixed probability. */
#pragma once

#include "model/scenario.h"

#define QS_MIN_ROUTING_SERVERS 2
#define QS_MAX_ROUTING_SERVERS 1000

typedef enum {
    QS_OBJECTIVE_WAIT,
    QS_OBJECTIVE_RESPONSE,
} QsObjective;

typedef struct {
    QsScenario scenario;
    QsObjective objective;
} QsRouting;

/* Both are ∞ if a server is overloaded, and if the sizes' variance is infinite. */
typedef struct {
    double wait, response;
} QsRoutingCost;

static inline double qs_routing_cost_of(QsRoutingCost cost, QsObjective objective)
{
    return objective == QS_OBJECTIVE_WAIT ? cost.wait : cost.response;
}

/* The formulas answer Poisson arrivals; a caller that goes further says what else it answers. */
gboolean qs_routing_check(const QsRouting *routing, QsFeatures further, GError **error);

/* The rest take a checked problem. A split is one probability for each server. */
double qs_routing_arrival_rate(const QsRouting *routing);
double qs_routing_utilisation(const QsRouting *routing, const double *split, gsize server);
double qs_routing_busiest(const QsRouting *routing, const double *split); /* its utilisation */
QsRoutingCost qs_routing_cost(const QsRouting *routing, const double *split);
/* Of the jobs that one server gets. */
QsRoutingCost qs_routing_server_cost(const QsRouting *routing, const double *split, gsize server);

/* With infinite variance every split is infinitely slow; the optimum is then its limit as the
 * variance grows. */
void qs_routing_optimal_split(const QsRouting *routing, double *split);
void qs_routing_proportional_split(const QsRouting *routing, double *split);
void qs_routing_equal_split(const QsRouting *routing, double *split);

/* Small whole numbers in the proportions of a stable split, whose cost is within 0.1% of its own
 * where any up to 10⁹ are. Returns that difference, which is ∞ if they overload a server. */
double qs_routing_weights(const QsRouting *routing, const double *target, double *weights);

/* For two servers: the first one's probabilities beyond which one of them is overloaded. */
void qs_routing_stable_interval(const QsRouting *routing, double *low, double *high);
