// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/rungs.h"

#include "sim/engine/dispatcher.h"

#include <math.h>

#define TRAFFIC_STEP 1.01
#define OWN_TRAFFIC_RUNG 695 /* a thousand times the traffic is rung 1 */
#define MIN_REPLAYED_JOBS 100
#define MIN_LOAD 1e-3 /* unless the guess lies beyond */
#define MIN_TOP_SERVERS 100

#define POINT_JOBS 200000 /* that a point counts, over all its runs */
#define MIN_RUNS 3
#define DRAWN_RUNS 6
#define LONG_RUN 2000000
#define MAX_JOBS_A_RUN (QS_MAX_SETTLING_JOBS / MIN_RUNS)
#define GROWTH 4
/* A run's length, in the times that the cluster takes to fill. */
#define SETTLINGS 10
#define MIN_SETTLINGS 4
/* Above this load, a rung that cannot settle is passed over: the next that can is nearly as good.
 */
#define CROWDED_LOAD 0.98

#define POINTS_A_BUDGET 5
/* Costs are in jobs of a small cluster of plain servers. A budget counts them and not seconds, so
 * that an answer is the same on every machine. */
#define CLUSTER_COST 0.6 /* more for a job, where no policy has a fast path */
#define MIGRATION_COST 2
#define BLIND_SHARE 0.4
#define SERVER_COST 10 /* of setting one up for a run */
#define CACHED_SERVERS 20000
#define MAX_CACHE_COST 2

double qs_rung_value(const QsRungs *rungs, guint rung)
{
    return rungs->varies_traffic ? pow(TRAFFIC_STEP, OWN_TRAFFIC_RUNG - (double)rung) : rung;
}

double qs_rung_of_traffic(double factor)
{
    return OWN_TRAFFIC_RUNG - log(factor) / log(TRAFFIC_STEP);
}

static QsSimPlan plan_of(const QsRungs *rungs, guint rung)
{
    QsSimPlan plan = qs_sim_plan(&rungs->scenario);
    plan.simulator = rungs->question->policy->simulator;
    plan.dispatcher = rungs->question->policy->dispatcher;
    if (rungs->varies_traffic) {
        plan.scenario.rate *= qs_rung_value(rungs, rung);
        plan.scenario.traffic *= qs_rung_value(rungs, rung);
    } else {
        plan.scenario.servers = rung;
    }
    return plan;
}

double qs_rung_load(const QsRungs *rungs, guint rung)
{
    const QsSimPlan plan = plan_of(rungs, rung);
    return qs_scenario_load_with_overhead(&plan.scenario);
}

double qs_rung_room(const QsRungs *rungs, guint rung)
{
    return log(fmax(1 / qs_rung_load(rungs, rung) - 1, 0));
}

/* The lowest rung that passes a test which all higher ones pass too; or the top. */
static guint lowest_rung(const QsRungs *rungs, gboolean (*passes)(const QsRungs *, guint, double),
                         double limit)
{
    guint low = rungs->bottom, high = rungs->top;
    while (low < high) {
        /* Doubling first keeps the lists of speeds that are summed short. */
        const guint middle = MIN(low + (high - low) / 2, 2 * low);
        if (passes(rungs, middle, limit))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static gboolean has_room(const QsRungs *rungs, guint rung, double room)
{
    return qs_rung_room(rungs, rung) >= room;
}

guint qs_rung_with_room(const QsRungs *rungs, double room)
{
    return lowest_rung(rungs, has_room, room);
}

/* 0 unless the arrivals are recorded. */
static double jobs_in_a_pass(const QsScenario *scenario)
{
    if (scenario->arrivals != QS_ARRIVALS_RECORDED)
        return 0;
    return fmax(
        round((double)scenario->recording.n_jobs * (scenario->traffic > 0 ? scenario->traffic : 1)),
        1);
}

static double cost_of_a_job(const QsRungs *rungs)
{
    const QsScenario *scenario = &rungs->scenario;
    const QsPolicy *policy = rungs->question->policy;
    const gboolean draws = scenario->arrivals != QS_ARRIVALS_RECORDED || !scenario->recording.sizes;
    const gboolean blind = !policy->uses_d && !qs_policy_reads_counts(policy) &&
                           policy->migration == QS_MIGRATION_NONE;
    const double rule = policy->migration != QS_MIGRATION_NONE ? MIGRATION_COST
                        : policy->dispatcher                   ? policy->dispatcher->extra_cost
                                                               : 0;
    const double cost = 1 + rule + (draws ? qs_size_draw_cost(scenario->size) : 0) +
                        (qs_scenario_has(scenario, QS_ANY_CLUSTER) ? CLUSTER_COST : 0);
    return blind ? BLIND_SHARE * cost : cost;
}

/* The most that the budget allows a point, over all its runs. It is the same on every rung, since
 * only runs of one length have the same jobs. */
static double affordable_jobs(const QsRungs *rungs)
{
    const double budget = rungs->question->budget;
    return budget > 0 ? budget / POINTS_A_BUDGET / cost_of_a_job(rungs) : INFINITY;
}

static double settling_jobs(const QsSimPlan *plan)
{
    return qs_scenario_load_with_overhead(&plan->scenario) < 1 ? qs_sim_plan_settling_jobs(plan)
                                                               : 0;
}

/* Fewer runs make up for long ones. */
static void plan_repeats(QsSimPlan *plan, double counted, double affordable)
{
    const double share = 1 - plan->warm_up, pass = jobs_in_a_pass(&plan->scenario);
    const double wanted = pass > 0 ? ceil(counted / pass) * pass : counted;
    const double filled = share * MIN_SETTLINGS * settling_jobs(plan);
    const double each = share * affordable / DRAWN_RUNS;
    const guint runs = wanted / share > LONG_RUN || filled > each ? MIN_RUNS : DRAWN_RUNS;
    const double most = share * affordable / runs;
    plan->jobs =
        (guint64)(fmin(wanted, pass > 0 ? fmax(floor(most / pass), 1) * pass : most) / share);
    plan->runs = runs;
}

/* A trace is replayed once, unless it ends before the queues have filled: that would flatter a
 * cluster that cannot keep it up. */
QsSimPlan qs_rung_plan(const QsRungs *rungs, guint rung, guint effort)
{
    QsSimPlan plan = plan_of(rungs, rung);
    const double pass = jobs_in_a_pass(&plan.scenario), settling = settling_jobs(&plan);
    const double affordable = affordable_jobs(rungs);
    const double growth = pow(GROWTH, MAX(effort, 1) - 1);
    const double wanted =
        POINT_JOBS * (rungs->question->target.metric == QS_METRIC_P999 ? GROWTH : 1);

    plan.single_pass = pass >= fmax(fmin(SETTLINGS * settling, MAX_JOBS_A_RUN), wanted / 100);
    if (plan.single_pass) {
        const double runs = fmax(ceil(wanted / pass), MIN_RUNS) * growth;
        /* Trimming an effort that is beyond the patience would only bring it within reach. */
        const gboolean trims = effort <= 1 || runs * pass <= rungs->question->patience;
        plan.jobs = (guint64)pass;
        plan.runs = (guint)fmin(fmax(trims ? fmin(runs, floor(affordable / pass)) : runs, MIN_RUNS),
                                QS_MAX_RUNS);
    } else {
        const double filled = (effort > 0 ? SETTLINGS : MIN_SETTLINGS) * settling;
        plan_repeats(&plan,
                     fmax(wanted / DRAWN_RUNS * growth,
                          (1 - plan.warm_up) * fmin(filled * growth, MAX_JOBS_A_RUN)),
                     affordable);
    }
    if (effort == 0)
        plan.runs = 1;
    return plan;
}

double qs_rung_jobs(const QsRungs *rungs, guint rung, guint effort)
{
    const QsSimPlan plan = qs_rung_plan(rungs, rung, effort);
    return (double)plan.jobs * plan.runs;
}

double qs_rung_cost(const QsRungs *rungs, guint rung, guint effort)
{
    const QsSimPlan plan = qs_rung_plan(rungs, rung, effort);
    const double counts = (double)plan.scenario.servers * qs_scenario_balancers(&plan.scenario);
    const double job = cost_of_a_job(rungs) + fmin(counts / CACHED_SERVERS, MAX_CACHE_COST);
    return plan.runs * ((double)plan.jobs * job + SERVER_COST * counts);
}

gboolean qs_rung_is_shortened(const QsRungs *rungs, guint rung)
{
    const QsSimPlan plan = qs_rung_plan(rungs, rung, 1);
    return rungs->question->budget > 0 && !plan.single_pass &&
           (double)plan.jobs < MIN_SETTLINGS * settling_jobs(&plan);
}

static gboolean can_settle(const QsRungs *rungs, guint rung, double jobs)
{
    const QsSimPlan plan = plan_of(rungs, rung);
    const double load = qs_rung_load(rungs, rung);
    return load <= CROWDED_LOAD || (load < 1 && MIN_SETTLINGS * settling_jobs(&plan) <= jobs);
}

static void pass_over_crowded(QsRungs *rungs)
{
    const guint lowest = rungs->bottom = lowest_rung(rungs, can_settle, MAX_JOBS_A_RUN);
    rungs->bottom = lowest_rung(rungs, can_settle, affordable_jobs(rungs) / MIN_RUNS);
    rungs->raised = rungs->bottom > lowest;
}

static QsRungs rungs_of(const QsSizingQuestion *question)
{
    QsRungs rungs = {.question = question,
                     .scenario = qs_policy_scenario(question->policy, &question->scenario),
                     .bottom = 1};
    QsScenario *scenario = &rungs.scenario;
    if (scenario->speeds && scenario->n_speeds == 0)
        scenario->n_speeds = scenario->servers;
    if (scenario->weights && scenario->n_weights == 0)
        scenario->n_weights = scenario->servers;
    return rungs;
}

QsRungs qs_rungs_of_servers(const QsSizingQuestion *question)
{
    QsRungs rungs = rungs_of(question);
    const double most =
        MIN(QS_MAX_SIMULATED_SERVERS, QS_MAX_COUNTS / qs_scenario_balancers(&rungs.scenario));
    rungs.top = (guint)most;
    const double idle = qs_rung_with_room(&rungs, -log(MIN_LOAD));
    rungs.top = (guint)fmin(fmax(fmax(idle, GROWTH * question->guess), MIN_TOP_SERVERS), most);
    pass_over_crowded(&rungs);
    return rungs;
}

QsRungs qs_rungs_of_traffic(const QsSizingQuestion *question)
{
    QsRungs rungs = rungs_of(question);
    const double traffic = question->scenario.traffic, pass = jobs_in_a_pass(&question->scenario);
    double least = QS_MIN_TRAFFIC, most = QS_MAX_TRAFFIC;
    if (traffic > 0) {
        least = fmin(fmax(fmax(least, least / traffic), MIN_REPLAYED_JOBS / pass), 1);
        most = fmax(fmin(fmin(most, most / traffic), QS_MAX_REPLAYED_JOBS / pass), 1);
    }
    rungs.varies_traffic = TRUE;
    rungs.bottom = (guint)ceil(qs_rung_of_traffic(most));
    rungs.top = (guint)floor(qs_rung_of_traffic(least));
    pass_over_crowded(&rungs);
    return rungs;
}
