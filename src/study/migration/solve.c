// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/migration/solve.h"

#include "fit/fit.h"
#include "fit/ladder.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROUNDING 1e-12

QsSize *qs_migration_size(const QsSize *size, GPtrArray *warnings, const QsWork *work,
                          GError **error)
{
    g_autofree char *note = NULL;
    QsSize *fit = qs_fit_phase_type_for(size, &note, work, error);
    if (!fit || !note || !warnings)
        return fit;

    g_ptr_array_add(warnings, g_steal_pointer(&note));
    if (isinf(qs_size_scv(size)))
        g_ptr_array_add(warnings,
                        g_strdup(_("With your sizes the true mean response is infinite wherever "
                                   "waiting jobs are moved more slowly than they arrive, as when "
                                   "stealing has a probe budget below the load.")));
    return fit;
}

/* While one job of size X runs, the queue behind it grows like X if waiting jobs are moved more
 * slowly than they arrive, and like √X if just as fast. The mean wait follows E[X²] or E[X^1.5]. */
static gboolean wait_is_infinite(const QsScenario *scenario, double removal_rate)
{
    const double shortfall = 1 - removal_rate / scenario->load;
    const double order = fabs(shortfall) < ROUNDING ? 1.5 : shortfall > 0 ? 2 : 1;
    return qs_size_tail_index(scenario->size) <= order;
}

QsSolution *qs_migration_solve_fitted(const QsScenario *scenario, const QsSize *fit,
                                      const QsMigration *migration, QsDetail detail,
                                      QsProbing *probing, const QsWork *work, GError **error)
{
    const QsScenario fitted = {.size = fit, .load = scenario->load};
    QsProbing used;
    QsSolution *solution = qs_migration_solve(&fitted, migration, detail, &used, work, error);
    if (solution && probing)
        *probing = used;
    if (!solution || qs_size_phase_type(scenario->size))
        return solution;

    if (wait_is_infinite(scenario, used.attempt_rate * (1 - scenario->load))) {
        qs_solution_set_mean_wait(solution, &fitted, INFINITY);
        solution->error_estimate = 0;
    } else {
        solution->error_estimate +=
            qs_fit_gap(scenario->size, fit) * solution->mean_wait / solution->mean_response;
    }
    /* The service under way is that of the real law, whose second moment may be infinite. */
    solution->mean_workload =
        scenario->load * (qs_size_mean(scenario->size) * (1 + qs_size_scv(scenario->size)) / 2 +
                          solution->mean_wait);
    return solution;
}

QsSolution *qs_migration_solve_any(const QsScenario *scenario, const QsMigration *migration,
                                   QsDetail detail, QsProbing *probing, const QsWork *work,
                                   GError **error)
{
    /* No fit helps under a probe limit, which needs exponential sizes. */
    if (migration->probe_limit > 0 || qs_size_phase_type(scenario->size))
        return qs_migration_solve(scenario, migration, detail, probing, work, error);
    if (!qs_load_check(scenario->load, error) || !qs_migration_check(migration, error))
        return NULL;

    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QsSize) fit = qs_migration_size(scenario->size, notes, work, error);
    QsSolution *solution =
        fit ? qs_migration_solve_fitted(scenario, fit, migration, detail, probing, work, error)
            : NULL;
    if (solution)
        g_ptr_array_extend_and_steal(solution->warnings, g_steal_pointer(&notes));
    return solution;
}

/* At the crossover the idle share equals P(queue ≥ 2), which is as far off as the fit. */
double qs_migration_crossover_error(const QsSize *size, const QsSize *fit,
                                    const QsCrossover *crossover)
{
    const double gap = qs_size_phase_type(size) ? 0 : qs_fit_gap(size, fit);
    return crossover->error_estimate + gap * (1 - crossover->load);
}
