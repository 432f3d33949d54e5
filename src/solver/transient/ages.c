// SPDX-License-Identifier: GPL-3.0-or-later
/* Queue lengths over time for any size law: the equations of age-field.c, with ever finer cells and
 * tighter steps until the answer stops changing, or the allowance of work would run out. */
#include "model/error.h"
#include "solver/numerics/vector.h"
#include "solver/transient/age-field.h"
#include "solver/transient/history.h"
#include "solver/transient/methods.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define ALLOWANCE 7e9 /* multiplications */
#define A_SECOND 4.5e9
#define DRAFT_TOLERANCE 1e-2 /* from here on, two runs may do */
#define BEST_TOLERANCE 1e-5
#define MAX_RESOLUTION 64
#define SECOND_RUN 0.7 /* the least part of the first two runs' work */
#define RUN_GROWTH 4   /* a run takes at least so many times the work of the one before */
/* The error is taken as so many times the last change. A backlog of equal jobs makes the queues
 * jump, and on a jump the error is up to four times the change. */
#define SAFETY 3
#define SAFETY_WITH_JUMPS 6
#define CUT_OFF 0.1 /* of the step tolerance: what may lie past the last level */
#define SPARE_LEVELS 6
#define MAX_STATES 1000000
#define YOUNGEST 1e-6
#define FOR_EVER 1e14

static const QsMethod method = {"age-pde", N_("equations in the age of the job in service")};

/* One resolution. Times are in mean job sizes. */
typedef struct {
    const QsTransientPlan *plan;
    const QsWork *work;
    double *allowance;
    double tolerance;
    GArray *cells;
    double missing_work; /* which the oldest jobs of a start in equilibrium hold */
    GArray *state, *shares;
} Run;

static void clear_run(Run *run)
{
    g_array_unref(run->cells);
    g_array_unref(run->state);
    g_array_unref(run->shares);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static gsize width_of(const Run *run)
{
    return (gsize)QS_CELL_STATES * run->cells->len;
}

static void set_levels(Run *run, gsize levels)
{
    g_array_set_size(run->shares, (guint)levels);
    g_array_set_size(run->state, (guint)(levels * width_of(run)));
}

static const double *find_shares(Run *run)
{
    for (guint k = 0; k < run->shares->len; k++)
        g_array_index(run->shares, double, k) =
            qs_total(width_of(run), &g_array_index(run->state, double, k *width_of(run)));
    return &g_array_index(run->shares, double, 0);
}

static void record(Run *run, double time, QsHistory *history)
{
    double residual = run->missing_work;
    for (gsize c = 0; c < run->cells->len; c++)
        residual += qs_cell_dot(g_array_index(run->cells, QsAgeCell, c).residual,
                                &g_array_index(run->state, double, QS_CELL_STATES *c));
    qs_history_add(history, time, find_shares(run), run->shares->len, residual);
}

/* The jobs that are lost at the last level are those that arrived there, and in a long tail no more
 * than a few times the levels for each of its servers. */
static gboolean has_room(Run *run, const QsQueueRule *rule, double time)
{
    const double *shares = find_shares(run);
    const guint levels = run->shares->len;
    const double last = fabs(shares[levels - 1]);
    const double arrivals = rule->load * qs_power_slope(last, 0, rule->d) * time;
    return last * fmin(1 + arrivals, 4.0 * levels) <=
           CUT_OFF * run->tolerance * fmax(qs_total(levels, shares), 0) + QS_BAND_NEGLIGIBLE;
}

static gboolean give_up(GError **error)
{
    g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                        _("Following the queues this far takes too long. Try a shorter time, or "
                          "a lower load or backlog."));
    return FALSE;
}

/* Moves on towards the end. It stops early, before the step that needs more levels. */
static gboolean follow_with_room(Run *run, const QsQueueRule *rule, double first, double end,
                                 double *now, QsHistory *history, GError **error)
{
    g_autoptr(QsAgeField) field =
        qs_age_field_new(rule, run->cells, run->shares->len, run->allowance);
    const QsBandSystem system = qs_age_field_system(field);
    g_autoptr(QsBandOde) ode = qs_band_ode_new(&system, run->tolerance);
    g_autofree double *before = g_new(double, system.shape.n);
    double *state = &g_array_index(run->state, double, 0);
    const double start = *now;

    while (*now < end) {
        /* The history is read by cubics, so its times must stay close. */
        const double limit = history ? fmax(QS_HISTORY_REACH * *now, *now + first / 4) : 2 * end;
        double taken;
        memcpy(before, state, system.shape.n * sizeof *state);
        if (!qs_band_ode_step(ode, state, limit - start, &taken, run->work, error))
            return FALSE;
        if (*run->allowance < 0)
            return give_up(error);
        if (!has_room(run, rule, run->plan->load_before > 0 ? INFINITY : start + taken)) {
            memcpy(state, before, system.shape.n * sizeof *state);
            return TRUE;
        }
        if (history && start + taken > *now)
            record(run, start + taken, history);
        *now = start + taken;
    }
    return TRUE;
}

static gboolean follow(Run *run, double load, double first, double end, QsHistory *history,
                       GError **error)
{
    QsScenario scenario = run->plan->scenario;
    scenario.load = load;
    QsQueueRule rule;
    if (!qs_queue_rule_init(&rule, &scenario, run->work, error))
        return FALSE;

    for (double now = 0;;) {
        if (!follow_with_room(run, &rule, first, end, &now, history, error))
            return FALSE;
        if (now >= end)
            return TRUE;
        set_levels(run, (gsize)run->shares->len * 5 / 4 + SPARE_LEVELS / 2);
        if (run->state->len > MAX_STATES)
            return give_up(error);
    }
}

static double step_tolerance(double resolution)
{
    return fmax(4e-3 / pow(resolution, 3), BEST_TOLERANCE / 10);
}

static QsHistory *integrate(const QsTransientPlan *plan, double resolution, double *allowance,
                            const QsWork *work, GError **error)
{
    const double unit = qs_size_mean(plan->scenario.size);
    const double end = QS_HISTORY_REACH * plan->times[plan->n_times - 1] / unit;
    double first = 1;
    for (gsize i = plan->n_times; i-- > 0 && plan->times[i] > 0;)
        first = fmin(first, plan->times[i] / unit);

    /* Arrivals change a queue within 1/d, and only a start in equilibrium has jobs that are older
     * than the time. */
    const QsCellSpacing spacing = {
        .resolution = resolution,
        .finest = fmax(fmin(first / 2, 1 / (1.0 + plan->scenario.d)), YOUNGEST),
        .oldest = plan->load_before > 0 ? 1e3 * pow(resolution, 4) * (1 + end) : 2 * (end + first)};
    g_autoptr(QsSize) unit_size = qs_size_with_mean(plan->scenario.size, 1);
    double missing;
    g_auto(Run) run = {.plan = plan,
                       .work = work,
                       .tolerance = step_tolerance(resolution),
                       .cells = qs_age_cells_new(unit_size, spacing, &missing),
                       .state = g_array_new(FALSE, TRUE, sizeof(double)),
                       .shares = g_array_new(FALSE, TRUE, sizeof(double))};
    run.allowance = allowance;

    set_levels(&run, plan->backlog + SPARE_LEVELS);
    if (plan->load_before > 0) {
        run.missing_work = plan->load_before * missing;
        if (!follow(&run, plan->load_before, first, FOR_EVER + 1e6 * spacing.oldest, NULL, error))
            return NULL;
    }
    for (gsize k = 0; k < plan->backlog && plan->load_before == 0; k++)
        g_array_index(run.state, double, k *width_of(&run)) = 1;

    g_autoptr(QsHistory) history = qs_history_new(plan);
    record(&run, 0, history);
    return follow(&run, plan->scenario.load, first, end, history, error) ? g_steal_pointer(&history)
                                                                         : NULL;
}

QsTransient *qs_transient_by_ages(const QsTransientPlan *plan, const QsWork *work, GError **error)
{
    const double wanted = fmax(plan->tolerance, BEST_TOLERANCE);
    const double safety = plan->backlog > 0 ? SAFETY_WITH_JUMPS : SAFETY;
    const int trusted = wanted < DRAFT_TOLERANCE ? 4 : 2;
    g_auto(QsAllowance) allowance = qs_allowance(plan, ALLOWANCE, A_SECOND);
    double estimate = INFINITY, last_change = 0;
    g_autoptr(QsHistory) best = NULL;

    for (int resolution = 1; resolution <= MAX_RESOLUTION; resolution *= 2) {
        g_autoptr(GError) failure = NULL;
        /* Any answer needs two runs, so a first that leaves too little for the second is futile. */
        const double before = allowance.left, kept = resolution == 1 ? SECOND_RUN * before : 0;
        allowance.left -= kept;
        QsHistory *finer = integrate(plan, resolution, &allowance.left, work, &failure);
        allowance.left += kept;
        if (finer == NULL && isfinite(estimate) && failure->domain == QS_ERROR)
            break;
        if (finer == NULL) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
        if (best != NULL) {
            /* No change is trusted to fall faster than the method's order allows. */
            const double change = qs_history_distance(best, finer);
            estimate = safety * (resolution == 2 ? 2 * change : fmax(change, last_change / 32)) +
                       2 * CUT_OFF * step_tolerance(resolution) + BEST_TOLERANCE / 10;
            last_change = change;
            qs_history_free(best);
        }
        best = finer;
        if ((resolution >= trusted && estimate <= wanted) ||
            (resolution > 1 &&
             RUN_GROWTH * (before - allowance.left) > allowance.left - allowance.reserve))
            break;
    }
    QsTransient *transient = qs_history_read(best, &method);
    transient->error_estimate = estimate + qs_transient_ripple(plan, transient);
    return transient;
}
