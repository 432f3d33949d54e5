// SPDX-License-Identifier: GPL-3.0-or-later
/* A ladder has phases whose means μ₁ < … < μₙ rise geometrically. A job enters at rung i with
 * probability αᵢ and passes through every rung below, which is Cumani's canonical form. The law's
 * T(s) = E[(G−s)⁺] is then linear in α:
 *
 *     T(s) = Σᵢ αᵢ Σ_{j≤i} cᵢⱼ μⱼ exp(−s/μⱼ),    cᵢⱼ = Π_{k≤i, k≠j} μⱼ/(μⱼ − μₖ),
 *
 * so α comes from least squares. Queues feel a law through T, whereas three moments of a long tail
 * say little about the jobs that do most of the work. */
#include "fit/ladder.h"

#include "fit/fit.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

#define POINTS 64
#define MOMENTS 3 /* the total probability, the mean and the second moment */
#define ROWS (MOMENTS + POINTS)
#define MOMENT_WEIGHT 1e6
#define MOMENT_TOLERANCE 1e-9
#define MIN_SIZE 0.05        /* below this, T(s) is near 1 − s for every law */
#define MAX_SIZE 1e7         /* in mean sizes */
#define LOST_VARIANCE 0.02   /* the share that may lie past the last point */
#define CAP_PROBABILITY 1e-6 /* an infinite variance is followed up to this quantile */
#define MIN_RATIO 1.3        /* of neighbouring rungs; nearer 1, the cᵢⱼ cancel */
#define SUBSTEPS 4

/* A law's T on a logarithmic grid, in mean sizes. */
typedef struct {
    double s[POINTS], tail[POINTS];
    double scale[POINTS]; /* the mean of T below s */
    double reach;
    double second_moment;
} Profile;

typedef struct {
    guint n;
    double mean[QS_MAX_FIT_PHASES], alpha[QS_MAX_FIT_PHASES];
    double miss; /* the sum of squares; ∞ if the moments are not met */
} Ladder;

static double find_reach(const QsSize *unit)
{
    const double whole = qs_size_tail2(unit, 0);
    if (!isfinite(whole))
        return CLAMP(qs_size_inverse_survival(unit, CAP_PROBABILITY), 1, MAX_SIZE);
    double reach = 1;
    while (reach < MAX_SIZE && qs_size_tail2(unit, reach) > LOST_VARIANCE * whole)
        reach *= 1.25;
    return reach;
}

static Profile profile_of(const QsSize *unit)
{
    Profile profile = {.reach = find_reach(unit), .second_moment = qs_size_moment(unit, 2)};
    const double step = log(2 * profile.reach / MIN_SIZE) / (POINTS - 1);
    double area = MIN_SIZE * qs_size_tail(unit, MIN_SIZE / 2);

    for (guint i = 0; i < POINTS; i++) {
        const double s = profile.s[i] = MIN_SIZE * exp(i * step);
        profile.tail[i] = qs_size_tail(unit, s);
        profile.scale[i] = area / s;
        for (guint j = 0; j < SUBSTEPS; j++) {
            const double middle = s * exp((j + 0.5) * step / SUBSTEPS);
            area += qs_size_tail(unit, middle) * middle * step / SUBSTEPS;
        }
    }
    return profile;
}

double qs_fit_gap(const QsSize *size, const QsSize *fit)
{
    g_autoptr(QsSize) unit = qs_size_with_mean(size, 1);
    g_autoptr(QsSize) unit_fit = qs_size_with_mean(fit, 1);
    const Profile profile = profile_of(unit);
    double gap = 0;
    for (guint i = 0; i < POINTS; i++)
        gap = fmax(gap,
                   fabs(qs_size_tail(unit_fit, profile.s[i]) - profile.tail[i]) / profile.scale[i]);
    return gap;
}

/* What the jobs that enter at a rung add to each equation, whose right side is in `fill_targets`.
 */
static void fill_column(const Profile *profile, const Ladder *ladder, guint rung, double *column)
{
    const double *mean = ladder->mean;
    double total = 0, variance = 0;
    for (guint i = 0; i < ROWS; i++)
        column[i] = 0;
    for (guint j = 0; j <= rung; j++) {
        double weight = mean[j];
        for (guint k = 0; k <= rung; k++)
            weight *= k == j ? 1 : mean[j] / (mean[j] - mean[k]);
        for (guint i = 0; i < POINTS; i++)
            column[MOMENTS + i] += weight * exp(-profile->s[i] / mean[j]) / profile->scale[i];
        total += mean[j];
        variance += mean[j] * mean[j];
    }
    column[0] = MOMENT_WEIGHT;
    column[1] = MOMENT_WEIGHT * total;
    column[2] = MOMENT_WEIGHT * (variance + total * total) / profile->second_moment;
}

static void fill_targets(const Profile *profile, double *targets)
{
    targets[0] = targets[1] = MOMENT_WEIGHT;
    targets[2] = isfinite(profile->second_moment) ? MOMENT_WEIGHT : 0;
    for (guint i = 0; i < POINTS; i++)
        targets[MOMENTS + i] = profile->tail[i] / profile->scale[i];
}

/* Least squares over the rungs listed. Returns the sum of squares. */
static double solve_for(const double (*columns)[ROWS], const double *targets, const guint *rungs,
                        guint count, double *alpha)
{
    double entries[ROWS * QS_MAX_FIT_PHASES], reflections[QS_MAX_FIT_PHASES], misses[ROWS];
    for (guint i = 0; i < ROWS; i++)
        for (guint j = 0; j < count; j++)
            entries[i * count + j] = columns[rungs[j]][i];
    gsl_matrix_view matrix = gsl_matrix_view_array(entries, ROWS, count);
    gsl_vector_view tau = gsl_vector_view_array(reflections, count);
    gsl_vector_view x = gsl_vector_view_array(alpha, count);
    gsl_vector_view residual = gsl_vector_view_array(misses, ROWS);
    gsl_vector_const_view right = gsl_vector_const_view_array(targets, ROWS);
    if (gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector) != GSL_SUCCESS ||
        gsl_linalg_QR_lssolve(&matrix.matrix, &tau.vector, &right.vector, &x.vector,
                              &residual.vector) != GSL_SUCCESS)
        return INFINITY;

    double sum = 0;
    for (guint i = 0; i < ROWS; i++) {
        if (i < MOMENTS && !(fabs(misses[i]) < MOMENT_TOLERANCE * MOMENT_WEIGHT))
            return INFINITY;
        sum += misses[i] * misses[i];
    }
    return sum;
}

/* Rungs whose probability comes out negative are closed, the one with the most work first. GSL has
 * no least squares with bounds. */
static Ladder climb(const Profile *profile, guint n, double lowest, double highest)
{
    Ladder ladder = {.n = n, .miss = INFINITY};
    double columns[QS_MAX_FIT_PHASES][ROWS], targets[ROWS], alpha[QS_MAX_FIT_PHASES] = {0};
    guint rungs[QS_MAX_FIT_PHASES];
    const double ratio = fmax(pow(highest / lowest, 1.0 / (n - 1)), MIN_RATIO);

    fill_targets(profile, targets);
    for (guint i = 0; i < n; i++) {
        ladder.mean[i] = lowest * pow(ratio, i);
        fill_column(profile, &ladder, i, columns[i]);
        rungs[i] = i;
    }
    for (guint count = n; count >= MOMENTS; count--) {
        const double miss = solve_for((const double(*)[ROWS])columns, targets, rungs, count, alpha);
        guint worst = 0;
        for (guint j = 1; j < count; j++)
            if (alpha[j] * ladder.mean[rungs[j]] < alpha[worst] * ladder.mean[rungs[worst]])
                worst = j;
        if (alpha[worst] >= 0) {
            for (guint j = 0; j < count; j++)
                ladder.alpha[rungs[j]] = alpha[j];
            ladder.n = rungs[count - 1] + 1;
            ladder.miss = miss;
            break;
        }
        for (guint j = worst; j + 1 < count; j++)
            rungs[j] = rungs[j + 1];
    }
    return ladder;
}

/* The highest rung is the first phase, so that the matrix is upper triangular. */
static QsSize *ladder_to_size(const Ladder *ladder)
{
    const guint n = ladder->n;
    double alpha[QS_MAX_FIT_PHASES], matrix[QS_MAX_FIT_PHASES * QS_MAX_FIT_PHASES] = {0};
    double total = 0;
    for (guint i = 0; i < n; i++)
        total += ladder->alpha[i];
    for (guint i = 0; i < n; i++) {
        const guint rung = n - 1 - i;
        alpha[i] = ladder->alpha[rung] / total;
        matrix[i * n + i] = -1 / ladder->mean[rung];
        if (rung > 0)
            matrix[i * n + i + 1] = 1 / ladder->mean[rung];
    }
    return qs_size_new_phase_type(n, alpha, matrix, NULL);
}

QsSize *qs_fit_ladder(const QsSize *size, guint phases)
{
    static const double lowest[] = {0.01, 0.04, 0.1, 0.2, 0.4};
    static const double highest[] = {0.1, 0.17, 0.3, 0.5, 1, 2}; /* shares of the reach */
    g_return_val_if_fail(phases >= MOMENTS && phases <= QS_MAX_FIT_PHASES, NULL);

    const Profile profile = profile_of(size);
    Ladder best = {.miss = INFINITY};
    for (gsize i = 0; i < G_N_ELEMENTS(lowest); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(highest); j++) {
            const Ladder ladder = climb(&profile, phases, lowest[i], highest[j] * profile.reach);
            if (ladder.miss < best.miss)
                best = ladder;
        }
    }
    return isfinite(best.miss) ? ladder_to_size(&best) : NULL;
}
