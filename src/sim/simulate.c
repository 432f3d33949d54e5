// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/simulate.h"

#include "model/error.h"
#include "sim/bottleneck.h"
#include "sim/engine/dispatcher.h"
#include "sim/ledger.h"
#include "sim/rare-jobs.h"
#include "sim/run.h"
#include "sim/traffic.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdatomic.h>

#define POST_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)
/* Runs side by side hold at most this many servers in all, which is some hundreds of megabytes. */
#define MAX_LIVE_SERVERS 6000000
#define GENERAL_SERVER_COST 3 /* the general engine's take as much memory as so many others */
/* Running until a precision never starts a round with more jobs than this, over all its runs. */
#define MAX_JOBS_FOR_PRECISION 2e10
#define MAX_GROWTH 16
/* p99.9 then rests on ten jobs. */
#define MIN_COUNTED_JOBS 10000

/* The runs of one length. */
typedef struct {
    const QsSimPlan *plan;
    const QsWork *work;
    guint number;
    double least_jobs; /* of a run that has settled */
    QsSimPartial on_partial;
    gpointer data;
    guint64 already_counted; /* by the round before, which stays on show until it is passed */
    QsVisit *visits;         /* for the first run to fill in, or NULL */

    atomic_bool overflowed;
    GMutex lock; /* guards the rest */
    QsLedger *ledger;
    double runs_done;
    gint64 last_shown;
} Round;

static void show_partial(Round *round)
{
    g_autoptr(QsSimResult) partial = qs_ledger_estimate(round->ledger);
    if (partial && partial->counted > round->already_counted)
        round->on_partial(partial, round->data);
    round->last_shown = g_get_monotonic_time();
}

static void post(Round *round, gsize index, QsTally *tally, double progress_made)
{
    g_mutex_lock(&round->lock);
    qs_ledger_post(round->ledger, index, tally);
    round->runs_done += progress_made;
    qs_work_progress(round->work, round->runs_done / round->plan->runs);
    if (round->on_partial && g_get_monotonic_time() - round->last_shown >= POST_INTERVAL)
        show_partial(round);
    g_mutex_unlock(&round->lock);
}

static void carry_out_run(gsize index, gpointer data)
{
    Round *round = data;
    const QsSimPlan *plan = round->plan;
    if (round->overflowed)
        return;
    g_autoptr(QsTally) tally = qs_ledger_new_tally(round->ledger);
    if (index == 0 && round->visits) {
        tally->visits = round->visits;
        tally->n_visits = plan->jobs;
    }
    g_autoptr(QsSimRun) run =
        qs_sim_run_new(plan, (guint64)round->number * QS_MAX_RUNS + index, tally);

    gint64 posted_at = g_get_monotonic_time();
    double posted = 0;
    while (!qs_sim_run_finished(run)) {
        if (!qs_sim_run_advance(run))
            round->overflowed = TRUE;
        if (round->overflowed || qs_work_cancelled(round->work, NULL))
            return;
        if (g_get_monotonic_time() - posted_at >= POST_INTERVAL) {
            post(round, index, tally, qs_sim_run_progress(run) - posted);
            posted = qs_sim_run_progress(run);
            posted_at = g_get_monotonic_time();
        }
    }
    post(round, index, tally, 1 - posted);
}

static guint runs_side_by_side(const QsSimPlan *plan)
{
    const guint cost = plan->simulator == &qs_general_simulator
                           ? GENERAL_SERVER_COST * qs_scenario_balancers(&plan->scenario)
                           : 1;
    return MAX_LIVE_SERVERS / (cost * plan->scenario.servers);
}

static QsVisit *new_visits(const QsSimPlan *plan, GError **error)
{
    QsVisit *visits = plan->jobs <= QS_MAX_VISITS ? g_try_new(QsVisit, plan->jobs) : NULL;
    if (!visits)
        return qs_refuse_null(error,
                              _("At most %d jobs can be followed one by one, memory permitting."),
                              QS_MAX_VISITS);
    for (gsize job = 0; job < plan->jobs; job++)
        visits[job] = (QsVisit){INFINITY, INFINITY, INFINITY, 0, 0};
    return visits;
}

static void give_visits(QsSimResult *result, QsVisit *visits)
{
    const double unit = qs_size_mean(result->size);
    for (QsVisit *visit = visits; visits && visit < visits + result->jobs; visit++)
        *visit = (QsVisit){visit->arrived * unit, visit->reached * unit, visit->left * unit,
                           visit->server, visit->balancer};
    result->visits = visits;
}

static QsSimResult *carry_out_round(Round *round, GError **error)
{
    const QsSimPlan *plan = round->plan;
    QsWork work = qs_work_step(round->work);
    work.threads = MIN(qs_work_threads(round->work), runs_side_by_side(plan));
    g_autofree QsVisit *visits = NULL;
    if (plan->keeps_visits && !(visits = new_visits(plan, error)))
        return NULL;
    round->visits = visits;

    g_autoptr(QsLedger) ledger = qs_ledger_new(plan);
    round->ledger = ledger;
    round->last_shown = g_get_monotonic_time();
    g_mutex_init(&round->lock);
    const gboolean finished = qs_work_for_each(&work, plan->runs, carry_out_run, round, error);
    g_mutex_clear(&round->lock);
    if (!finished)
        return NULL;
    if (round->overflowed)
        return qs_refuse_null(
            error,
            _("The queues grew too long to simulate: the limit is %d jobs at once, memory "
              "permitting. Lower the load or use fewer servers."),
            QS_MAX_LIVE_JOBS);

    QsSimResult *result = qs_ledger_estimate(ledger);
    result->unsettled =
        !plan->single_pass && (qs_ledger_drifts(ledger) || (double)plan->jobs < round->least_jobs);
    if (!result->unsettled)
        qs_ledger_allow_for_sizes(ledger, result);
    give_visits(result, g_steal_pointer(&visits));
    return result;
}

static gboolean is_precise(const QsSimPlan *plan, const QsSimResult *result)
{
    return plan->precision == 0 ||
           result->mean_response.margin <= plan->precision * result->mean_response.value;
}

/* Whether even the longest runs would lack more of the mean than the precision allows. */
static gboolean tail_is_out_of_reach(const QsSimPlan *plan, const QsSimResult *result)
{
    const double unit = qs_size_mean(result->size);
    QsSimPlan longest = *plan;
    longest.jobs = (guint64)(MAX_JOBS_FOR_PRECISION / plan->runs);
    g_auto(QsRareJobs) rare = qs_rare_jobs_find(&longest, MAX_JOBS_FOR_PRECISION);
    return isfinite(rare.moments[1]) &&
           unit * qs_rare_jobs_shortfall(&rare, rare.moments, result->mean_wait.value / unit)
                       .response >
               plan->precision * result->mean_response.value;
}

/* The length of the next round's runs, or 0 if there is to be none. More runs would narrow the
 * interval too, but around the same warm-up bias; longer ones shrink both. */
static guint64 next_length(const QsSimPlan *plan, const QsSimResult *result)
{
    if (plan->precision == 0 || (is_precise(plan, result) && !result->unsettled))
        return 0;
    if (result->misses_tail && tail_is_out_of_reach(plan, result))
        return 0;
    const double shortfall =
        result->mean_response.margin / (plan->precision * result->mean_response.value);
    const double needed = fmax(ceil(1.3 * shortfall * shortfall), result->unsettled ? 4 : 2);
    const double allowed = floor(MAX_JOBS_FOR_PRECISION / plan->runs / (double)plan->jobs);
    if (allowed < 2 || needed > MAX_GROWTH * allowed)
        return 0;
    return plan->jobs * (guint64)fmin(fmin(needed, allowed), MAX_GROWTH);
}

static void warn_if(QsSimResult *result, gboolean condition, const char *sentence)
{
    if (condition)
        g_ptr_array_add(result->warnings, g_strdup(sentence));
}

static void add_warnings(const QsSimPlan *plan, QsSimResult *result)
{
    const QsSize *size = plan->scenario.size;
    const gboolean replicates = qs_sim_plan_replicates(plan);
    warn_if(result, result->unsettled,
            _("The simulation has not settled: its runs start empty and ended before the queues "
              "stopped growing, so its times may be far too low. Simulate more jobs per run."));
    warn_if(result, result->unsettled && replicates && !qs_size_is_exponential(size),
            _("With these job sizes, cancelled replicas can waste so much work that the cluster is "
              "unstable and never settles."));
    warn_if(result, result->misses_tail && isfinite(qs_size_scv(size)),
            _("The simulation has not settled: it has seen too few of the longest jobs, so its "
              "mean may be far too low. The percentiles depend less on them."));
    warn_if(result, !is_precise(plan, result),
            _("The chosen precision was not reached, because it would take too many jobs."));
    warn_if(result, plan->runs == 1, _("One run gives no confidence interval: use at least 2."));
    warn_if(result, result->counted < MIN_COUNTED_JOBS,
            _("Too few jobs were counted for the highest percentiles to be trusted."));
    warn_if(result, isinf(qs_size_scv(size)) && !replicates,
            _("These job sizes have infinite variance, so rare huge jobs decide the mean: it may "
              "grow without end, and its interval cannot be trusted. Rely on the percentiles."));
    warn_if(result, qs_sim_plan_probes(plan) < plan->scenario.d,
            _("There are fewer servers than probes, so each job probes every server once."));
    warn_if(result, isinf(plan->attempt_rate),
            _("With this probe budget, waiting jobs move the moment that a server is idle. In a "
              "small cluster, that can take more probes than the budget allows."));
    warn_if(result,
            plan->scenario.arrivals == QS_ARRIVALS_RECORDED &&
                plan->jobs < plan->scenario.recording.n_jobs,
            _("The runs are shorter than the trace, so its later jobs were not replayed."));
}

static QsSimResult *unstable_result(const QsSimPlan *plan, const QsBottleneck *bottleneck)
{
    QsSimResult *result = qs_sim_result_new(plan);
    result->jobs = 0;
    result->unstable = result->complete = TRUE;
    g_ptr_array_add(result->warnings, qs_bottleneck_describe(bottleneck, &plan->scenario));
    return result;
}

/* Leaves the plan with the simulator that is to run it, or refuses. */
static gboolean choose_simulator(QsSimPlan *plan, GError **error)
{
    const QsDispatcher *dispatcher = plan->dispatcher;
    QsScenario *scenario = &plan->scenario;
    if (!dispatcher || (plan->simulator && !plan->keeps_visits &&
                        qs_scenario_is_within(scenario, plan->simulator->answers))) {
        g_return_val_if_fail(!plan->keeps_visits, FALSE);
        return qs_scenario_check(scenario, plan->simulator->answers, error) &&
               qs_sim_plan_check(plan, error);
    }
    plan->simulator = &qs_general_simulator;
    scenario->distinct_probes |= dispatcher->distinct;
    if (dispatcher->blind)
        scenario->refresh = 0;
    return qs_scenario_check(scenario,
                             QS_DISPATCHED | (dispatcher->binds_late ? QS_FEATURE_OVERHEAD : 0),
                             error) &&
           qs_sim_plan_check(plan, error) &&
           (!dispatcher->check || dispatcher->check(scenario, error));
}

static QsSimResult *carry_out_rounds(QsSimPlan current, const QsWork *work, QsSimPartial on_partial,
                                     gpointer data, GError **error)
{
    const double least_jobs = qs_sim_plan_least_jobs(&current);
    current.jobs = qs_sim_plan_jobs(&current);
    guint64 counted = 0;
    for (guint number = 0;; number++) {
        Round round = {.plan = &current,
                       .work = work,
                       .number = number,
                       .least_jobs = least_jobs,
                       .on_partial = on_partial,
                       .data = data,
                       .already_counted = counted};
        g_autoptr(QsSimResult) result = carry_out_round(&round, error);
        if (!result)
            return NULL;
        const guint64 longer = next_length(&current, result);
        if (longer == 0) {
            result->complete = TRUE;
            add_warnings(&current, result);
            return g_steal_pointer(&result);
        }
        if (on_partial)
            on_partial(result, data);
        counted = result->counted;
        current.jobs = longer;
    }
}

QsSimResult *qs_simulate(const QsSimPlan *plan, const QsWork *work, QsSimPartial on_partial,
                         gpointer data, GError **error)
{
    g_return_val_if_fail(!plan->single_pass || plan->scenario.arrivals == QS_ARRIVALS_RECORDED,
                         NULL);
    QsSimPlan own = *plan;
    QsScenario *scenario = &own.scenario;
    if (!choose_simulator(&own, error))
        return NULL;

    g_autofree QsRecording *scaled = NULL;
    g_autoptr(QsSize) scaled_size = NULL;
    if (scenario->traffic > 0 && scenario->traffic != 1 && qs_scenario_load(scenario) < 1) {
        scaled = qs_traffic_scale(&scenario->recording, scenario->traffic, error);
        if (!scaled)
            return NULL;
        scenario->recording = *scaled;
        scenario->traffic = 1;
        /* So that the load is that of the very jobs that are replayed. */
        if (scaled->sizes)
            scenario->size = scaled_size =
                qs_size_with_mean(scenario->size, gsl_stats_mean(scaled->sizes, 1, scaled->n_jobs));
    }
    const QsBottleneck bottleneck = qs_bottleneck_find(&own);
    if (bottleneck.load >= 1 && !own.replays_overload)
        return unstable_result(&own, &bottleneck);
    own.peak_load = bottleneck.load;

    if (own.single_pass) {
        own.jobs = scenario->recording.n_jobs;
        own.warm_up = own.precision = 0;
    }
    g_autoptr(QsSimResult) result = carry_out_rounds(own, work, on_partial, data, error);
    if (!result || bottleneck.load < 1)
        return g_steal_pointer(&result);
    QsSimResult *unstable = unstable_result(&own, &bottleneck);
    unstable->visits = g_steal_pointer(&result->visits);
    return unstable;
}
