// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/advisor/check.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define RESOLUTION 0.002
/* A trial that is too close to call is repeated with longer runs, up to about this length. */
#define MAX_RUN_JOBS 16000000
#define GROWTH 4
/* How many trials there will be is not known, so each fills this share of the progress left. */
#define PROGRESS_PER_TRIAL 0.2

typedef struct {
    const QsGoal *goal;
    const QsAdviceRow *row;
    const QsWork *work;
    guint trials;
} Checker;

typedef struct {
    QsCheckTrial summary;
    QsSimResult *result;
} Trial;

static void clear_trial(Trial *trial)
{
    g_clear_pointer(&trial->result, qs_sim_result_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, clear_trial)

gboolean qs_advice_can_check(const QsGoal *goal, const QsAdviceRow *row)
{
    return qs_advice_servers(goal, row) <= QS_MAX_SIMULATED_SERVERS;
}

static void on_progress(double fraction, gpointer data)
{
    const Checker *checker = data;
    qs_work_progress(checker->work, 1 - pow(1 - PROGRESS_PER_TRIAL, checker->trials + fraction));
}

static gboolean meets(const QsGoal *goal, const Trial *trial)
{
    return trial->summary.metric.value <= goal->target.time;
}

static gboolean is_too_close(const QsGoal *goal, const Trial *trial)
{
    return fabs(trial->summary.metric.value - goal->target.time) < trial->summary.metric.margin;
}

static gboolean simulate(Checker *checker, guint servers, Trial *trial, GError **error)
{
    const QsGoal *goal = checker->goal;
    const QsWork step = qs_work_step(checker->work);
    const QsWork work = {step.cancellable, qs_work_threads(checker->work), on_progress, checker};
    const double load = goal->rate * qs_size_mean(goal->scenario.size) / servers;
    const QsScenario scenario =
        qs_advice_scenario(goal, checker->row, fmax(load, QS_MIN_SIMULATED_LOAD));
    QsSimPlan plan = qs_sim_plan(&scenario);
    plan.scenario.servers = servers;

    do {
        clear_trial(trial);
        trial->result = qs_policy_simulate(checker->row->policy, &plan, &work, NULL, NULL, error);
        if (!trial->result)
            return FALSE;
        checker->trials++;
        trial->summary.servers = servers;
        trial->summary.metric =
            goal->target.metric == QS_METRIC_MEAN
                ? trial->result->mean_response
                : qs_sim_result_inverse_ccdf(trial->result,
                                             qs_metric_probability(goal->target.metric));
        plan.jobs = GROWTH * trial->result->jobs;
    } while (plan.jobs <= MAX_RUN_JOBS &&
             (is_too_close(goal, trial) || (trial->result->unsettled && meets(goal, trial))));
    return TRUE;
}

/* Steps up from too few servers by ever longer strides until the target is met, and then bisects.
 * Leaves `enough` empty if it never is. */
static gboolean find_enough(Checker *checker, guint too_few, Trial *enough, GError **error)
{
    const guint resolution = (guint)ceil(RESOLUTION * too_few);
    guint stride = resolution;
    while (enough->result
               ? enough->summary.servers - too_few > MAX(resolution, RESOLUTION * too_few)
               : too_few < QS_MAX_SIMULATED_SERVERS) {
        const guint servers = enough->result ? (too_few + enough->summary.servers) / 2
                                             : MIN(too_few + stride, QS_MAX_SIMULATED_SERVERS);
        g_auto(Trial) trial = {0};
        if (!simulate(checker, servers, &trial, error))
            return FALSE;
        if (meets(checker->goal, &trial)) {
            clear_trial(enough);
            *enough = (Trial){trial.summary, g_steal_pointer(&trial.result)};
        } else {
            too_few = servers;
            stride = MIN(3 * stride, QS_MAX_SIMULATED_SERVERS);
        }
    }
    return TRUE;
}

QsCheck *qs_advice_check(const QsGoal *goal, const QsAdviceRow *row, const QsWork *work,
                         GError **error)
{
    Checker checker = {goal, row, work, 0};
    const guint servers = (guint)fmax(qs_advice_servers(goal, row), 1);
    g_auto(Trial) advised = {0};
    g_auto(Trial) more = {0};
    if (!simulate(&checker, servers, &advised, error) ||
        (!meets(goal, &advised) && !find_enough(&checker, servers, &more, error)))
        return NULL;

    const Trial *last = more.result ? &more : &advised;
    QsCheck *check = g_new0(QsCheck, 1);
    check->advised = advised.summary;
    check->needed = meets(goal, last) ? last->summary : (QsCheckTrial){0, {NAN, NAN}};
    check->unsettled = last->result->unsettled;
    check->warnings = g_ptr_array_new_with_free_func(g_free);
    qs_sentences_add_all(check->warnings, last->result->warnings);
    if (is_too_close(goal, last))
        qs_sentences_add(check->warnings,
                         _("The simulated result is within its own margin of the target, so "
                           "allow for a little more than the checked number of servers."));
    return check;
}

void qs_check_free(QsCheck *check)
{
    g_ptr_array_unref(check->warnings);
    g_free(check);
}
