// SPDX-License-Identifier: GPL-3.0-or-later
/* A response time rises with the load, so the highest load that meets a target is one root. It is
 * sought in the odds o = load/(capacity − load), which resolve loads near 0 and near capacity
 * alike. A percentile is met when P(response > target) is small enough: unlike the percentile
 * itself, that is continuous in the load even when the sizes have atoms. */
#include "study/advisor/advice.h"

#include "model/error.h"
#include "model/root.h"
#include "solver/solve.h"
#include "study/common/format.h"
#include "study/policy/settings.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#define ROUGH_TOLERANCE 2e-3
#define MIN_TOLERANCE 1e-9
#define MAX_STEP 4
#define ROUNDING 1e-12

#define MIN_SCALED_JOBS 1000 /* with fewer, a trace's shape is lost */
#define MAX_COMPLEXITY 4
#define SAME_RATE 5e-3

const QsChoice qs_advice_offers[] = {[QS_OFFER_THEORY] = {"theory", N_("Theory")},
                                     [QS_OFFER_ALL] = {"all", N_("All")},
                                     [QS_OFFER_BALANCERS] = {"balancers", N_("Real balancers")},
                                     {"haproxy", "HAProxy"},
                                     {"nginx", "nginx"},
                                     {"envoy", "Envoy"},
                                     {0}};

static double recorded_rate(const QsRecording *jobs)
{
    return (double)(jobs->n_jobs - 1) / (jobs->arrivals[jobs->n_jobs - 1] - jobs->arrivals[0]);
}

void qs_goal_set_traffic(QsGoal *goal, double traffic)
{
    goal->rate = traffic * recorded_rate(&goal->scenario.recording);
    goal->scenario.rate = 0;
    goal->scenario.traffic = traffic;
}

void qs_goal_set_rate(QsGoal *goal, double rate)
{
    QsScenario *scenario = &goal->scenario;
    scenario->rate = goal->rate = rate;
    scenario->traffic = 0;
    if (scenario->arrivals != QS_ARRIVALS_RECORDED)
        return;
    const double traffic = rate / recorded_rate(&scenario->recording);
    const double own = (double)scenario->recording.n_jobs, jobs = traffic * own;
    if (traffic >= QS_MIN_TRAFFIC && traffic <= QS_MAX_TRAFFIC && fabs(traffic - 1) > SAME_RATE &&
        jobs >= fmin(MIN_SCALED_JOBS, own / 4) && jobs <= fmax(QS_MAX_REPLAYED_JOBS, own)) {
        scenario->rate = 0;
        scenario->traffic = traffic;
    }
}

gboolean qs_goal_may_include_queueing(const QsGoal *goal)
{
    return goal->log &&
           (goal->log->may_include_queueing || (goal->log->recovered && goal->takes_logged_times));
}

void qs_goal_warn(const QsGoal *goal, GPtrArray *warnings)
{
    const QsRecovery *log = goal->log;
    if (log && log->recovered && goal->takes_logged_times)
        qs_sentences_add(warnings,
                         _("The logged times are taken as job sizes. They may include "
                           "queueing inside the servers, and the advice is then too cautious."));
    else if (log && (log->recovered || log->may_include_queueing))
        qs_sentences_add_all(warnings, log->doubts);
}

gboolean qs_goal_was_logged_under(const QsGoal *goal, const QsAdviceRow *row)
{
    return goal->log && row->d <= 2 && g_strcmp0(goal->log->policy, row->policy->key) == 0;
}

char *qs_advice_name(const QsAdviceRow *row)
{
    return qs_policy_name(row->policy, row->d);
}

double qs_goal_floor(const QsGoal *goal)
{
    return qs_target_floor(goal->target, &goal->scenario);
}

QsScenario qs_advice_scenario(const QsGoal *goal, const QsAdviceRow *row)
{
    QsScenario scenario = qs_policy_scenario(row->policy, &goal->scenario);
    scenario.d = row->d;
    return scenario;
}

char *qs_advice_setting(const QsGoal *goal, const QsAdviceRow *row)
{
    const QsScenario scenario = qs_advice_scenario(goal, row);
    const QsPolicy *in_use =
        goal->log && goal->log->policy ? qs_policy_find(goal->log->policy) : NULL;
    return qs_setting_in_full(row->policy, in_use, &scenario, NULL);
}

static double overhead_of(const QsGoal *goal, const QsAdviceRow *row)
{
    return qs_advice_scenario(goal, row).overhead;
}

double qs_advice_capacity(const QsGoal *goal, const QsAdviceRow *row)
{
    const QsScenario scenario = qs_advice_scenario(goal, row);
    return qs_scenario_unstable_load(&scenario);
}

double qs_goal_servers_at(const QsGoal *goal, double load)
{
    return goal->rate * qs_size_mean(goal->scenario.size) /
           (load * qs_scenario_cores(&goal->scenario));
}

double qs_advice_servers(const QsGoal *goal, const QsAdviceRow *row)
{
    /* Within the root's own tolerance of a whole number, that number will do. */
    return ceil(qs_goal_servers_at(goal, row->max_load) * (1 - 2 * MIN_TOLERANCE));
}

gboolean qs_advice_is_exact(const QsGoal *goal, const QsAdviceRow *row)
{
    return row->d == 1 && row->policy->migration == QS_MIGRATION_NONE && row->max_load > 0 &&
           !row->reason && goal->scenario.arrivals == QS_ARRIVALS_POISSON &&
           !goal->scenario.weights;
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
    g_autoptr(QsSolution) solution = search->error
                                         ? NULL
                                         : solve(goal, search->row, load_at(search, odds),
                                                 search->rough, search->work, &search->error);
    if (!solution)
        return NAN;

    const double ratio =
        goal->target.metric == QS_METRIC_MEAN
            ? solution->mean_response / goal->target.time
            : qs_distribution_ccdf(solution->response, goal->target.time * (1 + ROUNDING)) /
                  qs_metric_probability(goal->target.metric);
    const Trial trial = {odds, ratio == 1 ? -DBL_EPSILON : log(CLAMP(ratio, 1e-30, 1e30))};
    /* Stealing and sharing can keep the mean finite at a lower load. */
    search->infinite = isinf(ratio) && search->row->policy->migration == QS_MIGRATION_NONE;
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
    return search->goal->target.metric == QS_METRIC_MEAN ? solution->error_estimate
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
    const QsMetric metric = search->goal->target.metric;
    const double leverage = metric == QS_METRIC_MEAN ? 1 : -log(qs_metric_probability(metric));
    return fabs(search->missed.odds / search->met.odds - 1) +
           leverage * solver_error(search) / slope;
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
    if (!is_bracketed(search))
        return g_strdup(
            _("The best policies still meet the target at the highest load tried, where only a "
              "vast cluster behaves as the limit does. Check them by simulation."));
    return NULL;
}

/* Whether jobs that never wait would do. Only sharing brings the mean down to exactly that. */
static gboolean is_within_reach(const QsGoal *goal, QsMigrationKind migration, double overhead)
{
    const double least = qs_goal_floor(goal) + overhead;
    if (goal->target.metric == QS_METRIC_MEAN && migration != QS_MIGRATION_SHARE)
        return least < goal->target.time * (1 - ROUNDING);
    return least <= goal->target.time * (1 + ROUNDING);
}

static char *explain_out_of_reach(const QsGoal *goal, const QsAdviceRow *row)
{
    g_autofree char *least = qs_format_time(qs_goal_floor(goal) + overhead_of(goal, row), 3);
    if (is_within_reach(goal, row->policy->migration, 0))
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

/* Many balancers share a limit, which only the first such row solves. NULL if the row has none that
 * says anything of a real cluster. */
static const QsAdviceRow *find_solved(const QsAdvice *advice, const QsAdviceRow *row)
{
    const QsPolicy *policy = row->policy;
    if (!policy->limit || policy->limit == qs_no_waiting)
        return NULL;
    const QsAdviceRow *first = advice->rows;
    while (first->policy->limit != policy->limit || first->d != row->d ||
           first->policy->migration != policy->migration)
        first++;
    return first;
}

static void advise_row(gsize index, gpointer data)
{
    Ranking *ranking = data;
    const QsGoal *goal = ranking->goal;
    QsAdviceRow *row = &ranking->advice->rows[index];
    if (find_solved(ranking->advice, row) != row)
        return;
    if (!is_within_reach(goal, row->policy->migration, overhead_of(goal, row))) {
        row->reason = explain_out_of_reach(goal, row);
        return;
    }

    const QsWork step = qs_work_step(ranking->work);
    Search search = {goal, row, &step, ranking->rough, .missed.odds = INFINITY};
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

/* Theory has the policies that can be both solved and simulated, and that waste no work. */
static gboolean is_offered(const QsGoal *goal, const QsPolicy *policy)
{
    if (policy->product)
        return goal->offer == QS_OFFER_ALL || goal->offer == QS_OFFER_BALANCERS ||
               g_ascii_strcasecmp(policy->product, qs_advice_offers[goal->offer].key) == 0;
    return goal->offer <= QS_OFFER_ALL && policy->limit && policy->limit != qs_no_waiting &&
           policy->simulator && !policy->simulator->replicates &&
           (goal->target.metric == QS_METRIC_MEAN || !policy->means_only);
}

static guint complexity_of(const QsPolicy *policy)
{
    if (policy->product)
        return MAX_COMPLEXITY;
    return policy->migration != QS_MIGRATION_NONE ? 3
                                                  : (guint)(policy->uses_d + policy->uses_overhead);
}

static void add_rows(const QsPolicy *policy, QsAdvice *advice)
{
    static const guint probes[] = {2, 3, 5};
    const gsize count = policy->uses_d && !policy->product ? G_N_ELEMENTS(probes) : 1;
    g_return_if_fail(advice->n_rows + count <= QS_MAX_ADVICE_ROWS);
    for (gsize i = 0; i < count; i++, advice->n_rows++)
        advice->rows[advice->n_rows] = (QsAdviceRow){
            (guint)advice->n_rows, policy, policy->uses_d ? probes[i] : 1, .load_error = NAN};
}

static QsAdvice *list_rows(const QsGoal *goal)
{
    QsAdvice *advice = g_atomic_rc_box_new0(QsAdvice);
    advice->warnings = g_ptr_array_new_with_free_func(g_free);
    const QsPolicy *policy = NULL;
    for (guint complexity = 0; complexity <= MAX_COMPLEXITY; complexity++)
        for (gsize i = 0; (policy = qs_policy_at(i)); i++)
            if (complexity_of(policy) == complexity && is_offered(goal, policy))
                add_rows(policy, advice);

    if (is_within_reach(goal, QS_MIGRATION_SHARE, 0))
        return advice;

    g_autofree char *alone = qs_format_time(qs_goal_floor(goal), 3);
    g_autofree char *target = qs_format_time(goal->target.time, 3);
    advice->impossible =
        qs_goal_may_include_queueing(goal)
            ? g_strdup_printf(
                  _("These times cannot tell how many servers meet %s: they come to %s "
                    "as logged, but may include queueing that more servers would remove."),
                  target, alone)
        : goal->target.metric == QS_METRIC_MEAN
            ? g_strdup_printf(_("The target of %s is impossible with any number of servers: the "
                                "jobs alone take %s on average, before any waiting."),
                              target, alone)
            : g_strdup_printf(_("The target of %s is impossible with any number of servers: the "
                                "jobs alone have a %s of %s, before any waiting."),
                              target, _(qs_metrics[goal->target.metric].label), alone);
    return advice;
}

static void borrow_limit(const QsAdvice *advice, QsAdviceRow *row)
{
    const QsAdviceRow *solved = find_solved(advice, row);
    if (solved == row)
        return;
    row->max_load = solved ? solved->max_load : NAN;
    if (solved) {
        row->load_error = solved->load_error;
        row->reason = g_strdup(solved->reason);
        row->method = solved->method;
    }
}

static QsAdvice *rank(Ranking *ranking, GError **error)
{
    const QsGoal *goal = ranking->goal;
    g_autoptr(QsAdvice) advice = ranking->advice = list_rows(goal);
    if (advice->impossible)
        return g_steal_pointer(&advice);

    const gboolean finished =
        qs_work_for_each(ranking->work, advice->n_rows, advise_row, ranking, error);

    for (gsize i = 0; i < advice->n_rows; i++) {
        g_autoptr(QsSolution) solution = ranking->solutions[i];
        borrow_limit(advice, &advice->rows[i]);
        qs_sentences_add(advice->warnings, advice->rows[i].reason);
        if (solution && !ranking->rough)
            qs_sentences_add_all(advice->warnings, solution->warnings);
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

static void clear_advice(gpointer data)
{
    QsAdvice *advice = data;
    for (gsize i = 0; i < advice->n_rows; i++)
        g_free(advice->rows[i].reason);
    g_free(advice->impossible);
    g_ptr_array_unref(advice->warnings);
}

QS_DEFINE_SHARED(QsAdvice, qs_advice, clear_advice)
