// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d) with exponential sizes of mean 1 at load λ (Hellemans and Van Houdt). With z = λ^d,
 *
 *     P(response > s) = (z + (1−z)·exp((d−1)s))^(1/(1−d)),   E[response] = Σ zⁿ/(1 + n(d−1)).
 *
 * The workload's ccdf is λ times the response's, and the wait's is the d-th power of that. */
#include "solver/methods.h"

#include "solver/exponential-forms.h"

#include <float.h>
#include <math.h>

QsSolution *qs_ll_exponential(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                              GError **error)
{
    if (qs_work_cancelled(work, error))
        return NULL;

    const guint d = scenario->d;
    const double unit = qs_size_mean(scenario->size);
    const double log_z = d * log(scenario->load);
    const double z = pow(scenario->load, d);
    QsSolution *solution = qs_solution_new(&qs_closed_form);

    qs_solution_set_mean_wait(solution, scenario, unit * z * qs_exponential_series(log_z, d));
    solution->mean_workload = scenario->load * solution->mean_response;
    solution->error_estimate = DBL_EPSILON + 1e-14 * solution->mean_wait / solution->mean_response;
    if (detail != QS_DETAIL_MEANS) {
        solution->response = qs_exponential_distribution(log_z, d, 1, 1, unit);
        solution->workload = qs_exponential_distribution(log_z, d, scenario->load, 1, unit);
        solution->waiting = qs_exponential_distribution(log_z, d, z, d, unit);
        solution->distribution_error = 1e-12;
    }
    return solution;
}
