// SPDX-License-Identifier: GPL-3.0-or-later
/* Server i, of speed μᵢ, gets a share pᵢ of Poisson arrivals at rate Λ, so it is an M/G/1 queue
 * with utilisation ρᵢ = Λpᵢm/μᵢ. By Pollaczek–Khinchine its mean wait is Wᵢ = rmρᵢ/(μᵢ(1 − ρᵢ)),
 * where m is the mean size and r = E[G²]/(2m²). The mean wait ΣpᵢWᵢ is convex, and at its minimum
 * every server in use has the same marginal cost c:
 *
 *     ρᵢ = 1 − 1/√(1 + μᵢ max(c − eᵢ, 0)/(rm)),
 *
 * with eᵢ = 0 for the least wait and m/μᵢ for the least response. One root in c makes Σpᵢ = 1. The
 * problem, for two servers, is from Jonatha Anselmi's course notes on performance evaluation. */
#include "solver/routing.h"

#include "model/error.h"
#include "model/root.h"
#include "solver/numerics/vector.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define WEIGHT_LOSS 1e-3
#define WEIGHT_DRIFT 5e-3 /* the share of jobs that rounding may send to another server */
#define SMALL_WEIGHT 256  /* every scale up to this is tried */
#define MAX_WEIGHT 1e9

gboolean qs_routing_check(const QsRouting *routing, QsFeatures further, GError **error)
{
    const QsScenario *scenario = &routing->scenario;
    const gsize n = scenario->speeds ? scenario->servers : 0;
    if (n < QS_MIN_ROUTING_SERVERS || n > QS_MAX_ROUTING_SERVERS)
        return qs_refuse(error, _("Routing needs the speeds of %d to %d servers, not %zu."),
                         QS_MIN_ROUTING_SERVERS, QS_MAX_ROUTING_SERVERS, n);
    return qs_scenario_check(
        scenario, QS_ANY_SIZES | QS_FEATURE_SERVERS | QS_FEATURE_SPEEDS | further, error);
}

static void normalise(double *split, gsize count)
{
    const double sum = qs_total(count, split);
    for (gsize i = 0; i < count; i++)
        split[i] /= sum;
}

double qs_routing_arrival_rate(const QsRouting *routing)
{
    return qs_scenario_demand(&routing->scenario) / qs_size_mean(routing->scenario.size);
}

double qs_routing_utilisation(const QsRouting *routing, const double *split, gsize server)
{
    return qs_scenario_demand(&routing->scenario) * split[server] /
           routing->scenario.speeds[server];
}

double qs_routing_busiest(const QsRouting *routing, const double *split)
{
    double most = 0;
    for (gsize i = 0; i < routing->scenario.servers; i++)
        most = MAX(most, split[i] / routing->scenario.speeds[i]);
    return qs_scenario_demand(&routing->scenario) * most;
}

static QsRoutingCost queue_cost(double utilisation, double service_time, double residual)
{
    double wait = INFINITY;
    if (utilisation < 1)
        wait = utilisation > 0 ? residual * service_time * utilisation / (1 - utilisation) : 0;
    return (QsRoutingCost){wait, wait + service_time};
}

QsRoutingCost qs_routing_server_cost(const QsRouting *routing, const double *split, gsize server)
{
    return queue_cost(qs_routing_utilisation(routing, split, server),
                      qs_size_mean(routing->scenario.size) / routing->scenario.speeds[server],
                      qs_size_residual(routing->scenario.size));
}

static QsRoutingCost cost_with(const QsRouting *routing, const double *split, double residual)
{
    const double demand = qs_scenario_demand(&routing->scenario);
    const double mean = qs_size_mean(routing->scenario.size);
    QsRoutingCost total = {0, 0};
    for (gsize i = 0; i < routing->scenario.servers; i++) {
        const double speed = routing->scenario.speeds[i];
        const QsRoutingCost cost = queue_cost(demand * split[i] / speed, mean / speed, residual);
        total.wait += split[i] * cost.wait;
        total.response += split[i] * cost.response;
    }
    return total;
}

QsRoutingCost qs_routing_cost(const QsRouting *routing, const double *split)
{
    return cost_with(routing, split, qs_size_residual(routing->scenario.size));
}

typedef struct {
    const QsRouting *routing;
    double fastest;
    double service_weight; /* 1/r where the service time counts, else 0 */
} Optimum;

/* μᵢ(c − eᵢ)/(rm), where `margin` is that value at the fastest server. Measuring from there keeps
 * the digits at low loads, where c is barely above the least eᵢ. */
static double margin_at(const Optimum *optimum, double margin, gsize server)
{
    const double speed = optimum->routing->scenario.speeds[server] / optimum->fastest;
    return fmax(speed * margin - optimum->service_weight * (1 - speed), 0);
}

static double utilisation_at(double margin)
{
    const double root = sqrt(1 + margin);
    return margin / (root * (1 + root));
}

/* The work served less the work that arrives, from whichever of ρ and 1 − ρ is the smaller. */
static double surplus(double margin, void *data)
{
    const Optimum *optimum = data;
    const QsRouting *routing = optimum->routing;
    double sum = 0;
    for (gsize i = 0; i < routing->scenario.servers; i++) {
        const double own = margin_at(optimum, margin, i);
        sum += routing->scenario.speeds[i] * (routing->scenario.load < 0.5
                                                  ? utilisation_at(own) - routing->scenario.load
                                                  : 1 - routing->scenario.load - 1 / sqrt(1 + own));
    }
    return sum;
}

void qs_routing_optimal_split(const QsRouting *routing, double *split)
{
    /* Loads too small for the products below have the same optimum as this one, to every digit. */
    QsRouting problem = *routing;
    problem.scenario.load = fmax(routing->scenario.load, 1e-100);
    Optimum optimum = {
        .routing = &problem,
        .fastest = gsl_stats_max(routing->scenario.speeds, 1, routing->scenario.servers),
        .service_weight = routing->objective == QS_OBJECTIVE_RESPONSE
                              ? 1 / qs_size_residual(routing->scenario.size)
                              : 0,
    };
    /* A utilisation is below half its margin, and tends to 1 as that grows. */
    double low = problem.scenario.load;
    while (surplus(8 * low, &optimum) < 0)
        low *= 8;
    const double margin = qs_root(surplus, &optimum, low, 8 * low, 0);

    for (gsize i = 0; i < routing->scenario.servers; i++)
        split[i] = routing->scenario.speeds[i] * utilisation_at(margin_at(&optimum, margin, i));
    normalise(split, routing->scenario.servers);
}

void qs_routing_proportional_split(const QsRouting *routing, double *split)
{
    for (gsize i = 0; i < routing->scenario.servers; i++)
        split[i] = routing->scenario.speeds[i];
    normalise(split, routing->scenario.servers);
}

void qs_routing_equal_split(const QsRouting *routing, double *split)
{
    for (gsize i = 0; i < routing->scenario.servers; i++)
        split[i] = 1 / (double)routing->scenario.servers;
}

/* The objective; with infinite variance, the finite factor by which splits then differ. */
static double comparable_cost(const QsRouting *routing, const double *split)
{
    if (isinf(qs_size_residual(routing->scenario.size)))
        return cost_with(routing, split, 1).wait;
    return qs_routing_cost_of(qs_routing_cost(routing, split), routing->objective);
}

double qs_routing_weights(const QsRouting *routing, const double *target, double *weights)
{
    const gsize n = routing->scenario.servers;
    const double own = comparable_cost(routing, target);
    const double largest = gsl_stats_max(target, 1, n);
    g_autofree double *split = g_new(double, n);
    double scale = 1;
    while (TRUE) {
        for (gsize i = 0; i < n; i++)
            split[i] = weights[i] = round(scale * target[i] / largest);
        normalise(split, n);
        double drift = 0;
        for (gsize i = 0; i < n; i++)
            drift += fabs(split[i] - target[i]) / 2;

        const double loss = fabs(comparable_cost(routing, split) / own - 1);
        if ((loss <= WEIGHT_LOSS && drift <= WEIGHT_DRIFT) || scale >= MAX_WEIGHT)
            return loss;
        scale = scale < SMALL_WEIGHT ? scale + 1 : fmin(ceil(scale * 1.1), MAX_WEIGHT);
    }
}

void qs_routing_stable_interval(const QsRouting *routing, double *low, double *high)
{
    const double demand = qs_scenario_demand(&routing->scenario);
    *low = fmax(1 - routing->scenario.speeds[1] / demand, 0);
    *high = fmin(routing->scenario.speeds[0] / demand, 1);
}
