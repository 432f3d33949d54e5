// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d) for any size law: one forward march through the Volterra equation of grid.c, repeated
 * with half the step until it stops changing. With F̄ the workload ccdf and G a size with its
 * overhead, E[wait] = ∫F̄^d and E[workload] = λE[G²]/2 + ρE[wait] (Hellemans and Van Houdt). */
#include "solver/least-work/volterra.h"

#include "model/error.h"
#include "solver/least-work/times.h"
#include "solver/methods.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

#define FIRST_RESOLUTION 8
#define MAX_RESOLUTION 2048
#define MAX_DRAFT_RESOLUTION 128
#define MAX_CELLS 40000 /* a tail of hundreds of levels is not refined past this */
#define QUANTILE_DEPTH 1e-6
#define MIN_SLOPE 0.05
/* Atoms make the error fall unevenly, so a change may be small by chance. The one before it also
 * counts, as if halving the step gained only this factor; it is 8 to 16 as a rule. */
#define SURE_GAIN 4
#define MAX_TRUSTED_ERROR 1e-3
#define CELL_EFFORT 1e3 /* operations */

static const QsMethod method = {"volterra", N_("Volterra march")};

static double mean_change(const QsLlProfile *coarse, const QsLlProfile *fine)
{
    if (isnan(coarse->wait) || isnan(fine->wait))
        return 1;
    return isinf(fine->wait) ? 0 : fabs(coarse->wait / fine->wait - 1);
}

/* How far the waiting ccdf has moved sideways, relatively. Fine cells come two to a coarse one. */
static double quantile_change(const QsLlProfile *coarse, const QsLlProfile *fine, guint d)
{
    if (isnan(coarse->wait) || isnan(fine->wait))
        return 1;
    double change = 0;
    for (guint i = 0; i < MIN(coarse->cells->len, fine->cells->len / 2); i++) {
        const QsLlCell *pair = &g_array_index(fine->cells, QsLlCell, 2 * i);
        if (gsl_pow_uint(pair[1].workload, d) < QUANTILE_DEPTH)
            break;
        const double shift = g_array_index(coarse->cells, QsLlCell, i).workload - pair[1].workload;
        const double slope =
            (pair[0].workload - pair[1].workload) * pair[1].end / (pair[1].end - pair[0].end);
        change = fmax(change, fabs(shift) / fmax(slope, MIN_SLOPE / d * pair[1].workload));
    }
    return change;
}

static gboolean is_accurate(const QsLlEstimate *estimate, QsDetail detail, gsize resolution)
{
    if (detail == QS_DETAIL_DRAFT)
        return estimate->wait_error < 1e-4 && estimate->quantile_error < 1e-3;
    if (detail == QS_DETAIL_MEANS)
        return estimate->wait_error < 5e-6;
    /* The distributions interpolate between cells, which is an order less accurate. */
    return estimate->wait_error < 2e-6 && estimate->quantile_error < 1e-5 && resolution >= 256;
}

gboolean qs_ll_estimate_refine(QsLlEstimate *estimate, const QsLlModel *model, QsDetail detail,
                               gsize max_resolution, const QsWork *work, GError **error)
{
    double last_mean_change = 1;
    for (gsize resolution = FIRST_RESOLUTION; resolution <= max_resolution; resolution *= 2) {
        g_auto(QsLlEstimate) coarse = *estimate;
        estimate->grid = qs_ll_grid_new(model, resolution, qs_ll_times_depth(model, detail));
        estimate->profile = qs_ll_grid_sweep(estimate->grid, NULL, work, error);
        if (estimate->profile == NULL)
            return FALSE;
        if (coarse.profile == NULL)
            continue;

        const double change = mean_change(coarse.profile, estimate->profile);
        estimate->wait_error = fmax(change, last_mean_change / SURE_GAIN);
        estimate->quantile_error = quantile_change(coarse.profile, estimate->profile, model->d);
        last_mean_change = change;
        if (is_accurate(estimate, detail, resolution) || estimate->profile->cells->len > MAX_CELLS)
            break;
    }
    if (isnan(estimate->profile->wait)) {
        g_set_error(
            error, QS_ERROR, QS_ERROR_UNCONVERGED,
            _("The workload equation of LL(%u) could not be solved this close to overload."),
            model->d);
        return FALSE;
    }
    /* Rounding is magnified near overload, and near the shape at which the mean turns infinite. */
    const double excess = fmin(model->d * (qs_size_tail_index(model->size) - 1) - 1, 1);
    estimate->wait_error += estimate->profile->tail_error +
                            DBL_EPSILON * model->d * (16 / (1 - model->load) + 1 / fabs(excess));
    return TRUE;
}

void qs_ll_estimate_clear(QsLlEstimate *estimate)
{
    g_clear_pointer(&estimate->grid, qs_ll_grid_free);
    g_clear_pointer(&estimate->profile, qs_ll_profile_free);
}

void qs_ll_set_means(QsSolution *solution, const QsScenario *scenario, const QsLlModel *model,
                     double wait, double wait_error)
{
    if (!qs_ll_model_wait_is_finite(model))
        wait = INFINITY;
    qs_solution_set_mean_wait(solution, scenario, wait * model->unit);
    solution->mean_workload =
        model->unit * model->load * (qs_size_moment(model->size, 2) / 2 + wait);
    solution->error_estimate = isinf(wait) ? 0 : wait_error * wait / (1 + wait) + 4 * DBL_EPSILON;
    if (solution->error_estimate > MAX_TRUSTED_ERROR)
        qs_solution_warn(solution, _("The mean response of LL(%u) may be wrong by up to %.2g%%."),
                         model->d, 100 * solution->error_estimate);
}

QsSolution *qs_ll_volterra(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                           GError **error)
{
    g_auto(QsLlModel) model;
    qs_ll_model_init(&model, scenario);
    g_autoptr(QsSolution) solution = qs_solution_new(&method);
    g_auto(QsLlEstimate) estimate = {0};

    const gboolean known_means = model.d == 1 || !qs_ll_model_wait_is_finite(&model);
    const gsize limit = detail == QS_DETAIL_DRAFT ? MAX_DRAFT_RESOLUTION : MAX_RESOLUTION;
    if ((detail != QS_DETAIL_MEANS || !known_means) &&
        !qs_ll_estimate_refine(&estimate, &model, detail, limit, work, error))
        return NULL;

    if (known_means) /* Pollaczek–Khinchine's, unless they are infinite */
        qs_ll_set_means(solution, scenario, &model,
                        model.load * qs_size_moment(model.size, 2) / (2 * (1 - model.load)),
                        4 * DBL_EPSILON / (1 - model.load));
    else
        qs_ll_set_means(solution, scenario, &model, model.waits * estimate.profile->wait,
                        estimate.wait_error);

    if (estimate.profile)
        solution->effort = CELL_EFFORT * estimate.profile->cells->len;
    if (detail != QS_DETAIL_MEANS) {
        solution->distribution_error = estimate.quantile_error;
        if (!qs_ll_times_attach(solution, &model, estimate.profile, detail, work, error))
            return NULL;
    }
    return g_steal_pointer(&solution);
}
