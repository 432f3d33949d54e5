// SPDX-License-Identifier: GPL-3.0-or-later
/* Queue lengths over time: the equations of mean-field.c, integrated with ever tighter steps until
 * the answer stops changing, and with more levels whenever a queue reaches the last. */
#include "model/error.h"
#include "solver/mean-field/mean-field.h"
#include "solver/migration/migration.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type/law.h"
#include "solver/solve.h"
#include "solver/transient/methods.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* With more phases or times than these, following the age is faster. */
#define MAX_FOLLOWED_PHASES 8
#define MAX_FOLLOWED_TIMES 1000
#define ALLOWANCE 8e7 /* of the steps' band entries */
#define A_SECOND 3.5e7
#define SPARE_LEVELS 16
#define NEGLIGIBLE_SHARE 1e-3 /* of the step tolerance: what the last level may hold */
#define FIRST_TOLERANCE 1e-2
#define BEST_TOLERANCE 3e-7
#define TIGHTENING 20 /* the error falls about as much, of which a quarter is counted on */
#define MAX_RUNS 6

static const QsMethod method = {"mean-field-ode", N_("mean-field differential equations")};

typedef struct {
    const QsTransientPlan *plan;
    const QsWork *work;
    QsMeanField *field;
    QsPhLaw *law;
    double *start;
    gsize start_levels;
    gsize levels, max_levels;
    QsAllowance allowance;
} Run;

static void clear_run(Run *run)
{
    g_clear_pointer(&run->field, qs_mean_field_free);
    qs_ph_law_free(run->law);
    g_free(run->start);
    qs_allowance_clear(&run->allowance);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static QsMeanField *field_at(Run *run, double load, GError **error)
{
    QsScenario scenario = run->plan->scenario;
    scenario.load = load;
    QsMeanField *field = qs_mean_field_new(&scenario, run->work, error);
    if (field != NULL)
        qs_mean_field_set_allowance(field, &run->allowance.left);
    return field;
}

static gboolean find_start(Run *run, GError **error)
{
    if (run->plan->load_before > 0) {
        g_autoptr(QsMeanField) before = field_at(run, run->plan->load_before, error);
        if (before != NULL)
            run->start = qs_mean_field_equilibrium(before, run->max_levels, &run->start_levels,
                                                   run->work, error);
        return run->start != NULL;
    }
    run->start_levels = run->plan->backlog;
    run->start = g_new0(double, (run->start_levels + 1) * qs_mean_field_phases(run->field));
    qs_mean_field_fill(run->field, run->start_levels, run->start);
    return TRUE;
}

static void record(const Run *run, const double *state, QsTransient *transient, gsize time)
{
    const double busy = qs_mean_field_at_least(run->field, state, 1);
    double mean = 0;
    for (gsize k = 1; k <= run->levels; k++) {
        const double share = qs_mean_field_at_least(run->field, state, k);
        mean += share;
        if (k <= transient->n_points)
            transient->ccdf[time * transient->n_points + k - 1] = share;
    }
    if (run->plan->as_work)
        mean += qs_dot(run->law->n, state, run->law->residual) - busy;
    qs_transient_set_queue(transient, run->plan, time, busy, mean);
    qs_transient_tidy_ccdf(transient, time);
}

/* NULL with no error if the levels were too few. */
static QsTransient *integrate(const Run *run, double tolerance, GError **error)
{
    const QsTransientPlan *plan = run->plan;
    const QsBandSystem system = qs_mean_field_system(run->field, run->levels);
    g_autoptr(QsBandOde) ode = qs_band_ode_new(&system, tolerance);
    g_autoptr(QsTransient) transient = qs_transient_new(plan, &method, run->levels);
    g_autofree double *state = g_new0(double, system.shape.n);
    memcpy(state, run->start, run->start_levels * qs_mean_field_phases(run->field) * sizeof *state);

    double now = 0;
    for (gsize i = 0; i < plan->n_times; i++) {
        const double time = plan->times[i] / qs_size_mean(plan->scenario.size);
        /* Long queues may come and go between two of the plan's times, so look more often. */
        while (now < time) {
            now = fmin(time, 1.5 * now + 1);
            if (!qs_band_ode_advance(ode, state, now, run->work, error))
                return NULL;
            if (qs_mean_field_at_least(run->field, state, run->levels) >
                NEGLIGIBLE_SHARE * tolerance * plan->scenario.load + 1e-15)
                return NULL;
        }
        record(run, state, transient, i);
    }
    return g_steal_pointer(&transient);
}

static gboolean refuse_long_queues(const Run *run, GError **error)
{
    return qs_refuse(error,
                     _("Queues grow longer than the %u jobs that can be followed with these job "
                       "sizes. Try a shorter time, a lower load or backlog, or fewer phases."),
                     (guint)run->max_levels);
}

static QsTransient *integrate_with_room(Run *run, double tolerance, GError **error)
{
    for (;;) {
        GError *failure = NULL;
        QsTransient *transient = integrate(run, tolerance, &failure);
        if (failure != NULL)
            g_propagate_error(error, failure);
        if (transient != NULL || failure != NULL)
            return transient;
        if (run->levels == run->max_levels) {
            refuse_long_queues(run, error);
            return NULL;
        }
        run->levels = MIN(run->levels * 7 / 4, run->max_levels);
    }
}

/* If tighter steps would be too many, the answer so far stands, with its own error estimate. */
static QsTransient *refine(Run *run, double wanted, GError **error)
{
    g_autoptr(QsTransient) best = NULL;
    for (int i = 0; i < MAX_RUNS && (best == NULL || best->error_estimate > wanted); i++) {
        const double tolerance = FIRST_TOLERANCE / pow(TIGHTENING, i);
        g_autoptr(GError) failure = NULL;
        g_autoptr(QsTransient) coarse = g_steal_pointer(&best);
        best = integrate_with_room(run, tolerance, &failure);
        if (best == NULL && i > 1 && failure->domain == QS_ERROR)
            return g_steal_pointer(&coarse);
        if (best == NULL) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
        if (coarse != NULL)
            best->error_estimate = 4 * qs_transient_distance(coarse, best) / TIGHTENING + tolerance;
    }
    return g_steal_pointer(&best);
}

static QsTransient *solve(const QsTransientPlan *plan, const QsWork *work, GError **error)
{
    const QsPhaseType *law = qs_size_phase_type(plan->scenario.size);
    if (law == NULL || law->n > MAX_FOLLOWED_PHASES ||
        (law->n > 2 && plan->n_times > MAX_FOLLOWED_TIMES)) {
        QsTransient *on_lattice = qs_transient_by_cohorts(plan, work);
        return on_lattice ? on_lattice : qs_transient_by_ages(plan, work, error);
    }

    g_auto(Run) run = {.plan = plan,
                       .work = work,
                       .law = qs_ph_law_new(plan->scenario.size),
                       .allowance = qs_allowance(plan, ALLOWANCE, A_SECOND)};
    run.field = field_at(&run, plan->scenario.load, error);
    if (run.field == NULL)
        return NULL;
    run.max_levels = QS_MAX_TRANSIENT_STATES / law->n;
    if (!find_start(&run, error))
        return NULL;
    if (run.start_levels > run.max_levels) {
        refuse_long_queues(&run, error);
        return NULL;
    }
    run.levels = MIN(run.start_levels + SPARE_LEVELS, run.max_levels);

    return refine(&run, fmax(plan->tolerance, BEST_TOLERANCE), error);
}

static QsSolution *equilibrium(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                               GError **error)
{
    const gboolean migrates = scenario->migration.kind != QS_MIGRATION_NONE;
    return (migrates ? qs_migration_solve : qs_solve_shortest_queue)(scenario, detail, work, error);
}

const QsTransientMethod qs_transient_queue = {
    .answers = QS_ANY_SIZES | QS_ANY_MIGRATION, .solve = solve, .equilibrium = equilibrium};
