// SPDX-License-Identifier: GPL-3.0-or-later
/* A response time rises with the load, so the highest load that meets a target is one root. It is
 * sought in the odds o = load/(capacity − load), which resolve loads near 0 and near capacity
 * alike. A percentile is met when P(response > target) is small enough: unlike the percentile
 * itself, that is continuous in the load even when the sizes have atoms. */
#include "study/advisor/advice.h"

#include "model/error.h"
#include "model/root.h"
#include "study/common/format.h"
#include "study/migration/solve.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#define ROUGH_TOLERANCE 2e-3
#define MIN_TOLERANCE 1e-9
#define MAX_STEP 4
#define ROUNDING 1e-12
#define FLAT_MARGIN 1e-14

const QsChoice qs_metrics[] = {
    [QS_METRIC_MEAN] = {"mean", N_("Mean")},
    [QS_METRIC_P50] = {"p50", N_("p50")},
    [QS_METRIC_P90] = {"p90", N_("p90")},
    [QS_METRIC_P95] = {"p95", N_("p95")},
    [QS_METRIC_P99] = {"p99", N_("p99")},
    [QS_METRIC_P999] = {"p999", N_("p99.9")},
    {0},
};

/* A row's id is its place here, and is kept in project files. */
static const struct {
    QsSimPolicy policy;
    guint d;
} candidates[QS_MAX_ADVICE_ROWS] = {
    {QS_SIM_RANDOM, 1}, {QS_SIM_SQ, 2}, {QS_SIM_SQ, 3},    {QS_SIM_SQ, 5},    {QS_SIM_LL, 2},
    {QS_SIM_LL, 3},     {QS_SIM_LL, 5}, {QS_SIM_STEAL, 1}, {QS_SIM_SHARE, 1},
};

double qs_metric_probability(QsMetric metric)
{
    static const double probabilities[] = {NAN, 0.5, 0.1, 0.05, 0.01, 0.001};
    return probabilities[metric];
}

double qs_goal_floor(const QsGoal *goal)
{
    if (goal->metric == QS_METRIC_MEAN)
        return qs_size_mean(goal->size);
    /* Where exactly 1 job in 100 is longer, the least wait lifts p99 to that job's size. */
    return qs_size_inverse_survival(goal->size,
                                    qs_metric_probability(goal->metric) * (1 - FLAT_MARGIN));
}

static double overhead_of(const QsGoal *goal, const QsAdviceRow *row)
{
    return row->policy == QS_SIM_LL ? goal->overhead : 0;
}

double qs_advice_capacity(const QsGoal *goal, const QsAdviceRow *row)
{
    return 1 / (1 + overhead_of(goal, row) / qs_size_mean(goal->size));
}

double qs_advice_servers(const QsGoal *goal, const QsAdviceRow *row, double rate)
{
    /* Within the root's own tolerance of a whole number, that number will do. */
    return ceil(rate * qs_size_mean(goal->size) / row->max_load * (1 - 2 * MIN_TOLERANCE));
}

static QsSolution *solve(const QsGoal *goal, const QsAdvice *advice, const QsAdviceRow *row,
                         double load, gboolean rough, const QsWork *work, GError **error)
{
    const QsScenario scenario = {goal->size, load, row->d, goal->overhead};
    if (qs_sim_policy_migrates(row->policy) && advice->fitted) {
        const QsMigration migration = {.kind = row->policy == QS_SIM_STEAL ? QS_MIGRATION_STEAL
                                                                           : QS_MIGRATION_SHARE,
                                       .probe_rate = goal->budget};
        return qs_migration_solve_fitted(&scenario, advice->fitted, &migration, QS_DETAIL_MEANS,
                                         NULL, work, error);
    }

    const QsSimPlan plan = qs_sim_plan(row->policy, &scenario, 1);
    const gboolean means_are_quick = !rough || qs_size_phase_type(scenario.size);
    const QsDetail detail = goal->metric == QS_METRIC_MEAN && means_are_quick ? QS_DETAIL_MEANS
                            : rough                                           ? QS_DETAIL_DRAFT
                                                                              : QS_DETAIL_FULL;
    g_autoptr(QsSolution) solution = qs_simulation_limit(&plan, goal->budget, detail, work, error);
    if (solution &&
        (goal->metric == QS_METRIC_MEAN ? isnan(solution->mean_response) : !solution->response)) {
        g_set_error_literal(error, QS_ERROR, QS_ERROR_UNCONVERGED, _("No value converged."));
        return NULL;
    }
    return g_steal_pointer(&solution);
}

double qs_advice_metric_at(const QsGoal *goal, const QsAdvice *advice, const QsAdviceRow *row,
                           double load, const QsWork *work)
{
    if (load == 0)
        return qs_goal_floor(goal) + overhead_of(goal, row);
    g_autoptr(QsSolution) solution = solve(goal, advice, row, load, TRUE, work, NULL);
    if (!solution)
        return NAN;
    if (goal->metric == QS_METRIC_MEAN)
        return solution->mean_response;
    return qs_distribution_inverse_ccdf(solution->response, qs_metric_probability(goal->metric));
}

typedef struct {
    double odds, excess;
} Trial;

typedef struct {
    const QsGoal *goal;
    const QsAdvice *advice;
    const QsAdviceRow *row;
    const QsWork *work;
    gboolean rough;
    Trial met, missed;    /* the closest on either side; their odds start as 0 and ∞ */
    QsSolution *solution; /* where it was met */
    gboolean infinite;
    GError *error;
} Search;

static double load_at(const Search *search, double odds)
{
    return qs_advice_capacity(search->goal, search->row) * odds / (1 + odds);
}

/* The logarithm of how far the target is missed: never 0, so that the root is the highest load. */
static double try_odds(double odds, void *data)
{
    Search *search = data;
    const QsGoal *goal = search->goal;
    if (odds == search->met.odds || odds == search->missed.odds)
        return odds == search->met.odds ? search->met.excess : search->missed.excess;
    g_autoptr(QsSolution) solution =
        search->error ? NULL
                      : solve(goal, search->advice, search->row, load_at(search, odds),
                              search->rough, search->work, &search->error);
    if (!solution)
        return NAN;

    const double ratio =
        goal->metric == QS_METRIC_MEAN
            ? solution->mean_response / goal->target
            : qs_distribution_ccdf(solution->response, goal->target * (1 + ROUNDING)) /
                  qs_metric_probability(goal->metric);
    const Trial trial = {odds, ratio == 1 ? -DBL_EPSILON : log(CLAMP(ratio, 1e-30, 1e30))};
    /* Stealing and sharing can keep the mean finite at a lower load. */
    search->infinite = isinf(ratio) && !qs_sim_policy_migrates(search->row->policy);
    if (trial.excess > 0 && odds < search->missed.odds) {
        search->missed = trial;
    } else if (trial.excess < 0 && odds > search->met.odds) {
        search->met = trial;
        g_clear_pointer(&search->solution, qs_solution_unref);
        search->solution = g_steal_pointer(&solution);
    }
    return trial.excess;
}

static gboolean is_bracketed(const Search *search)
{
    return search->solution && isfinite(search->missed.odds);
}

static void bracket(Search *search, double odds, double step)
{
    const double least = QS_MIN_ADVICE_LOAD / (1 - QS_MIN_ADVICE_LOAD);
    const double most = QS_MAX_ADVICE_LOAD / (1 - QS_MAX_ADVICE_LOAD);
    for (;;) {
        odds = CLAMP(odds, least, most);
        const double excess = try_odds(odds, search);
        if (isnan(excess) || search->infinite || is_bracketed(search) ||
            odds == (excess < 0 ? most : least))
            return;
        odds = excess < 0 ? odds * step : odds / step;
        step = fmin(pow(step, 4), MAX_STEP);
    }
}

static double solver_error(const Search *search)
{
    const QsSolution *solution = search->solution;
    return search->goal->metric == QS_METRIC_MEAN ? solution->error_estimate
                                                  : solution->distribution_error;
}

/* Returns the relative error of the odds: the bracket's width, and the solver's error over the
 * slope. */
static double narrow(Search *search)
{
    const double slope =
        (search->missed.excess - search->met.excess) / log(search->missed.odds / search->met.odds);
    const double tolerance =
        search->rough ? ROUGH_TOLERANCE
                      : fmin(fmax(solver_error(search) / 10, MIN_TOLERANCE), ROUGH_TOLERANCE);
    qs_root(try_odds, search, search->met.odds, search->missed.odds, tolerance);

    /* A percentile's error moves the logarithm of its probability by about this factor more. */
    const QsMetric metric = search->goal->metric;
    const double leverage = metric == QS_METRIC_MEAN ? 1 : -log(qs_metric_probability(metric));
    return fabs(search->missed.odds / search->met.odds - 1) +
           leverage * solver_error(search) / slope;
}

static char *explain(const Search *search)
{
    g_autofree char *label = qs_simulation_policy_label(search->row->policy, search->row->d);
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
    if (!is_bracketed(search))
        return g_strdup(
            _("The best policies still meet the target at the highest load tried, where only a "
              "vast cluster behaves as the limit does. Check them by simulation."));
    return NULL;
}

/* Whether jobs that never wait would do. Only sharing brings the mean down to exactly that. */
static gboolean is_within_reach(const QsGoal *goal, QsSimPolicy policy, double overhead)
{
    const double least = qs_goal_floor(goal) + overhead;
    if (goal->metric == QS_METRIC_MEAN && policy != QS_SIM_SHARE)
        return least < goal->target * (1 - ROUNDING);
    return least <= goal->target * (1 + ROUNDING);
}

static char *explain_out_of_reach(const QsGoal *goal, const QsAdviceRow *row)
{
    g_autofree char *least = qs_format_time(qs_goal_floor(goal) + overhead_of(goal, row), 3);
    if (is_within_reach(goal, row->policy, 0))
        return g_strdup_printf(_("Late binding cannot meet the target: with its overhead, the jobs "
                                 "alone come to %s, before any waiting."),
                               least);
    g_autofree char *alone = qs_format_time(qs_goal_floor(goal), 3);
    return g_strdup_printf(_("The target leaves no time for waiting: the jobs alone come to %s."),
                           alone);
}

typedef struct {
    const QsGoal *goal;
    const QsAdvice *start;
    QsAdvice *advice;
    const QsWork *work;
    gboolean rough;
    QsSolution *solutions[QS_MAX_ADVICE_ROWS];
    atomic_uint done;
} Ranking;

static double rough_load(const QsAdvice *rough, guint id)
{
    for (gsize i = 0; rough && i < rough->n_rows; i++)
        if (rough->rows[i].id == id)
            return rough->rows[i].max_load;
    return NAN;
}

static void advise_row(gsize index, gpointer data)
{
    Ranking *ranking = data;
    const QsGoal *goal = ranking->goal;
    QsAdviceRow *row = &ranking->advice->rows[index];
    if (!is_within_reach(goal, row->policy, overhead_of(goal, row))) {
        row->reason = explain_out_of_reach(goal, row);
        return;
    }

    const QsWork step = qs_work_step(ranking->work);
    Search search = {goal, ranking->advice, row, &step, ranking->rough, .missed.odds = INFINITY};
    const double start = rough_load(ranking->start, row->id);
    if (start > 0)
        bracket(&search, start / (qs_advice_capacity(goal, row) - start), 1 + 5 * ROUGH_TOLERANCE);
    else
        bracket(&search, 2, MAX_STEP);

    row->load_error = is_bracketed(&search) ? narrow(&search) / (1 + search.met.odds) : NAN;
    row->max_load = search.error && !search.solution ? NAN : load_at(&search, search.met.odds);
    row->method = search.solution ? search.solution->method : NULL;
    row->reason = explain(&search);
    ranking->solutions[index] = search.solution;
    g_clear_error(&search.error);
    qs_work_progress(ranking->work, (double)++ranking->done / (double)ranking->advice->n_rows);
}

/* Among equals, the simpler policy comes first. */
static int compare_rows(const void *a, const void *b)
{
    const QsAdviceRow *first = a, *second = b;
    const double difference = fmax(second->max_load, -1) - fmax(first->max_load, -1);
    return difference != 0 ? (difference > 0 ? 1 : -1) : (int)first->id - (int)second->id;
}

static void warn(QsAdvice *advice, const char *sentence)
{
    if (sentence)
        qs_sentences_take(advice->warnings, g_strdup(sentence));
}

static QsAdvice *list_rows(const QsGoal *goal)
{
    QsAdvice *advice = g_atomic_rc_box_new0(QsAdvice);
    advice->warnings = g_ptr_array_new_with_free_func(g_free);
    for (guint id = 0; id < G_N_ELEMENTS(candidates); id++)
        if (goal->metric == QS_METRIC_MEAN || !qs_sim_policy_migrates(candidates[id].policy))
            advice->rows[advice->n_rows++] =
                (QsAdviceRow){id, candidates[id].policy, candidates[id].d, .load_error = NAN};
    if (is_within_reach(goal, QS_SIM_SHARE, 0))
        return advice;

    g_autofree char *alone = qs_format_time(qs_goal_floor(goal), 3);
    g_autofree char *target = qs_format_time(goal->target, 3);
    advice->impossible =
        goal->metric == QS_METRIC_MEAN
            ? g_strdup_printf(_("The target of %s is impossible with any number of servers: the "
                                "jobs alone take %s on average, before any waiting."),
                              target, alone)
            : g_strdup_printf(_("The target of %s is impossible with any number of servers: the "
                                "jobs alone have a %s of %s, before any waiting."),
                              target, _(qs_metrics[goal->metric].label), alone);
    return advice;
}

static QsAdvice *rank(Ranking *ranking, GError **error)
{
    const QsGoal *goal = ranking->goal;
    g_autoptr(QsAdvice) advice = ranking->advice = list_rows(goal);
    if (advice->impossible)
        return g_steal_pointer(&advice);

    /* If the fit fails, the rows that need it fail with its reason. */
    const QsWork step = qs_work_step(ranking->work);
    if (goal->metric == QS_METRIC_MEAN)
        advice->fitted = qs_migration_size(goal->size, advice->warnings, &step, NULL);
    const gboolean finished =
        qs_work_for_each(ranking->work, advice->n_rows, advise_row, ranking, error);

    for (gsize i = 0; i < advice->n_rows; i++) {
        g_autoptr(QsSolution) solution = ranking->solutions[i];
        warn(advice, advice->rows[i].reason);
        for (guint w = 0; solution && !ranking->rough && w < solution->warnings->len; w++)
            warn(advice, solution->warnings->pdata[w]);
    }
    qsort(advice->rows, advice->n_rows, sizeof advice->rows[0], compare_rows);
    return finished ? g_steal_pointer(&advice) : NULL;
}

QsAdvice *qs_advise_roughly(const QsGoal *goal, const QsWork *work, GError **error)
{
    return rank(&(Ranking){.goal = goal, .work = work, .rough = TRUE}, error);
}

QsAdvice *qs_advise(const QsGoal *goal, const QsAdvice *rough, const QsWork *work, GError **error)
{
    return rank(&(Ranking){.goal = goal, .start = rough, .work = work}, error);
}

QsAdvice *qs_advice_ref(const QsAdvice *advice)
{
    return g_atomic_rc_box_acquire((QsAdvice *)advice);
}

static void clear_advice(gpointer data)
{
    QsAdvice *advice = data;
    for (gsize i = 0; i < advice->n_rows; i++)
        g_free(advice->rows[i].reason);
    g_clear_pointer(&advice->fitted, qs_size_unref);
    g_free(advice->impossible);
    g_ptr_array_unref(advice->warnings);
}

void qs_advice_unref(QsAdvice *advice)
{
    g_atomic_rc_box_release_full(advice, clear_advice);
}
