// SPDX-License-Identifier: GPL-3.0-or-later
/* How long do jobs take under each policy? */
#include "study/distributions/distributions.h"

#include "solver/least-work/fixed-point.h"
#include "solver/queue-list.h"
#include "study/common/method-list.h"

#include <glib/gi18n.h>
#include <math.h>

#define POLICIES "distributions.policies"
#define CROSS_CHECK "distributions.cross-check"
#define PHASE_TYPE_ACCURACY 1e-6

static const QsChoice quantities[] = {{"response", N_("Response time")},
                                      {"waiting", N_("Waiting time")},
                                      {"workload", N_("Workload")},
                                      {"queue", N_("Queue length")},
                                      {0}};
static const QsChoice forms[] = {
    {"ccdf", N_("Tail (ccdf)")}, {"cdf", N_("Cumulative (cdf)")}, {"density", N_("Density")}, {0}};
static const QsChoice cross_checks[] = {{"off", N_("Off")},
                                        {"overlay", N_("Dots on the curves")},
                                        {"convergence", N_("Steps to converge")},
                                        {0}};

static gboolean shows_curves(const QsProject *project)
{
    return !qs_project_chose(project, CROSS_CHECK, "convergence");
}

static const QsOption options[] = {
    QS_CHOICE(.key = "distributions.quantity", .label = N_("Quantity"), .flags = QS_OPTION_DISPLAY,
              .initial = "response", .choices = quantities, .applies = shows_curves),
    QS_CHOICE(.key = "distributions.form", .label = N_("Curve"), .flags = QS_OPTION_DISPLAY,
              .initial = "ccdf", .choices = forms, .applies = shows_curves),
    QS_TOGGLE(.key = "distributions.log-y", .label = N_("Logarithmic y axis"),
              .flags = QS_OPTION_DISPLAY, .initial = "true", .applies = shows_curves),
    QS_TOGGLE(.key = "distributions.log-x", .label = N_("Logarithmic x axis"),
              .flags = QS_OPTION_DISPLAY, .initial = "false", .applies = shows_curves),
    QS_CHOICES(.key = POLICIES, .label = N_("Policies"), .initial = "ll,sq,random",
               .choices = qs_policy_choices[QS_ASK_DISTRIBUTION], .min_count = 1,
               .applies = shows_curves),
    QS_CHOICE(.key = CROSS_CHECK, .label = N_("Cross-check"),
              .hint = N_("Solves LL(d) a second way"), .initial = "off", .choices = cross_checks),
    {0},
};

typedef struct {
    const QsRequest *request;
    QsDetail detail;
    QsOutcomes *outcomes;
} Solving;

const QsDistribution *qs_outcome_times(const QsOutcome *outcome, QsQuantity quantity)
{
    const QsSolution *solution = outcome->solution;
    if (!solution)
        return NULL;
    return (const QsDistribution *[]){solution->response, solution->waiting, solution->workload,
                                      NULL}[quantity];
}

double qs_outcome_mean(const QsOutcome *outcome, QsQuantity quantity)
{
    const QsSolution *solution = outcome->solution;
    if (!solution)
        return NAN;
    return (const double[]){solution->mean_response, solution->mean_wait, solution->mean_workload,
                            solution->mean_queue}[quantity];
}

double qs_outcome_shown_quantile(const QsOutcome *outcome, QsQuantity quantity, double probability)
{
    const QsSolution *solution = outcome->solution;
    if (!solution || solution->unstable)
        return solution ? INFINITY : NAN;
    if (quantity != QS_QUANTITY_QUEUE) {
        const QsDistribution *times = qs_outcome_times(outcome, quantity);
        /* Where exactly that share waits, rounding alone would give a time such as 10⁻¹⁶. */
        if (times && qs_distribution_ccdf(times, 0) <= probability * (1 + 1e-9))
            return 0;
        return times ? qs_distribution_inverse_ccdf(times, probability) : NAN;
    }
    for (guint k = 0; solution->queue_ccdf && k < solution->queue_ccdf->len; k++) {
        if (g_array_index(solution->queue_ccdf, double, k) <= probability)
            return k;
    }
    return NAN;
}

static void clear(gpointer numbers)
{
    QsOutcomes *outcomes = numbers;
    for (QsOutcome *outcome = outcomes->items; outcome < outcomes->items + outcomes->count;
         outcome++) {
        g_free(outcome->label);
        g_clear_pointer(&outcome->solution, qs_solution_unref);
        g_free(outcome->failure);
        g_clear_pointer(&outcome->distances, g_array_unref);
    }
}

static void add_outcome(QsOutcomes *outcomes, const QsPolicy *policy, guint d, QsPen pen)
{
    outcomes->items[outcomes->count++] =
        (QsOutcome){.policy = policy, .d = d, .label = qs_policy_name(policy, d), .pen = pen};
}

static void add_cross_check(QsOutcomes *outcomes, const QsPolicy *policy, guint d, QsPen pen)
{
    outcomes->items[outcomes->count++] =
        (QsOutcome){.policy = policy,
                    .d = d,
                    .cross_check = TRUE,
                    .label = g_strdup_printf(_("LL(%u) by iteration"), d),
                    .pen = pen,
                    .distances = g_array_new(FALSE, FALSE, sizeof(double))};
}

/* By d, and then the policies that have no use for it. */
static QsOutcomes *list_outcomes(const QsProject *project, gboolean with_cross_checks)
{
    gsize n_probes = 0;
    const double *probes = qs_project_numbers(project, "d", &n_probes);
    const gsize most = (n_probes + 1) * QS_MAX_POLICIES;
    QsOutcomes *outcomes = g_atomic_rc_box_alloc0(sizeof *outcomes + most * sizeof(QsOutcome));
    const QsPolicy *ll = qs_policy_find("ll"), *policy = NULL;

    for (gsize i = 0; i <= n_probes; i++) {
        const guint d = i < n_probes ? (guint)probes[i] : 1;
        for (gsize j = 0; (policy = qs_policy_at(j)); j++) {
            const QsPen pen = qs_policy_pen(policy, i, n_probes);
            if (policy->uses_d != (i < n_probes))
                continue;
            if (shows_curves(project) ? qs_project_chose(project, POLICIES, policy->key)
                                      : policy == ll)
                add_outcome(outcomes, policy, d, pen);
            if (policy == ll && with_cross_checks)
                add_cross_check(outcomes, policy, d, pen);
        }
    }
    return outcomes;
}

static void solve_outcome(gsize index, gpointer data)
{
    const Solving *solving = data;
    QsOutcome *outcome = &solving->outcomes->items[index];
    const QsWork step = qs_work_step(solving->request->work);
    QsScenario scenario = qs_project_scenario(solving->request->project);
    g_autoptr(GError) error = NULL;

    scenario.d = outcome->d;
    outcome->solution =
        outcome->cross_check
            ? qs_ll_fixed_point(&scenario, outcome->distances, &step, &error)
            : qs_policy_limit(outcome->policy, &scenario, solving->detail, &step, &error);
    outcome->failure = error ? g_strdup(error->message) : NULL;
}

static QsOutcomes *solve_all(const QsRequest *request, QsDetail detail, gboolean with_cross_checks,
                             GError **error)
{
    Solving solving = {request, detail, list_outcomes(request->project, with_cross_checks)};
    if (qs_work_for_each(request->work, solving.outcomes->count, solve_outcome, &solving, error))
        return solving.outcomes;
    g_atomic_rc_box_release_full(solving.outcomes, clear);
    return NULL;
}

/* With phase-type sizes a draft is already the full answer, unless it had to group long queues. */
static gboolean needs_refining(const QsProject *project, const QsOutcomes *draft)
{
    for (gsize i = 0; i < draft->count; i++) {
        const QsSolution *solution = draft->items[i].solution;
        if (solution && solution->distribution_error > PHASE_TYPE_ACCURACY)
            return TRUE;
    }
    return !qs_size_phase_type(qs_project_size(project));
}

static gpointer compute(const QsRequest *request, GError **error)
{
    const QsProject *project = request->project;
    const gboolean cross_checked = !qs_project_chose(project, CROSS_CHECK, "off");

    if (qs_request_wants_drafts(request) && shows_curves(project)) {
        QsOutcomes *draft = solve_all(request, QS_DETAIL_DRAFT, FALSE, error);
        if (!draft || (!cross_checked && !needs_refining(project, draft)))
            return draft;
        qs_request_publish(request, draft);
    }
    return solve_all(request, QS_DETAIL_FULL, cross_checked, error);
}

static void present(const QsRequest *request, gconstpointer numbers, QsReport *report)
{
    const QsOutcomes *outcomes = numbers;
    const gboolean shows_queues =
        qs_project_chose(request->project, "distributions.quantity", "queue");
    g_autoptr(QsMethodList) methods = qs_method_list_new();

    for (gsize i = 0; i < outcomes->count; i++) {
        const QsOutcome *outcome = &outcomes->items[i];
        const QsSolution *solution = outcome->solution;
        if (!solution) {
            qs_report_warn(report, "%s: %s", outcome->label, outcome->failure);
            continue;
        }
        qs_sentences_add_all(report->warnings, solution->warnings);
        g_autofree char *cut = shows_queues ? qs_queue_list_warning(solution) : NULL;
        if (cut)
            qs_report_warn(report, "%s", cut);
        qs_method_list_add(methods, solution->method,
                           fmax(solution->error_estimate, solution->distribution_error));
    }
    qs_method_list_describe(methods, report);

    if (!shows_curves(request->project)) {
        qs_distributions_show_convergence(request->project, outcomes, report);
        return;
    }
    report->figure = qs_distributions_figure(request, outcomes);
    qs_distributions_describe(request->project, outcomes, report);
}

static gboolean uses(const QsProject *project, const char *key)
{
    if (!shows_curves(project))
        return TRUE;
    /* A queue's length has no unit of time. */
    if (g_str_equal(key, "size.mean") &&
        qs_project_chose(project, "distributions.quantity", "queue"))
        return qs_project_number(project, "overhead") > 0 && uses(project, "overhead");
    /* The cross-check is of LL(d), whichever policies are chosen. */
    return !qs_project_chose(project, CROSS_CHECK, "off") ||
           qs_chosen_policies_use(project, POLICIES, key);
}

const QsStudy qs_distributions_study = {
    .key = "distributions",
    .label = N_("Distributions"),
    .explanation = N_(
        "Each job probes d servers at random. SQ(d) joins the one with the fewest jobs. LL(d) "
        "joins the one with the least work left, which is what late binding achieves: the job "
        "queues at all d, and the first to reach it fetches it. Redundancy runs the job on all d "
        "and keeps the first to finish.\n\n"
        "A job’s response time is its wait plus its own size. A server’s workload is the time "
        "that it needs to finish all that it holds, and its queue counts the job in service. The "
        "tail curve gives the share above each value; p99 is where it crosses 1 in 100.\n\n"
        "The model has very many identical servers, each serving its jobs one at a time in order "
        "of arrival, and jobs that arrive at random (Poisson) with independent sizes."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_D | QS_STUDY_USES_OVERHEAD,
    .options = options,
    .main_keys = QS_KEYS("load", "d", "distributions.quantity"),
    .compute = compute,
    .clear = clear,
    .present = present,
    .uses = uses,
};
