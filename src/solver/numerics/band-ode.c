// SPDX-License-Identifier: GPL-3.0-or-later
/* Rang and Angermann's Rosenbrock W-method ROS34PW2: third order for any matrix J, and L-stable
 * when J is the Jacobian. With step h, its four stages solve
 *
 *     (I − hγJ) kᵢ = h f(y + Σⱼ aᵢⱼkⱼ) + hJ Σⱼ γᵢⱼkⱼ,    j < i,
 *
 * and y gains Σbᵢkᵢ. GSL's implicit steppers need a dense Jacobian: with msbdf, an LL(2)
 * transient of up to 372 states takes 3.7 times as long, and with bsimp 10 times. */
#include "solver/numerics/band-ode.h"

#include "model/error.h"
#include "solver/numerics/vector.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

#define STAGES 4
#define GAMMA 0.435866521508459
#define FIRST_STEP 1e-4
#define MAX_STEPS 50000       /* besides those that only end on a requested time */
#define MAX_STATE_STEPS 1.5e7 /* steps × states: about ten seconds */
#define EXPLICIT_FLOOR 1e-4   /* below this, a value's error counts in absolute terms */
#define MAX_JACOBIAN_AGE 6

static const double stage_a[STAGES][STAGES] = {
    {0}, {0.87173304301691801}, {0.84457060015369423, -0.11299064236484185}, {0, 0, 1}};
static const double stage_gamma[STAGES][STAGES] = {
    {0},
    {-0.87173304301691801},
    {-0.90338057013044082, 0.054180672388095326},
    {0.24212380706095346, -1.2232505839045147, 0.54526025533510214}};
static const double third_order[STAGES] = {0.24212380706095346, -1.2232505839045147,
                                           1.5452602553351020, GAMMA};
static const double second_order[STAGES] = {0.37810903145369372, -0.096042292212423178, 0.5,
                                            GAMMA / 2};

struct QsBandOde {
    QsBandSystem system;
    double tolerance;
    double time, step;
    guint steps;
    QsBandMatrix *jacobian, *factors;
    guint jacobian_age;   /* in accepted steps */
    double factored_step; /* 0 if the factors are out of date */
    double *stages;       /* [STAGES × n] */
    double *point, *carry;
    gsl_odeiv2_system explicit_system;
    gsl_odeiv2_driver *explicit_driver; /* NULL once its steps are spent */
};

static int explicit_drift(double time, const double *y, double *rate, void *data)
{
    const QsBandSystem *system = data;
    system->drift(y, rate, system->data);
    return GSL_SUCCESS;
}

QsBandOde *qs_band_ode_new(const QsBandSystem *system, double tolerance)
{
    const gsize n = system->shape.n;
    QsBandOde *ode = g_new(QsBandOde, 1);
    *ode = (QsBandOde){
        .system = *system,
        .tolerance = tolerance,
        .step = FIRST_STEP,
        .jacobian = system->solve ? NULL : qs_band_matrix_new(system->shape),
        .factors = system->solve ? NULL : qs_band_matrix_new(system->shape),
        .jacobian_age = MAX_JACOBIAN_AGE,
        .stages = g_new0(double, STAGES *n),
        .point = g_new(double, n),
        .carry = g_new(double, n),
        .explicit_system = {explicit_drift, NULL, n, &ode->system},
    };
    const double explicit_tolerance = fmin(tolerance, 1e-5); /* a looser one only lets it ring */
    if (system->explicit_steps > 0)
        ode->explicit_driver =
            gsl_odeiv2_driver_alloc_y_new(&ode->explicit_system, gsl_odeiv2_step_rk8pd, FIRST_STEP,
                                          explicit_tolerance * EXPLICIT_FLOOR, explicit_tolerance);
    return ode;
}

void qs_band_ode_free(QsBandOde *ode)
{
    g_clear_pointer(&ode->jacobian, qs_band_matrix_free);
    g_clear_pointer(&ode->factors, qs_band_matrix_free);
    g_clear_pointer(&ode->explicit_driver, gsl_odeiv2_driver_free);
    g_free(ode->stages);
    g_free(ode->point);
    g_free(ode->carry);
    g_free(ode);
}

/* A step that has run away can pass a relative test of its error, but not this one. */
static gboolean are_shares(const double *y, gsize count)
{
    for (gsize i = 0; i < count; i++)
        if (!(fabs(y[i]) < 2))
            return FALSE;
    return TRUE;
}

static inline double combine(const QsBandOde *ode, const double *weights, gsize index)
{
    const double *k = ode->stages + index;
    const gsize n = ode->system.shape.n;
    return weights[0] * k[0] + weights[1] * k[n] + weights[2] * k[2 * n] + weights[3] * k[3 * n];
}

/* Leaves the new y in ode->point, and returns its error as a multiple of the tolerance. */
static double try_step(QsBandOde *ode, const double *y, double step)
{
    const gsize n = ode->system.shape.n, bytes = n * sizeof *y;
    for (int stage = 0; stage < STAGES; stage++) {
        double *k = ode->stages + stage * n;
        /* With c = Σγᵢⱼkⱼ/γ the stage reads (I − hγJ)(k + c) = hf + c, and needs no product by J.
         */
        memcpy(ode->point, y, bytes);
        memset(ode->carry, 0, bytes);
        for (int j = 0; j < stage; j++) {
            qs_add_scaled(n, stage_a[stage][j], ode->stages + j * n, ode->point);
            qs_add_scaled(n, stage_gamma[stage][j] / GAMMA, ode->stages + j * n, ode->carry);
        }
        ode->system.drift(ode->point, k, ode->system.data);
        const double by_carry = 1 / (GAMMA * step);
        for (gsize i = 0; i < n; i++)
            k[i] = k[i] * (1 / GAMMA) + ode->carry[i] * by_carry;
        if (ode->system.solve)
            ode->system.solve(k, ode->system.data);
        else
            qs_band_matrix_solve(ode->factors, k);
        qs_add_scaled(n, -1, ode->carry, k);
    }

    double largest = DBL_MIN, miss = 0;
    for (gsize i = 0; i < n; i++) {
        const double change = combine(ode, third_order, i);
        ode->point[i] = y[i] + change;

        largest = MAX(largest, fabs(ode->point[i]));
        miss = MAX(miss, fabs(change - combine(ode, second_order, i)));
    }
    return are_shares(ode->point, n) ? miss / largest / ode->tolerance : INFINITY;
}

/* The factors are used again while the step stays the same and the Jacobian is recent. */
static gboolean prepare(QsBandOde *ode, const double *y, double step, const QsWork *work,
                        GError **error)
{
    if (fabs(step - ode->factored_step) <= 1e-9 * step && ode->jacobian_age < MAX_JACOBIAN_AGE)
        return !qs_work_cancelled(work, error);
    if (ode->system.factor)
        ode->system.factor(y, 1 / (GAMMA * step), ode->system.data);
    else if (ode->jacobian_age > 0)
        ode->system.jacobian(y, ode->jacobian, ode->system.data);
    ode->jacobian_age = 0;
    ode->factored_step = step;
    return ode->system.factor ? !qs_work_cancelled(work, error)
                              : qs_band_matrix_factor(ode->jacobian, 1 / (GAMMA * step),
                                                      ode->factors, work, error);
}

/* A step that fails or runs away is undone, and ends the explicit steps. */
static void take_explicit_step(QsBandOde *ode, double *y, double time)
{
    const gsl_odeiv2_driver *driver = ode->explicit_driver;
    const gsize n = ode->system.shape.n;
    double now = ode->time, step = ode->step;
    memcpy(ode->point, y, n * sizeof *y);
    const gboolean good = gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, driver->sys,
                                                  &now, time, &step, ode->point) == GSL_SUCCESS &&
                          are_shares(ode->point, n);
    if (good) {
        for (gsize i = 0; i < n; i++)
            y[i] = qs_flushed(ode->point[i]);
        ode->time = now;
        ode->step = step;
    }
    if (!good || --ode->system.explicit_steps == 0)
        g_clear_pointer(&ode->explicit_driver, gsl_odeiv2_driver_free);
}

gboolean qs_band_ode_step(QsBandOde *ode, double *y, double limit, double *time, const QsWork *work,
                          GError **error)
{
    const double left = limit - ode->time;
    const double count = ceil(left / ode->step * (1 - 1e-9));
    const double step = count > 1e6 ? ode->step : left / MAX(count, 1);
    if (!prepare(ode, y, step, work, error))
        return FALSE;

    const double miss = try_step(ode, y, step);
    const double growth = CLAMP(0.85 / cbrt(miss), 0.2, 5);
    if (miss <= 1) {
        memcpy(y, ode->point, ode->system.shape.n * sizeof *y);
        ode->time = count <= 1 ? limit : ode->time + step;
        ode->jacobian_age++;
    }
    if (growth < 0.9 || step * growth > 1.3 * ode->step)
        ode->step = step * growth;
    *time = ode->time;
    return TRUE;
}

static gboolean can_afford_step(const QsBandOde *ode)
{
    const QsBandShape *shape = &ode->system.shape;
    return ode->system.allowance == NULL ||
           (*ode->system.allowance -=
            (double)(shape->n * (shape->lower + shape->upper + 1 + shape->border))) >= 0;
}

gboolean qs_band_ode_advance(QsBandOde *ode, double *y, double time, const QsWork *work,
                             GError **error)
{
    while (ode->time < time && ode->explicit_driver != NULL && can_afford_step(ode)) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        take_explicit_step(ode, y, time);
    }
    for (double now = ode->time; now < time;) {
        if (!qs_band_ode_step(ode, y, time, &now, work, error))
            return FALSE;
        if (!can_afford_step(ode) ||
            (now < time &&
             ++ode->steps > fmin(MAX_STEPS, MAX_STATE_STEPS / (double)ode->system.shape.n))) {
            g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                                _("Following the cluster this far takes too many steps. Try a "
                                  "shorter time, or job sizes that vary less."));
            return FALSE;
        }
    }
    return TRUE;
}
