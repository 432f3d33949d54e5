// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/equilibrium.h"

#include "fit/fit.h"
#include "fit/ladder.h"
#include "model/error.h"
#include "solver/least-work/fixed-point.h"
#include "solver/mean-field/finite-size.h"
#include "study/migration/solve.h"

#include <glib/gi18n.h>
#include <math.h>

/* Past this share of the mean, the terms in 1/N² that are left out begin to matter. */
#define LARGE_CORRECTION 0.1

static const QsMethod refined_method = {"refined-mean-field",
                                        N_("large-cluster limit with its 1/N correction")};

static QsSolution *solve_limit(const QsEquilibriumQuestion *question, double *probes_spent,
                               const QsWork *work, GError **error)
{
    const QsScenario *scenario = &question->scenario;
    if (question->migrates) {
        QsProbing probing = {NAN, NAN};
        QsSolution *solution = qs_migration_solve_any(scenario, &question->migration,
                                                      QS_DETAIL_FULL, &probing, work, error);
        *probes_spent = probing.spent;
        return solution;
    }
    if (question->by_fixed_point && qs_scenario_load_with_overhead(scenario) < 1)
        return qs_ll_fixed_point(scenario, NULL, work, error);
    return qs_solve(question->policy, scenario, QS_DETAIL_FULL, work, error);
}

static QsFiniteSize *correction_for(const QsEquilibriumQuestion *question, const QsSize *size,
                                    const QsWork *work, GError **error)
{
    const QsScenario scenario = {size, question->scenario.load, question->scenario.d, 0};
    return question->migrates
               ? qs_finite_size_migration(&scenario, &question->migration, work, error)
               : qs_finite_size_sq(&scenario, work, error);
}

/* A close fit may have too many states, and then a looser one has to do. */
static QsFiniteSize *find_correction(const QsEquilibriumQuestion *question, QsSolution *solution,
                                     const QsWork *work, GError **error)
{
    const QsSize *size = question->scenario.size;
    if (qs_size_phase_type(size))
        return correction_for(question, size, work, error);

    for (guint phases = QS_STAND_IN_PHASES;; phases /= 2) {
        g_autofree char *note = NULL;
        g_autoptr(GError) failure = NULL;
        g_autoptr(QsSize) fit = qs_fit_phase_type_within(size, phases, &note, work, &failure);
        QsFiniteSize *correction = fit ? correction_for(question, fit, work, &failure) : NULL;
        if (correction) {
            correction->error_estimate += qs_fit_gap(size, fit);
            if (!question->migrates || phases < QS_STAND_IN_PHASES)
                qs_solution_warn(solution, _("For the 1/N correction only: %s"), note);
            return correction;
        }
        if (fit && failure->domain == QS_ERROR)
            phases = MIN(phases, (guint)qs_size_phase_type(fit)->n);
        if (!fit || failure->domain != QS_ERROR || phases < 4) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
    }
}

static void correct_queue_lengths(GArray *ccdf, const GArray *coefficients, double servers)
{
    double previous = 1;
    for (guint k = 0; k < ccdf->len; k++) {
        double *share = &g_array_index(ccdf, double, k);
        const double shift = k < coefficients->len ? g_array_index(coefficients, double, k) : 0;
        previous = *share = CLAMP(*share + shift / servers, 0, previous);
    }
}

static gboolean correct(const QsEquilibriumQuestion *question, QsSolution *solution,
                        const QsWork *work, GError **error)
{
    g_autoptr(QsFiniteSize) correction = find_correction(question, solution, work, error);
    if (!correction)
        return FALSE;

    const double servers = (double)question->servers;
    const double shift = correction->mean_response / servers;
    const double share =
        isfinite(solution->mean_response) ? fabs(shift) / solution->mean_response : 0;
    solution->mean_response += shift;
    solution->mean_wait += shift;
    solution->mean_queue += correction->mean_queue / servers;
    if (solution->queue_ccdf)
        correct_queue_lengths(solution->queue_ccdf, correction->queue_ccdf, servers);

    solution->mean_workload = solution->distribution_error = NAN;
    g_clear_pointer(&solution->response, qs_distribution_unref);
    g_clear_pointer(&solution->waiting, qs_distribution_unref);
    g_clear_pointer(&solution->workload, qs_distribution_unref);
    solution->method = &refined_method;
    solution->error_estimate += share * (share + correction->error_estimate);
    qs_solution_warn(solution, "%s",
                     _("This is an approximation to first order in 1/N. It has no percentiles; a "
                       "simulation gives them."));
    if (share > LARGE_CORRECTION)
        qs_solution_warn(solution, "%s",
                         _("The correction is large for so few servers, so check the result by "
                           "simulation."));
    return TRUE;
}

QsSolution *qs_equilibrium(const QsEquilibriumQuestion *question, double *probes_spent,
                           const QsWork *work, GError **error)
{
    const gboolean is_ll = !question->migrates && question->policy == QS_POLICY_LL;
    /* Without probing the servers are independent, so their number makes no difference. */
    const gboolean independent =
        !question->migrates && (question->policy == QS_POLICY_RANDOM || question->scenario.d == 1);
    const gboolean corrected = question->servers > 0 && !independent;
    if (corrected && !question->migrates && question->policy != QS_POLICY_SQ) {
        qs_refuse(error, _("There is a correction for the number of servers only under sq, steal "
                           "and share. Simulate the other policies."));
        return NULL;
    }

    g_autoptr(QsSolution) solution = solve_limit(question, probes_spent, work, error);
    if (!solution || (corrected && !correct(question, solution, work, error)))
        return NULL;
    if (question->scenario.overhead > 0 && !is_ll)
        qs_solution_warn(solution, "%s",
                         _("Only late binding pays the overhead, so it plays no part here."));
    return g_steal_pointer(&solution);
}
