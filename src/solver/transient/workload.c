// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(d)'s workload over time: the equation of flow.c, on ever finer grids until the answer stops
 * changing. Work is conserved, so the mean workload gains exactly what the grid gains, whatever
 * lies in the tail past its end. */
#include "model/error.h"
#include "solver/methods.h"
#include "solver/solve.h"
#include "solver/transient/characteristics.h"
#include "solver/transient/flow.h"
#include "solver/transient/methods.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#define FIRST_RESOLUTION 3 /* cells for each factor of e in the workload */
#define MAX_CELLS 520
#define MAX_ROUGH_CELLS 260
#define MAX_STOP_WORK 6e7 /* cells² × times, since each time takes a step of its own */
#define BEST_TOLERANCE 5e-5
#define NEGLIGIBLE_TAIL 1e-11
#define NEGLIGIBLE_WORK 1e-8
#define LINES_RESOLUTION 256
#define ZOOM_STEP 8
#define STEPS_IN_A_JOB 4
#define MIN_RESOLVED_TIME 1e-8
#define SHOWN_TAIL 1e-4

static const QsMethod method = {"workload-pde", N_("workload equation over time")};

/* Lengths are in the model's unit. */
typedef struct {
    const QsTransientPlan *plan;
    const QsWork *work;
    QsLlModel model;
    QsSolution *before; /* NULL unless the load steps */
    double backlog;
    double finest;      /* cells stop narrowing below this workload */
    double end;         /* of the grid */
    double valid;       /* up to here the end has no effect */
    gboolean holds_all; /* no work to speak of ever lies past the end */
} Run;

static void clear_run(Run *run)
{
    qs_ll_model_clear(&run->model);
    g_clear_pointer(&run->before, qs_solution_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static double start_mean(const Run *run)
{
    return run->before != NULL ? run->before->mean_workload : run->backlog * run->model.unit;
}

static double start_ccdf(gconstpointer data, double s)
{
    const Run *run = data;
    if (run->before != NULL)
        return qs_distribution_ccdf(run->before->workload, s * run->model.unit);
    if (run->backlog == 0)
        return 0;
    return s > 0 ? gsl_cdf_gamma_Q(s, run->backlog, 1) : 1;
}

static gboolean find_start(Run *run, GError **error)
{
    run->backlog = run->plan->backlog;
    if (run->plan->load_before == 0)
        return TRUE;

    QsScenario earlier = run->plan->scenario;
    earlier.load = run->plan->load_before;
    run->before = qs_transient_workload.equilibrium(&earlier, QS_DETAIL_FULL, run->work, error);
    if (run->before != NULL && run->before->unstable)
        return qs_refuse(error, _("With this overhead the load before the step is unstable, so "
                                  "there is no equilibrium to start from."));
    return run->before != NULL;
}

/* The workload that a share of the busy servers exceeds, before or after; ∞ if it is unstable. */
static double reach(const Run *run, const QsSolution *after, double share)
{
    if (after->unstable)
        return INFINITY;
    const QsSolution *higher =
        run->before != NULL && run->plan->load_before > run->plan->scenario.load ? run->before
                                                                                 : after;
    const double busy = qs_distribution_ccdf(higher->workload, 0);
    return qs_distribution_inverse_ccdf(higher->workload, share * busy) / run->model.unit;
}

/* The grid's end has no effect if the tail is negligible there, or if nothing can travel from it in
 * the time: service lowers a workload at speed 1. */
static gboolean choose_range(Run *run, GError **error)
{
    const QsTransientPlan *plan = run->plan;
    g_autoptr(QsSolution) after =
        qs_transient_workload.equilibrium(&plan->scenario, QS_DETAIL_DRAFT, run->work, error);
    if (after == NULL)
        return FALSE;

    const double span = plan->times[plan->n_times - 1] / run->model.unit;
    const double start = run->backlog > 0 ? 2 * run->backlog + 30 : 0;
    /* While a backlog lasts every job waits, and workloads spread further than in equilibrium. */
    const double spread = run->backlog > 0 ? 4 + run->backlog / 4 : 1;
    double whole = start + spread * reach(run, after, NEGLIGIBLE_TAIL);
    const double shown =
        plan->with_ccdf ? fmin(reach(run, after, SHOWN_TAIL), 100 * (span + 1)) : 0;
    run->valid = fmax(span * fmax(run->model.load, 1) + 1, shown) + start;
    /* A tail that holds hardly any servers may still hold work. */
    const QsSize *size = run->model.size;
    while (whole < 4 * run->valid &&
           !(qs_size_tail2(size, whole) < NEGLIGIBLE_WORK * qs_size_tail2(size, 0)))
        whole *= 2;
    run->holds_all = whole < 4 * run->valid;
    run->end = fmin(whole, 4 * run->valid);

    /* F̄^d falls over about 1/d, if jobs wait at all; and the first time must be resolved. */
    const double waits =
        plan->backlog == 0 && plan->load_before == 0 ? fmin(run->model.waits, 1) : 1;
    run->finest = 0.25 / (1 + (run->model.d - 1) * waits / 4);
    for (gsize i = 0; i < plan->n_times; i++)
        if (plan->times[i] > 0)
            run->finest = fmin(run->finest, fmax(plan->times[i] / run->model.unit, 1e-4));
    return TRUE;
}

/* Cells widen with the workload, except where a backlog's front will pass. */
static GArray *lay_out_edges(const Run *run, double resolution)
{
    const double front = run->backlog + 2 * sqrt(run->backlog);
    const double smallest = qs_size_min(run->model.size); /* F̄ has a kink there */
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(double));
    double s = 0;

    g_array_append_val(edges, s);
    while (s < run->end) {
        const double widest = 2 + front / 8 + fmax(s - front, 0);
        const double width = fmin(s + run->finest, widest) / resolution;
        s = s < smallest && fabs(s + width - smallest) < width / 2 ? smallest : s + width;
        g_array_append_val(edges, s);
    }
    return edges;
}

static double total_work(const double *edges, gsize n, const double *state)
{
    double sum = 0;
    for (gsize i = 0; i < n; i++)
        sum += (edges[i + 1] - edges[i]) * state[2 * i];
    return sum;
}

static double *project_start(const Run *run, const double *edges, gsize n)
{
    double *state = g_new(double, 2 * n);
    for (gsize i = 0; i < n; i++) {
        const double middle = (edges[i] + edges[i + 1]) / 2;
        const double offset = QS_GAUSS_POINT * (edges[i + 1] - middle);
        /* The value at the lower edge is the one that the method carries forward. */
        state[2 * i] = (start_ccdf(run, middle - offset) + start_ccdf(run, middle + offset)) / 2;
        state[2 * i + 1] = state[2 * i] - start_ccdf(run, edges[i]);
    }
    return state;
}

/* It falls with the cells' own error, until it is far below any tolerance. */
static double step_tolerance(double resolution)
{
    return fmax(1e-2 / pow(resolution, 3), 1e-6);
}

static QsTransient *integrate(const Run *run, const GArray *grid, double tolerance, GError **error)
{
    const QsTransientPlan *plan = run->plan;
    const double *edges = &g_array_index(grid, double, 0), unit = run->model.unit;
    const gsize n = grid->len - 1;
    g_autoptr(QsLlFlow) flow = qs_ll_flow_new(&run->model, edges, n, run->work, error);
    if (flow == NULL)
        return NULL;
    const QsBandSystem system = qs_ll_flow_system(flow);
    g_autoptr(QsBandOde) ode = qs_band_ode_new(&system, tolerance);
    g_autofree double *state = project_start(run, edges, n);
    const double first_mean = start_mean(run);
    const double first_work = total_work(edges, n, state);
    const double beyond = run->holds_all ? 0 : first_mean - unit * first_work;

    gsize shown = 0;
    while (shown < n && edges[shown] <= run->valid)
        shown++;
    g_autoptr(QsTransient) transient = qs_transient_new(plan, &method, shown);
    for (gsize time = 0; time < plan->n_times; time++) {
        if (!qs_band_ode_advance(ode, state, plan->times[time] / unit, run->work, error))
            return NULL;
        transient->busy[time] = CLAMP(state[0] - state[1], 0, 1);
        transient->mean[time] = plan->times[time] > 0
                                    ? fmax(beyond + unit * total_work(edges, n, state), 0)
                                    : first_mean;
        for (gsize i = 0; i < transient->n_points; i++) {
            transient->points[i] = edges[i] * unit;
            transient->ccdf[time * transient->n_points + i] = state[2 * i] - state[2 * i + 1];
        }
        qs_transient_tidy_ccdf(transient, time);
    }
    return g_steal_pointer(&transient);
}

static QsTransient *refine(Run *run, GError **error)
{
    if (!choose_range(run, error))
        return NULL;
    const double wanted = fmax(run->plan->tolerance, BEST_TOLERANCE);
    const double max_cells = fmin(wanted < QS_ROUGH_TRANSIENT ? MAX_CELLS : MAX_ROUGH_CELLS,
                                  sqrt(MAX_STOP_WORK / (double)run->plan->n_times));
    g_autoptr(QsTransient) best = NULL;
    double last_change = INFINITY;

    for (guint resolution = FIRST_RESOLUTION;; resolution *= 2) {
        g_autoptr(GArray) edges = lay_out_edges(run, resolution);
        if (best != NULL && isfinite(last_change) &&
            (best->error_estimate <= wanted || edges->len > max_cells))
            return g_steal_pointer(&best);
        g_autoptr(QsTransient) coarse = g_steal_pointer(&best);
        best = integrate(run, edges, step_tolerance(resolution), error);
        if (best == NULL)
            return NULL;
        if (coarse != NULL) {
            /* At a corner the changes shrink slowly, and those to come add up to more than one. */
            const double change = qs_transient_distance(coarse, best);
            best->error_estimate =
                (change > last_change / 3 ? 2 : 1) * change + step_tolerance(resolution);
            last_change = change;
        }
    }
}

/* Jobs shorter than a step blur the first few steps, so earlier times are taken again with shorter
 * ones, which costs no more each time. */
static QsTransient *follow_lines(const Run *run, gsize count, double resolution, GError **error)
{
    const QsTransientPlan *plan = run->plan;
    const double shortest = fmax(qs_size_min(run->model.size), MIN_RESOLVED_TIME);
    double span = qs_ll_characteristics_span(&run->model) * run->model.unit;
    g_autoptr(QsTransient) transient = qs_transient_new(plan, &method, 0);

    for (guint zoom = 1; count > 0; zoom *= ZOOM_STEP) {
        const QsLlEarly early = {&run->model, start_ccdf, run, start_mean(run), plan->times, count};
        if (!qs_ll_characteristics(&early, zoom * resolution, transient, run->work, error))
            return NULL;
        if (shortest * zoom * LINES_RESOLUTION >= STEPS_IN_A_JOB)
            break;
        span /= ZOOM_STEP;
        while (count > 0 && plan->times[count - 1] >= span)
            count--;
    }
    return g_steal_pointer(&transient);
}

/* The plan's first `count` times along characteristics, and the rest on cells. */
static QsTransient *solve_in_two_parts(Run *run, gsize count, GError **error)
{
    const QsTransientPlan *plan = run->plan;
    g_autoptr(QsTransient) coarse = follow_lines(run, count, LINES_RESOLUTION / 2.0, error);
    g_autoptr(QsTransient) whole =
        coarse ? follow_lines(run, count, LINES_RESOLUTION, error) : NULL;
    if (whole == NULL)
        return NULL;
    whole->error_estimate = qs_transient_distance(coarse, whole);
    if (count == plan->n_times)
        return g_steal_pointer(&whole);

    QsTransientPlan rest = *plan;
    rest.times += count;
    rest.n_times -= count;
    run->plan = &rest;
    g_autoptr(QsTransient) late = refine(run, error);
    run->plan = plan;
    if (late == NULL)
        return NULL;
    memcpy(whole->busy + count, late->busy, rest.n_times * sizeof(double));
    memcpy(whole->mean + count, late->mean, rest.n_times * sizeof(double));
    whole->error_estimate = fmax(whole->error_estimate, late->error_estimate);
    return g_steal_pointer(&whole);
}

static QsTransient *solve(const QsTransientPlan *plan, const QsWork *work, GError **error)
{
    g_auto(Run) run = {.plan = plan, .work = work};
    qs_ll_model_init(&run.model, &plan->scenario);
    if (!find_start(&run, error))
        return NULL;

    /* A rounded corner cannot be seen on a plot, and characteristics keep no distribution. */
    const double early =
        plan->with_ccdf ? 0 : qs_ll_characteristics_span(&run.model) * run.model.unit;
    gsize count = 0;
    while (count < plan->n_times && plan->times[count] < early)
        count++;
    return count > 0 ? solve_in_two_parts(&run, count, error) : refine(&run, error);
}

/* With one probe, the usual way would also work out queue lengths, which can be slow. */
static QsSolution *equilibrium(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                               GError **error)
{
    if (scenario->d > 1 || detail == QS_DETAIL_MEANS ||
        qs_scenario_load_with_overhead(scenario) >= 1)
        return qs_solve_least_work(scenario, detail, work, error);
    return qs_scenario_check(scenario, qs_transient_workload.answers, error)
               ? qs_ll_volterra(scenario, detail, work, error)
               : NULL;
}

const QsTransientMethod qs_transient_workload = {
    .answers = QS_ANY_SIZES | QS_FEATURE_OVERHEAD, .solve = solve, .equilibrium = equilibrium};
