// SPDX-License-Identifier: GPL-3.0-or-later
/* How does my own cluster fare? Simulates each chosen policy, d and load, at each step of the plot.
 */
#include "study/simulation/simulation.h"

#include "model/error.h"
#include "model/number.h"
#include "solver/mean-field/finite-range.h"
#include "study/common/format.h"
#include "study/project/kept.h"

#include <glib/gi18n.h>
#include <math.h>

/* In each run of the first pass, which follows a slider. */
#define DRAFT_JOBS 10000

QsScenario qs_simulation_scenario(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    QsScenario scenario = numbers->curves[one.curve].plan.scenario;
    const double step = numbers->steps[one.step];
    if (numbers->plot == QS_PLOT_BY_BALANCERS)
        scenario.balancers = (guint)step;
    else if (numbers->plot == QS_PLOT_BY_REFRESH)
        scenario.refresh = step * qs_size_mean(scenario.size);
    else if (numbers->plot == QS_PLOT_BY_WORKERS)
        scenario.workers = (guint)step;
    else
        scenario.servers = (guint)step;
    return scenario;
}

double qs_simulation_formula(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsSolution *formula = numbers->curves[one.curve].formulas[one.step];
    return formula ? formula->mean_response : NAN;
}

double qs_simulation_excess(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsSimResult *result = qs_simulation_result(numbers, one);
    const double formula = qs_simulation_formula(numbers, one);
    return result && isfinite(formula) ? result->mean_response.value / formula - 1 : NAN;
}

double qs_simulation_corrected(const QsSimulationCurve *curve, guint servers)
{
    if (isnan(curve->correction))
        return NAN;
    const QsSolution *limit = curve->formulas[0];
    QsScenario scenario = qs_policy_scenario(curve->policy, &curve->plan.scenario);
    scenario.servers = servers;
    scenario.load = qs_scenario_load(&curve->plan.scenario);
    if (isinf(limit->mean_wait) || isinf(qs_finite_least_wait(&scenario)))
        return INFINITY;
    const QsFiniteSize correction = {.mean_response = curve->correction};
    return qs_size_mean(scenario.size) + qs_finite_wait(&scenario, limit, &correction).value;
}

static void clear_numbers(gpointer data)
{
    QsSimulationNumbers *numbers = data;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        QsSimulationCurve *curve = &numbers->curves[c];
        g_free(curve->label);
        for (gsize s = 0; s < numbers->n_steps; s++) {
            g_clear_pointer(&curve->formulas[s], qs_solution_unref);
            g_clear_pointer(&curve->results[s], qs_sim_result_unref);
        }
    }
    g_ptr_array_unref(numbers->warnings);
    g_clear_pointer(&numbers->kept, qs_kept_result_unref);
}

static QsSimulationNumbers *copy_numbers(const QsSimulationNumbers *numbers)
{
    QsSimulationNumbers *copy = g_atomic_rc_box_dup(sizeof *numbers, (gpointer)numbers);
    for (gsize c = 0; c < copy->n_curves; c++) {
        QsSimulationCurve *curve = &copy->curves[c];
        curve->label = g_strdup(curve->label);
        for (gsize s = 0; s < copy->n_steps; s++) {
            if (curve->formulas[s])
                qs_solution_ref(curve->formulas[s]);
            if (curve->results[s])
                qs_sim_result_ref(curve->results[s]);
        }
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
    if (qs_simulation_uses(project, "traffic"))
        plan.scenario.traffic = qs_project_number(project, "traffic");
    return plan;
}

/* The scenario's load among the further ones, rising. */
static GArray *chosen_loads(const QsProject *project)
{
    gsize count;
    const double *more = qs_project_numbers(project, "simulation.more-loads", &count);
    GArray *loads = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(loads, more, qs_simulation_uses(project, "load") ? (guint)count : 0);
    g_array_append_vals(loads, &(double){qs_project_number(project, "load")}, 1);
    qs_numbers_sort_distinct(loads);
    return loads;
}

static gboolean add_curve(QsSimulationNumbers *numbers, const QsPolicy *policy,
                          const QsSimPlan *plan, gboolean names_servers, GError **error)
{
    if (numbers->n_curves == QS_MAX_SIMULATION_CURVES)
        return qs_refuse(
            error,
            _("At most %d combinations of policy, d and load can be simulated at once. "
              "Choose fewer."),
            QS_MAX_SIMULATION_CURVES);
    g_autofree char *name = qs_policy_name(policy, plan->scenario.d);
    g_autofree char *load = qs_format_load(plan->scenario.load);
    g_autofree char *label =
        numbers->n_loads > 1 ? g_strdup_printf(_("%s at load %s"), name, load) : g_strdup(name);
    numbers->curves[numbers->n_curves++] = (QsSimulationCurve){
        .policy = policy,
        .plan = *plan,
        .label = names_servers ? qs_simulation_on_servers(label, plan->scenario.servers)
                               : g_steal_pointer(&label),
        .correction = NAN};
    return qs_sim_plan_check(plan, error);
}

static gboolean list_cases(const QsProject *project, QsSimulationNumbers *numbers, GError **error)
{
    numbers->plot = qs_project_choice(project, "simulation.plot");
    const double *steps = qs_simulation_steps(project, &numbers->n_steps);
    memcpy(numbers->steps, steps, numbers->n_steps * sizeof *steps);

    gsize n_d, n_servers = 1;
    const double *d = qs_project_numbers(project, "d", &n_d);
    const double *servers = qs_simulation_steps_are_servers(numbers)
                                ? steps
                                : qs_project_numbers(project, "simulation.servers", &n_servers);
    g_autoptr(GArray) loads = chosen_loads(project);
    numbers->n_loads = loads->len;
    QsSimPlan plan = common_plan(project);
    for (const QsPolicy *policy = NULL;
         (policy = qs_policy_next_chosen(project, QS_SIMULATED_POLICIES, policy));) {
        for (gsize i = 0; i < (policy->uses_d ? n_d : 1) * loads->len * n_servers; i++) {
            plan.scenario.d = (guint)d[i / n_servers / loads->len];
            plan.scenario.load = g_array_index(loads, double, i / n_servers % loads->len);
            plan.scenario.servers = (guint)servers[i % n_servers];
            if (!add_curve(numbers, policy, &plan, n_servers > 1, error))
                return FALSE;
        }
    }
    if (MAX(plan.scenario.n_speeds, plan.scenario.n_weights) > servers[0])
        qs_sentences_add(numbers->warnings, _("Where there are fewer servers than speeds or "
                                              "weights, only the first of those are used."));
    return TRUE;
}

typedef struct {
    const QsRequest *request;
    QsSimulationNumbers *numbers;
    QsSimulationCase at;
} Campaign;

static void publish(const Campaign *campaign)
{
    if (qs_request_wants_drafts(campaign->request) && !campaign->numbers->restored)
        qs_request_publish(campaign->request, copy_numbers(campaign->numbers));
}

static void set_result(const Campaign *campaign, QsSimResult *result)
{
    QsSimResult **slot = &campaign->numbers->curves[campaign->at.curve].results[campaign->at.step];
    g_clear_pointer(slot, qs_sim_result_unref);
    *slot = result;
}

static void on_partial(const QsSimResult *partial, gpointer data)
{
    const Campaign *campaign = data;
    const QsSimResult *shown = qs_simulation_result(campaign->numbers, campaign->at);
    /* The draft stays until there is something better, with an interval if that had one. */
    if (shown && (partial->counted < shown->counted ||
                  isnan(partial->mean_response.margin) > isnan(shown->mean_response.margin)))
        return;
    set_result(campaign, qs_sim_result_ref(partial));
    publish(campaign);
}

static void on_progress(double fraction, gpointer data)
{
    const Campaign *campaign = data;
    const QsSimulationNumbers *numbers = campaign->numbers;
    const double done = (double)(campaign->at.curve * numbers->n_steps + campaign->at.step);
    qs_work_progress(campaign->request->work,
                     (done + fraction) / (double)(numbers->n_curves * numbers->n_steps));
}

/* That a real cluster has no formula is the rule, and no cause for a warning. */
static QsSolution *solve_case(const Campaign *campaign, const QsScenario *scenario, QsDetail detail,
                              GError **error)
{
    const QsPolicy *policy = campaign->numbers->curves[campaign->at.curve].policy;
    const QsWork step = qs_work_step(campaign->request->work);
    if (policy->exact)
        return qs_policy_exact(policy, scenario, &step, NULL);
    const gboolean expected = policy->limit && !qs_scenario_has(scenario, QS_ANY_CLUSTER) &&
                              qs_scenario_load(scenario) < 1;
    return qs_policy_limit(policy, scenario, detail, &step, expected ? error : NULL);
}

/* What fails for one curve costs only that part of it; a cancel is noticed by the caller. */
static void solve_curve(const Campaign *campaign, gboolean draft)
{
    QsSimulationNumbers *numbers = campaign->numbers;
    QsSimulationCurve *curve = &numbers->curves[campaign->at.curve];
    const QsScenario *common = &curve->plan.scenario;
    const QsDetail detail = numbers->plot != QS_PLOT_TIMES ? QS_DETAIL_MEANS
                            : draft                        ? QS_DETAIL_DRAFT
                                                           : QS_DETAIL_FULL;
    const gboolean same =
        qs_simulation_steps_are_servers(numbers) && !curve->policy->exact && common->traffic == 0;
    g_autoptr(GError) error = NULL;

    for (gsize s = 0; s < numbers->n_steps; s++) {
        const QsScenario scenario =
            qs_simulation_scenario(numbers, (QsSimulationCase){campaign->at.curve, s});
        g_clear_pointer(&curve->formulas[s], qs_solution_unref);
        if (s == 0 || !same)
            curve->formulas[s] = solve_case(campaign, &scenario, detail, error ? NULL : &error);
        else if (curve->formulas[0])
            curve->formulas[s] = qs_solution_ref(curve->formulas[0]);
    }
    if (draft)
        return;

    const QsWork step = qs_work_step(campaign->request->work);
    g_autoptr(QsFiniteSize) correction =
        same && curve->formulas[0] && numbers->plot == QS_PLOT_BY_SERVERS &&
                curve->policy->corrected && !qs_scenario_has(common, QS_ANY_CLUSTER)
            ? qs_policy_correction(curve->policy, common, numbers->warnings, &step, &error)
            : NULL;
    if (correction)
        curve->correction = correction->mean_response;
    if (error)
        qs_sentences_printf(numbers->warnings,
                            same && curve->formulas[0]
                                ? _("%s has no 1/N correction here. %s")
                                : _("%s has no large-cluster limit here. %s"),
                            curve->label, error->message);
}

static QsSimPlan plan_in_hand(const Campaign *campaign)
{
    QsSimPlan plan = campaign->numbers->curves[campaign->at.curve].plan;
    plan.scenario = qs_simulation_scenario(campaign->numbers, campaign->at);
    return plan;
}

/* Short runs of every case, so that the whole plot is there at once. */
static void draft_all(Campaign *campaign)
{
    QsSimulationNumbers *numbers = campaign->numbers;
    QsWork work = qs_work_wide_step(campaign->request->work);
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        campaign->at = qs_simulation_case(numbers, i);
        if (campaign->at.step == 0)
            solve_curve(campaign, TRUE);
        QsSimPlan plan = plan_in_hand(campaign);
        plan.jobs = plan.jobs > 0 ? MIN(plan.jobs, DRAFT_JOBS) : DRAFT_JOBS;
        plan.runs = MIN(plan.runs, QS_USUAL_RUNS);
        QsSimResult *result = qs_policy_simulate(numbers->curves[campaign->at.curve].policy, &plan,
                                                 &work, NULL, NULL, NULL);
        if (result && !result->unstable) {
            result->complete = FALSE;
            g_ptr_array_set_size(result->warnings, 0);
        }
        set_result(campaign, result);
    }
    publish(campaign);
}

static void simulate_curve(Campaign *campaign)
{
    const QsWork step = qs_work_step(campaign->request->work);
    const QsWork work = {step.cancellable, qs_work_threads(campaign->request->work), on_progress,
                         campaign};
    QsSimulationNumbers *numbers = campaign->numbers;
    const QsSimulationCurve *curve = &numbers->curves[campaign->at.curve];
    const gboolean live = qs_request_wants_drafts(campaign->request);
    for (campaign->at.step = 0; campaign->at.step < numbers->n_steps; campaign->at.step++) {
        if (numbers->restored && qs_simulation_result(numbers, campaign->at))
            continue;
        const QsSimPlan plan = plan_in_hand(campaign);
        g_autoptr(GError) error = NULL;
        set_result(campaign, qs_policy_simulate(curve->policy, &plan, &work,
                                                live ? on_partial : NULL, campaign, &error));
        if (qs_work_cancelled(&work, NULL))
            return;
        if (error)
            qs_sentences_printf(numbers->warnings, _("%s was not simulated in full. %s"),
                                curve->label, error->message);
        publish(campaign);
    }
}

static gboolean run_campaign(const QsRequest *request, QsSimulationNumbers *numbers, GError **error)
{
    Campaign campaign = {.request = request, .numbers = numbers};
    if (qs_request_wants_drafts(request) && !qs_simulation_is_long(request->project) &&
        !numbers->restored)
        draft_all(&campaign);
    for (campaign.at.curve = 0; campaign.at.curve < numbers->n_curves; campaign.at.curve++) {
        solve_curve(&campaign, FALSE);
        if (qs_work_cancelled(request->work, error))
            return FALSE;
        publish(&campaign);
        simulate_curve(&campaign);
        if (qs_work_cancelled(request->work, error))
            return FALSE;
    }
    numbers->complete = TRUE;
    if (numbers->restored)
        numbers->kept = qs_kept_result_ref(qs_project_kept(request->project));
    else if (qs_simulation_is_long(request->project))
        numbers->kept = qs_kept_new(request->project, qs_simulation_pack(numbers));
    return TRUE;
}

static gboolean restore(const QsProject *project, QsSimulationNumbers *numbers, GError **error)
{
    numbers->restored = qs_kept_belongs_to(qs_project_kept(project), project);
    if (!numbers->restored)
        return TRUE;
    g_autoptr(GVariant) results = qs_kept_dup_results(qs_project_kept(project));
    return qs_simulation_unpack(results, numbers) ||
           qs_refuse(error, _("The result that was saved with the project is damaged. Run the "
                              "simulation again."));
}

static gpointer compute(const QsRequest *request, GError **error)
{
    QsSimulationNumbers *numbers = g_atomic_rc_box_new0(QsSimulationNumbers);
    numbers->warnings = g_ptr_array_new_with_free_func(g_free);
    if (list_cases(request->project, numbers, error) && restore(request->project, numbers, error) &&
        run_campaign(request, numbers, error))
        return numbers;
    g_atomic_rc_box_release_full(numbers, clear_numbers);
    return NULL;
}

const QsStudy qs_simulation_study = {
    .key = "simulation",
    .label = N_("Simulation"),
    .explanation = N_(
        /* xgettext:no-c-format */
        "The formulas of the other panels assume a very large cluster of equal servers, which run "
        "one job at a time behind one balancer. This panel follows every job through a cluster "
        "like yours, with independent arrivals or a trace’s own. Where a formula holds, it is "
        "drawn "
        "too: the large-cluster limit, its 1/N correction for N servers, or the exact answer for a "
        "shared queue. Join-idle-queue sends a job to a server with a core to spare if there is "
        "one, and otherwise to any.\n\n"
        "A server runs its oldest jobs, one for each worker, and these share its cores. Each "
        "balancer gets jobs at random and counts only its own, unless all read counts that are "
        "refreshed from time to time.\n\n"
        "Each run starts empty and its first jobs are not counted. The bars and the ± figures are "
        "95% confidence intervals across the runs; in a replay they describe this trace, and not "
        "another day’s traffic."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_TRAFFIC | QS_STUDY_USES_D | QS_STUDY_USES_OVERHEAD |
             QS_STUDY_USES_CLUSTER | QS_STUDY_OWN_ARRIVALS,
    .options = qs_simulation_options,
    .main_keys = QS_KEYS("load", "traffic", "simulation.servers", "simulation.cluster-sizes",
                         "simulation.balancer-counts", "simulation.refresh-times",
                         "simulation.worker-counts", "simulation.replay", "simulation.plot",
                         "simulation.policies", "d"),
    .compute = compute,
    .clear = clear_numbers,
    .present = qs_simulation_present,
    .uses = qs_simulation_uses,
    .waits_for_run = qs_simulation_is_long,
};
