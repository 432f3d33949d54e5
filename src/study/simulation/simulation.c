// SPDX-License-Identifier: GPL-3.0-or-later
/* Is my cluster large enough for the limit? Simulates each chosen policy, d, load and cluster size.
 */
#include "study/simulation/simulation.h"

#include "model/error.h"
#include "study/common/format.h"
#include "study/common/options.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean against_servers(const QsProject *project)
{
    return qs_project_chose(project, "simulation.plot", "servers");
}

static gboolean shows_distribution(const QsProject *project)
{
    return !against_servers(project);
}

static gboolean chose_policy(const QsProject *project, QsSimPolicy policy)
{
    return qs_project_chose(project, "simulation.policies", qs_simulation_policies[policy].key);
}

static gboolean uses_d(const QsProject *project)
{
    return chose_policy(project, QS_SIM_LL) || chose_policy(project, QS_SIM_SQ) ||
           chose_policy(project, QS_SIM_REDUNDANCY);
}

static gboolean migrates(const QsProject *project)
{
    return chose_policy(project, QS_SIM_STEAL) || chose_policy(project, QS_SIM_SHARE);
}

static gboolean probes(const QsProject *project)
{
    return uses_d(project) || migrates(project);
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

static gboolean has_jobs(const QsProject *project)
{
    return qs_project_chose(project, "simulation.length", "jobs");
}

static gboolean has_precision(const QsProject *project)
{
    return qs_project_chose(project, "simulation.length", "precision");
}

static gboolean uses(const QsProject *project, const char *key)
{
    if (g_str_equal(key, "overhead"))
        return chose_policy(project, QS_SIM_LL);
    return !g_str_equal(key, "d") || uses_d(project);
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
    {"simulation.plot", N_("Plot"), NULL, QS_OPTION_CHOICE, 0, "distribution", plots},
    {"simulation.servers", N_("Servers"), NULL, QS_OPTION_NUMBERS, QS_OPTION_WHOLE | QS_OPTION_SET,
     "20", .min = 1, .max = QS_MAX_SIMULATED_SERVERS, .min_count = 1, .max_count = 6,
     .applies = shows_distribution},
    {"simulation.cluster-sizes", N_("Cluster sizes"), NULL, QS_OPTION_NUMBERS,
     QS_OPTION_WHOLE | QS_OPTION_SET, "5,10,20,50,100,200,500", .min = 1,
     .max = QS_MAX_SIMULATED_SERVERS, .min_count = 2, .max_count = QS_MAX_CLUSTER_SIZES,
     .applies = against_servers},
    {"simulation.replay", N_("Replay the trace"), N_("Its own arrivals, stretched to the load"),
     QS_OPTION_TOGGLE, 0, "false", .applies = can_replay},
    {"simulation.policies", N_("Policies"), NULL, QS_OPTION_CHOICES, 0, "ll,sq",
     qs_simulation_policies, .min_count = 1, .max_count = QS_SIM_SHARE + 1},
    {"simulation.axes", N_("Axes"), NULL, QS_OPTION_CHOICE, QS_OPTION_DISPLAY, "automatic", axes,
     .applies = shows_distribution},
    {"simulation.more-loads", N_("More loads"), N_("Simulated as well as yours"), QS_OPTION_NUMBERS,
     QS_OPTION_LOAD | QS_OPTION_SET, "", .min = 0, .max = 1, .max_count = 3},
    {"simulation.distinct-probes", N_("Distinct probes"),
     N_("Never the same server twice for a job"), QS_OPTION_TOGGLE, 0, "false", .applies = probes},
    {"simulation.probing", QS_PROBING_OPTION, .applies = migrates},
    {"simulation.probe-rate", QS_PROBE_BUDGET_OPTION, .applies = has_probe_rate},
    {"simulation.probe-limit", QS_PROBE_LIMIT_OPTION, .applies = has_probe_limit},
    {"simulation.length", N_("Length of a run"), NULL, QS_OPTION_CHOICE, 0, "automatic", lengths},
    {"simulation.jobs", N_("Jobs per run"), N_("Warm-up included"), QS_OPTION_NUMBER,
     QS_OPTION_WHOLE | QS_OPTION_LOG, "1000000", .min = 1, .max = QS_MAX_RUN_JOBS,
     .slider_min = 1e4, .slider_max = 1e9, .applies = has_jobs},
    {"simulation.precision-percent", N_("Precision (%)"), N_("± of the mean response"),
     QS_OPTION_NUMBER, QS_OPTION_LOG, "0.5", .min = 100 * QS_MIN_PRECISION, .max = 50,
     .slider_min = 0.05, .slider_max = 10, .applies = has_precision},
    {"simulation.runs", N_("Independent runs"), NULL, QS_OPTION_NUMBER, QS_OPTION_WHOLE, "10",
     .min = 2, .max = QS_MAX_RUNS},
    {"simulation.warm-up-percent", N_("Warm-up (%)"), N_("First jobs, not counted"),
     QS_OPTION_NUMBER, 0, "30", .min = 0, .max = 100 * QS_MAX_WARM_UP},
    {"simulation.seed", N_("Seed"), N_("Same seed, same answer"), QS_OPTION_NUMBER, QS_OPTION_WHOLE,
     "1", .min = 0, .max = 1e15},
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

static gpointer copy_sentence(gconstpointer sentence, gpointer data)
{
    return g_strdup(sentence);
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
    copy->warnings = g_ptr_array_copy(numbers->warnings, copy_sentence, NULL);
    return copy;
}

static QsSimPlan common_plan(const QsProject *project)
{
    const QsScenario scenario = qs_project_scenario(project);
    QsSimPlan plan = qs_sim_plan(QS_SIM_LL, &scenario, 1);
    plan.distinct_probes = qs_project_toggle(project, "simulation.distinct-probes");
    plan.runs = (guint)qs_project_number(project, "simulation.runs");
    plan.warm_up = qs_project_number(project, "simulation.warm-up-percent") / 100;
    plan.seed = (guint64)qs_project_number(project, "simulation.seed");
    if (has_probe_limit(project))
        plan.probe_limit = (guint)qs_project_number(project, "simulation.probe-limit");
    if (has_jobs(project))
        plan.jobs = (guint64)qs_project_number(project, "simulation.jobs");
    if (has_precision(project))
        plan.precision = qs_project_number(project, "simulation.precision-percent") / 100;
    if (can_replay(project) && qs_project_toggle(project, "simulation.replay"))
        qs_simulation_set_replay(&plan, qs_project_trace(project),
                                 qs_project_sizes_from_trace(project), NULL);
    return plan;
}

/* The scenario's load among the further ones, rising. */
static GArray *chosen_loads(const QsProject *project)
{
    gsize count;
    const double *more = qs_project_numbers(project, "simulation.more-loads", &count);
    const double load = qs_project_number(project, "load");
    GArray *loads = g_array_new(FALSE, FALSE, sizeof(double));
    guint place = 0;
    for (gsize i = 0; i < count; i++) {
        if (more[i] != load)
            g_array_append_val(loads, more[i]);
        place += more[i] < load;
    }
    return g_array_insert_val(loads, place, load);
}

static gboolean add_curve(QsSimulationNumbers *numbers, const QsSimPlan *plan, GError **error)
{
    if (numbers->n_curves == QS_MAX_SIMULATION_CURVES)
        return qs_refuse(
            error,
            _("At most %d combinations of policy, d and load can be simulated at once. "
              "Choose fewer."),
            QS_MAX_SIMULATION_CURVES);
    g_autofree char *policy = qs_simulation_policy_label(plan->policy, plan->scenario.d);
    g_autofree char *load = qs_format_load(plan->scenario.load);
    numbers->curves[numbers->n_curves++] = (QsSimulationCurve){
        .plan = *plan,
        .label = numbers->n_loads > 1 ? g_strdup_printf(_("%s at load %s"), policy, load)
                                      : g_strdup(policy),
        .correction = NAN};
    return qs_sim_plan_check(plan, error);
}

static gboolean list_cases(const QsProject *project, QsSimulationNumbers *numbers, GError **error)
{
    numbers->against_servers = against_servers(project);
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
    for (plan.policy = 0; qs_simulation_policies[plan.policy].key; plan.policy++) {
        if (!chose_policy(project, plan.policy))
            continue;
        for (gsize i = 0; i < (qs_sim_policy_uses_d(plan.policy) ? n_d : 1) * loads->len; i++) {
            plan.scenario.d = (guint)d[i / loads->len];
            plan.scenario.load = g_array_index(loads, double, i % loads->len);
            if (!add_curve(numbers, &plan, error))
                return FALSE;
        }
    }
    return numbers->n_curves > 0 || qs_refuse(error, _("Choose at least one policy to simulate."));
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
static void solve_curve(const Campaign *campaign, QsSimulationCurve *curve, double budget)
{
    const QsWork step = qs_work_step(campaign->request->work);
    const gboolean means = campaign->numbers->against_servers;
    g_autoptr(GError) error = NULL;
    curve->limit = qs_simulation_limit(&curve->plan, budget,
                                       means ? QS_DETAIL_MEANS : QS_DETAIL_FULL, &step, &error);
    if (!curve->limit)
        g_ptr_array_add(campaign->numbers->warnings,
                        g_strdup_printf(_("%s has no large-cluster limit here. %s"), curve->label,
                                        error->message));
    else if (means && qs_simulation_has_correction(&curve->plan) &&
             !qs_simulation_correction(&curve->plan, budget, &curve->correction, &step, &error))
        g_ptr_array_add(
            campaign->numbers->warnings,
            g_strdup_printf(_("%s has no 1/N correction here. %s"), curve->label, error->message));
}

static void simulate_curve(Campaign *campaign, QsSimulationCurve *curve, double budget)
{
    const QsWork step = qs_work_step(campaign->request->work);
    const QsWork work = {step.cancellable, qs_work_threads(campaign->request->work), on_progress,
                         campaign};
    QsSimulationNumbers *numbers = campaign->numbers;
    const gboolean live = qs_request_wants_drafts(campaign->request);
    g_autoptr(GError) error = NULL;
    qs_simulation_set_budget(&curve->plan, budget, NULL, &step, &error);
    for (campaign->size = 0; !error && campaign->size < numbers->n_sizes; campaign->size++) {
        QsSimPlan plan = curve->plan;
        plan.servers = numbers->servers[campaign->size];
        set_result(campaign, qs_simulate(&plan, &work, live ? on_partial : NULL, campaign, &error));
        if (!error)
            publish(campaign);
    }
    if (error)
        g_ptr_array_add(numbers->warnings, g_strdup_printf(_("%s was not simulated in full. %s"),
                                                           curve->label, error->message));
}

static gboolean run_campaign(const QsRequest *request, QsSimulationNumbers *numbers, GError **error)
{
    const double budget = qs_project_number(request->project, "simulation.probe-rate");
    Campaign campaign = {request, numbers};
    for (; campaign.curve < numbers->n_curves; campaign.curve++) {
        solve_curve(&campaign, &numbers->curves[campaign.curve], budget);
        if (qs_work_cancelled(request->work, error))
            return FALSE;
        publish(&campaign);
        simulate_curve(&campaign, &numbers->curves[campaign.curve], budget);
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
