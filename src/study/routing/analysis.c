// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/routing/analysis.h"

#include "model/error.h"
#include "sim/rare-jobs.h"
#include "study/common/format.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define MAX_COMMON_WEIGHT 256
#define NOTICEABLE_LOSS 0.01

const QsMethod qs_routing_method = {"pollaczek-khinchine",
                                    N_("exact optimum of the Pollaczek–Khinchine formula")};

double qs_routing_error_estimate(const QsRoutingAnalysis *analysis)
{
    return 32 * DBL_EPSILON / fmax(1 - analysis->splits[QS_SPLIT_OPTIMAL].busiest, DBL_EPSILON);
}

static void compare_splits(QsRoutingAnalysis *analysis, const QsRouting *routing)
{
    static void (*const fill[QS_N_SPLITS])(const QsRouting *, double *) = {
        [QS_SPLIT_OPTIMAL] = qs_routing_optimal_split,
        [QS_SPLIT_PROPORTIONAL] = qs_routing_proportional_split,
        [QS_SPLIT_EQUAL] = qs_routing_equal_split,
    };
    for (int kind = 0; kind < QS_N_SPLITS; kind++) {
        QsSplit *split = &analysis->splits[kind];
        split->probabilities = g_new(double, routing->scenario.servers);
        fill[kind](routing, split->probabilities);
        split->cost = qs_routing_cost(routing, split->probabilities);
        split->busiest = qs_routing_busiest(routing, split->probabilities);
        split->gain =
            1 - qs_routing_cost_of(analysis->splits[QS_SPLIT_OPTIMAL].cost, routing->objective) /
                    qs_routing_cost_of(split->cost, routing->objective);
        if (split->gain < qs_routing_error_estimate(analysis))
            split->gain = 0;
    }
}

static void choose_weights(QsRoutingAnalysis *analysis, const QsRouting *routing)
{
    analysis->weights = g_new(double, routing->scenario.servers);
    const double loss = qs_routing_weights(
        routing, analysis->splits[QS_SPLIT_OPTIMAL].probabilities, analysis->weights);

    if (loss > NOTICEABLE_LOSS)
        qs_sentences_add(analysis->warnings,
                         _("The load is so near 1 that no whole-number weights come close "
                           "to the best split."));
    else if (gsl_stats_max(analysis->weights, 1, routing->scenario.servers) > MAX_COMMON_WEIGHT)
        qs_sentences_printf(analysis->warnings,
                            _("Weights above %d are needed to come close to the best "
                              "split. Check that your load balancer accepts them."),
                            MAX_COMMON_WEIGHT);
}

static void warn_of_simulation(QsRoutingAnalysis *analysis, const QsRoutingQuestion *question)
{
    const QsRoutingSimulation *simulation = analysis->simulation;
    if (!simulation->settled)
        qs_sentences_add(analysis->warnings,
                         _("The simulation is too short for these queues to settle, so its "
                           "waits are too low. Simulate more jobs."));
    if (simulation->unseen > QS_MAX_SETTLED_BIAS)
        qs_sentences_add(
            analysis->warnings,
            _("With so heavy a tail, the mean wait comes from jobs too rare to simulate well. "
              "The simulation tends to be too low, perhaps by more than its intervals show."));
    if (question->routing.scenario.arrivals == QS_ARRIVALS_POISSON)
        return;

    g_autofree char *predicted = qs_format_time(analysis->splits[QS_SPLIT_OPTIMAL].cost.wait, 3);
    g_autofree char *simulated = qs_format_time(simulation->formula.wait.value, 3);
    qs_sentences_printf(analysis->warnings,
                        _("The formula assumes Poisson arrivals. It gives its split a "
                          "mean wait of %s, where these arrivals give %s."),
                        predicted, simulated);
    if (question->routing.scenario.servers > 2)
        qs_sentences_add(analysis->warnings,
                         _("With more than two servers, only the formula’s split is "
                           "simulated. Another may suit these arrivals better."));
}

QsRoutingAnalysis *qs_routing_analyse(const QsRoutingQuestion *question, const QsWork *work,
                                      GError **error)
{
    const QsRouting *routing = &question->routing;
    /* Other arrivals than Poisson are simulated. */
    if (!qs_routing_check(routing, QS_FEATURE_STEADY_ARRIVALS | QS_FEATURE_RECORDED_ARRIVALS,
                          error))
        return NULL;

    g_autoptr(QsRoutingAnalysis) analysis = g_atomic_rc_box_new0(QsRoutingAnalysis);
    analysis->warnings = g_ptr_array_new_with_free_func(g_free);
    compare_splits(analysis, routing);
    choose_weights(analysis, routing);

    if (isinf(qs_size_scv(routing->scenario.size))) {
        qs_sentences_add(analysis->warnings,
                         _("These job sizes have infinite variance, so the mean wait is "
                           "infinite however jobs are split, and is not simulated. The "
                           "split given is the best for very variable sizes."));
    } else if (question->simulate) {
        analysis->simulation = qs_routing_simulate(
            question, analysis->splits[QS_SPLIT_OPTIMAL].probabilities, work, error);
        if (!analysis->simulation)
            return NULL;
        warn_of_simulation(analysis, question);
    }
    return g_steal_pointer(&analysis);
}

void qs_routing_analysis_clear(gpointer box)
{
    QsRoutingAnalysis *analysis = box;
    for (int kind = 0; kind < QS_N_SPLITS; kind++)
        g_free(analysis->splits[kind].probabilities);
    g_free(analysis->weights);
    g_clear_pointer(&analysis->simulation, qs_routing_simulation_free);
    g_ptr_array_unref(analysis->warnings);
}

QS_DEFINE_SHARED(QsRoutingAnalysis, qs_routing_analysis, qs_routing_analysis_clear)
