// SPDX-License-Identifier: GPL-3.0-or-later
/* The Routing panel: how should jobs be split, at random, among servers of unequal speed? */
#include "study/routing/routing.h"

#include "study/common/format.h"
#include "study/project/log.h"

#include <glib/gi18n.h>

/* In the order of QsObjective. */
static const QsChoice objectives[] = {
    {"wait", N_("Mean wait")},
    {"response", N_("Mean response time")},
    {0},
};

/* In the order of QsArrivals. */
static const QsChoice arrivals[] = {
    {"poisson", N_("Poisson (at random)")},
    {"uniform", N_("Uniform gaps")},
    {"det", N_("Equal gaps")},
    {"trace", N_("From the trace")},
    {0},
};

static const QsChoice tables[] = {
    {"splits", N_("Splits compared")}, {"servers", N_("Each server’s weight")}, {0}};

static gboolean simulates(const QsProject *project)
{
    return !qs_project_chose(project, "routing.arrivals", "trace") ||
           qs_project_can_replay(project);
}

static const QsOption options[] = {
    QS_NUMBERS(.key = "routing.speeds", .label = N_("Server speeds"),
               .hint = N_("At speed 2 a job takes half as long"), .initial = "1,3",
               .min = QS_MIN_SPEED, .max = QS_MAX_SPEED, .min_count = QS_MIN_ROUTING_SERVERS,
               .max_count = QS_MAX_ROUTING_SERVERS, .item_label = N_("Server"),
               .member = QS_MEMBER(QsScenario, speeds), .length = QS_MEMBER(QsScenario, servers),
               .flag = {"speeds", "LIST", N_("The servers’ speeds, as in 1,3")}),
    QS_CHOICE(.key = "routing.objective", .label = N_("Minimise"), .initial = "wait",
              .choices = objectives, .member = QS_MEMBER(QsRoutingQuestion, routing.objective),
              .flag = {"objective", "NAME",
                       N_("The mean to minimise: wait (the default) or response")}),
    QS_CHOICE(.key = "routing.arrivals", .label = N_("Simulated arrivals"),
              .hint = N_("The formula assumes Poisson"), .initial = "poisson", .choices = arrivals,
              .flag = {"arrivals", "KIND",
                       N_("Also simulate these arrivals: poisson, uniform, det or trace:FILE")}),
    QS_NUMBER(.key = "routing.jobs", .label = N_("Simulated jobs"), .hint = N_("For each split"),
              .flags = QS_OPTION_WHOLE | QS_OPTION_LOG, .initial = "4000000",
              .min = QS_MIN_ROUTING_JOBS, .max = QS_MAX_ROUTING_JOBS, .slider_min = 1e5,
              .slider_max = 1e8, .applies = simulates, .member = QS_MEMBER(QsRoutingQuestion, jobs),
              .flag = {"jobs", "M", N_("Jobs to simulate at each split")},
              .flag_initial = "20000000"),
    QS_CHOICE(.key = "routing.table", .label = N_("Table"), .flags = QS_OPTION_DISPLAY,
              .initial = "splits", .choices = tables),
    {0},
};

static QsRoutingQuestion question_of(const QsProject *project)
{
    QsRoutingQuestion question = {.routing.scenario = qs_project_scenario(project),
                                  .simulate = simulates(project),
                                  .seed = 1};
    const QsArrivals chosen = qs_project_choice(project, "routing.arrivals");
    QS_PROJECT_FILL(project, QsRoutingQuestion, &question);
    if (chosen == QS_ARRIVALS_RECORDED)
        qs_project_replay(project, &question.routing.scenario);
    else
        question.routing.scenario.arrivals = chosen;
    return question;
}

static gpointer compute(const QsRequest *request, GError **error)
{
    const QsRoutingQuestion question = question_of(request->project);
    if (question.simulate && qs_request_wants_drafts(request)) {
        QsRoutingQuestion formula = question;
        formula.simulate = FALSE;
        QsRoutingAnalysis *draft = qs_routing_analyse(&formula, request->work, error);
        if (!draft)
            return NULL;
        qs_request_publish(request, draft);
    }
    return qs_routing_analyse(&question, request->work, error);
}

static void warn_of_arrivals(const QsProject *project, const QsRoutingQuestion *question,
                             QsReport *report)
{
    const gboolean replays = question->routing.scenario.arrivals == QS_ARRIVALS_RECORDED;
    if (!simulates(project)) {
        qs_report_warn(report, _("Nothing is simulated, because that needs a trace with arrival "
                                 "times. Open one, or choose other arrivals."));
        return;
    }
    qs_report_warn_of_log(report, project);
    const char *bursts = replays || qs_project_sizes_from_trace(project)
                             ? qs_trace_arrival_warning(qs_project_jobs(project))
                             : NULL;
    if (bursts)
        qs_report_warn(report, "%s", bursts);
    if (bursts && !replays)
        qs_report_add_action(report, _("Replay the Trace"),
                             g_variant_new_parsed("{'routing.arrivals': <'trace'>}"));
}

static void offer_logged_speeds(const QsProject *project, QsReport *report)
{
    g_autoptr(GVariant) speeds = qs_recovery_routing(qs_project_recovery_if_ready(project));
    if (speeds && !g_variant_equal(speeds, qs_project_value(project, "routing.speeds")))
        qs_report_add_action(report, _("Use the Log’s Servers"),
                             g_variant_new_parsed("{'routing.speeds': %v}", speeds));
}

static void present(const QsRequest *request, gconstpointer numbers, QsReport *report)
{
    const QsRoutingAnalysis *analysis = numbers;
    const QsRoutingQuestion question = question_of(request->project);
    qs_routing_describe(&question, analysis,
                        qs_project_chose(request->project, "routing.table", "servers"), report);
    qs_sentences_add_all(report->warnings, analysis->warnings);
    warn_of_arrivals(request->project, &question, report);
    offer_logged_speeds(request->project, report);

    report->figure = qs_routing_figure(request, &question, analysis);
    if (report->figure) {
        g_autofree char *title =
            qs_format_scenario(request->project, question.routing.scenario.servers == 2);
        qs_figure_set_title(report->figure, title);
    }
}

const QsStudy qs_routing_study = {
    .key = "routing",
    .label = N_("Routing"),
    .explanation = N_(
        "A load balancer sends each job to a server picked at random, by fixed weights, without "
        "looking at the queues. Weights in proportion to speed are not the best: a wait at a "
        "slow server is longer, so slow servers should be kept less busy, and at a low load may "
        "get nothing. The load is the work that arrives as a share of what all the servers can "
        "do.\n\n"
        "The table compares whole splits, by the utilisation of their busiest server. It can also "
        "list each server with a weight to paste into your load balancer.\n\n"
        "The formula is exact for jobs that arrive at random (Poisson) and are served in order "
        "of arrival. The simulation shows what happens when arrivals are steadier or burstier "
        "than that."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_OWN_ARRIVALS | QS_STUDY_OWN_SPEEDS,
    .options = options,
    .main_keys = QS_KEYS("load", "routing.speeds", "routing.objective", "routing.table"),
    .compute = compute,
    .clear = qs_routing_analysis_clear,
    .present = present,
};
