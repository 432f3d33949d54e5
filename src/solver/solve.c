// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/solve.h"

#include "model/error.h"
#include "solver/methods.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    QsSolver *solve;
    QsFeatures answers;
} Candidate;

/* The most special comes first, and the last answers all that the others do. */
static const Candidate least_work[] = {
    {qs_ll_exponential, 0},
    {qs_ll_phase_type, QS_FEATURE_PHASES | QS_FEATURE_OVERHEAD},
    {qs_ll_volterra, QS_ANY_SIZES | QS_FEATURE_OVERHEAD},
    {0},
};
static const Candidate shortest_queue[] = {
    {qs_sq_exponential, 0},
    {qs_sq_phase_type, QS_FEATURE_PHASES},
    {qs_sq_age, QS_ANY_SIZES},
    {0},
};

static const QsMethod stability_method = {"stability", N_("stability condition")};

static QsSolution *unstable_solution(const QsScenario *scenario)
{
    QsSolution *solution = qs_solution_new(&stability_method);
    solution->unstable = TRUE;
    solution->mean_workload = INFINITY;
    solution->error_estimate = 0;
    qs_solution_set_mean_wait(solution, scenario, INFINITY);
    qs_solution_warn(solution,
                     _("Late binding is unstable here: its overhead raises the load to %g, so "
                       "queues grow without end."),
                     qs_scenario_load_with_overhead(scenario));
    return solution;
}

static const Candidate *choose(const Candidate *candidate, const QsScenario *scenario)
{
    while (candidate[1].solve && !qs_scenario_is_within(scenario, candidate->answers))
        candidate++;
    return candidate;
}

static QsSolution *solve_one_probe(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                                   GError **error)
{
    g_autoptr(QsSolution) solution =
        choose(least_work, scenario)->solve(scenario, detail, work, error);
    if (!solution || detail == QS_DETAIL_MEANS || scenario->overhead > 0)
        return g_steal_pointer(&solution);

    /* The times stand even where the queue lengths cannot be had. */
    g_autoptr(GError) failure = NULL;
    g_autoptr(QsSolution) lengths =
        choose(shortest_queue, scenario)->solve(scenario, detail, work, &failure);
    if (qs_work_cancelled(work, error))
        return NULL;
    if (!lengths) {
        qs_solution_warn(solution, _("There is no queue-length distribution. %s"),
                         failure->message);
        return g_steal_pointer(&solution);
    }
    solution->queue_ccdf = g_steal_pointer(&lengths->queue_ccdf);
    solution->queue_cut = lengths->queue_cut;
    qs_sentences_add_all(solution->warnings, lengths->warnings);
    return g_steal_pointer(&solution);
}

static QsSolution *solve(const Candidate *candidates, const QsScenario *scenario, QsDetail detail,
                         const QsWork *work, GError **error)
{
    if (qs_scenario_has(scenario, QS_ANY_WORKERS) &&
        (candidates == shortest_queue || scenario->d == 1))
        return qs_sq_workers(scenario, detail, work, error);
    const Candidate *best = choose(candidates, scenario);
    if (!qs_scenario_check(scenario, best->answers, error) || qs_work_cancelled(work, error))
        return NULL;
    if (qs_scenario_load_with_overhead(scenario) >= 1)
        return unstable_solution(scenario);
    return (scenario->d == 1 ? solve_one_probe : best->solve)(scenario, detail, work, error);
}

QsSolution *qs_solve_least_work(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                                GError **error)
{
    return solve(least_work, scenario, detail, work, error);
}

QsSolution *qs_solve_shortest_queue(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                                    GError **error)
{
    return solve(shortest_queue, scenario, detail, work, error);
}
