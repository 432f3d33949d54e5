// SPDX-License-Identifier: GPL-3.0-or-later
/* A job of size s blocks a server for that long. If jobs keep coming there, they wait ρs²/2(1 − ρ)
 * in all, which is Pollaczek and Khinchine's formula taken one job at a time. A policy that can go
 * round the server leaves only the share β of them stuck: those whose other probes find it again,
 * or find another that is blocked. A few more were there before it stood out, and wait about s
 * each. */
#include "sim/rare-jobs.h"

#include "sim/engine/dispatcher.h"

#include <float.h>
#include <math.h>

/* A job's effect is seen in full only if it takes no more than this part of a run. */
#define MAX_PART_OF_RUN 0.5
#define NEGLIGIBLE_BIAS 0.25 /* of a margin; 95% of the intervals then become 92% at worst */

static double stuck_share(const QsSimPlan *plan, const QsRareJobs *rare)
{
    const QsScenario *scenario = &plan->scenario;
    const double cores = qs_scenario_cores(scenario), blocked = rare->load * rare->moments[0];
    if (qs_sim_plan_pool(plan) * (1 - rare->load) <= 1)
        return 1;
    if (cores * (1 - rare->load) > 1)
        return blocked;
    /* These cannot always tell which server is blocked, or leave a job there for good. */
    if (scenario->refresh > 0 || qs_scenario_balancers(scenario) > 1)
        return 1;
    if (plan->simulator == &qs_jiq_simulator || plan->dispatcher == &qs_jiq_dispatcher)
        return 1 / (1 + scenario->servers * (1 - rare->load));
    if (scenario->migration.kind == QS_MIGRATION_SHARE && scenario->migration.probe_limit > 0)
        return pow(rare->load, scenario->migration.probe_limit);

    const guint probes = qs_sim_plan_probes(plan);
    const double again = probes > 1 && !scenario->distinct_probes ? 1.0 / scenario->servers : 0;
    return pow(fmin(again + blocked, 1), MAX(probes, 2) - 1);
}

QsRareJobs qs_rare_jobs_find(const QsSimPlan *plan, double counted)
{
    const QsScenario *scenario = &plan->scenario;
    QsRareJobs rare = {.size = qs_size_with_mean(scenario->size, 1),
                       .load = fmax(qs_scenario_load_with_overhead(scenario), plan->peak_load)};
    const double run =
        plan->single_pass ? INFINITY : (double)plan->jobs / qs_scenario_demand(scenario);
    const double s = rare.least =
        fmin(qs_size_inverse_survival(rare.size, 1 / (counted + 1)), MAX_PART_OF_RUN * run);
    const double tail = qs_size_tail(rare.size, s);
    rare.chance = qs_size_survival(rare.size, s);
    rare.moments[0] = tail + s * rare.chance;
    rare.moments[1] = 2 * qs_size_tail2(rare.size, s) + s * (tail + rare.moments[0]);
    rare.stuck = stuck_share(plan, &rare);
    return rare;
}

void qs_rare_jobs_clear(QsRareJobs *rare)
{
    g_clear_pointer(&rare->size, qs_size_unref);
}

static double queue_factor(const QsRareJobs *rare)
{
    return rare->load / (1 - rare->load);
}

/* No wait grows faster than in proportion to the second moment. */
QsShortfall qs_rare_jobs_shortfall(const QsRareJobs *rare, const double lacking[2], double wait)
{
    const double sampled = fmax(qs_size_moment(rare->size, 2) - lacking[1], DBL_MIN);
    const double slope = fmin(rare->stuck * queue_factor(rare) / 2, wait / sampled);
    const double added = slope * lacking[1] + wait * lacking[0];
    return (QsShortfall){added, added + lacking[0]};
}

double qs_rare_jobs_share(const QsRareJobs *rare, double time)
{
    const double blocked = time > rare->least ? qs_size_tail(rare->size, time)
                                              : rare->moments[0] - time * rare->chance;
    return fmin(rare->stuck * queue_factor(rare) * blocked, 1);
}

gboolean qs_widen(double *margin, double bias)
{
    if (bias <= NEGLIGIBLE_BIAS * *margin)
        return FALSE;
    *margin += bias;
    return TRUE;
}
