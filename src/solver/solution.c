// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/solution.h"

#include <glib/gi18n.h>
#include <math.h>

const QsMethod qs_closed_form = {"closed-form", N_("closed form for exponential sizes")};

QsSolution *qs_solution_new(const QsMethod *method)
{
    QsSolution *solution = g_atomic_rc_box_new(QsSolution);
    *solution = (QsSolution){
        .mean_response = NAN,
        .mean_wait = NAN,
        .mean_workload = NAN,
        .mean_queue = NAN,
        .probes_spent = NAN,
        .attempt_rate = NAN,
        .method = method,
        .error_estimate = NAN,
        .distribution_error = NAN,
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };
    return solution;
}

static void clear(gpointer box)
{
    QsSolution *solution = box;
    g_clear_pointer(&solution->response, qs_distribution_unref);
    g_clear_pointer(&solution->waiting, qs_distribution_unref);
    g_clear_pointer(&solution->workload, qs_distribution_unref);
    g_clear_pointer(&solution->queue_ccdf, g_array_unref);
    g_ptr_array_unref(solution->warnings);
}

QS_DEFINE_SHARED(QsSolution, qs_solution, clear)

void qs_solution_set_mean_wait(QsSolution *solution, const QsScenario *scenario, double mean_wait)
{
    const double mean_size = qs_size_mean(scenario->size);
    solution->mean_wait = mean_wait;
    solution->mean_response = mean_wait + mean_size + scenario->overhead;
    solution->mean_queue =
        scenario->load * qs_scenario_cores(scenario) * (solution->mean_response / mean_size);
}
