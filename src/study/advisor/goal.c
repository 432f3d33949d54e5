// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/advisor/goal.h"

#include "model/error.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_SCALED_JOBS 1000 /* with fewer, a trace's shape is lost */
#define SAME_RATE 5e-3

const QsChoice qs_advice_offers[] = {[QS_ADVISE_THEORY] = {"theory", N_("Theory")},
                                     [QS_ADVISE_ALL] = {"all", N_("All")},
                                     [QS_ADVISE_BALANCERS] = {"balancers", N_("Real balancers")},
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
        qs_sentences_add(warnings, qs_logged_times_warning());
    else if (log && (log->recovered || log->may_include_queueing))
        qs_sentences_add_all(warnings, log->doubts);
}

double qs_goal_floor(const QsGoal *goal)
{
    return qs_target_floor(goal->target, &goal->scenario);
}

double qs_goal_servers_at(const QsGoal *goal, double load)
{
    return goal->rate * qs_size_mean(goal->scenario.size) /
           (load * qs_scenario_cores(&goal->scenario));
}
