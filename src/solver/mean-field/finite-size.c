// SPDX-License-Identifier: GPL-3.0-or-later
/* The refined mean field (Gast and Van Houdt, 2017). Let f be the drift of mean-field.c, J its
 * Jacobian and H its Hessian at the equilibrium, and Q the covariance of the jumps there. With N
 * servers the state has covariance W/N, and its mean lies V/N from the equilibrium, where
 *
 *     JW + WJᵀ + Q = 0    and    V = −½ J⁻¹ (H : W).
 *
 * The first is solved by the alternating-direction iteration, which needs only banded solves. GSL
 * has no Lyapunov solver, and its Schur form, which takes 3.9 s at 850 states, cannot be cancelled.
 */
#include "solver/mean-field/finite-size.h"

#include "model/error.h"
#include "solver/mean-field/mean-field.h"
#include "solver/migration/migration.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define NEWTON_STEPS 3
#define SHIFT_RATIO 4.0
#define MAX_CYCLES 100
#define TOLERANCE 1e-7
#define TILE 16
#define CURVATURE_STEPS 40 /* a second difference needs a longer step than a first */
#define NEGLIGIBLE_WAIT 1e-15
#define MAX_TRUSTED_ERROR 0.05

typedef struct {
    QsMeanField *field;
    QsBandSystem system;
    gsize n;
    double *state;
    QsBandMatrix *jacobian, *factors;
    const QsWork *work;
} Problem;

static void clear_problem(Problem *problem)
{
    g_clear_pointer(&problem->field, qs_mean_field_free);
    g_clear_pointer(&problem->jacobian, qs_band_matrix_free);
    g_clear_pointer(&problem->factors, qs_band_matrix_free);
    g_free(problem->state);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Problem, clear_problem)

static gboolean factor(Problem *problem, double shift, GError **error)
{
    return qs_band_matrix_factor(problem->jacobian, shift, problem->factors, problem->work, error);
}

static double largest(const double *values, gsize count)
{
    double most = 0;
    for (gsize i = 0; i < count; i++)
        most = MAX(most, fabs(values[i]));
    return most;
}

/* Leaves the Jacobian at the equilibrium, and the factors of −J. */
static gboolean find_equilibrium(Problem *problem, GError **error)
{
    const gsize phases = qs_mean_field_phases(problem->field);
    gsize levels;
    if (phases > QS_MAX_FINITE_SIZE_PHASES)
        return qs_refuse(
            error,
            _("The correction for a finite cluster takes job sizes of at most %d phases, not %u."),
            QS_MAX_FINITE_SIZE_PHASES, (guint)phases);
    problem->state = qs_mean_field_equilibrium(problem->field, QS_MAX_FINITE_SIZE_STATES / phases,
                                               &levels, problem->work, error);
    if (problem->state == NULL)
        return FALSE;
    problem->system = qs_mean_field_system(problem->field, levels);
    problem->n = problem->system.shape.n;
    qs_mean_field_make_smooth(problem->field);
    problem->jacobian = qs_band_matrix_new(problem->system.shape);
    problem->factors = qs_band_matrix_new(problem->system.shape);

    g_autofree double *step = g_new(double, problem->n);
    for (int i = 0; i < NEWTON_STEPS; i++) {
        problem->system.jacobian(problem->state, problem->jacobian, problem->field);
        if (!factor(problem, 0, error))
            return FALSE;
        problem->system.drift(problem->state, step, problem->field);
        qs_band_matrix_solve(problem->factors, step);
        for (gsize j = 0; j < problem->n; j++)
            problem->state[j] += step[j];
    }
    return TRUE;
}

/* Roughly the least and the greatest of J's eigenvalues in size, from the factors of −J. */
static void bound_rates(const Problem *problem, double *slowest, double *fastest)
{
    g_autofree double *times = g_new(double, problem->n);
    *fastest = 1;
    for (gsize i = 0; i < problem->n; i++) {
        times[i] = 1;
        *fastest = fmax(*fastest, fabs(*qs_band_matrix_at(problem->jacobian, i, i)));
    }
    qs_band_matrix_solve(problem->factors, times);
    *slowest = CLAMP(1 / largest(times, problem->n), 1e-15, 1);
}

/* In tiles, to stay in the cache: GSL's makes the whole correction up to 9% slower. */
static void transpose(const double *from, double *to, gsize n)
{
    for (gsize tile = 0; tile < n; tile += TILE)
        for (gsize i = 0; i < n; i++)
            for (gsize j = tile; j < MIN(tile + TILE, n); j++)
                to[j * n + i] = from[i * n + j];
}

/* With M = (pI − J)⁻¹ and the residual R, W gains 2pMRMᵀ and R becomes (2pM − I)R(2pM − I)ᵀ. The
 * scratch space holds two matrices. */
static gboolean alternate(Problem *problem, double shift, double *w, double *residual,
                          double *scratch, GError **error)
{
    const gsize count = problem->n * problem->n;
    double *product = scratch, *mirror = scratch + count;
    memcpy(product, residual, count * sizeof *residual);
    if (!factor(problem, shift, error) ||
        !qs_band_matrix_solve_all(problem->factors, product, problem->work, error))
        return FALSE;
    transpose(product, mirror, problem->n);
    for (gsize i = 0; i < count; i++)
        residual[i] -= 2 * shift * (product[i] + mirror[i]);

    if (!qs_band_matrix_solve_all(problem->factors, mirror, problem->work, error))
        return FALSE;
    /* Rounding leaves a part that is not symmetric, which these formulas would let grow. */
    transpose(mirror, product, problem->n);
    for (gsize i = 0; i < count; i++) {
        const double gain = shift * (product[i] + mirror[i]);
        w[i] += gain;
        residual[i] += 2 * shift * gain;
    }
    return TRUE;
}

/* W, and in `miss` its relative error, judged by the residual. */
static double *solve_lyapunov(Problem *problem, double *miss, GError **error)
{
    const gsize count = problem->n * problem->n;
    g_autofree double *residual = qs_mean_field_covariance(problem->field, problem->state);
    g_autofree double *w = g_new0(double, count);
    g_autofree double *scratch = g_new(double, 2 * count);
    double slowest, fastest;
    bound_rates(problem, &slowest, &fastest);
    const int shifts = 2 + (int)(log(fastest / slowest) / log(SHIFT_RATIO));
    const double first = largest(residual, count);

    *miss = 1;
    for (int cycle = 0; *miss > TOLERANCE && cycle < MAX_CYCLES; cycle++) {
        for (int i = 0; i < shifts; i++) {
            const double shift = 2 * fastest / pow(SHIFT_RATIO, i + 0.5 * (cycle % 2));
            if (!alternate(problem, shift, w, residual, scratch, error))
                return NULL;
        }
        const double left = largest(residual, count);
        *miss = fmax(left / first, left / (slowest * largest(w, count)));
    }
    return g_steal_pointer(&w);
}

/* V, given the factors of −J. H : W is a sum of mixed differences, along each axis and W's row. */
static double *find_bias(const Problem *problem, const double *w, double step, GError **error)
{
    const gsize n = problem->n;
    g_autofree double *bias = g_new0(double, n);
    g_autofree double *point = g_new(double, n);
    g_autofree double *rate = g_new(double, n);

    for (gsize axis = 0; axis < n; axis++) {
        if (qs_work_cancelled(problem->work, error))
            return NULL;
        const double *row = w + axis * n;
        const double length = largest(row, n);
        for (int corner = 0; corner < 4 && isnormal(length); corner++) {
            const double along_row = corner & 1 ? step : -step,
                         along_axis = corner & 2 ? step : -step;
            for (gsize i = 0; i < n; i++)
                point[i] = problem->state[i] + along_row * (row[i] / length);
            point[axis] += along_axis;
            problem->system.drift(point, rate, problem->field);
            for (gsize i = 0; i < n; i++)
                bias[i] += rate[i] * length / (8 * along_row * along_axis);
        }
    }
    qs_band_matrix_solve(problem->factors, bias);
    return g_steal_pointer(&bias);
}

static QsFiniteSize *new_correction(void)
{
    QsFiniteSize *correction = g_new0(QsFiniteSize, 1);
    correction->queue_ccdf = g_array_new(FALSE, FALSE, sizeof(double));
    return correction;
}

void qs_finite_size_free(QsFiniteSize *correction)
{
    g_array_unref(correction->queue_ccdf);
    g_free(correction);
}

/* One step of Richardson's extrapolation over the two step lengths; its size is the error. */
static QsFiniteSize *summarise(const Problem *problem, const double *fine, const double *coarse)
{
    QsFiniteSize *correction = new_correction();
    const gsize levels = problem->n / qs_mean_field_phases(problem->field);
    double change = 0, share = 0;
    for (gsize k = 1; k <= levels; k++) {
        share = qs_mean_field_at_least(problem->field, fine, k);
        const double step = (share - qs_mean_field_at_least(problem->field, coarse, k)) / 3;
        /* Every job is served, so the busy share is the load for any N. */
        share = k > 1 ? share + step : 0;
        change += fabs(step);
        correction->mean_queue += share;
        g_array_append_val(correction->queue_ccdf, share);
    }
    correction->error_estimate = 3 * change + fabs(share) * (double)levels;
    return correction;
}

/* A share ρ^d of the jobs waits, for about a residual size, and a finite cluster raises that share
 * by the factor 1 + d²(1 − ρ)/2ρN. Finite differences could make out only noise so far down. */
static gboolean hardly_anyone_waits(const QsScenario *scenario)
{
    const double d = scenario->d;
    return d * d * pow(scenario->load, d - 1) * (1 + qs_size_scv(scenario->size)) < NEGLIGIBLE_WAIT;
}

/* With one probe or none the servers are independent. If every job moves at once, one waits only
 * when all N are busy, which is rarer than any power of 1/N. */
static gboolean needs_no_correction(const QsScenario *scenario, const QsWork *work)
{
    double rate = NAN;
    if (scenario->migration.kind == QS_MIGRATION_NONE)
        return scenario->d == 1 || hardly_anyone_waits(scenario);
    return scenario->migration.probe_limit == 0 &&
           qs_migration_attempt_rate(scenario, &rate, work, NULL) && (rate == 0 || isinf(rate));
}

QsFiniteSize *qs_finite_size(const QsScenario *scenario, const QsWork *work, GError **error)
{
    if (!qs_scenario_check(scenario, QS_MEAN_FIELD_ANSWERS | QS_FEATURE_SERVERS, error))
        return NULL;
    const QsScenario limit = qs_scenario_idealised(scenario);
    if (needs_no_correction(&limit, work))
        return new_correction();

    g_auto(Problem) problem = {.field = qs_mean_field_new(&limit, work, error), .work = work};
    if (problem.field == NULL || !find_equilibrium(&problem, error))
        return NULL;

    double miss;
    g_autofree double *w = solve_lyapunov(&problem, &miss, error);
    if (w == NULL || !factor(&problem, 0, error))
        return NULL;
    const double step = CURVATURE_STEPS * qs_mean_field_difference_step(problem.field);
    g_autofree double *fine = find_bias(&problem, w, step, error);
    g_autofree double *coarse = fine != NULL ? find_bias(&problem, w, 2 * step, error) : NULL;
    if (coarse == NULL)
        return NULL;

    g_autoptr(QsFiniteSize) correction = summarise(&problem, fine, coarse);
    correction->mean_response =
        correction->mean_queue / scenario->load * qs_size_mean(scenario->size);
    /* A coefficient far below the mean queue moves no figure, however rough it is. */
    correction->error_estimate /= fmax(fabs(correction->mean_queue), 1e-4 * scenario->load);
    correction->error_estimate += miss + TOLERANCE;
    if (!(correction->error_estimate < MAX_TRUSTED_ERROR)) {
        g_set_error_literal(
            error, QS_ERROR, QS_ERROR_UNCONVERGED,
            _("The correction for a finite cluster did not converge at this load."));
        return NULL;
    }
    return g_steal_pointer(&correction);
}
