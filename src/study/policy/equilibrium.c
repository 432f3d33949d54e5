// SPDX-License-Identifier: GPL-3.0-or-later
/* A policy's equilibrium: the large-cluster limit, and its correction for N servers. */
#include "fit/ladder.h"
#include "fit/stand-in.h"
#include "model/error.h"
#include "study/policy/questions.h"

#include <glib/gi18n.h>
#include <math.h>

/* Past this share of the mean, the terms in 1/N² that are left out begin to matter. */
#define LARGE_CORRECTION 0.1

static const QsMethod refined_method = {"refined-mean-field",
                                        N_("large-cluster limit with its 1/N correction")};

QsSolution *qs_policy_limit(const QsPolicy *policy, const QsScenario *scenario, QsDetail detail,
                            const QsWork *work, GError **error)
{
    const QsScenario ideal = qs_scenario_idealised(scenario);
    const QsScenario own = qs_policy_scenario(policy, &ideal);
    if (policy->limit)
        return policy->limit(&own, detail, work, error);
    return qs_refuse_null(error, _("This policy is only simulated."));
}

QsFiniteSize *qs_policy_correction(const QsPolicy *policy, const QsScenario *scenario,
                                   GPtrArray *warnings, const QsWork *work, GError **error)
{
    QsScenario own = qs_policy_scenario(policy, scenario);
    if (qs_size_phase_type(own.size))
        return qs_finite_size(&own, work, error);

    /* A close fit may have too many states, and then a looser one has to do. */
    for (guint phases = QS_STAND_IN_PHASES;; phases /= 2) {
        g_autofree char *note = NULL;
        g_autoptr(GError) failure = NULL;
        g_autoptr(QsSize) fit = qs_stand_in_within(scenario->size, phases, &note, &failure);
        own.size = fit;
        QsFiniteSize *correction = fit ? qs_finite_size(&own, work, &failure) : NULL;
        if (correction) {
            correction->error_estimate += qs_fit_gap(scenario->size, fit);
            /* The limit of stealing and sharing has named the usual stand-in already. */
            if (policy->migration == QS_MIGRATION_NONE || phases < QS_STAND_IN_PHASES)
                qs_sentences_take(warnings,
                                  g_strdup_printf(_("For the 1/N correction only: %s"), note));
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

static void correct(QsSolution *solution, const QsFiniteSize *correction, double servers)
{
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
}

QsSolution *qs_policy_equilibrium(const QsPolicy *policy, const QsScenario *scenario,
                                  const QsWork *work, GError **error)
{
    /* Without probing the servers are independent, so their number makes no difference. */
    const gboolean independent =
        policy->migration == QS_MIGRATION_NONE && qs_policy_scenario(policy, scenario).d == 1;
    const gboolean finite = scenario->servers > 0 && !independent;
    if (finite && !policy->corrected)
        return qs_refuse_null(
            error, _("This policy has no correction for the number of servers. Simulate it "
                     "instead."));

    g_autoptr(QsSolution) solution = qs_policy_limit(policy, scenario, QS_DETAIL_FULL, work, error);
    if (!solution || !finite)
        return g_steal_pointer(&solution);
    g_autoptr(QsFiniteSize) correction =
        qs_policy_correction(policy, scenario, solution->warnings, work, error);
    if (!correction)
        return NULL;
    correct(solution, correction, scenario->servers);
    return g_steal_pointer(&solution);
}
