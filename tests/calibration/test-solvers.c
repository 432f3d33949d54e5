// SPDX-License-Identifier: GPL-3.0-or-later
/* Every solver against an independent method. The truth must never lie outside the stated error. */
#include "calibration/cases.h"
#include "calibration/references.h"
#include "calibration/score.h"
#include "solver/least-work/fixed-point.h"
#include "solver/methods.h"
#include "solver/routing.h"
#include "solver/solve.h"
#include "study/common/metric.h"
#include "support/support.h"

#include <math.h>

/* A simulation is the truth to within so many of its 95% margins, which is 5 standard errors. */
#define SURE_MARGINS 2.2

typedef struct {
    GRand *random;
    QsScore score;
    const char *law;
    QsSize *size;
    QsScenario scenario;
} Trial;

typedef struct {
    const char *name;
    void (*judge)(Trial *trial);
    guint brief, thorough;
} Method;

static void draw(Trial *trial, QsLaws laws)
{
    trial->law = qs_pick_law(trial->random, laws);
    trial->size = qs_case_size(trial->law);
    trial->scenario =
        qs_scenario_new(trial->size, qs_pick(trial->random, 0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95));
    trial->scenario.d = (guint)qs_pick(trial->random, 2, 2, 3, 5, 20, 50);
}

static QsLaws any_laws(const Trial *trial)
{
    return (QsLaws)qs_pick(trial->random, QS_LAWS_LATTICE, QS_LAWS_PHASE_TYPE, QS_LAWS_HEAVY);
}

static void judge(Trial *trial, const char *what, QsEstimate result, QsEstimate truth)
{
    g_autofree char *description = qs_case_describe(what, trial->law, &trial->scenario);
    qs_score_bound(&trial->score, result, truth, description);
}

static QsEstimate relative(double value, double error)
{
    return (QsEstimate){value, isinf(value) ? 0 : value * error};
}

static QsEstimate mean_of(const QsSolution *solution)
{
    return relative(solution->mean_response, solution->error_estimate);
}

static QsEstimate percentile_of(const QsSolution *solution, gboolean wait, gsize index)
{
    return relative(
        qs_distribution_inverse_ccdf(wait ? solution->waiting : solution->response,
                                     qs_metric_probability(qs_usual_percentiles[index])),
        solution->distribution_error);
}

static QsSolution *solve(Trial *trial, QsSolver *solver)
{
    QsSolution *solution = solver(&trial->scenario, QS_DETAIL_FULL, NULL, NULL);
    trial->score.excused += solution == NULL;
    return solution;
}

static void judge_pair(Trial *trial, QsSolver *solver, QsSolver *other)
{
    g_autoptr(QsSolution) got = solve(trial, solver);
    g_autoptr(QsSolution) truth = got ? solve(trial, other) : NULL;
    if (!truth)
        return;
    judge(trial, "mean", mean_of(got), mean_of(truth));
    for (gsize i = 0; got->response && qs_usual_percentiles[i]; i++) {
        judge(trial, "response", percentile_of(got, FALSE, i), percentile_of(truth, FALSE, i));
        judge(trial, "wait", percentile_of(got, TRUE, i), percentile_of(truth, TRUE, i));
    }
}

static void judge_least_work_on_lattices(Trial *trial)
{
    draw(trial, QS_LAWS_LATTICE);
    if (trial->scenario.load < 0.85 && g_rand_int_range(trial->random, 0, 4) == 0)
        trial->scenario.d = 1;
    g_autoptr(QsSolution) got = solve(trial, qs_solve_least_work);
    const QsLatticeAnswer truth = qs_reference_lattice(&trial->scenario);
    judge(trial, "mean", mean_of(got), truth.mean_response);
    for (gsize i = 0; qs_usual_percentiles[i]; i++) {
        judge(trial, "response", percentile_of(got, FALSE, i), truth.response[i]);
        judge(trial, "wait", percentile_of(got, TRUE, i), truth.wait[i]);
    }
}

static void judge_least_work_on_phases(Trial *trial)
{
    draw(trial, QS_LAWS_PHASE_TYPE);
    judge_pair(trial, qs_ll_volterra, qs_ll_phase_type);
}

static QsSolution *iterate(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                           GError **error)
{
    return qs_ll_fixed_point(scenario, NULL, work, error);
}

static void judge_fixed_point(Trial *trial)
{
    draw(trial, any_laws(trial));
    judge_pair(trial, iterate, qs_solve_least_work);
}

static void judge_shortest_queue_on_phases(Trial *trial)
{
    draw(trial, QS_LAWS_PHASE_TYPE);
    judge_pair(trial, qs_sq_age, qs_sq_phase_type);
}

static void judge_phase_type(Trial *trial)
{
    trial->law = "ph:alpha=0.3 0.7,matrix=-5 3;1 -3"; /* exponential, since both phases end alike */
    trial->size = qs_case_size(trial->law);
    trial->scenario = qs_scenario_new(trial->size, 1 - pow(10, -4 * g_rand_double(trial->random)));
    trial->scenario.d = (guint)qs_pick(trial->random, 2, 3, 5, 20, 200, 1000);
    judge_pair(trial, qs_ll_phase_type, qs_ll_exponential);
    judge_pair(trial, qs_sq_phase_type, qs_sq_exponential);
}

static void judge_workers(Trial *trial)
{
    draw(trial, QS_LAWS_PHASE_TYPE);
    g_autoptr(QsSize) size = qs_case_size(trial->law = "exp");
    QsScenario *scenario = &trial->scenario;
    const guint workers = (guint)qs_pick(trial->random, 2, 3, 8, 30);
    scenario->size = size;
    scenario->workers = workers;
    g_autoptr(QsSolution) probing = solve(trial, qs_solve_shortest_queue);
    judge(trial, "workers", mean_of(probing),
          qs_reference_workers(scenario->load, scenario->d, workers));

    scenario->workers = scenario->d = 1;
    scenario->servers = workers;
    scenario->load = fmin(scenario->load, 0.8);
    g_autoptr(QsSolution) shared = solve(trial, qs_erlang_c);
    judge(trial, "shared", mean_of(shared), qs_reference_workers(scenario->load, 1, workers));
}

/* Moving a share of the jobs between two servers must not lower Pollaczek and Khinchine's wait. */
static void judge_routing(Trial *trial)
{
    draw(trial, any_laws(trial));
    const double speeds[] = {1, qs_pick(trial->random, 1, 1.5, 3, 100)};
    const QsRouting routing = {qs_test_unequal(trial->size, trial->scenario.load, speeds, 2),
                               QS_OBJECTIVE_WAIT};
    const double work = trial->scenario.load * (speeds[0] + speeds[1]);
    const double residual = qs_size_moment(trial->size, 2) / qs_size_mean(trial->size) / 2;
    double split[2], least = INFINITY;
    qs_routing_optimal_split(&routing, split);
    for (int step = -100; step <= 100; step++) {
        const double first = CLAMP(split[0] + pow(step / 100.0, 5), 0, 1);
        double wait = 0;
        for (gsize i = 0; i < 2; i++) {
            const double share = i == 0 ? first : 1 - first, busy = work * share / speeds[i];
            wait += busy < 1 ? share * residual / speeds[i] * busy / (1 - busy) : INFINITY;
        }
        least = fmin(least, wait);
    }
    judge(trial, "routing", relative(qs_routing_cost(&routing, split).wait, 0), relative(least, 0));
}

/* Chooses SQ(d), or stealing or sharing of either kind. */
static const QsPolicy *draw_corrected_policy(Trial *trial)
{
    static const char *const keys[] = {"sq", "sq", "steal", "share"};
    const QsPolicy *policy =
        qs_policy_find(keys[g_rand_int_range(trial->random, 0, G_N_ELEMENTS(keys))]);
    QsMigration *migration = &trial->scenario.migration;
    if (qs_size_is_exponential(trial->size))
        migration->probe_limit = (guint)qs_pick(trial->random, 0, 1, 2, 5, 20);
    if (migration->probe_limit == 0)
        migration->probe_rate = policy->migration == QS_MIGRATION_SHARE
                                    ? qs_pick_budget(trial->random, trial->scenario.load)
                                    : qs_pick(trial->random, 0.1, 1, 10, 100);
    return policy;
}

/* NULL if it is not settled. */
static QsSimResult *simulate(Trial *trial, const QsPolicy *policy)
{
    QsSimPlan plan = qs_sim_plan(&trial->scenario);
    plan.jobs = qs_case_count(20000, 130000);
    plan.warm_up = 0.2;
    plan.seed = g_rand_int(trial->random);
    g_autoptr(QsSimResult) result = qs_policy_simulate(policy, &plan, NULL, NULL, NULL, NULL);
    return result && qs_sim_result_is_settled(result) ? g_steal_pointer(&result) : NULL;
}

/* A simulation may see no job wait where one in a million does. */
static QsEstimate surely(QsEstimate simulated)
{
    return (QsEstimate){simulated.value, SURE_MARGINS * simulated.margin + 1e-4 * simulated.value};
}

static void judge_correction(Trial *trial)
{
    draw(trial, g_test_thorough() ? any_laws(trial) : QS_LAWS_PHASE_TYPE);
    const QsPolicy *policy = draw_corrected_policy(trial);
    trial->scenario.servers = (guint)qs_pick(trial->random, 1, 2, 3, 5, 8, 12, 20, 50);
    g_autoptr(QsSolution) got = qs_policy_equilibrium(policy, &trial->scenario, NULL, NULL);
    trial->score.excused += got == NULL;
    g_autoptr(QsSimResult) truth = got ? simulate(trial, policy) : NULL;
    if (truth)
        judge(trial, policy->key, mean_of(got), surely(truth->mean_response));
}

/* The limits that have no second solver, against a cluster so large that it is within 1% of them.
 */
static void judge_limit(Trial *trial)
{
    draw(trial, g_rand_boolean(trial->random) ? QS_LAWS_LATTICE : QS_LAWS_HEAVY);
    trial->scenario.load = fmin(trial->scenario.load, 0.7);
    const QsPolicy *policy = draw_corrected_policy(trial);
    g_autoptr(QsSolution) got =
        qs_policy_limit(policy, &trial->scenario, QS_DETAIL_FULL, NULL, NULL);
    trial->score.excused += got == NULL;
    trial->scenario.servers = 500;
    g_autoptr(QsSimResult) truth = got ? simulate(trial, policy) : NULL;
    if (!truth)
        return;
    QsEstimate mean = surely(truth->mean_response);
    mean.margin += 0.01 * mean.value;
    judge(trial, policy->key, mean_of(got), mean);
}

static void judge_transient(Trial *trial)
{
    draw(trial, any_laws(trial));
    static const char *const keys[] = {"ll", "sq", "steal", "share"};
    const QsPolicy *policy =
        qs_policy_find(keys[g_rand_int_range(trial->random, 0, G_N_ELEMENTS(keys))]);
    const gboolean by_work = policy->transient == &qs_transient_workload;
    const double load = trial->scenario.load;
    trial->scenario.migration.probe_rate = qs_pick(trial->random, 0.1, 0.5) * load * load;
    trial->scenario = qs_policy_scenario(policy, &trial->scenario);
    const double time = qs_size_mean(trial->size) * qs_pick(trial->random, 0.03, 0.3, 1, 2.5, 8);
    trial->scenario.d = MIN(trial->scenario.d, 20);
    QsTransientQuestion question = {
        .policy = policy, .plan = {.scenario = trial->scenario, .times = &time, .n_times = 1}};
    qs_policy_plan_transient(&question);
    g_autoptr(QsTransient) got = qs_policy_transient(&question, NULL, NULL);
    trial->score.excused += got == NULL;
    if (!got)
        return;
    QsEstimate busy, mean;
    qs_reference_transient(&trial->scenario, by_work, time, qs_case_count(2000, 20000), &busy,
                           &mean);
    g_autofree char *what = g_strdup_printf("%s at %g", question.policy->key, time);
    judge(trial, what, relative(got->busy[0], got->error_estimate), busy);
    /* A simulated workload rests on the very jobs that are too rare to draw. */
    if (!by_work || qs_size_scv(trial->size) < 5)
        judge(trial, what, relative(got->mean[0], got->error_estimate), mean);
}

/* The first two means were computed apart from the product. The third is from 6·10⁸ simulated jobs,
 * to within 10⁻⁴. The rest are M/M/1 and M/M/5, which one server and instant sharing amount to. */
static void test_few_servers(void)
{
    static const struct {
        const char *arguments;
        double mean, least, most_error;
    } cases[] = {
        {"sq -d 20 --load 0.5 --servers 5", 1.111, 1.0521, 0.3},
        {"sq -d 20 --load 0.7 --servers 10", 1.17, 1.0739, 0.6},
        {"steal --probe-rate 1 --load 0.6 --servers 30", 1.45326, 1, 0.01},
        {"sq --load 0.9 --servers 1", 10, 9.9999, 1e-9},
        {"share --probe-rate 1 --load 0.5 --servers 5", 1.05214851897, 1.0521, 0.2},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(JsonNode) answer = qs_test_cli_json("solve --policy %s", cases[i].arguments);
        const double mean = qs_json_number(answer, "mean_response");
        const double error = qs_json_number(answer, "error_estimate");
        qs_assert_close(mean, cases[i].mean, error);
        g_assert_cmpfloat(mean, >, cases[i].least);
        g_assert_cmpfloat(error, <, cases[i].most_error);
    }
    g_autoptr(JsonNode) heavy =
        qs_test_cli_json("solve --policy sq -d 3 --size pareto:shape=1.9 --load 0.3 --servers 100");
    g_assert_true(isinf(qs_json_number(heavy, "mean_response")));
}

static void test_method(gconstpointer data)
{
    const Method *method = data;
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(method->name));
    Trial trial = {.random = random, .score = {.name = method->name}};
    for (guint i = 0; i < qs_case_count(method->brief, method->thorough); i++) {
        method->judge(&trial);
        g_clear_pointer(&trial.size, qs_size_unref);
    }
    qs_score_assert_never(&trial.score);
}

int main(int argc, char **argv)
{
    static const Method methods[] = {
        {"phase-type", judge_phase_type, 4, 100},
        {"least-work-on-lattices", judge_least_work_on_lattices, 6, 200},
        {"least-work-on-phases", judge_least_work_on_phases, 3, 150},
        {"fixed-point", judge_fixed_point, 2, 60},
        {"shortest-queue-on-phases", judge_shortest_queue_on_phases, 2, 100},
        {"workers", judge_workers, 4, 100},
        {"routing", judge_routing, 20, 200},
        {"correction", judge_correction, 12, 400},
        {"limits", judge_limit, 3, 120},
        {"transients", judge_transient, 4, 120},
    };
    qs_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(methods); i++) {
        g_autofree char *path = g_strconcat("/calibration/", methods[i].name, NULL);
        g_test_add_data_func(path, &methods[i], test_method);
    }
    g_test_add_func("/calibration/few-servers", test_few_servers);
    return g_test_run();
}
