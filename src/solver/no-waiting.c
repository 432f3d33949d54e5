// SPDX-License-Identifier: GPL-3.0-or-later
/* A dispatcher that knows of every idle server always finds one in a large enough cluster. */
#include "solver/solve.h"

#include <glib/gi18n.h>

static const QsMethod method = {"no-waiting", N_("no waiting in the limit")};

static double ccdf(gconstpointer size, double s)
{
    return qs_size_survival(size, s);
}

static double density(gconstpointer size, double s)
{
    return qs_size_density(size, s);
}

QsSolution *qs_no_waiting(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                          GError **error)
{
    static const QsDistributionKind kind = {ccdf, density, (GDestroyNotify)qs_size_unref};
    if (!qs_scenario_check(scenario, QS_ANY_SIZES | QS_ANY_WORKERS, error))
        return NULL;

    QsSolution *solution = qs_solution_new(&method);
    solution->mean_response = qs_size_mean(scenario->size);
    solution->mean_wait = 0;
    QsSize *size = qs_size_with_mean(scenario->size, 1);
    solution->response = qs_distribution_new(&kind, size, solution->mean_response);
    qs_distribution_set_sizes(solution->response, size, FALSE);
    solution->error_estimate = solution->distribution_error = 0;
    return solution;
}
