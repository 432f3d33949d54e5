// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/advisor/check.h"

#include "model/error.h"
#include "sim/engine/dispatcher.h"
#include "study/advisor/limit.h"
#include "study/common/comparison.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

/* A trace's arrivals seldom allow what the limit does, so their search starts at no more. */
#define MAX_REPLAY_GUESS 0.6
#define USUAL_PATIENCE 1.2e6
#define THOROUGH_PATIENCE 5e6
#define ROW_BUDGET 5.8e6 /* which keeps all the rows together to under three seconds */
#define VARIABLE_SCV 50
#define VARIABLE_SHARE 0.8
#define SLOW_SHARE 0.4

void qs_checks_acquire(QsChecks *checks)
{
    for (QsCheck *check = checks->rows; check < checks->rows + QS_MAX_ADVICE_ROWS; check++) {
        if (check->servers)
            qs_sizing_ref(check->servers);
        if (check->traffic)
            qs_sizing_ref(check->traffic);
        if (check->refusal)
            g_ref_string_acquire(check->refusal);
    }
}

void qs_checks_clear(QsChecks *checks)
{
    for (QsCheck *check = checks->rows; check < checks->rows + QS_MAX_ADVICE_ROWS; check++) {
        g_clear_pointer(&check->servers, qs_sizing_unref);
        g_clear_pointer(&check->traffic, qs_sizing_unref);
        g_clear_pointer(&check->refusal, g_ref_string_release);
    }
}

/* The more the sizes vary, the more of the time the estimates have used up. */
static double share_of_budget(const QsGoal *goal)
{
    const double scv = qs_size_scv(goal->scenario.size);
    return scv > QS_SLOW_SCV ? SLOW_SHARE : scv > VARIABLE_SCV ? VARIABLE_SHARE : 1;
}

QsSizingQuestion qs_check_question(const QsGoal *goal, const QsAdviceRow *row)
{
    const guint searches = goal->scenario.servers > 0 ? 2 : 1;
    return (QsSizingQuestion){
        .policy = row->policy,
        .scenario = qs_advice_scenario(goal, row),
        .target = goal->target,
        .patience = goal->thorough ? THOROUGH_PATIENCE : USUAL_PATIENCE,
        .budget = goal->thorough ? 0 : ROW_BUDGET / searches * share_of_budget(goal)};
}

gboolean qs_check_is_cut_short(const QsCheck *check)
{
    return (check->servers && check->servers->cut_short) ||
           (check->traffic && check->traffic->cut_short);
}

double qs_checked_servers(const QsCheck *check)
{
    return !check->servers                ? NAN
           : check->servers->found.at > 0 ? check->servers->found.at
                                          : INFINITY;
}

double qs_checked_load(const QsGoal *goal, const QsAdviceRow *row, double servers)
{
    QsScenario scenario = qs_advice_scenario(goal, row);
    if (!scenario.speeds)
        return qs_goal_servers_at(goal, 1) / servers;
    scenario.servers = (guint)servers;
    return qs_scenario_load(&scenario);
}

static QsSizingPoint solve_point(const QsGoal *goal, const QsAdviceRow *row, double servers,
                                 const QsWork *work)
{
    const double load = qs_checked_load(goal, row, servers);
    const double metric = load < 1 ? qs_advice_metric_at(goal, row, load, work) : INFINITY;
    return (QsSizingPoint){servers, {metric, NAN}, FALSE};
}

/* Simulated times would be finite whatever the truth. */
static gboolean is_ruled_out(const QsGoal *goal, const QsAdviceRow *row)
{
    return row->max_load == 0 && goal->scenario.arrivals == QS_ARRIVALS_POISSON &&
           goal->target.metric == QS_METRIC_MEAN && isinf(qs_size_scv(goal->scenario.size));
}

static QsSizing *find_servers(const QsChecker *checker, const QsAdviceRow *row, const QsWork *work,
                              GError **error)
{
    const QsGoal *goal = checker->goal;
    const double estimate = qs_advice_servers(goal, row);
    if (is_ruled_out(goal, row))
        return qs_sizing_new((QsSizingPoint){0}, row->reason);
    if (qs_advice_is_exact(goal, row))
        return qs_sizing_new(solve_point(goal, row, estimate, work), NULL);
    if (fmax(qs_goal_servers_at(goal, 1), isfinite(estimate) ? estimate : 0) >
        QS_MAX_SIMULATED_SERVERS)
        return qs_refuse_null(error, _("A cluster of over a million servers is too large to check "
                                       "by simulation."));

    QsSizingQuestion question = qs_check_question(goal, row);
    question.guess = isfinite(estimate) ? estimate : 0;
    if (goal->scenario.arrivals == QS_ARRIVALS_RECORDED)
        question.guess = fmax(question.guess, qs_goal_servers_at(goal, MAX_REPLAY_GUESS));
    return qs_fewest_servers(&question, work, error);
}

static void check_servers(const QsChecker *checker, const QsAdviceRow *row, const QsWork *work,
                          QsCheck *check)
{
    g_autoptr(GError) error = NULL;
    check->servers = find_servers(checker, row, work, &error);
    if (error)
        check->refusal = g_ref_string_new(error->message);
}

static void check_traffic(const QsChecker *checker, const QsAdviceRow *row, const QsWork *work,
                          QsCheck *check)
{
    const QsGoal *goal = checker->goal;
    const guint today = goal->scenario.servers;
    const double needed = qs_checked_servers(check);
    QsSizingQuestion question = qs_check_question(goal, row);
    question.guess = today / needed;
    if (isnan(needed) || is_ruled_out(goal, row))
        return;
    if (qs_advice_is_exact(goal, row)) {
        const double most = row->max_load / qs_checked_load(goal, row, today);
        check->today = solve_point(goal, row, today, work);
        check->traffic =
            qs_sizing_new((QsSizingPoint){most, {goal->target.time, NAN}, FALSE}, NULL);
    } else if (qs_sizing_measure(&question, today, &check->today, work, NULL)) {
        check->traffic = qs_most_traffic(&question, work, NULL);
    }
}

typedef struct {
    const QsChecker *checker;
    void (*fill)(const QsChecker *, const QsAdviceRow *, const QsWork *, QsCheck *);
    const QsWork *work;
    GMutex lock; /* guards the checks, and this count */
    guint done;
} Round;

/* Several rows may be one rule under different names. Only the first of them is simulated. */
static const QsAdviceRow *find_first_alike(const QsChecker *checker, const QsAdviceRow *row)
{
    const QsAdviceRow *first = checker->advice->rows;
    while (first != row && (first->d != row->d || !qs_dispatchers_agree(first->policy->dispatcher,
                                                                        row->policy->dispatcher,
                                                                        &checker->goal->scenario)))
        first++;
    return first;
}

static void copy_check(const QsAdviceRow *from, const QsAdviceRow *to, QsChecks *checks)
{
    const QsCheck *check = &checks->rows[from->id];
    QsCheck *copy = &checks->rows[to->id];
    g_autofree char *old_name = qs_advice_name(from), *name = qs_advice_name(to);
    if (check->servers && !copy->servers)
        copy->servers = qs_sizing_renamed(check->servers, old_name, name);
    if (check->traffic)
        copy->traffic = qs_sizing_renamed(check->traffic, old_name, name);
    if (check->refusal && !copy->refusal)
        copy->refusal = g_ref_string_acquire(check->refusal);
    copy->today = check->today;
}

static void fill_row(gsize index, gpointer data)
{
    Round *round = data;
    const QsChecker *checker = round->checker;
    const QsAdviceRow *row = &checker->advice->rows[index];
    const QsWork step = qs_work_step(round->work);
    if (find_first_alike(checker, row) != row)
        return;
    QsCheck check = checker->checks->rows[row->id];
    round->fill(checker, row, &step, &check);

    g_mutex_lock(&round->lock);
    checker->checks->rows[row->id] = check;
    round->done++;
    for (const QsAdviceRow *other = row + 1;
         other < checker->advice->rows + checker->advice->n_rows; other++) {
        if (find_first_alike(checker, other) == row) {
            copy_check(row, other, checker->checks);
            round->done++;
        }
    }
    qs_work_progress(round->work, (double)round->done / (double)checker->advice->n_rows);
    if (checker->changed && !qs_work_cancelled(round->work, NULL))
        checker->changed(checker->data);
    g_mutex_unlock(&round->lock);
}

static gboolean fill_rows(Round *round, GError **error)
{
    const QsAdvice *advice = round->checker->advice;
    g_mutex_init(&round->lock);
    const gboolean finished = qs_work_for_each(round->work, advice->impossible ? 0 : advice->n_rows,
                                               fill_row, round, error);
    g_mutex_clear(&round->lock);
    return finished && !qs_work_cancelled(round->work, error);
}

gboolean qs_check_servers(const QsChecker *checker, const QsWork *work, GError **error)
{
    return fill_rows(&(Round){.checker = checker, .fill = check_servers, .work = work}, error);
}

gboolean qs_check_traffic(const QsChecker *checker, const QsWork *work, GError **error)
{
    return checker->goal->scenario.servers == 0 ||
           fill_rows(&(Round){.checker = checker, .fill = check_traffic, .work = work}, error);
}

typedef struct {
    const QsChecks *checks;
    const QsGoal *goal;
} Ranking;

/* A row with no check goes after those that meet the target, unless it is too large ever to have
 * one. */
static double rank_of(const Ranking *ranking, const QsAdviceRow *row)
{
    const QsCheck *check = &ranking->checks->rows[row->id];
    const double estimate = qs_advice_servers(ranking->goal, row);
    return check->servers                        ? qs_checked_servers(check)
           : estimate > QS_MAX_SIMULATED_SERVERS ? estimate
                                                 : G_MAXDOUBLE;
}

static int compare_checked(gconstpointer a, gconstpointer b, gpointer data)
{
    const Ranking *ranking = data;
    const QsAdviceRow *first = *(const QsAdviceRow *const *)a,
                      *second = *(const QsAdviceRow *const *)b;
    const QsSizing *one = ranking->checks->rows[first->id].servers;
    const QsSizing *other = ranking->checks->rows[second->id].servers;
    double x = rank_of(ranking, first), y = rank_of(ranking, second);
    if (x == y && one && other) {
        x = one->found.metric.value;
        y = other->found.metric.value;
    }
    return (x > y) - (x < y);
}

void qs_checks_rank(const QsChecks *checks, const QsGoal *goal, const QsAdvice *advice,
                    const QsAdviceRow **ranked)
{
    for (gsize i = 0; i < advice->n_rows; i++)
        ranked[i] = &advice->rows[i];
    g_qsort_with_data((gconstpointer)ranked, (int)advice->n_rows, sizeof(gpointer), compare_checked,
                      &(Ranking){checks, goal});
}

static void list_name(GString *names, const QsAdviceRow *row)
{
    g_autofree char *name = qs_advice_name(row);
    g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", name);
}

static void warn_if_cut_short(const QsChecks *checks, const QsAdvice *advice, GPtrArray *warnings)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const QsAdviceRow *row = advice->rows; row < advice->rows + advice->n_rows; row++)
        if (qs_check_is_cut_short(&checks->rows[row->id]))
            list_name(names, row);
    if (names->len > 0)
        qs_sentences_printf(warnings,
                            _("To save time, the search was cut short for %s. These answers are "
                              "rougher, and may be too hopeful."),
                            names->str);
}

/* One sentence for all the rows that were refused for the same reason. */
static void warn_of_refusal(const QsChecks *checks, const QsAdvice *advice, const char *refusal,
                            GPtrArray *warnings)
{
    g_autoptr(GString) names = g_string_new(NULL);
    gsize count = 0;
    for (const QsAdviceRow *row = advice->rows; row < advice->rows + advice->n_rows; row++) {
        if (g_strcmp0(checks->rows[row->id].refusal, refusal) == 0) {
            list_name(names, row);
            count++;
        }
    }
    if (count > advice->n_rows / 2 && count > 1)
        qs_sentences_add(warnings, refusal);
    else
        qs_sentences_printf(warnings, _("Not simulated: %s. %s"), names->str, refusal);
}

void qs_checks_warn(const QsChecks *checks, const QsGoal *goal, const QsAdvice *advice,
                    GPtrArray *warnings)
{
    const QsScenario *scenario = &goal->scenario;
    QsScenario paced = *scenario;
    paced.servers = 1;
    g_autofree char *stretch = qs_format_stretch(&paced);
    gboolean adds_servers = FALSE;
    warn_if_cut_short(checks, advice, warnings);
    for (const QsAdviceRow *row = advice->rows; row < advice->rows + advice->n_rows; row++) {
        const QsCheck *check = &checks->rows[row->id];
        const QsSizing *sizing = check->servers;
        if (check->refusal)
            warn_of_refusal(checks, advice, check->refusal, warnings);
        if (!sizing)
            continue;
        if (sizing->found.at == 0 || sizing->found.unsettled || sizing->at_limit)
            qs_sentences_add(warnings, sizing->doubt);
        qs_sentences_add_all(warnings, sizing->warnings);
        adds_servers |= sizing->found.at > scenario->n_weights;
    }
    if (adds_servers && scenario->weights)
        qs_sentences_add(warnings, _("Servers that are added have a weight of 1."));
    if (stretch)
        qs_sentences_add(warnings, _("This rate is so far from the trace’s own that its gaps and "
                                     "bursts were stretched or squeezed to reach it."));
}
