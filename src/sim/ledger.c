// SPDX-License-Identifier: GPL-3.0-or-later
/* Jobs within a run are correlated, but runs are independent. So every margin comes from the spread
 * between the K runs: t·s/√K, where s is their standard deviation and t is Student's quantile. */
#include "sim/ledger.h"

#include "model/number.h"
#include "sim/controls.h"
#include "sim/rare-jobs.h"
#include "sim/simulator.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* A response that equals a threshold but for rounding does not exceed it. */
#define ROUNDING 1e-13

/* Drift is plain when it is this unlikely by chance and also this large; or, since a few runs can
 * prove nothing, when every run's responses grow by this factor. */
#define DRIFT_CHANCE 1e-3
#define DRIFT_SHARE 0.005
#define DRIFT_FACTOR 1.4

/* A line through the runs takes enough of them, each long enough to be nearly linear in its sizes.
 */
#define MIN_CONTROLLED_RUNS 8
#define MIN_CONTROLLED_JOBS 1e5
#define UNCONTROLLED_BIAS 0.3 /* of what rare sizes may add, the line leaves about this part */

static double to_threshold(const QsSimPlan *plan, double time)
{
    return time / qs_size_mean(plan->scenario.size) * (1 + ROUNDING);
}

QsLedger *qs_ledger_new(const QsSimPlan *plan)
{
    QsLedger *ledger = g_new0(QsLedger, 1);
    ledger->plan = plan;
    ledger->thresholds = g_new(double, plan->n_at + 1);
    for (gsize i = 0; i < plan->n_at; i++)
        ledger->thresholds[i] = to_threshold(plan, plan->at[i]);
    qsort(ledger->thresholds, plan->n_at, sizeof(double), qs_compare_doubles);
    ledger->records = g_new0(QsRunRecord, plan->runs);
    for (gsize run = 0; run < plan->runs; run++)
        ledger->records[run].exceeding = g_new0(guint64, plan->n_at + 1);
    return ledger;
}

void qs_ledger_free(QsLedger *ledger)
{
    for (gsize run = 0; run < ledger->plan->runs; run++) {
        g_free(ledger->records[run].exceeding);
        g_free(ledger->records[run].uses);
    }
    g_free(ledger->records);
    g_free(ledger->thresholds);
    g_free(ledger);
}

QsTally *qs_ledger_new_tally(const QsLedger *ledger)
{
    const QsSimPlan *plan = ledger->plan;
    QsTally *tally = qs_tally_new(ledger->thresholds, plan->n_at);
    if (plan->simulator == &qs_general_simulator && plan->scenario.servers <= QS_MAX_LISTED_SERVERS)
        tally->uses = g_new0(QsServerUse, plan->scenario.servers);
    return tally;
}

void qs_ledger_post(QsLedger *ledger, gsize run, QsTally *tally)
{
    static const guint32 empty[QS_BINS_PER_GROUP];
    QsRunRecord *record = &ledger->records[run];
    record->totals = tally->totals;
    memcpy(record->exceeding, tally->exceeding, (tally->n_thresholds + 1) * sizeof(guint64));
    g_free(record->uses);
    record->uses = g_memdup2(tally->uses, ledger->plan->scenario.servers * sizeof(QsServerUse));
    for (gsize group = 0; group < QS_BIN_GROUPS; group++) {
        const gsize first = group * QS_BINS_PER_GROUP;
        if (memcmp(&tally->bins[first], empty, sizeof empty) == 0)
            continue;
        for (gsize bin = first; bin < first + QS_BINS_PER_GROUP; bin++) {
            ledger->bins[bin] += tally->bins[bin];
            record->groups[group] += tally->bins[bin];
            tally->bins[bin] = 0;
        }
    }
}

/* The runs that have counted something, and a sum over each one's jobs. */
typedef struct {
    gsize n;
    double student;
    const QsRunRecord *records[QS_MAX_RUNS];
    double jobs[QS_MAX_RUNS], sums[QS_MAX_RUNS];
} Sample;

static Sample *sample_runs(const QsLedger *ledger)
{
    Sample *sample = g_new0(Sample, 1);
    for (gsize run = 0; run < ledger->plan->runs; run++) {
        const double jobs = qs_totals_sum(&ledger->records[run].totals).jobs;
        if (jobs > 0) {
            sample->records[sample->n] = &ledger->records[run];
            sample->jobs[sample->n++] = jobs;
        }
    }
    sample->student = sample->n > 1 ? qs_margin_factor((double)sample->n - 1) : NAN;
    return sample;
}

/* The mean per job. Runs differ in their jobs only while some are unfinished. */
static QsEstimate estimate_mean(const Sample *sample, double unit)
{
    double jobs = 0, sum = 0, squares = 0;
    for (gsize i = 0; i < sample->n; i++) {
        jobs += sample->jobs[i];
        sum += sample->sums[i];
    }
    for (gsize i = 0; i < sample->n; i++)
        squares += pow(sample->sums[i] - sample->jobs[i] * (sum / jobs), 2);
    const double n = (double)sample->n;
    return (QsEstimate){sum / jobs * unit,
                        sample->student * sqrt(squares * n / (n - 1)) / jobs * unit};
}

static void estimate_means(Sample *sample, double unit, QsSimResult *result)
{
    double probes = 0, server_time = 0;
    for (gsize i = 0; i < sample->n; i++) {
        sample->sums[i] = qs_totals_sum(&sample->records[i]->totals).wait;
        result->counted += (guint64)sample->jobs[i];
        probes += sample->records[i]->totals.probes;
        server_time += sample->records[i]->totals.server_time;
    }
    result->mean_wait = estimate_mean(sample, unit);
    for (gsize i = 0; i < sample->n; i++)
        sample->sums[i] += qs_totals_sum(&sample->records[i]->totals).service;
    result->mean_response = estimate_mean(sample, unit);
    result->probe_rate = server_time > 0 && isfinite(probes) ? probes / server_time : NAN;
}

static void estimate_thresholds(const QsLedger *ledger, Sample *sample, QsSimResult *result)
{
    const QsSimPlan *plan = ledger->plan;
    g_autofree QsEstimate *rising = g_new0(QsEstimate, plan->n_at + 1);
    memset(sample->sums, 0, sizeof sample->sums);
    for (gsize k = plan->n_at; k > 0; k--) {
        for (gsize i = 0; i < sample->n; i++)
            sample->sums[i] += (double)sample->records[i]->exceeding[k];
        rising[k - 1] = estimate_mean(sample, 1);
    }
    for (gsize i = 0; i < plan->n_at; i++)
        result->at[i] = rising[qs_thresholds_below(ledger->thresholds, plan->n_at,
                                                   to_threshold(plan, plan->at[i]))];
}

static void estimate_distribution(const QsLedger *ledger, Sample *sample, QsSimResult *result)
{
    gsize low = 0, high = QS_BINS - 1;
    while (ledger->bins[low] == 0)
        low++;
    while (ledger->bins[high] == 0)
        high--;
    const gsize first_group = low / QS_BINS_PER_GROUP;
    const gsize n_groups = high / QS_BINS_PER_GROUP + 1 - first_group;
    result->first_bin = first_group * QS_BINS_PER_GROUP;
    result->n_bins = n_groups * QS_BINS_PER_GROUP;

    guint64 above = 0;
    result->ccdf = g_new0(double, result->n_bins + 1);
    for (gsize i = result->n_bins; i-- > 0;) {
        above += ledger->bins[result->first_bin + i];
        result->ccdf[i] = (double)above / (double)result->counted;
    }

    memset(sample->sums, 0, sizeof sample->sums);
    result->ccdf_margins = g_new(double, n_groups + 1);
    result->ccdf_margins[n_groups] = estimate_mean(sample, 1).margin;
    for (gsize group = n_groups; group-- > 0;) {
        for (gsize i = 0; i < sample->n; i++)
            sample->sums[i] += (double)sample->records[i]->groups[first_group + group];
        result->ccdf_margins[group] = estimate_mean(sample, 1).margin;
    }
}

static QsEstimate *all_alike(double value, guint servers)
{
    QsEstimate *estimates = g_new(QsEstimate, servers);
    for (guint server = 0; server < servers; server++)
        estimates[server] = (QsEstimate){value, 0};
    return estimates;
}

/* The fast paths do not tell their servers apart, and need not: they treat all alike. But replicas
 * add work, and a recording's large jobs may keep falling on the same turn. */
static void deduce_uses(const QsSimPlan *plan, QsSimResult *result)
{
    const QsScenario *scenario = &plan->scenario;
    const gboolean in_step = plan->simulator == &qs_round_robin_simulator &&
                             scenario->arrivals == QS_ARRIVALS_RECORDED &&
                             scenario->recording.sizes;
    result->shares = all_alike(1.0 / scenario->servers, scenario->servers);
    if (!plan->simulator->replicates && !in_step)
        result->utilisations =
            all_alike(qs_scenario_load_with_overhead(scenario), scenario->servers);
}

static void estimate_uses(const QsScenario *scenario, Sample *sample, QsSimResult *result)
{
    const double jobs_per_core_time = qs_scenario_demand(scenario) / qs_scenario_cores(scenario);
    result->shares = g_new(QsEstimate, scenario->servers);
    result->utilisations = g_new(QsEstimate, scenario->servers);
    for (guint server = 0; server < scenario->servers; server++) {
        for (gsize i = 0; i < sample->n; i++)
            sample->sums[i] = sample->records[i]->uses[server].jobs;
        result->shares[server] = estimate_mean(sample, 1);
        for (gsize i = 0; i < sample->n; i++)
            sample->sums[i] = sample->records[i]->uses[server].time;
        result->utilisations[server] = estimate_mean(sample, jobs_per_core_time);
        result->utilisations[server].value = fmin(result->utilisations[server].value, 1);
    }
}

QsSimResult *qs_ledger_estimate(const QsLedger *ledger)
{
    g_autofree Sample *sample = sample_runs(ledger);
    if (sample->n == 0)
        return NULL;
    QsSimResult *result = qs_sim_result_new(ledger->plan);
    estimate_means(sample, qs_size_mean(ledger->plan->scenario.size), result);
    estimate_thresholds(ledger, sample, result);
    estimate_distribution(ledger, sample, result);
    if (sample->records[0]->uses)
        estimate_uses(&ledger->plan->scenario, sample, result);
    else if (ledger->plan->scenario.servers <= QS_MAX_LISTED_SERVERS)
        deduce_uses(ledger->plan, result);
    return result;
}

static void widen_shares(const QsSimPlan *plan, const QsRareJobs *rare, QsSimResult *result)
{
    for (gsize group = 0; group <= result->n_bins / QS_BINS_PER_GROUP; group++) {
        const double time = qs_bin_lower_edge(result->first_bin + group * QS_BINS_PER_GROUP);
        const double quicker = 1 - result->ccdf[group * QS_BINS_PER_GROUP];
        qs_widen(&result->ccdf_margins[group], quicker * qs_rare_jobs_share(rare, time));
    }
    for (gsize i = 0; i < plan->n_at; i++)
        qs_widen(&result->at[i].margin,
                 (1 - result->at[i].value) *
                     qs_rare_jobs_share(rare, to_threshold(plan, plan->at[i])));
}

/* By how much a run's first and second moments of the sizes exceed the law's. */
static void find_excess(const QsSimPlan *plan, const QsTotals *totals, double excess[2])
{
    const double jobs = qs_totals_sum(totals).jobs, overhead = qs_sim_plan_overhead(plan);
    excess[0] = totals->moments[0] / jobs - overhead - 1;
    excess[1] = totals->moments[1] / jobs - overhead * (2 * (excess[0] + 1) + overhead) - 1 -
                qs_size_scv(plan->scenario.size);
}

/* Where that gives the narrower interval. */
static void control_means(const QsLedger *ledger, double unseen, QsSimResult *result)
{
    const gsize runs = ledger->plan->runs;
    const double unit = qs_size_mean(result->size);
    g_autofree QsControlled *waits = g_new(QsControlled, runs);
    g_autofree QsControlled *responses = g_new(QsControlled, runs);
    for (gsize run = 0; run < runs; run++) {
        const QsStageTotals sum = qs_totals_sum(&ledger->records[run].totals);
        find_excess(ledger->plan, &ledger->records[run].totals, waits[run].controls);
        waits[run].value = sum.wait / sum.jobs * unit;
        responses[run] = waits[run];
        responses[run].value += sum.service / sum.jobs * unit;
    }
    QsEstimate wait = qs_controlled_mean(waits, runs);
    QsEstimate response = qs_controlled_mean(responses, runs);
    qs_widen(&wait.margin, UNCONTROLLED_BIAS * unseen);
    qs_widen(&response.margin, UNCONTROLLED_BIAS * unseen);
    if (response.margin < result->mean_response.margin && wait.value >= 0) {
        result->mean_wait = wait;
        result->mean_response = response;
    }
}

void qs_ledger_allow_for_sizes(const QsLedger *ledger, QsSimResult *result)
{
    const QsSimPlan *plan = ledger->plan;
    const double unit = qs_size_mean(result->size), runs = plan->runs;
    if (!qs_sim_plan_draws_sizes(plan) || qs_sim_plan_replicates(plan))
        return;
    g_auto(QsRareJobs) rare = qs_rare_jobs_find(plan, (double)result->counted);
    widen_shares(plan, &rare, result);
    result->misses_tail = isinf(qs_size_scv(result->size));
    if (result->misses_tail)
        return;

    double lacking[2] = {0};
    for (gsize run = 0; run < plan->runs; run++) {
        double excess[2];
        find_excess(plan, &ledger->records[run].totals, excess);
        lacking[0] -= excess[0] / runs;
        lacking[1] -= excess[1] / runs;
    }
    const double wait = result->mean_wait.value / unit;
    const QsShortfall expected = qs_rare_jobs_shortfall(&rare, rare.moments, wait);
    const QsShortfall found = qs_rare_jobs_shortfall(&rare, lacking, wait);
    /* Within the margin, what the sample lacks is ordinary chance. */
    const gboolean plain = found.response * unit > result->mean_response.margin;
    const double bias = unit * fmax(expected.response, plain ? found.response : 0);

    result->misses_tail = qs_widen(&result->mean_response.margin, bias) &&
                          bias > QS_MAX_SETTLED_BIAS * result->mean_response.value;
    qs_widen(&result->mean_wait.margin, unit * fmax(expected.wait, plain ? found.wait : 0));
    if (!result->misses_tail && runs >= MIN_CONTROLLED_RUNS &&
        (double)result->counted >= runs * MIN_CONTROLLED_JOBS)
        control_means(ledger, unit * expected.wait, result);
}

gboolean qs_ledger_drifts(const QsLedger *ledger)
{
    const gsize runs = ledger->plan->runs;
    g_autofree double *growth = g_new(double, runs);
    double response = 0;
    gboolean all_grew = TRUE;
    for (gsize run = 0; run < runs; run++) {
        const QsStageTotals *early = &ledger->records[run].totals.stages[QS_STAGE_EARLY];
        const QsStageTotals *late = &ledger->records[run].totals.stages[QS_STAGE_LATE];
        if (early->jobs == 0)
            return FALSE;
        growth[run] = late->wait - early->wait;
        response += (late->wait + late->service) / (double)runs;
        all_grew &= growth[run] > (DRIFT_FACTOR - 1) * (early->wait + early->service);
    }
    if (all_grew || runs < 2)
        return all_grew;
    const double mean = gsl_stats_mean(growth, 1, runs);
    const double error = gsl_stats_sd_m(growth, 1, runs, mean) / sqrt((double)runs);
    return mean > DRIFT_SHARE * response &&
           mean > error * gsl_cdf_tdist_Qinv(DRIFT_CHANCE, (double)runs - 1);
}
