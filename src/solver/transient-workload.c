/* LL(d)'s workload over time: the equation of ll-flow.c, on ever finer grids until the answer stops
 * changing. Work is conserved, so the mean workload gains exactly what the grid gains, whatever
 * lies in the tail past its end. */
#include "model/error.h"
#include "solver/ll-flow.h"
#include "solver/solve.h"
#include "solver/transient-methods.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>

#define FIRST_RESOLUTION 3 /* cells for each factor of e in the workload */
#define MAX_CELLS 520
#define MAX_ROUGH_CELLS 260
#define ROUGH_TOLERANCE 5e-4
#define BEST_TOLERANCE 5e-5
#define GAUSS_POINT 0.57735026918962576 /* 1/√3 */
#define NEGLIGIBLE_TAIL 1e-11
#define SHOWN_TAIL 1e-4

static const QsMethod method = {"workload-pde", N_("workload equation over time")};

/* Lengths are in the model's unit. */
typedef struct {
    const QsTransientPlan *plan;
    const QsWork *work;
    QsLlModel model;
    QsSolution *before; /* NULL unless the load steps */
    double backlog;
    double finest; /* cells stop narrowing below this workload */
    double end;    /* of the grid */
    double valid;  /* up to here the end has no effect */
} Run;

static void clear_run(Run *run)
{
    qs_ll_model_clear(&run->model);
    g_clear_pointer(&run->before, qs_solution_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static double start_ccdf(const Run *run, double s)
{
    if (run->before != NULL)
        return qs_distribution_ccdf(run->before->workload, s * run->model.unit);
    if (run->backlog == 0)
        return 0;
    return s > 0 ? gsl_cdf_gamma_Q(s, run->backlog, 1) : 1;
}

static gboolean find_start(Run *run, GError **error)
{
    if (run->plan->start == QS_START_BACKLOG)
        run->backlog = run->plan->backlog;
    if (run->plan->start != QS_START_STEP)
        return TRUE;

    QsScenario scenario = run->plan->scenario;
    scenario.load = run->plan->load_before;
    run->before = qs_solve(QS_POLICY_LL, &scenario, QS_DETAIL_FULL, run->work, error);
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
    g_autoptr(QsSolution) after = qs_transient_equilibrium(plan, QS_DETAIL_DRAFT, run->work, error);
    if (after == NULL)
        return FALSE;

    const double span = plan->times[plan->n_times - 1] / run->model.unit;
    const double start = run->backlog > 0 ? 2 * run->backlog + 30 : 0;
    /* While a backlog lasts every job waits, and workloads spread further than in equilibrium. */
    const double whole =
        start + (run->backlog > 0 ? 4 + run->backlog / 4 : 1) * reach(run, after, NEGLIGIBLE_TAIL);
    const double shown =
        plan->with_ccdf ? fmin(reach(run, after, SHOWN_TAIL), 100 * (span + 1)) : 0;
    run->valid = fmax(span * fmax(run->model.load, 1) + 1, shown) + start;
    run->end = fmin(whole, 4 * run->valid);

    /* F̄^d falls over about 1/d, if jobs wait at all; and the first time must be resolved. */
    const double waits = plan->start == QS_START_EMPTY ? fmin(run->model.waits, 1) : 1;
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
        const double offset = GAUSS_POINT * (edges[i + 1] - middle);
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

static QsTransient *integrate(const Run *run, const GArray *grid, double resolution, GError **error)
{
    const QsTransientPlan *plan = run->plan;
    const double *edges = &g_array_index(grid, double, 0), unit = run->model.unit;
    const gsize n = grid->len - 1;
    g_autoptr(QsLlFlow) flow = qs_ll_flow_new(&run->model, edges, n, run->work, error);
    if (flow == NULL)
        return NULL;
    const QsBandSystem system = qs_ll_flow_system(flow);
    g_autoptr(QsBandOde) ode = qs_band_ode_new(&system, step_tolerance(resolution));
    g_autofree double *state = project_start(run, edges, n);
    const double first_mean =
        run->before != NULL ? run->before->mean_workload : run->backlog * unit;
    const double first_work = total_work(edges, n, state);

    gsize shown = 0;
    while (shown < n && edges[shown] <= run->valid)
        shown++;
    g_autoptr(QsTransient) transient = qs_transient_new(plan, &method, shown);
    for (gsize time = 0; time < plan->n_times; time++) {
        if (!qs_band_ode_advance(ode, state, plan->times[time] / unit, run->work, error))
            return NULL;
        transient->busy[time] = CLAMP(state[0] - state[1], 0, 1);
        transient->mean[time] =
            fmax(first_mean + unit * (total_work(edges, n, state) - first_work), 0);
        for (gsize i = 0; i < transient->n_points; i++) {
            transient->points[i] = edges[i] * unit;
            transient->ccdf[time * transient->n_points + i] = state[2 * i] - state[2 * i + 1];
        }
        qs_transient_tidy_ccdf(transient, time);
    }
    return g_steal_pointer(&transient);
}

QsTransient *qs_transient_workload(const QsTransientPlan *plan, const QsWork *work, GError **error)
{
    g_auto(Run) run = {plan, work};
    qs_ll_model_init(&run.model, &plan->scenario);
    if (!find_start(&run, error) || !choose_range(&run, error))
        return NULL;

    const double wanted = fmax(plan->tolerance, BEST_TOLERANCE);
    const guint max_cells = wanted < ROUGH_TOLERANCE ? MAX_CELLS : MAX_ROUGH_CELLS;
    g_autoptr(QsTransient) best = NULL;
    for (guint resolution = FIRST_RESOLUTION;; resolution *= 2) {
        g_autoptr(GArray) edges = lay_out_edges(&run, resolution);
        if (best != NULL && isfinite(best->error_estimate) &&
            (best->error_estimate <= wanted || edges->len > max_cells))
            break;
        g_autoptr(QsTransient) coarse = g_steal_pointer(&best);
        best = integrate(&run, edges, resolution, error);
        if (best == NULL)
            return NULL;
        if (coarse != NULL)
            best->error_estimate = qs_transient_distance(coarse, best) + step_tolerance(resolution);
    }
    return g_steal_pointer(&best);
}
