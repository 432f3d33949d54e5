// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d) with phase-type sizes (α, A) of mean 1, load λ and overhead τ. With F the workload ccdf and
 * u = F^d the waiting time's, taken as 1 before 0,
 *
 *     x′ = xA + uα,   x(0) = α(−A)⁻¹,   F(s) = λ·x(s − τ)·1 + λ ∫ u over [s − τ, s],
 *
 * and the response ccdf at s + τ is x(s)·a. This is the workload equation of Hellemans and Van
 * Houdt (On the Power-of-d-choices with Least Loaded Server Selection), rearranged so that nothing
 * is subtracted. The complements 1 − F, 1 − u and x(0) − x obey the same equations, with the idle
 * share added to the last; they are used while u is above ½. */
#include "solver/methods.h"

#include "solver/exponential-forms.h"
#include "solver/least-work/closure.h"
#include "solver/least-work/delay.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type/curve.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* What a step's roughness may be. The mean gains from superconvergence, though less past a kink. */
#define ENTRY_EFFORT 250 /* operations, for each entry of the law's matrix */
#define MEAN_TOLERANCE 1e-5
#define DELAYED_MEAN_TOLERANCE 1e-6
#define CURVE_TOLERANCE 1e-8
#define REMAINDER 1e-13 /* the share of the mean wait that may lie beyond the last step */
#define UNSEEN_KINK                                                                                \
    1e-5 /* overhead × fastest rate, below which its kinks need no steps of their own */
#define UNDERFLOW 1e-290
#define LAST (QS_NODES - 1)

static const QsMethod method = {"phase-type-ode", N_("differential equation for phase-type sizes")};

typedef struct {
    const QsPhLaw *law;
    const QsNodes *nodes;
    QsLlClosure closure;
    double overhead, idle;
    double fastest;                 /* no feature is much shorter than 1 ÷ this */
    QsLlDelay *delay;               /* NULL without overhead */
    QsPhCurve *workload, *response; /* NULL if only the mean is wanted */

    double state[QS_MAX_PHASES];
    double level, growth; /* F or its complement where the march stands, and its relative slope */
    double wait;          /* ∫u so far */
} March;

/* One step, at its nodes. */
typedef struct {
    const QsPhStep *step;
    double level[QS_NODES], inflow[QS_NODES], mass[QS_NODES], outflow[QS_NODES];
} Trial;

static void march_clear(March *march)
{
    g_clear_pointer(&march->delay, qs_ll_delay_free);
    g_clear_pointer(&march->workload, qs_ph_curve_unref);
    g_clear_pointer(&march->response, qs_ph_curve_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(March, march_clear)

static void march_init(March *march, const QsPhLaw *law, const QsScenario *scenario,
                       gboolean with_curves)
{
    const double load = scenario->load;
    const double overhead = scenario->overhead / qs_size_mean(scenario->size);
    const double busy = qs_scenario_load_with_overhead(scenario);
    const double waiting = pow(busy, scenario->d);
    const gboolean complement = waiting > 0.5;
    const double idle = fma(-load, overhead, 1 - load);

    *march = (March){
        .law = law,
        .nodes = qs_nodes(),
        .closure = {scenario->d, complement, load},
        .overhead = overhead,
        .idle = idle > 0 ? idle : 1 - busy,
        .fastest = MAX(law->max_rate, waiting > 0 ? scenario->d : 1),
        .delay = overhead > 0 ? qs_ll_delay_new(overhead, complement ? 0 : 1) : NULL,
        .workload = with_curves ? qs_ph_curve_new(0, busy) : NULL,
        .response = with_curves ? qs_ph_curve_new(overhead, 1) : NULL,
    };
    march->level = complement ? march->idle : busy;
    if (!complement)
        memcpy(march->state, law->occupancy, law->n * sizeof(double));
}

static gboolean try_step(March *march, Trial *trial)
{
    const QsPhStep *step = trial->step;
    const QsNodeMap *map = &step->from_inflow[QS_PH_MASS];
    double known[QS_NODES];

    if (march->delay)
        map = qs_ll_delay_mass(march->delay, step, march->state, known);
    else
        qs_ph_step_output(step, QS_PH_MASS, march->state, NULL, known);
    for (int i = 0; i < QS_NODES; i++) {
        const double change = march->growth * step->length * march->nodes->x[i];
        known[i] = march->closure.gain * known[i] + (march->closure.complement ? march->idle : 0);
        trial->level[i] = march->level * (change > 0 ? 1 + change : 1 / (1 - change));
    }
    if (!qs_ll_closure_solve(&march->closure, map, known, trial->level, trial->inflow))
        return FALSE;

    if (march->delay)
        qs_ph_step_output(step, QS_PH_MASS, march->state, trial->inflow, trial->mass);
    if (march->response)
        qs_ph_step_output(step, QS_PH_OUTFLOW, march->state, trial->inflow, trial->outflow);
    return TRUE;
}

static double smallest(const double *values)
{
    return MAX(MIN(values[0], values[LAST]), 0) + UNDERFLOW;
}

/* A delayed transient can be over before the first node; it then shows as a jump. */
static double jump(const March *march, const Trial *trial)
{
    if (!march->delay || trial->step->length * march->fastest <= 1)
        return 0;
    return fabs(qs_nodes_dot(march->nodes->edge[0], trial->level) - march->level) / 8;
}

/* Relative to u, or once that is small, to what the step would have to hold to move the mean. */
static double mean_error(const March *march, const Trial *trial)
{
    double scale = smallest(trial->inflow);
    if (!march->closure.complement)
        scale += 0.1 * march->wait / trial->step->length;

    double error = qs_nodes_roughness(march->nodes, trial->inflow);
    if (march->delay) {
        double slope;
        qs_ll_closure_inflow(&march->closure, march->level, &slope);
        error += slope * (march->closure.gain * qs_nodes_roughness(march->nodes, trial->mass) +
                          jump(march, trial));
    }
    return error / scale;
}

static double curve_error(const March *march, const Trial *trial)
{
    const QsNodes *nodes = march->nodes;
    const gboolean complement = march->closure.complement;
    double error = 0;

    if (!qs_ph_curve_is_complete(march->workload)) {
        error =
            (qs_nodes_roughness(nodes, trial->level) + jump(march, trial)) / smallest(trial->level);
        /* The wait's ccdf is the d-th power of this one. */
        if (!complement && trial->inflow[0] * trial->step->length > REMAINDER * march->wait)
            error *= march->closure.d;
        /* The mass is read again after the delay, so however smooth, it may not fall so far in one
         * step that its end is lost in rounding. */
        if (march->delay)
            error += (qs_nodes_roughness(nodes, trial->mass) + 1e-12 * trial->mass[0]) /
                     (smallest(trial->mass) + (complement ? march->level : QS_PH_CURVE_DEPTH));
    }
    if (!qs_ph_curve_is_complete(march->response))
        error += qs_nodes_roughness(nodes, trial->outflow) /
                 smallest(complement ? trial->inflow : trial->outflow);
    return error;
}

/* With d = 1 the loop's gain is all but 1, and magnifies rounding over a long step. */
static double rounding_error(const March *march, double length)
{
    return march->closure.d == 1 ? 64 * DBL_EPSILON * MIN(length, 1 / march->idle) : 0;
}

static double error_share(const March *march, const Trial *trial)
{
    const double tolerance = march->delay ? DELAYED_MEAN_TOLERANCE : MEAN_TOLERANCE;
    const double rounding = 256 * rounding_error(march, trial->step->length);
    const double share = mean_error(march, trial) / (tolerance + rounding);
    if (!march->workload)
        return share;
    return MAX(curve_error(march, trial) / (CURVE_TOLERANCE + rounding), share);
}

static void leave_complement(March *march)
{
    march->closure.complement = FALSE;
    march->growth *= -march->level / (1 - march->level);
    march->level = 1 - march->level;
    for (gsize i = 0; i < march->law->n; i++)
        march->state[i] = march->law->occupancy[i] - march->state[i];
    if (march->delay)
        qs_ll_delay_complement(march->delay);
}

static void take_step(March *march, const Trial *trial)
{
    const QsNodes *nodes = march->nodes;
    const double length = trial->step->length;
    const double offset = march->closure.complement ? 1 : 0;
    const double sign = march->closure.complement ? -1 : 1;
    double next[QS_MAX_PHASES];

    march->wait += length * (offset + sign * qs_nodes_dot(nodes->weight, trial->inflow));
    if (march->workload) {
        qs_ph_curve_add(march->workload, length, offset, sign, trial->level);
        qs_ph_curve_add(march->response, length, offset, sign, trial->outflow);
    }
    if (march->delay)
        qs_ll_delay_record(march->delay, length, trial->inflow, trial->mass);
    qs_ph_step_state(trial->step, march->state, trial->inflow, next);
    memcpy(march->state, next, march->law->n * sizeof(double));

    const double gap = length * (nodes->x[LAST] - nodes->x[LAST - 1]);
    march->level = fabs(qs_nodes_dot(nodes->edge[1], trial->level));
    march->growth =
        (trial->level[LAST] - trial->level[LAST - 1]) / gap / (march->level + UNDERFLOW);
    if (march->closure.complement && trial->inflow[LAST] > 0.5)
        leave_complement(march);
}

/* Beyond s, ∫u ≤ F(s)^(d−1) ∫F, and ∫F ≤ τF(s) + λ·x(s)(−A)⁻¹1 + λ(1 + τ) ∫u. */
static gboolean mean_is_complete(const March *march)
{
    if (march->closure.complement)
        return FALSE;

    double slope;
    qs_ll_closure_inflow(&march->closure, march->level, &slope);
    const double power = slope / march->closure.d;
    const double work = fabs(qs_dot(march->law->n, march->state, march->law->residual));
    const double bound = power * (march->overhead * march->level + march->closure.gain * work);
    return bound <= REMAINDER * march->wait * (1 - power * (1 - march->idle)) + UNDERFLOW;
}

static gboolean is_complete(const March *march)
{
    if (march->workload &&
        !(qs_ph_curve_is_complete(march->workload) && qs_ph_curve_is_complete(march->response)))
        return FALSE;
    return march->closure.d == 1 || mean_is_complete(march);
}

static gboolean run(March *march, const QsWork *work, GError **error)
{
    /* The solution has kinks at the multiples of τ, so steps end on them. */
    const double first = 3 / march->fastest;
    const gboolean aligned = march->overhead * march->fastest > UNSEEN_KINK;
    const double unit = aligned ? march->overhead : first;
    QsPhPace pace = {.power = MIN(ilogb(first / unit), 0), .aligned = aligned};
    g_autoptr(QsPhSteps) steps = qs_ph_steps_new(
        march->law, unit, 1U << QS_PH_MASS | (march->response ? 1U << QS_PH_OUTFLOW : 0));

    while (!is_complete(march)) {
        Trial trial;
        trial.step = qs_ph_steps_get(steps, pace.power, work, error);
        if (!trial.step)
            return FALSE;
        const double share = try_step(march, &trial) ? error_share(march, &trial) : INFINITY;
        if (qs_ph_pace_judge(&pace, share))
            take_step(march, &trial);
    }
    return TRUE;
}

/* λE[(G + τ)²]/2 */
static double work_in_service(const March *march)
{
    const double overhead = march->overhead;
    return march->closure.gain * (march->law->mean_residual + overhead + overhead * overhead / 2);
}

static void set_means(QsSolution *solution, const QsScenario *scenario, const March *march)
{
    const double mean_size = qs_size_mean(scenario->size);
    const double overhead = march->overhead;
    const double in_service = work_in_service(march);
    const double wait = scenario->d == 1 ? in_service / march->idle : march->wait;

    qs_solution_set_mean_wait(solution, scenario, wait * mean_size);
    solution->mean_workload =
        mean_size * (in_service + qs_scenario_load_with_overhead(scenario) * wait);

    /* Scaling the overhead rounds it, which counts when little idle time is left. */
    const double conditioning = DBL_EPSILON * scenario->load * overhead / march->idle;
    const double truncation = scenario->d == 1 ? 1e-13 : march->delay ? 2e-9 : 2e-10;
    solution->error_estimate =
        DBL_EPSILON + (truncation + conditioning) * wait / (1 + overhead + wait);
}

static void set_curves(QsSolution *solution, const QsScenario *scenario, const March *march)
{
    const double unit = qs_size_mean(scenario->size);
    solution->workload = qs_ph_curve_distribution(march->workload, 1, unit);
    solution->waiting = qs_ph_curve_distribution(march->workload, scenario->d, unit);
    solution->response = qs_ph_curve_distribution(march->response, 1, unit);
    solution->distribution_error =
        10 * CURVE_TOLERANCE + solution->error_estimate + rounding_error(march, INFINITY);
}

/* As the load nears 1, the times of a single queue become exponential, to within about the longest
 * service over the mean wait. In the end that is less than the march would lose to rounding. */
static double heavy_traffic_error(const March *march)
{
    double longest = 0;
    for (gsize i = 0; i < march->law->n; i++)
        longest = MAX(longest, march->law->residual[i]);
    return 100 * (longest + march->overhead) * march->idle / work_in_service(march);
}

static void set_heavy_traffic(QsSolution *solution, const March *march)
{
    const double busy = 1 - march->idle;
    solution->response = qs_exponential_distribution(-INFINITY, 1, 1, 1, solution->mean_response);
    solution->waiting =
        qs_exponential_distribution(-INFINITY, 1, busy, 1, solution->mean_wait / busy);
    solution->workload = qs_distribution_ref(solution->waiting);
    solution->distribution_error = solution->error_estimate + heavy_traffic_error(march);
}

QsSolution *qs_ll_phase_type(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                             GError **error)
{
    g_autoptr(QsPhLaw) law = qs_ph_law_new(scenario->size);
    g_auto(March) march;
    march_init(&march, law, scenario, detail != QS_DETAIL_MEANS);
    const gboolean heavy = heavy_traffic_error(&march) < rounding_error(&march, INFINITY);
    if (qs_work_cancelled(work, error) || (!heavy && !run(&march, work, error)))
        return NULL;

    QsSolution *solution = qs_solution_new(&method);
    solution->effort = ENTRY_EFFORT * (double)(law->n * law->n);
    set_means(solution, scenario, &march);
    if (march.workload && heavy)
        set_heavy_traffic(solution, &march);
    else if (march.workload)
        set_curves(solution, scenario, &march);
    return solution;
}
