// SPDX-License-Identifier: GPL-3.0-or-later
/* Is my cluster large enough for the limit? Simulates each chosen policy, d, load and cluster size.
 */
#include "study/simulation/simulation.h"

#include "model/error.h"
#include "model/number.h"
#include "study/common/format.h"
#include "study/common/options.h"

#include <glib/gi18n.h>
#include <math.h>

#define POLICIES "simulation.policies"

static gboolean uses(const QsProject *project, const char *key)
{
    return qs_chosen_policies_use(project, POLICIES, key);
}

static gboolean migrates(const QsProject *project)
{
    return uses(project, "migration");
}

static gboolean probes(const QsProject *project)
{
    return uses(project, "d") || migrates(project);
}

static gboolean has_probe_limit(const QsProject *project)
{
    return migrates(project) && qs_project_chose(project, "simulation.probing", "limited");
}

static gboolean has_probe_rate(const QsProject *project)
{
    return migrates(project) && !has_probe_limit(project);
}

static gboolean can_replay(const QsProject *project)
{
    return qs_trace_can_replay(qs_project_trace(project));
}

static const QsChoice plots[] = {
    {"distribution", N_("Response times")}, {"servers", N_("Mean by cluster size")}, {0}};
static const QsChoice axes[] = {{"automatic", N_("Automatic")},
                                {"linear", N_("Linear")},
                                {"log", N_("Logarithmic y")},
                                {"log-log", N_("Both logarithmic")},
                                {0}};
static const QsChoice lengths[] = {{"automatic", N_("Automatic")},
                                   {"jobs", N_("Number of jobs")},
                                   {"precision", N_("Until precise")},
                                   {0}};

static const QsOption options[] = {
    QS_CHOICE(.key = "simulation.plot", .label = N_("Plot"), .initial = "distribution",
              .choices = plots),
    QS_NUMBERS(.key = "simulation.servers", .label = N_("Servers"),
               .flags = QS_OPTION_WHOLE | QS_OPTION_SET, .initial = "20", .min = 1,
               .max = QS_MAX_SIMULATED_SERVERS, .min_count = 1, .max_count = 6,
               .when = {"simulation.plot", "distribution"},
               .member = QS_MEMBER(QsScenario, servers),
               .flag = {"servers", "N", N_("Servers, from 1 to 1000000 (default 100)")},
               .flag_initial = "100"),
    QS_NUMBERS(.key = "simulation.cluster-sizes", .label = N_("Cluster sizes"),
               .flags = QS_OPTION_WHOLE | QS_OPTION_SET, .initial = "5,10,20,50,100,200,500",
               .min = 1, .max = QS_MAX_SIMULATED_SERVERS, .min_count = 2,
               .max_count = QS_MAX_CLUSTER_SIZES, .when = {"simulation.plot", "servers"},
               .member = QS_MEMBER(QsScenario, servers)),
    QS_TOGGLE(.key = "simulation.replay", .label = N_("Replay the trace"),
              .hint = N_("Its own arrivals, stretched to the load"), .initial = "false",
              .applies = can_replay,
              .flag = {"replay", "FILE",
                       N_("Take the arrivals from a trace: at their own pace, or stretched to "
                          "--load or --rate")}),
    QS_CHOICES(.key = POLICIES, .label = N_("Policies"), .initial = "ll,sq",
               .choices = qs_policy_choices[QS_ASK_SIMULATION], .min_count = 1),
    QS_CHOICE(.key = "simulation.axes", .label = N_("Axes"), .flags = QS_OPTION_DISPLAY,
              .initial = "automatic", .choices = axes, .when = {"simulation.plot", "distribution"}),
    QS_NUMBERS(.key = "simulation.more-loads", .label = N_("More loads"),
               .hint = N_("Simulated as well as yours"), .flags = QS_OPTION_LOAD | QS_OPTION_SET,
               .initial = "", .max = 1, .max_count = 3),
    QS_TOGGLE(.key = "simulation.distinct-probes", .label = N_("Distinct probes"),
              .hint = N_("Never the same server twice for a job"), .initial = "false",
              .applies = probes, .member = QS_MEMBER(QsScenario, distinct_probes),
              .flag = {"without-replacement", NULL, N_("Never probe a server twice for one job")}),
    QS_PROBING(.key = "simulation.probing", .applies = migrates),
    QS_PROBE_BUDGET(.key = "simulation.probe-rate", .applies = has_probe_rate),
    QS_PROBE_LIMIT(.key = "simulation.probe-limit", .applies = has_probe_limit),
    QS_CHOICE(.key = "simulation.length", .label = N_("Length of a run"), .initial = "automatic",
              .choices = lengths),
    QS_NUMBER(.key = "simulation.jobs", .label = N_("Jobs per run"), .hint = N_("Warm-up included"),
              .flags = QS_OPTION_WHOLE | QS_OPTION_LOG, .initial = "1000000", .min = 1,
              .max = QS_MAX_RUN_JOBS, .slider_min = 1e4, .slider_max = 1e9,
              .when = {"simulation.length", "jobs"}, .member = QS_MEMBER(QsSimPlan, jobs),
              .flag = {"jobs", "M",
                       N_("Jobs in each run, warm-up included (default: enough to settle)")},
              .flag_initial = ""),
    QS_NUMBER(.key = "simulation.precision-percent", .label = N_("Precision (%)"),
              .hint = N_("± of the mean response"), .flags = QS_OPTION_LOG | QS_OPTION_PERCENT,
              .initial = "0.5", .min = 100 * QS_MIN_PRECISION, .max = 50, .slider_min = 0.05,
              .slider_max = 10, .when = {"simulation.length", "precision"},
              .member = QS_MEMBER(QsSimPlan, precision),
              .flag = {"precision", "SHARE",
                       /* xgettext:no-c-format */
                       N_("Lengthen the runs until the mean’s 95% margin is this share of it")},
              .flag_initial = ""),
    QS_NUMBER(.key = "simulation.runs", .label = N_("Independent runs"), .flags = QS_OPTION_WHOLE,
              .initial = G_STRINGIFY(QS_USUAL_RUNS), .min = 1, .max = QS_MAX_RUNS,
              .member = QS_MEMBER(QsSimPlan, runs),
              .flag = {"runs", "K", N_("Independent runs (default 10)")}),
    QS_NUMBER(.key = "simulation.warm-up-percent", .label = N_("Warm-up (%)"),
              .hint = N_("First jobs, not counted"), .flags = QS_OPTION_PERCENT,
              .initial = G_STRINGIFY(QS_USUAL_WARM_UP_PERCENT), .max = 100 * QS_MAX_WARM_UP,
              .member = QS_MEMBER(QsSimPlan, warm_up),
              .flag = {"warm-up", "SHARE",
                       N_("The share of each run that is not counted (default 0.3)")}),
    QS_NUMBER(.key = "simulation.seed", .label = N_("Seed"), .hint = N_("Same seed, same answer"),
              .flags = QS_OPTION_WHOLE, .initial = "1", .max = 1e15,
              .member = QS_MEMBER(QsSimPlan, seed),
              .flag = {"seed", "S", N_("The same seed gives the same answer (default 1)")},
              .flag_max = G_MAXINT64),
    {0},
};

static void clear_numbers(gpointer data)
{
    QsSimulationNumbers *numbers = data;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        QsSimulationCurve *curve = &numbers->curves[c];
        g_free(curve->label);
        g_clear_pointer(&curve->limit, qs_solution_unref);
        for (gsize s = 0; s < numbers->n_sizes; s++)
            g_clear_pointer(&curve->results[s], qs_sim_result_unref);
    }
    g_ptr_array_unref(numbers->warnings);
}

static QsSimulationNumbers *copy_numbers(const QsSimulationNumbers *numbers)
{
    QsSimulationNumbers *copy = g_atomic_rc_box_dup(sizeof *numbers, (gpointer)numbers);
    for (gsize c = 0; c < copy->n_curves; c++) {
        QsSimulationCurve *curve = &copy->curves[c];
        curve->label = g_strdup(curve->label);
        if (curve->limit)
            qs_solution_ref(curve->limit);
        for (gsize s = 0; s < copy->n_sizes; s++)
            if (curve->results[s])
                qs_sim_result_ref(curve->results[s]);
    }
    copy->warnings = g_ptr_array_new_with_free_func(g_free);
    qs_sentences_add_all(copy->warnings, numbers->warnings);
    return copy;
}

static QsSimPlan common_plan(const QsProject *project)
{
    const QsScenario scenario = qs_project_scenario(project);
    QsSimPlan plan = qs_sim_plan(&scenario);
    QS_PROJECT_FILL(project, QsSimPlan, &plan);
    if (qs_project_toggle(project, "simulation.replay"))
        qs_project_replay(project, &plan.scenario);
    return plan;
}

/* The scenario's load among the further ones, rising. */
static GArray *chosen_loads(const QsProject *project)
{
    gsize count;
    const double *more = qs_project_numbers(project, "simulation.more-loads", &count);
    GArray *loads = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(loads, more, (guint)count);
    g_array_append_vals(loads, &(double){qs_project_number(project, "load")}, 1);
    qs_numbers_sort_distinct(loads);
    return loads;
}

static gboolean add_curve(QsSimulationNumbers *numbers, const QsPolicy *policy,
                          const QsSimPlan *plan, GError **error)
{
    if (numbers->n_curves == QS_MAX_SIMULATION_CURVES)
        return qs_refuse(
            error,
            _("At most %d combinations of policy, d and load can be simulated at once. "
              "Choose fewer."),
            QS_MAX_SIMULATION_CURVES);
    g_autofree char *name = qs_policy_name(policy, plan->scenario.d);
    g_autofree char *load = qs_format_load(plan->scenario.load);
    numbers->curves[numbers->n_curves++] = (QsSimulationCurve){
        .policy = policy,
        .plan = *plan,
        .label =
            numbers->n_loads > 1 ? g_strdup_printf(_("%s at load %s"), name, load) : g_strdup(name),
        .correction = NAN};
    return qs_sim_plan_check(plan, error);
}

static gboolean list_cases(const QsProject *project, QsSimulationNumbers *numbers, GError **error)
{
    numbers->against_servers = qs_project_chose(project, "simulation.plot", "servers");
    const double *servers = qs_project_numbers(
        project, numbers->against_servers ? "simulation.cluster-sizes" : "simulation.servers",
        &numbers->n_sizes);
    for (gsize s = 0; s < numbers->n_sizes; s++)
        numbers->servers[s] = (guint)servers[s];

    gsize n_d;
    const double *d = qs_project_numbers(project, "d", &n_d);
    g_autoptr(GArray) loads = chosen_loads(project);
    numbers->n_loads = loads->len;
    QsSimPlan plan = common_plan(project);
    for (const QsPolicy *policy = NULL;
         (policy = qs_policy_next_chosen(project, POLICIES, policy));) {
        for (gsize i = 0; i < (policy->uses_d ? n_d : 1) * loads->len; i++) {
            plan.scenario.d = (guint)d[i / loads->len];
            plan.scenario.load = g_array_index(loads, double, i % loads->len);
            if (!add_curve(numbers, policy, &plan, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* The case in hand. */
typedef struct {
    const QsRequest *request;
    QsSimulationNumbers *numbers;
    gsize curve, size;
} Campaign;

static void publish(const Campaign *campaign)
{
    if (qs_request_wants_drafts(campaign->request))
        qs_request_publish(campaign->request, copy_numbers(campaign->numbers));
}

static void set_result(const Campaign *campaign, QsSimResult *result)
{
    QsSimResult **slot = &campaign->numbers->curves[campaign->curve].results[campaign->size];
    g_clear_pointer(slot, qs_sim_result_unref);
    *slot = result;
}

static void on_partial(const QsSimResult *partial, gpointer campaign)
{
    set_result(campaign, qs_sim_result_ref(partial));
    publish(campaign);
}

static void on_progress(double fraction, gpointer data)
{
    const Campaign *campaign = data;
    const QsSimulationNumbers *numbers = campaign->numbers;
    const double done = (double)(campaign->curve * numbers->n_sizes + campaign->size) + fraction;
    qs_work_progress(campaign->request->work,
                     done / (double)(numbers->n_curves * numbers->n_sizes));
}

/* What fails for one curve costs only that part of it; a cancel is noticed by the caller. */
static void solve_curve(const Campaign *campaign, QsSimulationCurve *curve)
{
    const QsWork step = qs_work_step(campaign->request->work);
    const QsScenario *scenario = &curve->plan.scenario;
    const gboolean means = campaign->numbers->against_servers;
    GPtrArray *warnings = campaign->numbers->warnings;
    g_autoptr(GError) error = NULL;

    curve->limit = qs_policy_limit(curve->policy, scenario,
                                   means ? QS_DETAIL_MEANS : QS_DETAIL_FULL, &step, &error);
    g_autoptr(QsFiniteSize) correction =
        curve->limit && means && curve->policy->corrected
            ? qs_policy_correction(curve->policy, scenario, warnings, &step, &error)
            : NULL;
    if (correction)
        curve->correction = correction->mean_response;
    if (error)
        qs_sentences_printf(warnings,
                            curve->limit ? _("%s has no 1/N correction here. %s")
                                         : _("%s has no large-cluster limit here. %s"),
                            curve->label, error->message);
}

static void simulate_curve(Campaign *campaign, QsSimulationCurve *curve)
{
    const QsWork step = qs_work_step(campaign->request->work);
    const QsWork work = {step.cancellable, qs_work_threads(campaign->request->work), on_progress,
                         campaign};
    QsSimulationNumbers *numbers = campaign->numbers;
    const gboolean live = qs_request_wants_drafts(campaign->request);
    g_autoptr(GError) error = NULL;
    for (campaign->size = 0; !error && campaign->size < numbers->n_sizes; campaign->size++) {
        QsSimPlan plan = curve->plan;
        plan.scenario.servers = numbers->servers[campaign->size];
        set_result(campaign, qs_policy_simulate(curve->policy, &plan, &work,
                                                live ? on_partial : NULL, campaign, &error));
        if (!error)
            publish(campaign);
    }
    if (error)
        qs_sentences_printf(numbers->warnings, _("%s was not simulated in full. %s"), curve->label,
                            error->message);
}

static gboolean run_campaign(const QsRequest *request, QsSimulationNumbers *numbers, GError **error)
{
    Campaign campaign = {.request = request, .numbers = numbers};
    for (; campaign.curve < numbers->n_curves; campaign.curve++) {
        solve_curve(&campaign, &numbers->curves[campaign.curve]);
        if (qs_work_cancelled(request->work, error))
            return FALSE;
        publish(&campaign);
        simulate_curve(&campaign, &numbers->curves[campaign.curve]);
        if (qs_work_cancelled(request->work, error))
            return FALSE;
    }
    numbers->complete = TRUE;
    return TRUE;
}

static gpointer compute(const QsRequest *request, GError **error)
{
    QsSimulationNumbers *numbers = g_atomic_rc_box_new0(QsSimulationNumbers);
    numbers->warnings = g_ptr_array_new_with_free_func(g_free);
    if (list_cases(request->project, numbers, error) && run_campaign(request, numbers, error))
        return numbers;
    g_atomic_rc_box_release_full(numbers, clear_numbers);
    return NULL;
}

const QsStudy qs_simulation_study = {
    .key = "simulation",
    .label = N_("Simulation"),
    .explanation = N_(
        /* xgettext:no-c-format */
        "The other panels assume a very large cluster and jobs that arrive independently of one "
        "another. This one follows every job through a cluster of your size, with those arrivals "
        "or a trace’s own, and draws the result over what they predict: the large-cluster limit. "
        "The 1/N correction adjusts that limit for N servers. Join-idle-queue sends a job to an "
        "idle server if there is one, and otherwise to any.\n\n"
        "Servers are alike and serve jobs in order of arrival. Each run starts empty and its first "
        "jobs are not counted. The bars and the ± figures are 95% confidence intervals across the "
        "runs; in a replay they describe this trace, and not another day’s traffic."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_D | QS_STUDY_USES_OVERHEAD |
             QS_STUDY_WAITS_FOR_RUN | QS_STUDY_OWN_ARRIVALS,
    .options = options,
    .compute = compute,
    .clear = clear_numbers,
    .present = qs_simulation_present,
    .uses = uses,
};
