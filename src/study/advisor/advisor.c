// SPDX-License-Identifier: GPL-3.0-or-later
/* How many servers does each policy need to meet my target, and how much traffic can today's take?
 * The limit's estimates show first, and simulated counts replace them row by row. */
#include "study/advisor/advisor.h"

#include "study/common/options.h"
#include "study/project/log.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean has_rate(const QsProject *project)
{
    return !qs_project_can_replay(project) ||
           !qs_project_chose(project, "advisor.arrivals", "recorded");
}

static gboolean offers_theory(const QsProject *project)
{
    return qs_project_choice(project, "advisor.policies") <= QS_ADVISE_ALL;
}

static gboolean uses(const QsProject *project, const char *key)
{
    if (g_str_equal(key, "traffic"))
        return !has_rate(project);
    return offers_theory(project) || !g_str_equal(key, "overhead");
}

static const QsChoice arrivals[] = {{"recorded", N_("As recorded")},
                                    {"scaled", N_("Recorded, at a rate")},
                                    {"poisson", N_("Poisson, at a rate")},
                                    {0}};
static const QsChoice plots[] = {[QS_ADVISOR_BY_SERVERS] = {"servers", N_("By servers")},
                                 [QS_ADVISOR_BY_TRAFFIC] = {"traffic", N_("By traffic")},
                                 [QS_ADVISOR_BY_LOAD] = {"load", N_("By load, in the limit")},
                                 {0}};

static const QsOption options[] = {
    QS_CHOICE(.key = "advisor.metric", .label = N_("Measure"), .initial = "p99",
              .choices = qs_metrics, .member = QS_MEMBER(QsGoal, target.metric)),
    QS_NUMBER(.key = "advisor.target", .label = N_("Target"), .hint = N_("Longest response time"),
              .flags = QS_OPTION_TIME | QS_OPTION_LOG | QS_OPTION_PER_MEAN, .initial = "20",
              .min = 1e-100, .max = 1e100, .slider_min = 1, .slider_max = 100,
              .member = QS_MEMBER(QsGoal, target.time)),
    QS_CHOICE(.key = "advisor.arrivals", .label = N_("Arrivals"), .initial = "recorded",
              .choices = arrivals, .applies = qs_project_can_replay),
    QS_NUMBER(.key = "advisor.rate", .label = N_("Request rate"),
              .hint = N_("Jobs a second, in all"), .flags = QS_OPTION_LOG, .initial = "50",
              .min = 1 / QS_MAX_REQUEST_RATE, .max = QS_MAX_REQUEST_RATE, .slider_min = 0.001,
              .slider_max = 1e5, .applies = has_rate, .member = QS_MEMBER(QsGoal, rate),
              .flag = {"rate", "R", N_("Jobs per time unit, over all servers")},
              .flag_initial = ""),
    QS_NUMBER(.key = "advisor.servers", .label = N_("Today’s servers"),
              .hint = N_("0: as logged, if known"), .flags = QS_OPTION_WHOLE, .initial = "0",
              .max = QS_MAX_SIMULATED_SERVERS, .member = QS_MEMBER(QsScenario, servers),
              .flag = {"servers", "N",
                       N_("Today’s servers: also find the most traffic that they can take")}),
    QS_CHOICE(.key = "advisor.policies", .label = N_("Policies"), .initial = "all",
              .choices = qs_advice_offers, .member = QS_MEMBER(QsGoal, offer)),
    QS_CHOICE(.key = "advisor.plot", .label = N_("Plot"), .flags = QS_OPTION_DISPLAY,
              .initial = "servers", .choices = plots),
    QS_PROBE_BUDGET(
            .key = "advisor.probe-rate", .when = {"advisor.metric", "mean"},
            .applies = offers_theory,
            .flag = {"probe-rate", "R",
                     N_("Stealing and sharing: probes per server and mean job size (default 1)")}),
    QS_TOGGLE(.key = "advisor.thorough", .label = N_("Search thoroughly"),
              .hint = N_("Closer, but can take minutes"), .initial = "false",
              .member = QS_MEMBER(QsGoal, thorough),
              .flag = {"thorough", NULL, N_("Cut no search short, which can take minutes")}),
    /* What the target was set to when the trace was opened. */
    QS_NUMBER(.key = "advisor.starting-target", .label = N_("Target"),
              .flags = QS_OPTION_HIDDEN | QS_OPTION_DISPLAY, .initial = "20", .min = 1e-100,
              .max = 1e100),
    /* Saved projects may name a row to check. All are checked, so nothing reads it. */
    QS_NUMBERS(.key = "advisor.check", .label = N_("Row to check"),
               .flags = QS_OPTION_HIDDEN | QS_OPTION_WHOLE | QS_OPTION_DISPLAY, .initial = "",
               .max = 1e15, .max_count = 3),
    {0},
};

QsGoal qs_advisor_goal(const QsProject *project)
{
    QsGoal goal = {.scenario = qs_project_scenario(project)};
    QS_PROJECT_FILL(project, QsGoal, &goal);
    const QsRecovery *log = qs_project_recovery(project, NULL, NULL);
    goal.log = qs_project_sizes_from_trace(project) ? log : NULL;
    goal.takes_logged_times = !qs_project_toggle(project, "recovered-sizes");
    /* Times with the queue in them would overload the very servers that carried them. */
    if (goal.scenario.servers == 0 && !qs_goal_may_include_queueing(&goal))
        goal.scenario.servers = log && log->servers > 0 ? log->servers : goal.scenario.n_speeds;
    if (!qs_project_chose(project, "advisor.arrivals", "poisson"))
        qs_project_replay(project, &goal.scenario);
    if (has_rate(project))
        qs_goal_set_rate(&goal, goal.rate);
    else
        qs_goal_set_traffic(&goal, qs_project_number(project, "traffic"));
    return goal;
}

static void clear_numbers(gpointer data)
{
    QsAdvisorNumbers *numbers = data;
    g_clear_pointer(&numbers->advice, qs_advice_unref);
    qs_limit_curves_unref(numbers->limits);
    qs_checks_clear(&numbers->checks);
}

typedef struct {
    const QsRequest *request;
    QsGoal goal;
    QsAdvisorNumbers *numbers;
    QsWork quiet; /* with no progress */
    gint64 published_at;
} Job;

static void publish(gpointer data)
{
    Job *job = data;
    if (!qs_request_wants_drafts(job->request) ||
        g_get_monotonic_time() < job->published_at + QS_DRAFT_INTERVAL)
        return;
    QsAdvisorNumbers *copy = g_atomic_rc_box_dup(sizeof *copy, job->numbers);
    qs_advice_ref(copy->advice);
    qs_limit_curves_ref(copy->limits);
    qs_checks_acquire(&copy->checks);
    qs_request_publish(job->request, copy);
    job->published_at = g_get_monotonic_time();
}

static gboolean estimate(Job *job, GError **error)
{
    QsAdvisorNumbers *numbers = job->numbers;
    numbers->advice = qs_advise_roughly(&job->goal, &job->quiet, error);
    if (!numbers->advice)
        return FALSE;
    publish(job);
    /* Only under Poisson arrivals can an estimate be the answer. */
    if (job->goal.scenario.arrivals != QS_ARRIVALS_POISSON)
        return TRUE;
    g_autoptr(QsAdvice) rough = numbers->advice;
    numbers->advice = qs_advise_for_checks(&job->goal, rough, &job->quiet, error);
    return numbers->advice != NULL;
}

static gboolean simulate_curves(Job *job, QsAdvisorPlot plot, GError **error)
{
    job->published_at = 0;
    publish(job);
    return qs_advisor_simulate_curves(&job->goal, job->numbers, plot, &job->quiet, error);
}

static gboolean check(Job *job, GError **error)
{
    const QsWork *work = job->request->work;
    const QsChecker checker = {&job->goal, job->numbers->advice, &job->numbers->checks, publish,
                               job};
    return qs_check_servers(&checker, work, error) &&
           simulate_curves(job, QS_ADVISOR_BY_SERVERS, error) &&
           qs_check_traffic(&checker, work, error) &&
           (job->goal.scenario.servers == 0 || simulate_curves(job, QS_ADVISOR_BY_TRAFFIC, error));
}

static gpointer compute(const QsRequest *request, GError **error)
{
    if (qs_project_trace(request->project) &&
        !qs_project_recovery(request->project, request->work, error))
        return NULL;
    Job job = {.request = request,
               .goal = qs_advisor_goal(request->project),
               .numbers = g_atomic_rc_box_new0(QsAdvisorNumbers),
               .quiet = qs_work_wide_step(request->work)};
    job.numbers->limits = qs_limit_curves_new();
    if (estimate(&job, error) && check(&job, error))
        return job.numbers;
    g_atomic_rc_box_release_full(job.numbers, clear_numbers);
    return NULL;
}

const QsStudy qs_advisor_study = {
    .key = "advisor",
    .label = N_("Advisor"),
    .explanation =
        N_("For each policy, this simulates your traffic on more and fewer servers, and finds the "
           "fewest that meet your target. If it knows today’s servers, it also finds the most "
           "traffic that they can take. Until a row is simulated, it shows an estimate for a very "
           "large cluster, which is often too low.\n\n"
           "Beside the settings of real balancers are policies from theory: SQ(d) joins the "
           "shortest of d queues, and LL(d) is late binding among d servers. Stealing and sharing "
           "take part when the target is a mean.\n\n"
           "Added servers have speed 1, and nothing behind the servers, such as a database, slows "
           "down as they grow. The counts leave nothing spare for failures or for a busier day."),
    .flags = QS_STUDY_USES_OVERHEAD | QS_STUDY_OWN_ARRIVALS | QS_STUDY_USES_CLUSTER |
             QS_STUDY_USES_TRAFFIC,
    .options = options,
    .main_keys = QS_KEYS("advisor.metric", "advisor.target", "traffic", "advisor.rate",
                         "advisor.servers", "advisor.plot"),
    .compute = compute,
    .clear = clear_numbers,
    .present = qs_advisor_present,
    .uses = uses,
};
