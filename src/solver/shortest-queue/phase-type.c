// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d) with phase-type sizes of mean 1, from the levels πₖ of levels.c. By Little's law the
 * mean wait is Σ uₖ/λ over k ≥ 2. An arrival joins level k with probability λₖπₖ/λ, and a server
 * picked at random is there with probability πₖ; either then has k services to finish. The
 * derivation is ours, here and in mixture.c. */
#include "solver/methods.h"

#include "model/error.h"
#include "solver/phase-type/matrix.h"
#include "solver/queue-list.h"
#include "solver/shortest-queue/levels.h"
#include "solver/shortest-queue/mixture.h"

#include <float.h>
#include <glib/gi18n.h>
#include <string.h>

#define MAX_LEVELS 50000000
#define MEAN_DEPTH 1e-18 /* levels this far below u₂ no longer move the mean */
#define FULL_BUDGET 3e7  /* multiplications for one step of a mixture */
#define MIN_FULL_STAGES 4096
#define DRAFT_STAGES 2048
/* The operations that a level takes, and that each of its phases takes for the distributions. */
#define LEVEL_EFFORT 100
#define STAGE_EFFORT 1000

static const QsMethod method = {"phase-type-levels", N_("level recursion for phase-type sizes")};

typedef struct {
    QsSqMixture *arrival, *server; /* NULL if only the means are wanted */
    gsize count;
    double wait;
} Summary;

static gboolean next_level(QsSqLevels *levels, const QsWork *work, GError **error)
{
    if (qs_work_cancelled(work, error))
        return FALSE;
    if (levels->level < MAX_LEVELS && qs_sq_levels_next(levels))
        return TRUE;
    g_set_error(
        error, QS_ERROR, QS_ERROR_UNCONVERGED,
        _("No value converged: with job sizes this variable, SQ(%u) has queues of more than "
          "%.0f jobs."),
        levels->d, (double)levels->level);
    return FALSE;
}

/* With d = 1 only the list is needed, and its long tail is soon geometric. */
static gboolean list_single_queue(QsSqLevels *levels, QsSolution *solution, const QsWork *work,
                                  GError **error)
{
    double below[QS_MAX_PHASES] = {0};
    while (qs_queue_list_add(solution, levels->above)) {
        if (!next_level(levels, work, error))
            return FALSE;
        if (levels->level > QS_QUEUE_SETTLING)
            continue;
        if (qs_is_multiple(levels->law->n, levels->exactly, levels->ratio, below)) {
            qs_queue_list_add_geometric(solution, levels->above, levels->ratio);
            break;
        }
        memcpy(below, levels->exactly, levels->law->n * sizeof(double));
    }
    return TRUE;
}

static gboolean sum_levels(QsSqLevels *levels, Summary *summary, QsSolution *solution,
                           const QsWork *work, GError **error)
{
    const double depth = summary->arrival ? QS_PH_CURVE_DEPTH * MEAN_DEPTH : MEAN_DEPTH;
    gboolean listing = summary->arrival && qs_queue_list_add(solution, levels->above);
    double end = 0;

    do {
        if (!next_level(levels, work, error))
            return FALSE;
        if (levels->level == 1)
            end = depth * levels->above + DBL_MIN;
        summary->wait += levels->above / levels->load;
        listing = listing && qs_queue_list_add(solution, levels->above);
        if (summary->arrival) {
            qs_sq_mixture_add(summary->arrival, levels->arrival_rate / levels->load,
                              levels->exactly);
            qs_sq_mixture_add(summary->server, 1, levels->exactly);
        }
    } while (levels->above > end);
    summary->count = levels->level;
    return TRUE;
}

static gboolean set_distributions(QsSolution *solution, const Summary *summary, double unit,
                                  const QsWork *work, GError **error)
{
    g_autoptr(QsPhCurve) waiting = NULL;
    g_autoptr(QsPhCurve) response = NULL;
    g_autoptr(QsPhCurve) workload = NULL;
    if (!qs_sq_mixture_solve(summary->arrival, &waiting, &response, work, error) ||
        !qs_sq_mixture_solve(summary->server, &workload, NULL, work, error))
        return FALSE;

    solution->waiting = qs_ph_curve_distribution(waiting, 1, unit);
    solution->response = qs_ph_curve_distribution(response, 1, unit);
    solution->workload = qs_ph_curve_distribution(workload, 1, unit);
    solution->distribution_error = qs_sq_mixture_error(summary->arrival);
    return TRUE;
}

static QsSqMixture *mixture_new(const QsPhLaw *law, QsDetail detail)
{
    const gsize cost = (law->n + QS_NODES) * (law->n + QS_NODES);
    if (detail == QS_DETAIL_DRAFT)
        return qs_sq_mixture_new(law, DRAFT_STAGES);
    return qs_sq_mixture_new(law, MAX((gsize)FULL_BUDGET / cost, MIN_FULL_STAGES));
}

QsSolution *qs_sq_phase_type(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                             GError **error)
{
    const double load = scenario->load;
    const double unit = qs_size_mean(scenario->size);
    const gboolean with_curves = detail != QS_DETAIL_MEANS && scenario->d > 1;
    g_autoptr(QsPhLaw) law = qs_ph_law_new(scenario->size);
    g_autoptr(QsSqMixture) arrival = with_curves ? mixture_new(law, detail) : NULL;
    g_autoptr(QsSqMixture) server = with_curves ? mixture_new(law, detail) : NULL;
    g_autoptr(QsSolution) solution = qs_solution_new(&method);
    Summary summary = {.arrival = arrival, .server = server};
    QsSqLevels levels;

    qs_sq_levels_init(&levels, law, load, scenario->d);
    if (scenario->d == 1) {
        summary.wait = load * law->mean_residual / (1 - load);
        if (detail != QS_DETAIL_MEANS && !list_single_queue(&levels, solution, work, error))
            return NULL;
    } else if (!sum_levels(&levels, &summary, solution, work, error)) {
        return NULL;
    }
    if (with_curves && !set_distributions(solution, &summary, unit, work, error))
        return NULL;
    if (with_curves && detail == QS_DETAIL_FULL && qs_sq_mixture_is_merged(arrival))
        qs_solution_warn(solution,
                         _("Queues grow so long that their lengths were grouped. The means are "
                           "unaffected, but percentiles may be off by %.1g%%."),
                         100 * solution->distribution_error);

    solution->effort =
        (double)summary.count * (LEVEL_EFFORT + (with_curves ? STAGE_EFFORT : 1) * (double)law->n);
    qs_solution_set_mean_wait(solution, scenario, summary.wait * unit);
    solution->mean_workload = unit * load * (law->mean_residual + summary.wait);
    solution->error_estimate = DBL_EPSILON + summary.wait / (1 + summary.wait) *
                                                 (1e-11 + 2 * DBL_EPSILON * (double)summary.count);
    return g_steal_pointer(&solution);
}
