// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/policy/questions.h"

#include "fit/ladder.h"
#include "fit/stand-in.h"
#include "model/error.h"
#include "solver/mean-field/finite-range.h"
#include "solver/migration/migration.h"
#include "study/common/format.h"
#include "study/common/metric.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROUGH_CORRECTION 0.01
/* An error is worth a warning past both of these. */
#define MAX_UNSAID_ERROR 1e-3
#define MAX_UNSAID_TOLERANCES 10

static const QsMethod refined_method = {"refined-mean-field",
                                        N_("large-cluster limit with its 1/N correction")};

QsSolution *qs_policy_limit(const QsPolicy *policy, const QsScenario *scenario, QsDetail detail,
                            const QsWork *work, GError **error)
{
    const QsScenario ideal = qs_scenario_idealised(scenario);
    QsScenario own = qs_policy_scenario(policy, &ideal);
    if (!qs_policy_reads_counts(policy))
        own.balancers = 0; /* they then keep nothing of their own */
    if (policy->limit)
        return policy->limit(&own, detail, work, error);
    return qs_refuse_null(error, _("This policy is only simulated."));
}

QsSolution *qs_policy_exact(const QsPolicy *policy, const QsScenario *scenario, const QsWork *work,
                            GError **error)
{
    QsScenario own = qs_policy_scenario(policy, scenario);
    own.load = qs_scenario_load(scenario);
    own.rate = own.traffic = 0;
    own.arrivals = QS_ARRIVALS_POISSON;
    own.distinct_probes = FALSE;
    return policy->exact(&own, QS_DETAIL_FULL, work, error);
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
            qs_sentences_printf(warnings, _("For the 1/N correction only: %s"), note);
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

static void keep_only_means(QsSolution *solution)
{
    solution->mean_workload = solution->distribution_error = NAN;
    g_clear_pointer(&solution->response, qs_distribution_unref);
    g_clear_pointer(&solution->waiting, qs_distribution_unref);
    g_clear_pointer(&solution->workload, qs_distribution_unref);
    solution->method = &refined_method;
}

static void make_infinite(QsSolution *solution, const QsScenario *scenario)
{
    keep_only_means(solution);
    qs_solution_set_mean_wait(solution, scenario, INFINITY);
    g_clear_pointer(&solution->queue_ccdf, g_array_unref);
    solution->error_estimate = 0;
    qs_solution_warn(
        solution, "%s",
        _("With these job sizes, the mean is infinite on this number of servers, since "
          "some jobs cannot get round a huge one. A simulation gives percentiles."));
}

static void correct(QsSolution *solution, const QsScenario *scenario,
                    const QsFiniteSize *correction)
{
    const QsFiniteWait wait = qs_finite_wait(scenario, solution, correction);
    keep_only_means(solution);
    qs_solution_set_mean_wait(solution, scenario, wait.value);
    solution->error_estimate += wait.error_estimate;
    if (wait.bounded)
        g_clear_pointer(&solution->queue_ccdf, g_array_unref);
    if (solution->queue_ccdf)
        correct_queue_lengths(solution->queue_ccdf, correction->queue_ccdf, scenario->servers);

    g_autofree char *doubt = qs_format_percent(solution->error_estimate, 2);
    qs_solution_warn(solution, "%s",
                     _("This is an approximation to first order in 1/N. It has no percentiles; a "
                       "simulation gives them."));
    if (wait.bounded)
        qs_solution_warn(solution, "%s",
                         _("The correction gave an impossible wait, so the nearest possible one is "
                           "shown: no policy beats one shared queue, and none of these does worse "
                           "than random routing."));
    if (solution->error_estimate > ROUGH_CORRECTION)
        qs_solution_warn(solution,
                         _("For so few servers the mean may be wrong by up to %s, so check it by "
                           "simulation."),
                         doubt);
}

QsSolution *qs_policy_equilibrium(const QsPolicy *policy, const QsScenario *scenario,
                                  const QsWork *work, GError **error)
{
    if (policy->exact)
        return qs_policy_exact(policy, scenario, work, error);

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
    const QsScenario own = qs_policy_scenario(policy, scenario);
    if (isinf(qs_finite_least_wait(&own) + solution->mean_wait)) {
        make_infinite(solution, &own);
        return g_steal_pointer(&solution);
    }
    g_autoptr(QsFiniteSize) correction =
        qs_policy_correction(policy, scenario, solution->warnings, work, error);
    if (!correction)
        return NULL;
    correct(solution, &own, correction);
    return g_steal_pointer(&solution);
}

void qs_policy_plan_transient(QsTransientQuestion *question)
{
    QsScenario *scenario = &question->plan.scenario;
    *scenario = qs_policy_scenario(question->policy, scenario);
    question->plan.method = question->policy->transient;
}

QsTransient *qs_policy_transient(const QsTransientQuestion *question, const QsWork *work,
                                 GError **error)
{
    const QsTransientPlan *plan = &question->plan;
    QsTransient *transient = qs_transient_solve(plan, work, error);
    if (!transient)
        return NULL;

    g_autofree char *name = qs_policy_name(question->policy, plan->scenario.d);
    g_autofree char *doubt = qs_format_percent(transient->error_estimate, 2);
    if (transient->error_estimate > MAX(MAX_UNSAID_ERROR, MAX_UNSAID_TOLERANCES * plan->tolerance))
        qs_sentences_printf(transient->warnings,
                            _("%s is only rough here: it may be wrong by up to %s."), name, doubt);
    return transient;
}

static gboolean find_attempt_rate(QsSimPlan *plan, const QsWork *work, GError **error)
{
    const QsScenario limit = qs_scenario_idealised(&plan->scenario);
    if (limit.migration.kind == QS_MIGRATION_NONE || limit.migration.probe_limit > 0 ||
        limit.load >= 1)
        return TRUE;
    const QsWork step = qs_work_step(work);
    return qs_migration_attempt_rate(&limit, &plan->attempt_rate, &step, error);
}

QsSimResult *qs_policy_simulate(const QsPolicy *policy, const QsSimPlan *plan, const QsWork *work,
                                QsSimPartial on_partial, gpointer data, GError **error)
{
    QsSimPlan own = *plan;
    own.scenario = qs_policy_scenario(policy, &plan->scenario);
    own.simulator = policy->simulator;
    own.dispatcher = policy->dispatcher;
    return find_attempt_rate(&own, work, error) ? qs_simulate(&own, work, on_partial, data, error)
                                                : NULL;
}

char *qs_simulation_percentile_doubt(const QsSimResult *result)
{
    if (!result->complete || result->unsettled)
        return NULL;
    for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++)
        if (qs_sim_result_is_rough(result, qs_metric_probability(*metric)))
            return g_strdup_printf(
                _("From %s up, the percentiles rest on few bursts of long responses, and may be "
                  "off by more than their margins. Simulate more jobs."),
                _(qs_metrics[*metric].label));
    return NULL;
}

const QsMethod *qs_simulation_method(const QsScenario *scenario)
{
    static const QsMethod methods[] = {{"simulation", N_("simulation")},
                                       {"replay", N_("replay of a trace")}};
    return &methods[scenario->arrivals == QS_ARRIVALS_RECORDED];
}
