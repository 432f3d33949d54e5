// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d) for any law of job sizes, by the age of the job in service. With the mean size 1, load ρ
 * and uₖ = P(queue ≥ k) from age-levels.c,
 *
 *     mean wait = (u₂ + u₃ + …)/ρ,    mean workload = u₂ + u₃ + … + ρE[G²]/2.
 *
 * Everything is solved at two resolutions or more, and the last difference is the error estimate.
 * The derivation is ours, here and in the other age-*.c files. */
#include "model/error.h"
#include "solver/methods.h"
#include "solver/queue-list.h"
#include "solver/shortest-queue/age-bound.h"
#include "solver/shortest-queue/age-mesh.h"
#include "solver/shortest-queue/age-tail.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define TARGET_ERROR 3e-6
#define WARNING_ERROR 1e-4
#define USELESS_ERROR 0.05
#define ROUGH_QUANTILES 0.01
/* With this share of jobs past the last level, a finer grid gains nothing. */
#define MANY_LOST 0.01
#define MAX_RESOLUTION 4
#define FIRST_ERROR 2e-3 /* what resolution 0 may be off by */
#define GAIN_PER_RESOLUTION 32
#define CAUTION 2
#define DRAFT_CAUTION 6 /* a draft has no third resolution to check its two */
/* In cells × levels: no finer resolution is begun after one that has cost this much. */
#define MAX_EFFORT 3e7
/* The operations that a cell takes for each level, and for the distributions. */
#define LEVEL_EFFORT 40.0
#define TIMES_EFFORT 3e4
#define MAX_LEVELS 1000000
#define POWER_TAIL_LEVELS 512
#define SINGLE_QUEUE_LEVELS 10000
/* Listed levels are those on which two resolutions agree to this. */
#define LEVEL_AGREEMENT 0.05

static const QsMethod age_method = {"age", N_("age of the job in service, level by level")};

typedef struct {
    QsAgeProblem problem;
    QsDetail detail;
    QsAgeLevels *coarse, *fine;
    guint resolution;    /* of the fine levels */
    double disagreement; /* between the two, relative to the jobs that wait */
    double effort;
} Solver;

static void solver_clear(Solver *solver)
{
    g_clear_pointer(&solver->coarse, qs_age_levels_free);
    g_clear_pointer(&solver->fine, qs_age_levels_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solver, solver_clear)

static gboolean mean_has_formula(const QsAgeProblem *problem)
{
    return problem->d == 1 || qs_age_wait_is_infinite(problem);
}

static gsize level_limit(const QsAgeProblem *problem, guint resolution)
{
    if (problem->d == 1)
        return SINGLE_QUEUE_LEVELS;
    /* The limit grows, so that the difference between resolutions shows what it costs. */
    if (qs_age_wait_is_infinite(problem) || qs_age_levels_fall_slowly(problem))
        return POWER_TAIL_LEVELS << resolution;
    return MAX_LEVELS;
}

static double level(const QsAgeLevels *levels, gsize index)
{
    return index < levels->queue_ccdf->len ? g_array_index(levels->queue_ccdf, double, index) : 0;
}

static double measure_disagreement(const Solver *solver)
{
    if (!mean_has_formula(&solver->problem))
        return fabs(solver->fine->queued - solver->coarse->queued) /
               fmax(solver->fine->queued, DBL_MIN);

    double difference = 0, total = DBL_MIN;
    for (gsize k = 1; k < solver->coarse->queue_ccdf->len; k++) {
        difference += fabs(level(solver->fine, k) - level(solver->coarse, k));
        total += level(solver->fine, k);
    }
    return difference / total;
}

static gboolean can_refine(const Solver *solver)
{
    return solver->detail != QS_DETAIL_DRAFT && solver->resolution < MAX_RESOLUTION &&
           (double)solver->fine->n_cells * solver->fine->queue_ccdf->len <= MAX_EFFORT;
}

static gboolean is_fine_enough(const Solver *solver)
{
    const QsAgeLevels *fine = solver->fine;
    if (qs_age_wait_is_infinite(&solver->problem))
        return TRUE;
    return solver->resolution >= 2 && solver->disagreement <= TARGET_ERROR &&
           (fine->complete || !(fine->queued_error > TARGET_ERROR * fine->queued));
}

static gboolean fail_to_converge(GError **error)
{
    g_set_error_literal(
        error, QS_ERROR, QS_ERROR_UNCONVERGED,
        _("No value converged for SQ(d): with job sizes this variable, its queues "
          "grow too long to compute. Try a lower load, a larger d or a simulation."));
    return FALSE;
}

static gboolean solve_at(Solver *solver, guint resolution, const QsWork *work, GError **error)
{
    QsAgeProblem *problem = &solver->problem;
    g_clear_pointer(&solver->coarse, qs_age_levels_free);
    solver->coarse = solver->fine;
    solver->resolution = resolution;
    problem->max_levels = level_limit(problem, resolution);
    solver->fine = qs_age_levels_solve(problem, resolution, work, error);
    if (!solver->fine)
        return FALSE;
    solver->effort +=
        (double)solver->fine->n_cells *
        (LEVEL_EFFORT * solver->fine->queue_ccdf->len + (problem->mixtures ? TIMES_EFFORT : 0));
    /* Two resolutions can agree by chance, so no faster gain is believed than the method's order.
     */
    solver->disagreement = solver->coarse ? fmax(measure_disagreement(solver),
                                                 solver->disagreement / GAIN_PER_RESOLUTION)
                                          : FIRST_ERROR;
    return mean_has_formula(problem) ||
           isfinite(solver->fine->queued + solver->fine->queued_error) || fail_to_converge(error);
}

/* Relative, of the mean response. Rounding builds up over the levels and is magnified near load 1.
 */
static double mean_error(const Solver *solver)
{
    const QsAgeLevels *fine = solver->fine;
    const double load = solver->problem.load;
    const double rounding = DBL_EPSILON * (64 + fine->queue_ccdf->len) / (1 - load);
    const double truncation = solver->disagreement * fine->queued + fine->queued_error;
    return (solver->detail == QS_DETAIL_DRAFT ? DRAFT_CAUTION : CAUTION) * truncation /
               (load + fine->queued) +
           rounding;
}

static void set_means(QsSolution *solution, const QsScenario *scenario, double queued)
{
    const double mean = qs_size_mean(scenario->size);
    const double residual = qs_size_residual(scenario->size);
    qs_solution_set_mean_wait(solution, scenario, mean * (queued / scenario->load));
    solution->mean_workload = mean * (queued + scenario->load * residual);
}

static gboolean report_means(const Solver *solver, const QsScenario *scenario, QsSolution *solution,
                             GError **error)
{
    const double load = scenario->load;
    if (solver->fine && !mean_has_formula(&solver->problem)) {
        set_means(solution, scenario, solver->fine->queued);
        solution->error_estimate = mean_error(solver);
    } else if (qs_age_wait_is_infinite(&solver->problem)) {
        set_means(solution, scenario, INFINITY);
        solution->error_estimate = 0;
    } else {
        /* Pollaczek–Khinchine, for d = 1. */
        set_means(solution, scenario, load * load * qs_size_residual(scenario->size) / (1 - load));
        solution->error_estimate = 4 * DBL_EPSILON / (1 - load);
    }

    if (!(solution->error_estimate <= USELESS_ERROR)) {
        g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED,
                            _("No value converged for SQ(d): the load is too near 1, or the job "
                              "sizes’ tail too heavy, for its mean to be trusted."));
        return FALSE;
    }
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
    guint listed = 0;
    while (listed < count && qs_queue_list_add(solution, level(fine, listed)))
        listed++;

    if (listed == count && !fine->complete)
        solution->queue_cut = TRUE;
}

static QsDistribution *distribution_of(const QsAgeProblem *problem, const QsAgeTimes *times,
                                       QsAgeTime time, double unit)
{
    const QsAgeTable table = {
        .mesh = times->mesh,
        .ccdf = times->ccdf[time],
        .busy = time == QS_AGE_WORKLOAD ? problem->load : pow(problem->load, problem->d),
        .own_size = time == QS_AGE_RESPONSE ? problem->size : NULL,
        .tail_index = qs_size_tail_index(problem->size),
    };
    return qs_age_table_distribution(&table, unit);
}

/* The largest relative difference in the quantiles that are shown. A quantile on a flat of the
 * ccdf, or near 0, moves far for nothing, so the difference in probability counts if that is less.
 */
static double quantile_difference(const QsDistribution *fine, const QsDistribution *coarse)
{
    double worst = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(qs_judged_probabilities); i++) {
        const double time = qs_distribution_inverse_ccdf(fine, qs_judged_probabilities[i]);
        if (time == 0 || isinf(time))
            continue;
        const double in_time =
            qs_distribution_inverse_ccdf(coarse, qs_judged_probabilities[i]) / time - 1;
        const double in_probability =
            qs_distribution_ccdf(coarse, time) / qs_distribution_ccdf(fine, time) - 1;
        worst = fmax(worst, fmin(fabs(in_time), 100 * fabs(in_probability)));
    }
    return worst;
}

static gboolean loses_many_jobs(const Solver *solver)
{
    const GArray *ccdf = solver->fine->queue_ccdf;
    return qs_age_wait_is_infinite(&solver->problem) &&
           pow(level(solver->fine, ccdf->len - 1), solver->problem.d) > MANY_LOST;
}

static void warn_of_rough_quantiles(QsSolution *solution, guint d)
{
    if (solution->distribution_error >= 1)
        qs_solution_warn(
            solution,
            _("With so heavy a tail, SQ(%u)’s queues are too long to follow. Its "
              "highest percentiles are lower bounds, and may be several times too low."),
            d);
    else if (solution->distribution_error > ROUGH_QUANTILES)
        qs_solution_warn(
            solution, _("SQ(%u) converges slowly here, so its percentiles may be off by %.2g%%."),
            d, 100 * solution->distribution_error);
}

static gboolean report_distributions(const Solver *solver, const QsScenario *scenario,
                                     QsSolution *solution, const QsWork *work, GError **error)
{
    const double unit = qs_size_mean(scenario->size);
    const gboolean draft = solver->detail == QS_DETAIL_DRAFT || loses_many_jobs(solver);
    g_autoptr(QsAgeTimes) coarse =
        qs_age_mesh_adapt(solver->coarse, draft ? 3e-4 : 1e-5, draft ? 80 : 200, work, error);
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
    if (!solver->fine->complete && isfinite(qs_size_tail_index(scenario->size)) &&
        !qs_age_allow_for_lost_levels(solution, scenario, solver->fine->queue_ccdf->len, work,
                                      error))
        return FALSE;
    if (solver->detail != QS_DETAIL_DRAFT)
        warn_of_rough_quantiles(solution, scenario->d);
    return TRUE;
}

static gboolean solve(Solver *solver, const QsScenario *scenario, QsSolution *solution,
                      const QsWork *work, GError **error)
{
    QsAgeProblem *problem = &solver->problem;
    if (!mean_has_formula(problem) && qs_age_levels_needed(problem) > MAX_LEVELS)
        return fail_to_converge(error);
    if (!solve_at(solver, 0, work, error) || !solve_at(solver, 1, work, error))
        return FALSE;

    /* The distributions need no more than this, however far the means must go. */
    const gboolean refines = can_refine(solver) && !loses_many_jobs(solver);
    if (problem->mixtures && ((refines && !solve_at(solver, 2, work, error)) ||
                              !report_distributions(solver, scenario, solution, work, error)))
        return FALSE;
    problem->mixtures = FALSE;

    while (can_refine(solver) && !is_fine_enough(solver))
        if (!solve_at(solver, solver->resolution + 1, work, error))
            return FALSE;
    report_queue(solver, solution);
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

    const gboolean needs_levels = detail != QS_DETAIL_MEANS || !mean_has_formula(&solver.problem);
    if ((needs_levels && !solve(&solver, scenario, solution, work, error)) ||
        !report_means(&solver, scenario, solution, error))
        return NULL;
    solution->effort = solver.effort;
    return g_steal_pointer(&solution);
}
