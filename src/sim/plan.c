// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/plan.h"

#include "model/error.h"
#include "sim/engine/dispatcher.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_SUGGESTED_JOBS 5e7
#define SETTLING_TIMES_PER_RUN 12
#define MIN_SETTLING_TIMES 2
#define LONG_RUN 9e6
/* The rule of thumb for settling overstates the effect of very rare jobs. */
#define MAX_SCV 100

QsSimPlan qs_sim_plan(const QsScenario *scenario)
{
    return (QsSimPlan){.scenario = *scenario,
                       .runs = QS_USUAL_RUNS,
                       .warm_up = QS_USUAL_WARM_UP_PERCENT / 100.0,
                       .seed = 1};
}

static gboolean check_cluster(const QsSimPlan *plan, GError **error)
{
    const QsScenario *scenario = &plan->scenario;
    if (plan->scenario.servers < 1 || plan->scenario.servers > QS_MAX_SIMULATED_SERVERS)
        return qs_refuse(error, _("A simulation takes from 1 to %d servers, not %u."),
                         QS_MAX_SIMULATED_SERVERS, plan->scenario.servers);
    if (qs_scenario_load(scenario) < QS_MIN_SIMULATED_LOAD)
        return qs_refuse(error, _("A simulation needs a load of at least %g."),
                         QS_MIN_SIMULATED_LOAD);
    if ((guint64)scenario->servers * qs_scenario_balancers(scenario) > QS_MAX_COUNTS)
        return qs_refuse(error, _("The servers times the balancers may be at most %d."),
                         QS_MAX_COUNTS);
    if (scenario->weights && qs_scenario_total_weight(scenario) > QS_MAX_TOTAL_WEIGHT)
        return qs_refuse(error, _("The weights may add up to at most %d."), QS_MAX_TOTAL_WEIGHT);
    return TRUE;
}

static gboolean check_effort(const QsSimPlan *plan, GError **error)
{
    if (plan->jobs > QS_MAX_RUN_JOBS)
        return qs_refuse(error, _("A run takes at most %g jobs."), (double)QS_MAX_RUN_JOBS);
    if (plan->runs < 1 || plan->runs > QS_MAX_RUNS)
        return qs_refuse(error, _("A simulation takes from 1 to %d runs, not %u."), QS_MAX_RUNS,
                         plan->runs);
    if (!(plan->warm_up >= 0 && plan->warm_up <= QS_MAX_WARM_UP))
        return qs_refuse(error, _("The warm-up must be from 0 to %g of a run, not %g."),
                         QS_MAX_WARM_UP, plan->warm_up);
    if (plan->precision != 0 && !(plan->precision >= QS_MIN_PRECISION && plan->precision < 1))
        return qs_refuse(error, _("The precision must be at least %g and below 1, not %g."),
                         QS_MIN_PRECISION, plan->precision);
    if (plan->precision > 0 && plan->runs < 2)
        return qs_refuse(error, _("Running until a precision is reached needs at least 2 runs."));
    return TRUE;
}

gboolean qs_sim_plan_check(const QsSimPlan *plan, GError **error)
{
    return check_cluster(plan, error) && check_effort(plan, error);
}

guint qs_sim_plan_probes(const QsSimPlan *plan)
{
    return plan->scenario.distinct_probes ? MIN(plan->scenario.d, plan->scenario.servers)
                                          : plan->scenario.d;
}

double qs_sim_plan_overhead(const QsSimPlan *plan)
{
    return plan->scenario.overhead / qs_size_mean(plan->scenario.size);
}

gboolean qs_sim_plan_replicates(const QsSimPlan *plan)
{
    return plan->simulator->replicates && qs_sim_plan_probes(plan) > 1;
}

gboolean qs_sim_plan_draws_sizes(const QsSimPlan *plan)
{
    return plan->scenario.arrivals != QS_ARRIVALS_RECORDED || !plan->scenario.recording.sizes;
}

/* Whether work can go where there is room for it, so that the servers act as one large one. */
static gboolean pools_servers(const QsSimPlan *plan)
{
    const QsScenario *scenario = &plan->scenario;
    if (scenario->migration.kind != QS_MIGRATION_NONE)
        return scenario->migration.probe_limit > 0 ||
               plan->attempt_rate > 1 / (1 - qs_scenario_load(scenario));
    return (plan->simulator && plan->simulator->sees_all) ||
           (plan->dispatcher && plan->dispatcher->recount) || qs_sim_plan_probes(plan) > 1;
}

double qs_sim_plan_pool(const QsSimPlan *plan)
{
    return (double)qs_scenario_cores(&plan->scenario) *
           (pools_servers(plan) ? plan->scenario.servers : 1);
}

/* How many times as long as at the mean speed a job takes on the slowest server. */
static double lag_of_slowest(const QsScenario *scenario)
{
    double sum = 0, least = INFINITY;
    for (guint server = 0; scenario->speeds && server < scenario->servers; server++) {
        sum += qs_scenario_speed(scenario, server);
        least = fmin(least, qs_scenario_speed(scenario, server));
    }
    return scenario->speeds ? sum / scenario->servers / least : 1;
}

/* A rule of thumb. With v = 1 + SCV and spare capacity ε, balanced queues fill in about v/ε mean
 * job sizes, and the total work of n pooled servers wanders for v/(nε²), as a diffusion does.
 * The slowest server must fill too, and stale counts must have been refreshed. */
double qs_sim_plan_settling_jobs(const QsSimPlan *plan)
{
    const QsScenario *scenario = &plan->scenario;
    const double cores = qs_scenario_cores(scenario);
    const double spare = 1 - fmax(qs_scenario_load_with_overhead(scenario), plan->peak_load);
    const double variability = 1 + fmin(qs_size_scv(plan->scenario.size), MAX_SCV);
    const double time = variability / spare * (1 + 1 / (qs_sim_plan_pool(plan) * spare));
    return time * scenario->servers * cores * qs_scenario_load(scenario) *
               lag_of_slowest(scenario) +
           scenario->refresh / qs_size_mean(scenario->size) * qs_scenario_demand(scenario);
}

/* The rule takes such servers to be on their own, but probes at this rate drain a long queue at
 * least twice as fast. */
static gboolean rule_overstates(const QsSimPlan *plan)
{
    return plan->attempt_rate >= 1 && !pools_servers(plan);
}

/* Lone servers with such sizes may need far more than the rule says. A long automatic run is then
 * halved, and is not called settled. */
static gboolean is_cut_short(const QsSimPlan *plan)
{
    return plan->jobs == 0 && !pools_servers(plan) && !rule_overstates(plan) &&
           qs_size_scv(plan->scenario.size) > MAX_SCV &&
           SETTLING_TIMES_PER_RUN * qs_sim_plan_settling_jobs(plan) > LONG_RUN;
}

double qs_sim_plan_least_jobs(const QsSimPlan *plan)
{
    return (is_cut_short(plan) ? SETTLING_TIMES_PER_RUN : MIN_SETTLING_TIMES) *
           qs_sim_plan_settling_jobs(plan);
}

guint64 qs_sim_plan_jobs(const QsSimPlan *plan)
{
    if (plan->jobs > 0)
        return plan->jobs;
    const double times = rule_overstates(plan) ? MIN_SETTLING_TIMES
                         : is_cut_short(plan)  ? SETTLING_TIMES_PER_RUN / 2.0
                                               : SETTLING_TIMES_PER_RUN;
    const double millions = times * qs_sim_plan_settling_jobs(plan) / QS_MIN_SUGGESTED_JOBS;
    const double jobs = fmin(fmax(pools_servers(plan) ? round(millions) : ceil(millions), 1) *
                                 QS_MIN_SUGGESTED_JOBS,
                             MAX_SUGGESTED_JOBS);
    if (plan->scenario.arrivals != QS_ARRIVALS_RECORDED)
        return (guint64)jobs;
    const double pass = (double)plan->scenario.recording.n_jobs;
    const double counted = ceil(jobs * (1 - plan->warm_up) / pass) * pass;
    return (guint64)fmin(floor(counted / (1 - plan->warm_up)), QS_MAX_RUN_JOBS);
}
