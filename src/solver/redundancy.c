// SPDX-License-Identifier: GPL-3.0-or-later
/* d independent replicas of each job, cancelled when one completes, with exponential sizes of mean
 * 1 at load ρ (as given by Hellemans and Van Houdt):
 *
 *     P(response > s) = (ρ + (1−ρ)·exp((d−1)s))^(d/(1−d)),   E[response] = Σ ρⁿ/(n(d−1) + d).
 *
 * A job may be served in several places at once, so it has no one wait or queue. */
#include "solver/methods.h"

#include "model/error.h"
#include "solver/exponential-forms.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsMethod method = {"closed-form", N_("closed form for exponential sizes")};

QsSolution *qs_redundancy(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                          GError **error)
{
    if (!qs_size_is_exponential(scenario->size)) {
        qs_refuse(error,
                  _("Redundancy with cancel-on-completion has a formula only for exponential "
                    "job sizes. Simulate it for other sizes."));
        return NULL;
    }
    if (scenario->d == 1)
        return qs_ll_exponential(scenario, detail, work, error);
    if (qs_work_cancelled(work, error))
        return NULL;

    const double unit = qs_size_mean(scenario->size);
    const double log_load = log(scenario->load);
    QsSolution *solution = qs_solution_new(&method);

    solution->mean_response = unit * qs_exponential_series(log_load, scenario->d);
    solution->error_estimate = 1e-14;
    if (detail != QS_DETAIL_MEANS) {
        solution->response =
            qs_exponential_distribution(log_load, scenario->d, 1, scenario->d, unit);
        solution->distribution_error = 1e-12;
    }
    return solution;
}
