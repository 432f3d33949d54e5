// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/advisor/advice.h"

#include "model/error.h"
#include "solver/solve.h"
#include "study/advisor/limit.h"
#include "study/common/format.h"
#include "study/policy/settings.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#define MAX_COMPLEXITY 4
#define MIN_LED_SCV 2
/* A row stays rough if a draft of it takes more of a solver's effort than this. */
#define MAX_EFFORT 2e7
#define MAX_EFFORT_FOR_CHECKS 2e5
#define MAX_UNSAID_ERROR 0.01

gboolean qs_goal_was_logged_under(const QsGoal *goal, const QsAdviceRow *row)
{
    return goal->log && row->d <= 2 && g_strcmp0(goal->log->policy, row->policy->key) == 0;
}

char *qs_advice_name(const QsAdviceRow *row)
{
    return qs_policy_name(row->policy, row->d);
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

double qs_advice_capacity(const QsGoal *goal, const QsAdviceRow *row)
{
    const QsScenario scenario = qs_advice_scenario(goal, row);
    return qs_scenario_unstable_load(&scenario);
}

double qs_advice_servers(const QsGoal *goal, const QsAdviceRow *row)
{
    /* Within the root's own tolerance of a whole number, that number will do. */
    return ceil(qs_goal_servers_at(goal, row->max_load) * (1 - 2 * QS_MIN_ADVICE_TOLERANCE));
}

gboolean qs_advice_is_exact(const QsGoal *goal, const QsAdviceRow *row)
{
    return row->d == 1 && row->policy->migration == QS_MIGRATION_NONE && row->max_load > 0 &&
           !row->reason && goal->scenario.arrivals == QS_ARRIVALS_POISSON &&
           !goal->scenario.weights;
}

typedef struct {
    const QsGoal *goal;
    const QsAdvice *start;
    QsAdvice *advice;
    const QsWork *work;
    gboolean rough;
    double max_effort;
    gboolean follows; /* it is the turn of the rows that start from another's answer */
    QsSolution *solutions[QS_MAX_ADVICE_ROWS];
    atomic_uint done;
} Ranking;

static const QsAdviceRow *find_rough(const QsAdvice *rough, guint id)
{
    for (gsize i = 0; rough && i < rough->n_rows; i++)
        if (rough->rows[i].id == id)
            return &rough->rows[i];
    return NULL;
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

/* Where sizes vary a lot, SQ(d) is far slower to solve than LL(d), and the more so at loads above
 * its answer. So it starts from LL(d)'s. */
static const QsAdviceRow *find_leader(const Ranking *ranking, const QsAdviceRow *row)
{
    const QsAdvice *advice = ranking->advice;
    if (ranking->start || row->policy->limit != qs_solve_shortest_queue ||
        qs_size_scv(ranking->goal->scenario.size) < MIN_LED_SCV)
        return NULL;
    for (const QsAdviceRow *other = advice->rows; other < advice->rows + advice->n_rows; other++)
        if (other->policy->limit == qs_solve_least_work && other->d == row->d)
            return other;
    return NULL;
}

static gboolean stays_rough(const Ranking *ranking, const QsAdviceRow *rough)
{
    const QsGoal *goal = ranking->goal;
    return rough && !goal->thorough &&
           rough->effort > (qs_advice_is_exact(goal, rough) ? MAX_EFFORT : ranking->max_effort);
}

static void advise_row(gsize index, gpointer data)
{
    Ranking *ranking = data;
    QsAdviceRow *row = &ranking->advice->rows[index];
    const QsAdviceRow *leader = find_leader(ranking, row),
                      *rough = find_rough(ranking->start, row->id);
    if ((leader != NULL) != ranking->follows || find_solved(ranking->advice, row) != row)
        return;

    if (stays_rough(ranking, rough)) {
        *row = *rough;
        row->reason = g_strdup(rough->reason);
    } else {
        const QsWork step = qs_work_step(ranking->work);
        row->rough = ranking->rough;
        ranking->solutions[index] =
            qs_limit_find_load(ranking->goal, row, leader ? leader : rough, &step);
    }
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
        return goal->offer == QS_ADVISE_ALL || goal->offer == QS_ADVISE_BALANCERS ||
               g_ascii_strcasecmp(policy->product, qs_advice_offers[goal->offer].key) == 0;
    return goal->offer <= QS_ADVISE_ALL && policy->limit && policy->limit != qs_no_waiting &&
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

    if (qs_limit_is_within_reach(goal, QS_MIGRATION_SHARE, 0))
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
        row->slope = solved->slope;
        row->effort = solved->effort;
        row->rough = solved->rough;
    }
}

gboolean qs_advice_is_loose(const QsAdviceRow *row)
{
    return row->rough && row->load_error > MAX_UNSAID_ERROR;
}

static void warn_if_rough(const QsAdviceRow *row, GPtrArray *warnings)
{
    if (!qs_advice_is_loose(row))
        return;
    g_autofree char *name = qs_advice_name(row);
    g_autofree char *doubt = qs_format_percent(row->load_error, 2);
    qs_sentences_printf(
        warnings,
        _("The highest load of %s was found only roughly, to save time. It may be off by %s."),
        name, doubt);
}

static QsAdvice *rank(Ranking *ranking, GError **error)
{
    const QsGoal *goal = ranking->goal;
    g_autoptr(QsAdvice) advice = ranking->advice = list_rows(goal);
    if (advice->impossible)
        return g_steal_pointer(&advice);

    qs_work_for_each(ranking->work, advice->n_rows, advise_row, ranking, NULL);
    ranking->follows = TRUE;
    const gboolean finished =
        qs_work_for_each(ranking->work, advice->n_rows, advise_row, ranking, error);

    for (gsize i = 0; i < advice->n_rows; i++) {
        g_autoptr(QsSolution) solution = ranking->solutions[i];
        borrow_limit(advice, &advice->rows[i]);
        qs_sentences_add(advice->warnings, advice->rows[i].reason);
        if (solution && !ranking->rough)
            qs_sentences_add_all(advice->warnings, solution->warnings);
        if (find_solved(advice, &advice->rows[i]) == &advice->rows[i])
            warn_if_rough(&advice->rows[i], advice->warnings);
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
    return rank(&(Ranking){.goal = goal, .start = rough, .work = work, .max_effort = MAX_EFFORT},
                error);
}

QsAdvice *qs_advise_for_checks(const QsGoal *goal, const QsAdvice *rough, const QsWork *work,
                               GError **error)
{
    return rank(
        &(Ranking){.goal = goal, .start = rough, .work = work, .max_effort = MAX_EFFORT_FOR_CHECKS},
        error);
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
