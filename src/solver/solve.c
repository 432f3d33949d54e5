// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/solve.h"

#include "solver/methods.h"

#include <glib/gi18n.h>
#include <math.h>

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

static QsSolver *least_work_method(const QsScenario *scenario)
{
    if (qs_size_is_exponential(scenario->size) && scenario->overhead == 0)
        return qs_ll_exponential;
    return qs_size_phase_type(scenario->size) ? qs_ll_phase_type : qs_ll_volterra;
}

static QsSolver *shortest_queue_method(const QsScenario *scenario)
{
    if (qs_size_is_exponential(scenario->size))
        return qs_sq_exponential;
    return qs_size_phase_type(scenario->size) ? qs_sq_phase_type : qs_sq_age;
}

static QsSolution *solve_one_probe(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                                   GError **error)
{
    g_autoptr(QsSolution) solution = least_work_method(scenario)(scenario, detail, work, error);
    if (!solution || detail == QS_DETAIL_MEANS || scenario->overhead > 0)
        return g_steal_pointer(&solution);

    /* The times stand even where the queue lengths cannot be had. */
    g_autoptr(GError) failure = NULL;
    g_autoptr(QsSolution) lengths =
        shortest_queue_method(scenario)(scenario, detail, work, &failure);
    if (qs_work_cancelled(work, error))
        return NULL;
    if (!lengths) {
        qs_solution_warn(solution, _("There is no queue-length distribution. %s"),
                         failure->message);
        return g_steal_pointer(&solution);
    }
    solution->queue_ccdf = g_steal_pointer(&lengths->queue_ccdf);
    solution->queue_cut = lengths->queue_cut;
    for (guint i = 0; i < lengths->warnings->len; i++)
        qs_solution_warn(solution, "%s", (const char *)lengths->warnings->pdata[i]);
    return g_steal_pointer(&solution);
}

QsSolution *qs_solve(QsPolicy policy, const QsScenario *scenario, QsDetail detail,
                     const QsWork *work, GError **error)
{
    if (!qs_scenario_check(scenario, error) || qs_work_cancelled(work, error))
        return NULL;

    QsScenario own = *scenario;
    if (policy != QS_POLICY_LL)
        own.overhead = 0;
    if (policy == QS_POLICY_RANDOM)
        own.d = 1;
    if (qs_scenario_load_with_overhead(&own) >= 1)
        return unstable_solution(&own);

    if (policy == QS_POLICY_SQ_LLW)
        return qs_sq_llw(&own, detail, work, error);
    if (policy == QS_POLICY_REDUNDANCY)
        return qs_redundancy(&own, detail, work, error);
    if (own.d == 1)
        return solve_one_probe(&own, detail, work, error);
    QsSolver *method =
        policy == QS_POLICY_LL ? least_work_method(&own) : shortest_queue_method(&own);
    return method(&own, detail, work, error);
}
