// SPDX-License-Identifier: GPL-3.0-or-later
/* Hellemans and Van Houdt's iteration for the workload ccdf under LL(d),
 *
 *     F̄ₙ₊₁(s) = ρ − λ ∫₀ˢ (1 − F̄ₙ(u)^d) Ḡ(s−u) du,    F̄₀ = 0,
 *
 * where Ḡ is the sizes' survival function. It contracts by dρ^d when that is below 1. The integral
 * is taken on the grid of grid.c, in the form that has no subtraction. */
#include "solver/least-work/fixed-point.h"

#include "model/error.h"
#include "solver/least-work/times.h"
#include "solver/least-work/volterra.h"
#include "solver/solve.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_ITERATIONS 5000
#define CHECK_INTERVAL 250   /* if so many steps do not halve the distance, the rest would not do */
#define MAX_CELL_UPDATES 1e7 /* a few seconds */
#define MAX_RESOLUTION 256
#define TOLERANCE 1e-8
#define TAIL_DEPTH 1e-12 /* the ccdf must settle in relative terms down to here */

static const QsMethod method = {"fixed-point", N_("fixed-point iteration")};

typedef struct {
    double absolute, relative;
} Change;

static Change change_between(const QsLlProfile *before, const QsLlProfile *after)
{
    Change change = {.absolute = before->cells->len == 0 ? 1 : 0};
    if (isfinite(after->wait))
        change.relative = fabs(before->wait / after->wait - 1);

    /* Past the shorter profile, the waiting ccdf is far below the depth that counts. */
    for (guint i = 0; i < MIN(before->cells->len, after->cells->len); i++) {
        const QsLlCell *cell = &g_array_index(after->cells, QsLlCell, i);
        const double step =
            fabs(cell->workload - g_array_index(before->cells, QsLlCell, i).workload);
        change.absolute = fmax(change.absolute, step);
        if (cell->waiting.mean > TAIL_DEPTH)
            change.relative = fmax(change.relative, step / cell->workload);
    }
    change.relative = fmax(change.relative, change.absolute);
    return change;
}

/* Replaces the estimate's profile by the iteration's limit, and adds to its errors. */
static gboolean iterate(QsLlEstimate *estimate, const QsLlModel *model, GArray *distances,
                        const QsWork *work, GError **error)
{
    const double limit = fmin(MAX_ITERATIONS, MAX_CELL_UPDATES / estimate->profile->cells->len);
    g_autoptr(QsLlProfile) profile = qs_ll_profile_new();
    double last_change = 0, checked_distance = INFINITY;
    guint count = 0;

    for (; count < limit && !isnan(profile->wait); count++) {
        g_autoptr(QsLlProfile) before = g_steal_pointer(&profile);
        profile = qs_ll_grid_sweep(estimate->grid, before, work, error);
        if (profile == NULL)
            return FALSE;
        const Change change = change_between(before, profile);
        const double distance = model->load * change.absolute;
        if (distances != NULL)
            g_array_append_val(distances, distance);

        /* What is still to come, if the changes go on shrinking at their present rate. */
        const double rest = change.relative * last_change / (last_change - change.relative);
        if (change.relative < last_change && rest < TOLERANCE && !isnan(profile->wait)) {
            estimate->wait_error += model->d * rest;
            estimate->quantile_error += model->d * rest;
            qs_ll_profile_free(estimate->profile);
            estimate->profile = g_steal_pointer(&profile);
            return TRUE;
        }
        last_change = change.relative;
        if (count > 0 && count % CHECK_INTERVAL == 0) {
            if (distance > checked_distance / 2)
                break;
            checked_distance = distance;
        }
    }
    g_set_error(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                _("The fixed-point iteration did not converge in %u steps: it slows down as the "
                  "load nears 1. The default method needs no iteration."),
                count);
    return FALSE;
}

QsSolution *qs_ll_fixed_point(const QsScenario *scenario, GArray *distances, const QsWork *work,
                              GError **error)
{
    if (!qs_scenario_check(scenario, QS_ANY_SIZES | QS_FEATURE_OVERHEAD, error))
        return NULL;
    if (qs_scenario_load_with_overhead(scenario) >= 1)
        return qs_solve_least_work(scenario, QS_DETAIL_MEANS, work, error); /* unstable */

    g_auto(QsLlModel) model;
    qs_ll_model_init(&model, scenario);
    /* The march only chooses the grid and measures its error: the iteration starts from nothing. */
    g_auto(QsLlEstimate) estimate = {0};
    if (!qs_ll_estimate_refine(&estimate, &model, QS_DETAIL_FULL, MAX_RESOLUTION, work, error) ||
        !iterate(&estimate, &model, distances, work, error))
        return NULL;

    g_autoptr(QsSolution) solution = qs_solution_new(&method);
    qs_ll_set_means(solution, scenario, &model, model.waits * estimate.profile->wait,
                    estimate.wait_error);
    solution->distribution_error = estimate.quantile_error;
    if (!qs_ll_times_attach(solution, &model, estimate.profile, QS_DETAIL_FULL, work, error))
        return NULL;
    return g_steal_pointer(&solution);
}
