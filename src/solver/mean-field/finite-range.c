// SPDX-License-Identifier: GPL-3.0-or-later
/* A series in 1/N misses two things altogether, however small its first term is: the moments when
 * all the servers are busy, and the probes that find the same few servers. Both are measured here
 * on M/M/N, whose number of busy servers B is known exactly. With r = E[G²]/2 in mean sizes, a wait
 * is at most random routing's rρ/(1 − ρ). It is at least
 *
 * - r(1/N(1 − ρ) − 1), as the servers hold no less work than one that is N times as fast;
 * - rρ/N^(d−1), as a job whose d probes coincide waits for a random server's work;
 * - that of one shared queue, which for other sizes is no less than half of M/M/N's.
 *
 * Within those bounds the error is an estimate, whose factors the calibration test checks. */
#include "solver/mean-field/finite-range.h"

#include <math.h>

#define DEVIATIONS 10
#define SERIES_FACTOR 3
#define CROWDING_FACTOR 3
#define MAX_RESIDUAL 1e4 /* stands for an infinite one, where the wait is finite */
#define ROUNDING 1e-9

typedef struct {
    double shared_wait; /* Erlang's, in mean sizes */
    double beyond;      /* what E[(B/N)^d] owes to B's third and higher moments */
} Crowding;

/* The servers that an arriving job tries, if it then stays for good; or else 0. */
static guint tries_of(const QsScenario *scenario)
{
    const QsMigration *migration = &scenario->migration;
    if (migration->kind == QS_MIGRATION_NONE)
        return scenario->d;
    return migration->kind == QS_MIGRATION_SHARE && migration->probe_limit > 0
               ? migration->probe_limit + 1
               : 0;
}

static Crowding find_crowding(const QsScenario *scenario)
{
    const double n = scenario->servers, load = scenario->load, d = tries_of(scenario);
    const double reach = DEVIATIONS * (sqrt(load * n) + DEVIATIONS);
    const guint last = (guint)fmin(load * n + reach + d, n);
    double weight = 1, total = 0, variance = 0, power = 0, all_busy = 0;
    for (guint busy = (guint)fmax(load * n - reach, 0); busy <= last; busy++) {
        if (busy == scenario->servers)
            all_busy = weight /= 1 - load;
        total += weight;
        variance += weight * pow(busy / n - load, 2);
        power += weight * pow(busy / n, d);
        weight *= load * n / (busy + 1);
    }
    const double curvature = d < 2 ? 0 : d * (d - 1) / 2 * pow(load, d - 2);
    return (Crowding){all_busy / total / (n * (1 - load)),
                      fabs((power - curvature * variance) / total - pow(load, d))};
}

static double least_wait(const QsScenario *scenario, Crowding crowding)
{
    const double n = scenario->servers, load = scenario->load;
    const double residual = qs_size_residual(scenario->size);
    const guint tries = tries_of(scenario);
    const double shared = crowding.shared_wait * (qs_size_is_exponential(scenario->size) ? 1 : 0.5);
    if (isinf(residual)) {
        /* The cluster is overloaded while so many huge jobs are in service together. */
        const double spare = n - floor(load * n);
        return tries > 0 || spare * (qs_size_tail_index(scenario->size) - 1) <= 1 ? INFINITY
                                                                                  : shared;
    }
    const double coinciding = tries > 0 ? load * pow(n, 1.0 - tries) : 0;
    return fmax(shared, residual * fmax(1 / (n * (1 - load)) - 1, coinciding));
}

double qs_finite_least_wait(const QsScenario *scenario)
{
    return least_wait(scenario, find_crowding(scenario)) * qs_size_mean(scenario->size);
}

/* A policy that moves waiting jobs lives on the idle servers, whose number varies the most. */
static double neglected_wait(const QsScenario *scenario, Crowding crowding, double wait,
                             double shift)
{
    const double own = qs_size_residual(scenario->size), residual = isinf(own) ? MAX_RESIDUAL : own;
    const double shared = crowding.shared_wait * fmax(residual, 1);
    if (tries_of(scenario) == 0)
        return SERIES_FACTOR * fabs(shift) * fmin(fabs(shift) / wait, 1) + CROWDING_FACTOR * shared;
    /* The more servers a job has tried, the shorter the queue that it then joins. */
    const double queued =
        scenario->load / (1 - scenario->load) / sqrt(MIN(tries_of(scenario), scenario->servers));
    return fmax(crowding.beyond * residual * (1 + queued), shared * pow(fmin(shared / wait, 1), 2));
}

QsFiniteWait qs_finite_wait(const QsScenario *scenario, const QsSolution *limit,
                            const QsFiniteSize *correction)
{
    const double unit = qs_size_mean(scenario->size), load = scenario->load;
    const Crowding crowding = find_crowding(scenario);
    const double least = least_wait(scenario, crowding);
    const double most = qs_size_residual(scenario->size) * load / (1 - load);
    const double shift = correction->mean_response / scenario->servers / unit;
    const double corrected = limit->mean_wait / unit + shift;
    const double wait = fmin(fmax(corrected, least), most);

    const double share = fabs(shift) * unit / limit->mean_response;
    const double error = fmax(share * (share + correction->error_estimate),
                              neglected_wait(scenario, crowding, wait, shift) / (1 + wait));
    return (QsFiniteWait){wait * unit, fabs(wait - corrected) > ROUNDING * (1 + wait),
                          fmin(error, fmax(wait - least, most - wait) / (1 + wait))};
}
