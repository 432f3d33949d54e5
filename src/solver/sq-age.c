/* SQ(d) for any law of job sizes, by the age of the job in service. With the mean size 1, load ρ
 * and uₖ = P(queue ≥ k) from sq-age-levels.c,
 *
 *     mean wait = (u₂ + u₃ + …)/ρ,    mean workload = u₂ + u₃ + … + ρE[G²]/2.
 *
 * Everything is solved at two resolutions or more, and the last difference is the error estimate.
 */
#include "model/error.h"
#include "solver/methods.h"
#include "solver/sq-age-mesh.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define TARGET_ERROR 3e-6
#define WARNING_ERROR 1e-4
#define USELESS_ERROR 0.05
#define ROUGH_QUANTILES 0.01
#define MAX_RESOLUTION 4
/* In cells × levels: no finer resolution is begun after one that has cost this much. */
#define MAX_EFFORT 1.5e7
#define SLOW_TAIL_LEVELS 32768
#define ENDLESS_LEVELS 1024
#define SINGLE_QUEUE_LEVELS 10000
/* Listed levels are those on which two resolutions agree to this. */
#define LEVEL_AGREEMENT 0.05

static const QsMethod age_method = {"age", N_("age of the job in service, level by level")};

typedef struct {
    QsAgeProblem problem;
    QsDetail detail;
    QsAgeLevels *coarse, *fine;
} Solver;

static void solver_clear(Solver *solver)
{
    g_clear_pointer(&solver->coarse, qs_age_levels_free);
    g_clear_pointer(&solver->fine, qs_age_levels_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solver, solver_clear)

static gsize level_limit(const QsAgeProblem *problem, guint resolution)
{
    if (problem->d == 1)
        return SINGLE_QUEUE_LEVELS;
    /* The limit grows, so that the difference between resolutions shows what it costs. */
    if (qs_age_wait_is_infinite(problem))
        return ENDLESS_LEVELS << resolution;
    return isfinite(qs_size_tail_index(problem->size)) ? SLOW_TAIL_LEVELS << MIN(resolution, 2)
                                                       : QS_AGE_MAX_LEVELS;
}

static double level(const QsAgeLevels *levels, gsize index)
{
    return index < levels->queue_ccdf->len ? g_array_index(levels->queue_ccdf, double, index) : 0;
}

/* How far the resolutions differ, relative to the jobs that wait. */
static double disagreement(const Solver *solver)
{
    if (solver->problem.d > 1 && !qs_age_wait_is_infinite(&solver->problem))
        return fabs(solver->fine->queued - solver->coarse->queued) /
               fmax(solver->fine->queued, DBL_MIN);

    double difference = 0, total = DBL_MIN;
    for (gsize k = 1; k < solver->coarse->queue_ccdf->len; k++) {
        difference += fabs(level(solver->fine, k) - level(solver->coarse, k));
        total += level(solver->fine, k);
    }
    return difference / total;
}

static gboolean is_fine_enough(const Solver *solver, guint resolution)
{
    const QsAgeLevels *fine = solver->fine;
    if (resolution == 0)
        return FALSE;
    if (solver->detail == QS_DETAIL_DRAFT || resolution == MAX_RESOLUTION ||
        (double)fine->n_cells * fine->queue_ccdf->len > MAX_EFFORT)
        return TRUE;
    if (solver->problem.mixtures && resolution == 1)
        return FALSE;
    return disagreement(solver) <= fmax(TARGET_ERROR, fine->queued_error / fine->queued);
}

static gboolean fail_to_converge(GError **error)
{
    g_set_error_literal(
        error, QS_ERROR, QS_ERROR_UNCONVERGED,
        _("No value converged for SQ(d): with job sizes this variable, its queues "
          "grow too long to compute. Try a lower load, a larger d or a simulation."));
    return FALSE;
}

static gboolean solve_levels(Solver *solver, const QsWork *work, GError **error)
{
    QsAgeProblem *problem = &solver->problem;
    const gboolean needs_sum = problem->d > 1 && !qs_age_wait_is_infinite(problem);
    for (guint resolution = 0;; resolution++) {
        g_clear_pointer(&solver->coarse, qs_age_levels_free);
        solver->coarse = solver->fine;
        problem->max_levels = level_limit(problem, resolution);
        solver->fine = qs_age_levels_solve(problem, resolution, work, error);
        if (!solver->fine)
            return FALSE;
        if (needs_sum && !isfinite(solver->fine->queued + solver->fine->queued_error))
            return fail_to_converge(error);
        if (is_fine_enough(solver, resolution))
            return TRUE;
    }
}

/* Relative, of the mean response. Rounding builds up over the levels and is magnified near load 1.
 */
static double mean_error(const Solver *solver)
{
    const QsAgeLevels *fine = solver->fine;
    const double load = solver->problem.load;
    const double rounding = DBL_EPSILON * (64 + fine->queue_ccdf->len) / (1 - load);
    const double truncation = fmax(disagreement(solver), 1e-7) * fine->queued + fine->queued_error;
    return truncation / (load + fine->queued) + rounding;
}

static void set_means(QsSolution *solution, const QsScenario *scenario, double queued)
{
    const double mean = qs_size_mean(scenario->size);
    const double residual = (1 + qs_size_scv(scenario->size)) / 2;
    qs_solution_set_mean_wait(solution, scenario, mean * (queued / scenario->load));
    solution->mean_workload = mean * (queued + scenario->load * residual);
}

static gboolean report_means(const Solver *solver, const QsScenario *scenario, QsSolution *solution,
                             GError **error)
{
    const double load = scenario->load;
    if (qs_age_wait_is_infinite(&solver->problem)) {
        set_means(solution, scenario, INFINITY);
        solution->error_estimate = 0;
    } else if (scenario->d == 1) {
        /* Pollaczek–Khinchine. */
        set_means(solution, scenario,
                  load * load * (1 + qs_size_scv(scenario->size)) / (2 * (1 - load)));
        solution->error_estimate = 4 * DBL_EPSILON / (1 - load);
    } else {
        set_means(solution, scenario, solver->fine->queued);
        solution->error_estimate = mean_error(solver);
    }

    if (!(solution->error_estimate <= USELESS_ERROR))
        return fail_to_converge(error);
    if (solution->error_estimate > WARNING_ERROR && solver->detail != QS_DETAIL_DRAFT)
        qs_solution_warn(solution,
                         _("SQ(%u) converges slowly here, so its means may be off by %.2g%%."),
                         scenario->d, 100 * solution->error_estimate);
    return TRUE;
}

static void report_queue(const Solver *solver, QsSolution *solution)
{
    const QsAgeLevels *fine = solver->fine;
    /* Far down a steep tail, the last levels are below what the grid can resolve. */
    guint count = fine->queue_ccdf->len;
    while (fine->complete && count > 2 && level(fine, count - 1) < 1e-9 &&
           fabs(level(solver->coarse, count - 1) / level(fine, count - 1) - 1) > LEVEL_AGREEMENT)
        count--;
    solution->queue_ccdf = g_array_copy(fine->queue_ccdf);
    g_array_set_size(solution->queue_ccdf, count);

    if (!fine->complete && solver->detail != QS_DETAIL_MEANS)
        qs_solution_warn(solution,
                         _("Queue lengths are listed up to %u jobs; a share %.2g of the servers "
                           "holds that many or more."),
                         count, level(fine, count - 1));
}

static QsDistribution *distribution_of(const QsAgeProblem *problem, const QsAgeTimes *times,
                                       QsAgeTime time, double unit)
{
    const QsAgeTable table = {
        .mesh = times->mesh,
        .ccdf = times->ccdf[time],
        .busy = time == QS_AGE_WORKLOAD ? problem->load : pow(problem->load, problem->d),
        .own_size = time == QS_AGE_RESPONSE ? problem->size : NULL,
        .heavy = isfinite(qs_size_tail_index(problem->size)),
    };
    return qs_age_table_distribution(&table, unit);
}

/* The largest relative difference in the quantiles that are shown. A quantile on a flat of the
 * ccdf, or near 0, moves far for nothing, so the difference in probability counts if that is less.
 */
static double quantile_difference(const QsDistribution *fine, const QsDistribution *coarse)
{
    static const double probabilities[] = {0.5, 0.1, 0.01, 0.001};
    double worst = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(probabilities); i++) {
        const double time = qs_distribution_inverse_ccdf(fine, probabilities[i]);
        if (time == 0 || isinf(time))
            continue;
        const double in_time = qs_distribution_inverse_ccdf(coarse, probabilities[i]) / time - 1;
        const double in_probability =
            qs_distribution_ccdf(coarse, time) / qs_distribution_ccdf(fine, time) - 1;
        worst = fmax(worst, fmin(fabs(in_time), 100 * fabs(in_probability)));
    }
    return worst;
}

static gboolean report_distributions(const Solver *solver, double unit, QsSolution *solution,
                                     const QsWork *work, GError **error)
{
    const gboolean draft = solver->detail == QS_DETAIL_DRAFT;
    g_autoptr(QsAgeTimes) coarse =
        qs_age_mesh_adapt(solver->coarse, draft ? 1e-3 : 1e-5, draft ? 64 : 280, work, error);
    if (!coarse)
        return FALSE;
    g_autoptr(QsAgeMesh) mesh = qs_age_mesh_halve(coarse);
    g_autoptr(QsAgeTimes) fine = qs_age_times_solve(solver->fine, mesh, work, error);
    if (!fine)
        return FALSE;

    QsDistribution **results[QS_AGE_N_TIMES] = {
        [QS_AGE_WAIT] = &solution->waiting,
        [QS_AGE_RESPONSE] = &solution->response,
        [QS_AGE_WORKLOAD] = &solution->workload,
    };
    /* Two resolutions can agree by chance at a few points, so no less than this is claimed. */
    solution->distribution_error = draft ? 1e-3 : 1e-5;
    for (QsAgeTime time = 0; time < QS_AGE_N_TIMES; time++) {
        g_autoptr(QsDistribution) rough = distribution_of(&solver->problem, coarse, time, unit);
        *results[time] = distribution_of(&solver->problem, fine, time, unit);
        solution->distribution_error =
            fmax(solution->distribution_error, quantile_difference(*results[time], rough));
    }
    if (solution->distribution_error > ROUGH_QUANTILES && !draft)
        qs_solution_warn(
            solution, _("SQ(%u) converges slowly here, so its percentiles may be off by %.2g%%."),
            solver->problem.d, 100 * solution->distribution_error);
    return TRUE;
}

QsSolution *qs_sq_age(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                      GError **error)
{
    g_autoptr(QsSize) size = qs_size_with_mean(scenario->size, 1);
    g_autoptr(QsSolution) solution = qs_solution_new(&age_method);
    g_auto(Solver) solver = {
        .problem = {size, scenario->load, scenario->d,
                    .mixtures = detail != QS_DETAIL_MEANS && scenario->d > 1},
        .detail = detail,
    };

    const gboolean has_formula = scenario->d == 1 || qs_age_wait_is_infinite(&solver.problem);
    const gboolean needs_levels = detail != QS_DETAIL_MEANS || !has_formula;
    if ((needs_levels && !solve_levels(&solver, work, error)) ||
        !report_means(&solver, scenario, solution, error))
        return NULL;
    if (needs_levels)
        report_queue(&solver, solution);
    if (solver.problem.mixtures &&
        !report_distributions(&solver, qs_size_mean(scenario->size), solution, work, error))
        return NULL;
    return g_steal_pointer(&solution);
}
