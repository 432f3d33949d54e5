// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d) with exponential sizes of mean 1 at load λ: uₖ = P(queue ≥ k) = λ^((d^k − 1)/(d − 1)), and
 * an arrival finds k jobs or more with probability uₖ^d. Services end as a Poisson process, so the
 * time to finish K of them exceeds s with probability Σⱼ exp(−s) sʲ/j! · P(K > j). The uₖ are
 * Mitzenmacher's, (2001), as Hellemans and Van Houdt give them. */
#include "solver/methods.h"

#include "solver/exponential-forms.h"
#include "solver/queue-list.h"

#include <float.h>
#include <math.h>

/* With d = 2 and the last double below 1 as the load, uₖ underflows at level 63. */
#define MAX_LEVELS 72

typedef struct {
    double more[MAX_LEVELS];    /* P(K > j) */
    double exactly[MAX_LEVELS]; /* P(K = j + 1) */
} Services;

static double mix(const double *weights, double s)
{
    /* The exponential comes in halves, since one half may underflow less than the sum grows. */
    const double half = exp(-s / 2);
    double poisson = half;
    double sum = 0;
    for (int j = 0; j < MAX_LEVELS && weights[j] > 0; j++) {
        sum += poisson * weights[j];
        poisson *= s / (j + 1);
    }
    return sum * half;
}

static double services_ccdf(gconstpointer data, double s)
{
    return mix(((const Services *)data)->more, s);
}

static double services_density(gconstpointer data, double s)
{
    return mix(((const Services *)data)->exactly, s);
}

/* P(K > j) is λ to a power that starts at `exponent`, and goes from e to d·e + increment. */
static QsDistribution *services_new(const QsScenario *scenario, double exponent, double increment)
{
    static const QsDistributionKind kind = {services_ccdf, services_density, g_free};
    const double log_load = log(scenario->load);
    Services *services = g_new0(Services, 1);

    for (int j = 0; j < MAX_LEVELS; j++) {
        const double next = scenario->d * exponent + increment;
        services->more[j] = exp(exponent * log_load);
        services->exactly[j] = -services->more[j] * expm1((next - exponent) * log_load);
        exponent = next;
    }
    return qs_distribution_new(&kind, services, qs_size_mean(scenario->size));
}

/* Σ uₖ/λ over k ≥ 2, and uₖ/λ is uₖ₋₁^d. */
static double mean_wait(double load, guint d)
{
    if (d == 1)
        return load / (1 - load);

    double sum = 0;
    double exponent = 0;
    for (double term = 1; term > 1e-18 * sum;) {
        exponent = d * (exponent + 1);
        term = pow(load, exponent);
        sum += term;
    }
    return sum;
}

static void set_distributions(QsSolution *solution, const QsScenario *scenario)
{
    const guint d = scenario->d;
    const double load = scenario->load;

    solution->distribution_error = 1e-12;
    if (d == 1) {
        const double unit = qs_size_mean(scenario->size);
        solution->response = qs_exponential_distribution(log(load), 1, 1, 1, unit);
        solution->waiting = qs_exponential_distribution(log(load), 1, load, 1, unit);
        solution->workload = qs_distribution_ref(solution->waiting);
        qs_queue_list_add_geometric(solution, load, load);
        return;
    }
    solution->response = services_new(scenario, 0, d);
    solution->waiting = services_new(scenario, d, d);
    solution->workload = services_new(scenario, 1, 1);

    double exponent = 1;
    while (qs_queue_list_add(solution, pow(load, exponent)))
        exponent = d * exponent + 1;
}

QsSolution *qs_sq_exponential(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                              GError **error)
{
    if (qs_work_cancelled(work, error))
        return NULL;

    QsSolution *solution = qs_solution_new(&qs_closed_form);
    qs_solution_set_mean_wait(
        solution, scenario, qs_size_mean(scenario->size) * mean_wait(scenario->load, scenario->d));
    solution->mean_workload = scenario->load * solution->mean_response;
    solution->error_estimate = DBL_EPSILON + 1e-14 * solution->mean_wait / solution->mean_response;
    if (detail != QS_DETAIL_MEANS)
        set_distributions(solution, scenario);
    return solution;
}
