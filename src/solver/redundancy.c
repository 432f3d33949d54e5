// SPDX-License-Identifier: GPL-3.0-or-later
/* d independent replicas of each job, cancelled when one completes, with exponential sizes of mean
 * 1 at load ρ (as given by Hellemans and Van Houdt):
 *
 *     P(response > s) = (ρ + (1−ρ)·exp((d−1)s))^(d/(1−d)),   E[response] = Σ ρⁿ/(n(d−1) + d).
 *
 * A job may be served in several places at once, so it has no one wait or queue. */
#include "solver/methods.h"

#include "solver/exponential-forms.h"
#include "solver/solve.h"

#include <math.h>

QsSolution *qs_redundancy(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                          GError **error)
{
    if (!qs_scenario_check(scenario, 0, error) || qs_work_cancelled(work, error))
        return NULL;
    if (scenario->d == 1)
        return qs_ll_exponential(scenario, detail, work, error);

    const double unit = qs_size_mean(scenario->size);
    const double log_load = log(scenario->load);
    QsSolution *solution = qs_solution_new(&qs_closed_form);

    solution->mean_response = unit * qs_exponential_series(log_load, scenario->d);
    solution->error_estimate = 1e-14;
    if (detail != QS_DETAIL_MEANS) {
        solution->response =
            qs_exponential_distribution(log_load, scenario->d, 1, scenario->d, unit);
        solution->distribution_error = 1e-12;
    }
    return solution;
}
