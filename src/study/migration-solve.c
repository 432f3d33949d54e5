#include "study/migration-solve.h"

#include "trace/fit.h"

#include <glib/gi18n.h>
#include <math.h>

QsSize *qs_migration_size(const QsSize *size, GPtrArray *warnings, const QsWork *work,
                          GError **error)
{
    g_autofree char *note = NULL;
    QsSize *fit = qs_fit_phase_type_for(size, &note, work, error);
    if (!fit || !note || !warnings)
        return fit;

    g_ptr_array_add(warnings, g_steal_pointer(&note));
    g_ptr_array_add(warnings, g_strdup(_("The error estimate covers the solution for the fit, not "
                                         "the fit’s distance from your sizes.")));
    if (isinf(qs_size_scv(size)))
        g_ptr_array_add(warnings,
                        g_strdup(_("With your sizes the true mean response is infinite wherever "
                                   "waiting jobs are moved more slowly than they arrive, as when "
                                   "stealing has a probe budget below the load.")));
    return fit;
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
    if (!fit)
        return NULL;

    const QsScenario fitted = {.size = fit, .load = scenario->load};
    QsSolution *solution = qs_migration_solve(&fitted, migration, detail, probing, work, error);
    if (!solution)
        return NULL;
    g_ptr_array_extend_and_steal(solution->warnings, g_steal_pointer(&notes));

    /* The service under way is that of the real law, whose second moment may be infinite. */
    solution->mean_workload =
        scenario->load * (qs_size_mean(scenario->size) * (1 + qs_size_scv(scenario->size)) / 2 +
                          solution->mean_wait);
    return solution;
}
