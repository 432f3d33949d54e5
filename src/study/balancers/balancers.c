// SPDX-License-Identifier: GPL-3.0-or-later
/* Would another setting be better? */
#include "study/balancers/balancers.h"

#include "study/common/format.h"
#include "study/project/log.h"

#include <glib/gi18n.h>

#define EFFORT_GROWTH 8

static gboolean has_rate(const QsProject *project)
{
    return !qs_project_can_replay(project);
}

static gboolean uses(const QsProject *project, const char *key)
{
    return qs_project_can_replay(project) || !g_str_equal(key, "traffic");
}

static gboolean compares_two(const QsProject *project)
{
    return qs_project_choice(project, "balancers.plot") >= QS_BALANCERS_OVER_TIME;
}

static const QsChoice plots[] = {[QS_BALANCERS_TAILS] = {"tails", N_("Response times")},
                                 [QS_BALANCERS_CHECK] = {"check", N_("Model against log")},
                                 [QS_BALANCERS_OVER_TIME] = {"over-time", N_("Mean over time")},
                                 [QS_BALANCERS_SHARES] = {"shares", N_("Servers’ shares")},
                                 [QS_BALANCERS_HEAT] = {"heat", N_("Jobs on each server")},
                                 {0}};
/* From the third on, a label is the product's name in the table of policies. */
static const QsChoice products[] = {{"automatic", N_("Automatic")},
                                    {"all", N_("All")},
                                    {"haproxy", "HAProxy"},
                                    {"nginx", "nginx"},
                                    {"envoy", "Envoy"},
                                    {0}};

static const QsOption options[] = {
    QS_NUMBER(.key = "balancers.rate", .label = N_("Request rate"),
              .hint = N_("Jobs a second, in all"), .flags = QS_OPTION_LOG, .initial = "15",
              .min = 1e-12, .max = 1e12, .slider_min = 0.1, .slider_max = 1e4, .applies = has_rate,
              .member = QS_MEMBER(QsScenario, rate)),
    QS_NUMBER(.key = "balancers.servers", .label = N_("Servers"), .hint = N_("0: as in the log"),
              .flags = QS_OPTION_WHOLE | QS_OPTION_LOG, .initial = "20",
              .max = QS_MAX_SIMULATED_SERVERS, .slider_min = 1, .slider_max = 300,
              .member = QS_MEMBER(QsScenario, servers),
              .flag = {"servers", "N",
                       N_("Servers, of which added ones have speed 1 (default: as logged)")},
              .flag_initial = ""),
    QS_CHOICE(.key = "balancers.plot", .label = N_("Plot"), .flags = QS_OPTION_DISPLAY,
              .initial = "tails", .choices = plots),
    QS_CHOICE(.key = "balancers.first", .label = N_("Compare"), .flags = QS_OPTION_DISPLAY,
              .initial = "automatic", .choices = qs_policy_choices[QS_ASK_SETTING],
              .applies = compares_two),
    QS_CHOICE(.key = "balancers.second", .label = N_("With"), .flags = QS_OPTION_DISPLAY,
              .initial = "automatic", .choices = qs_policy_choices[QS_ASK_SETTING],
              .applies = compares_two),
    QS_CHOICE(.key = "balancers.product", .label = N_("Product"), .flags = QS_OPTION_DISPLAY,
              .initial = "automatic", .choices = products),
    QS_CHOICE(.key = "balancers.metric", .label = N_("Rank by"), .flags = QS_OPTION_DISPLAY,
              .initial = "p99", .choices = qs_metrics),
    QS_CHOICE(.key = "balancers.running", .label = N_("In use"), .initial = "automatic",
              .choices = qs_policy_choices[QS_ASK_SETTING]),
    {0},
};

static gboolean ignores_recovery(const QsProject *project, const QsRecovery *recovery)
{
    return recovery->recovered && !qs_project_toggle(project, "recovered-sizes");
}

static gboolean read_question(const QsRequest *request, QsWhatIfQuestion *question, GError **error)
{
    const QsProject *project = request->project;
    QsScenario scenario = qs_project_scenario(project);
    if (qs_project_sizes_from_trace(project)) {
        const QsRecovery *recovery = qs_project_recovery(project, request->work, error);
        if (!recovery)
            return FALSE;
        if (ignores_recovery(project, recovery))
            question->may_include_queueing = TRUE;
        else if (!qs_project_can_replay(project))
            question->may_include_queueing = recovery->may_include_queueing;
        else
            *question = qs_whatif_of_log(recovery);
        scenario.servers = scenario.servers > 0 ? scenario.servers : recovery->servers;
    }
    qs_project_replay(project, &scenario);
    if (question->recovery) {
        scenario.size = question->scenario.size;
        scenario.recording = question->scenario.recording;
    }
    question->scenario = scenario;
    qs_whatif_set_traffic(
        question, qs_project_can_replay(project) ? qs_project_number(project, "traffic") : 1);
    if (!qs_project_chose(project, "balancers.running", "automatic"))
        question->running = qs_policy_find(qs_project_text(project, "balancers.running"));
    return TRUE;
}

/* Each answer replays more than the one before. A draft that fails is passed over. */
static gpointer compute(const QsRequest *request, GError **error)
{
    QsWhatIfQuestion question = {0};
    if (!read_question(request, &question, error))
        return NULL;
    const QsWork quiet = qs_work_wide_step(request->work);

    gsize effort = QS_MIN_WHATIF_EFFORT;
    while (qs_request_wants_drafts(request) && effort < QS_MAX_WHATIF_EFFORT) {
        QsWhatIf *answer = qs_whatif(&question, effort, &quiet, NULL);
        if (answer && answer->complete)
            return answer;
        if (answer)
            qs_request_publish(request, answer);
        if (qs_work_cancelled(request->work, error))
            return NULL;
        effort = MAX(effort * EFFORT_GROWTH, QS_USUAL_WHATIF_EFFORT);
    }
    return qs_whatif(&question, QS_MAX_WHATIF_EFFORT, request->work, error);
}

static const QsForecast *chosen(const QsProject *project, const char *key, const QsWhatIf *answer,
                                const QsForecast *otherwise)
{
    for (gsize i = 0; i < answer->n_rows; i++)
        if (qs_project_chose(project, key, answer->rows[i].policy->key))
            return &answer->rows[i];
    return otherwise;
}

/* Unless others are chosen: the one in use and the best, or else the worst and the best. */
static void choose_pair(const QsProject *project, QsBalancersView *view)
{
    const QsWhatIf *answer = view->answer;
    const QsForecast *best = view->ranked[0], *worst = view->ranked[view->n_ranked - 1];
    const QsForecast *first = answer->current.policy ? &answer->current : worst;
    view->pair[0] = chosen(project, "balancers.first", answer, first);
    view->pair[1] = chosen(project, "balancers.second", answer,
                           view->pair[0]->policy == best->policy ? worst : best);
}

/* The changes, floating, that bring back the log's own cluster, traffic and sizes. */
static GVariant *as_logged(const QsRecovery *recovery)
{
    g_autoptr(GVariant) cluster = g_variant_ref_sink(qs_recovery_changes(recovery));
    GVariantDict changes;
    g_variant_dict_init(&changes, cluster);
    g_variant_dict_insert(&changes, "traffic", "d", 1.0);
    g_variant_dict_insert(&changes, "recovered-sizes", "b", TRUE);
    return g_variant_dict_end(&changes);
}

static void add_actions(const QsProject *project, const QsWhatIf *answer, const QsForecast *advised,
                        QsReport *report)
{
    const QsRecovery *recovery =
        qs_project_sizes_from_trace(project) ? qs_project_recovery(project, NULL, NULL) : NULL;
    QsMetric missed;
    if (!qs_project_trace(project)) {
        qs_report_add_action(report, _("Open a Log…"), NULL)->activates = "win.open";
        qs_report_add_action(report, _("Try a Sample Log"), NULL)->activates =
            "win.open-sample-log";
    }
    if (recovery && ignores_recovery(project, recovery))
        qs_report_add_action(report, _("Take the Queue Out"), as_logged(recovery));
    else if (recovery && recovery->recovered && !answer->as_logged)
        qs_report_add_action(report, _("Reset to the Log"), as_logged(recovery));
    if (qs_whatif_disagrees(answer, &missed) &&
        !qs_project_chose(project, "balancers.plot", "check"))
        qs_report_add_action(report, _("Show Model Against Log"),
                             g_variant_new_parsed("{'balancers.plot': <'check'>}"));

    if (advised)
        qs_report_offer_setting(report, qs_forecast_setting(answer, advised), -1,
                                report->n_cautions == 0);
}

static void present(const QsRequest *request, gconstpointer numbers, QsReport *report)
{
    const QsProject *project = request->project;
    const QsWhatIf *answer = numbers;
    const QsMetric metric = qs_project_choice(project, "balancers.metric");
    const guint filter = qs_project_choice(project, "balancers.product");
    const char *product = filter == 0   ? qs_whatif_product(answer)
                          : filter == 1 ? NULL
                                        : products[filter].label;
    add_actions(project, answer, qs_whatif_report(answer, metric, product, product, report),
                report);

    QsBalancersView view = {.answer = answer, .plot = qs_project_choice(project, "balancers.plot")};
    view.n_ranked = qs_whatif_rank(answer, product, metric, view.ranked);
    choose_pair(project, &view);
    if (view.plot == QS_BALANCERS_CHECK && !answer->model.policy) {
        qs_report_warn(report, "%s",
                       _("To check the model, it takes a log with the queue taken out, and the "
                         "balancer in use."));
        view.plot = QS_BALANCERS_TAILS;
    }
    report->figure = qs_balancers_figure(request, &view);
}

const QsStudy qs_balancers_study = {
    .key = "balancers",
    .label = N_("Balancers"),
    .explanation = N_(
        /* xgettext:no-c-format */
        "A balancer’s log tells how long each request took, queue included. The queue is taken "
        "out, "
        "which leaves each request’s own work, and the same requests are then sent at the same "
        "moments through every balancer. Without a log, they are drawn from the job sizes at the "
        "given rate.\n\n"
        "The balancer in use is simulated too, and should match the log. If it does not, that is "
        "said before any advice.\n\n"
        "Your log is one sample of your traffic, and the ± figures are 95% intervals for more of "
        "the same. Two balancers tie if their difference on the same requests is within chance, or "
        "under 2%. Late binding lets each request wait for the first free core of any server. No "
        "setting does that across several balancers: it shows what a rewrite could reach.\n\n"
        "The model knows nothing of caches, sticky sessions, timeouts or a database behind all the "
        "servers. Envoy and peak EWMA follow their source code, and have not been compared with "
        "real runs."),
    .flags = QS_STUDY_USES_TRAFFIC | QS_STUDY_USES_CLUSTER | QS_STUDY_OWN_ARRIVALS,
    .options = options,
    .main_keys = QS_KEYS("traffic", "balancers.rate", "balancers.servers", "balancers.product",
                         "balancers.plot", "balancers.first", "balancers.second"),
    .compute = compute,
    .clear = qs_whatif_clear,
    .present = present,
    .uses = uses,
};
