// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/policy/migration.h"

#include "fit/stand-in.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROUNDING 1e-12

static void warn_of_stand_in(const QsSize *size, const QsStandIn *stand_in, GPtrArray *warnings)
{
    qs_sentences_add(warnings, stand_in->note);
    if (isinf(qs_size_scv(size)))
        qs_sentences_add(warnings,
                         _("With your sizes the true mean response is infinite wherever waiting "
                           "jobs are moved more slowly than they arrive, as when stealing has a "
                           "probe budget below the load."));
}

/* While one job of size X runs, the queue behind it grows like X if waiting jobs are moved more
 * slowly than they arrive, and like √X if just as fast. The mean wait follows E[X²] or E[X^1.5]. */
static gboolean wait_is_infinite(const QsScenario *scenario, double removal_rate)
{
    const double shortfall = 1 - removal_rate / scenario->load;
    const double order = fabs(shortfall) < ROUNDING ? 1.5 : shortfall > 0 ? 2 : 1;
    return qs_size_tail_index(scenario->size) <= order;
}

QsSolution *qs_solve_migration(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                               GError **error)
{
    /* No fit helps under a probe limit, which needs exponential sizes. */
    if (scenario->migration.probe_limit > 0 || qs_size_phase_type(scenario->size))
        return qs_migration_solve(scenario, detail, work, error);

    QsStandIn stand_in;
    if (!qs_stand_in(scenario->size, &stand_in, error))
        return NULL;
    QsScenario fitted = *scenario;
    fitted.size = stand_in.size;
    QsSolution *solution = qs_migration_solve(&fitted, detail, work, error);
    if (!solution)
        return NULL;

    if (wait_is_infinite(scenario, solution->attempt_rate * (1 - scenario->load))) {
        qs_solution_set_mean_wait(solution, &fitted, INFINITY);
        solution->error_estimate = 0;
    } else {
        solution->error_estimate += stand_in.gap * solution->mean_wait / solution->mean_response;
    }
    /* The service under way is that of the real law, whose second moment may be infinite. */
    solution->mean_workload =
        scenario->load * (qs_size_mean(scenario->size) * (1 + qs_size_scv(scenario->size)) / 2 +
                          solution->mean_wait);
    warn_of_stand_in(scenario->size, &stand_in, solution->warnings);
    return solution;
}

gboolean qs_crossover(const QsScenario *scenario, QsCrossover *crossover, GPtrArray *warnings,
                      const QsWork *work, GError **error)
{
    QsStandIn stand_in;
    if (!qs_stand_in(scenario->size, &stand_in, error))
        return FALSE;
    QsScenario fitted = *scenario;
    fitted.size = stand_in.size;
    if (!qs_migration_crossover(&fitted, crossover, work, error))
        return FALSE;

    /* At the crossover the idle share equals P(queue ≥ 2), which is as far off as the fit. */
    crossover->error_estimate += stand_in.gap * (1 - crossover->load);
    if (warnings)
        warn_of_stand_in(scenario->size, &stand_in, warnings);
    return TRUE;
}
