// SPDX-License-Identifier: GPL-3.0-or-later
/* A response time rises with the load, so the highest load that meets a target is one root. It is
 * sought in the odds o = load/(capacity − load), which resolve loads near 0 and near capacity
 * alike. A percentile is met when P(response > target) is small enough: unlike the percentile
 * itself, that is continuous in the load even when the sizes have atoms. */
#include "study/advisor/limit.h"

#include "model/error.h"
#include "model/root.h"
#include "study/common/format.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define ROUGH_TOLERANCE 2e-3
#define MAX_TOLERANCE 0.02
#define MAX_STEP 4
#define LIKE_STEP 1.2 /* the first, from the answer of a row that is alike */
/* Two trials give a slope if the logarithms of their odds are between these apart. */
#define MIN_SECANT 1e-3
#define MAX_SECANT 0.4
#define MAX_LEAPS 3

static double overhead_of(const QsGoal *goal, const QsAdviceRow *row)
{
    return qs_advice_scenario(goal, row).overhead;
}

static QsSolution *solve(const QsGoal *goal, const QsAdviceRow *row, double load, gboolean rough,
                         const QsWork *work, GError **error)
{
    QsScenario scenario = qs_advice_scenario(goal, row);
    scenario.load = load;
    scenario.rate = scenario.traffic = 0;
    const gboolean means_are_quick =
        !rough || row->policy->means_only || qs_size_phase_type(scenario.size);
    const QsDetail detail = goal->target.metric == QS_METRIC_MEAN && means_are_quick
                                ? QS_DETAIL_MEANS
                            : rough ? QS_DETAIL_DRAFT
                                    : QS_DETAIL_FULL;
    g_autoptr(QsSolution) solution = qs_policy_limit(row->policy, &scenario, detail, work, error);
    if (solution && (goal->target.metric == QS_METRIC_MEAN ? isnan(solution->mean_response)
                                                           : !solution->response)) {
        g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED, _("No value converged."));
        return NULL;
    }
    return g_steal_pointer(&solution);
}

double qs_advice_metric_at(const QsGoal *goal, const QsAdviceRow *row, double load,
                           const QsWork *work)
{
    if (load == 0)
        return qs_goal_floor(goal) + overhead_of(goal, row);
    g_autoptr(QsSolution) solution = solve(goal, row, load, TRUE, work, NULL);
    if (!solution)
        return NAN;
    if (goal->target.metric == QS_METRIC_MEAN)
        return solution->mean_response;
    return qs_distribution_inverse_ccdf(solution->response,
                                        qs_metric_probability(goal->target.metric));
}

typedef struct {
    double odds, excess;
} Trial;

typedef struct {
    const QsGoal *goal;
    const QsAdviceRow *row;
    const QsWork *work;
    Trial met, missed; /* the closest on either side; their odds start as 0 and ∞ */
    Trial last;
    gboolean leaps;       /* along the slope, as it does for a slow and inexact solver */
    double slope;         /* of the excess against the odds' logarithm, near the last; or NaN */
    gboolean arrived;     /* the last is nearer to the root than the solver can tell */
    QsSolution *solution; /* there, or else where it was met */
    gboolean infinite;
    GError *error;
} Search;

static double load_at(const Search *search, double odds)
{
    return qs_advice_capacity(search->goal, search->row) * odds / (1 + odds);
}

static double solver_error(const Search *search, const QsSolution *solution)
{
    return search->goal->target.metric == QS_METRIC_MEAN ? solution->error_estimate
                                                         : solution->distribution_error;
}

/* A percentile's error moves the logarithm of its probability by about this factor more. */
static double leverage(const Search *search)
{
    const QsMetric metric = search->goal->target.metric;
    return metric == QS_METRIC_MEAN ? 1 : -log(qs_metric_probability(metric));
}

/* From the last trial to the root, in the odds' logarithm. */
static double step_to_root(const Search *search)
{
    return -search->last.excess / search->slope;
}

/* With a slow and inexact solver, closing the bracket would only chase the solver's error. */
static void note_trial(Search *search, Trial trial, const QsSolution *solution)
{
    const double apart = log(trial.odds / search->last.odds);
    if (fabs(apart) > MIN_SECANT) {
        const double slope = (trial.excess - search->last.excess) / apart;
        const gboolean local = fabs(apart) < MAX_SECANT && fabs(trial.excess) < MAX_SECANT;
        if (search->last.odds > 0)
            search->slope = local && slope > 0 ? slope : NAN;
    }
    search->last = trial;
    const double blur = leverage(search) * solver_error(search, solution) / search->slope;
    const double enough =
        fmax(fmin(blur / 2, MAX_TOLERANCE), search->row->rough ? ROUGH_TOLERANCE : 0);
    search->leaps =
        solution->effort > 0 && solver_error(search, solution) > 10 * QS_MIN_ADVICE_TOLERANCE;
    search->arrived = search->leaps && fabs(step_to_root(search)) <= enough;
}

/* The logarithm of how far the target is missed. Until the search has arrived it is never 0, so
 * that the root is the highest load. */
static double try_odds(double odds, void *data)
{
    Search *search = data;
    const QsGoal *goal = search->goal;
    if (odds == search->met.odds || odds == search->missed.odds)
        return odds == search->met.odds ? search->met.excess : search->missed.excess;
    g_autoptr(QsSolution) solution = search->error
                                         ? NULL
                                         : solve(goal, search->row, load_at(search, odds),
                                                 search->row->rough, search->work, &search->error);
    if (!solution)
        return NAN;

    const double ratio =
        (goal->target.metric == QS_METRIC_MEAN
             ? solution->mean_response
             : qs_distribution_ccdf(solution->response,
                                    goal->target.time * (1 + QS_TARGET_ROUNDING))) /
        qs_target_allowance(goal->target);
    const Trial trial = {odds, ratio == 1 ? -DBL_EPSILON : log(CLAMP(ratio, 1e-30, 1e30))};
    /* Stealing and sharing can keep the mean finite at a lower load. */
    search->infinite = isinf(ratio) && search->row->policy->migration == QS_MIGRATION_NONE;
    note_trial(search, trial, solution);
    search->arrived &= ratio != 1;
    if (trial.excess > 0 && odds < search->missed.odds)
        search->missed = trial;
    else if (trial.excess < 0 && odds > search->met.odds)
        search->met = trial;
    if (search->arrived || odds == search->met.odds) {
        g_clear_pointer(&search->solution, qs_solution_unref);
        search->solution = g_steal_pointer(&solution);
    }
    return search->arrived ? 0 : trial.excess;
}

static gboolean is_found(const Search *search)
{
    return search->arrived || (search->solution && isfinite(search->missed.odds));
}

static void bracket(Search *search, double odds, double step)
{
    const double least = QS_MIN_ADVICE_LOAD / (1 - QS_MIN_ADVICE_LOAD);
    const double most = QS_TOP_LOAD / (1 - QS_TOP_LOAD);
    for (guint leaps = 0;;) {
        odds = CLAMP(odds, least, most);
        const double excess = try_odds(odds, search);
        if (isnan(excess) || search->infinite || is_found(search) ||
            odds == (excess < 0 ? most : least))
            return;
        if (search->leaps && fabs(step_to_root(search)) < MAX_SECANT && leaps++ < MAX_LEAPS) {
            odds *= exp(step_to_root(search));
            continue;
        }
        odds = excess < 0 ? odds * step : odds / step;
        step = fmin(pow(step, 4), MAX_STEP);
    }
}

/* Returns the odds, and their relative error: how far the root may be, and the solver's error over
 * the slope. */
static double narrow(Search *search, double *error)
{
    const double slope =
        (search->missed.excess - search->met.excess) / log(search->missed.odds / search->met.odds);
    const double tolerance =
        search->row->rough
            ? ROUGH_TOLERANCE
            : fmin(fmax(solver_error(search, search->solution) / 10, QS_MIN_ADVICE_TOLERANCE),
                   ROUGH_TOLERANCE);
    if (!search->arrived)
        qs_root(try_odds, search, search->met.odds, search->missed.odds, tolerance);

    const double blur = leverage(search) * solver_error(search, search->solution);
    if (!search->arrived) {
        *error = fabs(search->missed.odds / search->met.odds - 1) + blur / slope;
        return search->met.odds;
    }
    *error = fabs(step_to_root(search)) + blur / search->slope;
    return search->last.odds * exp(step_to_root(search));
}

static char *explain(const Search *search)
{
    g_autofree char *label = qs_advice_name(search->row);
    g_autofree char *load = qs_format_load(load_at(search, search->met.odds));
    if (search->error && search->solution)
        return g_strdup_printf(_("%s may allow a load above %s, where it could not be solved. %s"),
                               label, load, search->error->message);
    if (search->error)
        return g_strdup_printf(_("%s could not be solved. %s"), label, search->error->message);
    if (search->infinite)
        return g_strdup_printf(
            _("%s has an infinite mean response at every load, since these job sizes have so heavy "
              "a tail. Choose a percentile as the target."),
            label);
    if (!search->solution)
        return g_strdup_printf(
            _("%s misses the target even when the servers are almost always idle."), label);
    if (!is_found(search))
        return g_strdup(
            _("The best policies still meet the target at the highest load tried, where only a "
              "vast cluster behaves as the limit does. Check them by simulation."));
    return NULL;
}

/* Only sharing brings the mean down to exactly the jobs' own. */
gboolean qs_limit_is_within_reach(const QsGoal *goal, QsMigrationKind migration, double overhead)
{
    const double least = qs_goal_floor(goal) + overhead;
    if (goal->target.metric == QS_METRIC_MEAN && migration != QS_MIGRATION_SHARE)
        return least < goal->target.time * (1 - QS_TARGET_ROUNDING);
    return least <= goal->target.time * (1 + QS_TARGET_ROUNDING);
}

static char *explain_out_of_reach(const QsGoal *goal, const QsAdviceRow *row)
{
    g_autofree char *least = qs_format_time(qs_goal_floor(goal) + overhead_of(goal, row), 3);
    if (qs_limit_is_within_reach(goal, row->policy->migration, 0))
        return g_strdup_printf(_("Late binding cannot meet the target: with its overhead, the jobs "
                                 "alone come to %s, before any waiting."),
                               least);
    g_autofree char *alone = qs_format_time(qs_goal_floor(goal), 3);
    return g_strdup_printf(_("The target leaves no time for waiting: the jobs alone come to %s."),
                           alone);
}

QsSolution *qs_limit_find_load(const QsGoal *goal, QsAdviceRow *row, const QsAdviceRow *guide,
                               const QsWork *work)
{
    if (!qs_limit_is_within_reach(goal, row->policy->migration, overhead_of(goal, row))) {
        row->reason = explain_out_of_reach(goal, row);
        return NULL;
    }

    Search search = {goal, row, work, .missed.odds = INFINITY, .slope = NAN};
    if (guide && guide->max_load > 0) {
        const gboolean same = guide->id == row->id;
        search.slope = same ? guide->slope : NAN;
        bracket(&search, guide->max_load / (qs_advice_capacity(goal, guide) - guide->max_load),
                same ? 1 + 5 * ROUGH_TOLERANCE : LIKE_STEP);
    } else {
        bracket(&search, 2, MAX_STEP);
    }

    double error = NAN;
    const double odds = is_found(&search) ? narrow(&search, &error) : search.met.odds;
    row->load_error = error / (1 + odds);
    row->max_load = search.error && !search.solution ? NAN : load_at(&search, odds);
    row->slope = search.slope;
    row->method = search.solution ? search.solution->method : NULL;
    row->effort = search.solution ? search.solution->effort : 0;
    row->reason = explain(&search);
    g_clear_error(&search.error);
    return search.solution;
}
