// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/balancers/whatif.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define MAX_REPLAYS 16
#define CHECK_EFFORT 8           /* the one in use is replayed so many times as often */
#define MAX_LIVE_VISITS 24000000 /* over all threads: most of a gigabyte */
#define LIKELY_LOAD 0.7

QsWhatIfQuestion qs_whatif_of_log(const QsRecovery *recovery)
{
    QsWhatIfQuestion question = {.scenario = qs_scenario_new(NULL, 0.5),
                                 .recovery = recovery,
                                 .may_include_queueing = recovery->may_include_queueing,
                                 .running =
                                     recovery->policy ? qs_policy_find(recovery->policy) : NULL};
    qs_recovery_fill(recovery, &question.scenario);
    return question;
}

void qs_whatif_set_traffic(QsWhatIfQuestion *question, double traffic)
{
    QsScenario *scenario = &question->scenario;
    const gboolean replays = scenario->arrivals == QS_ARRIVALS_RECORDED;
    scenario->traffic = replays;
    question->servers_guessed = scenario->servers == 0;
    if (question->servers_guessed) {
        scenario->servers = 1;
        scenario->servers = (guint)fmin(fmax(ceil(qs_scenario_load(scenario) / LIKELY_LOAD), 2),
                                        QS_MAX_SIMULATED_SERVERS);
    }
    scenario->traffic *= traffic;
    scenario->rate *= traffic;
}

QsScenario qs_whatif_scenario_for(const QsPolicy *policy, const QsScenario *scenario)
{
    QsScenario own = *scenario;
    if (policy->dispatcher->binds_late && own.workers == QS_UNLIMITED_WORKERS)
        own.workers = qs_scenario_cores(scenario);
    return own;
}

static QsStream *stream_of(const QsWhatIf *answer, const QsScenario *scenario, gsize max_jobs,
                           GError **error)
{
    const QsRecovery *recovery = answer->question.recovery;
    const gboolean has_totals = recovery && qs_trace_log(recovery->logged)->has_totals;
    return qs_stream_new(scenario, has_totals ? qs_trace_jobs(recovery->logged)->visits : NULL,
                         max_jobs, error);
}

static void read_log(QsWhatIf *answer)
{
    const QsRecovery *recovery = answer->question.recovery;
    const QsJobs *jobs = qs_trace_jobs(recovery->logged);
    const gsize count = answer->stream->used;
    g_autoptr(QsTimesTally) tally = qs_times_tally_new((QsTimedJobs){
        count, jobs->arrivals, .typical_time = qs_size_mean(answer->stream->scenario.size)});
    g_autofree double *named = g_new0(double, QS_UNNAMED + 1);
    for (gsize job = 0; job < count; job++) {
        const QsLoggedVisit visit =
            jobs->visits ? jobs->visits[job] : (QsLoggedVisit){.server = QS_UNNAMED};
        qs_times_tally_add(tally, job, MAX(jobs->durations[job] + visit.extra, 0));
        named[visit.server]++;
    }
    answer->logged.times = qs_times_tally_read(tally);
    answer->logged.shares = g_new(double, recovery->servers);
    for (guint server = 0; server < recovery->servers; server++)
        answer->logged.shares[server] =
            named[recovery->places[server]] / ((double)count - named[QS_UNNAMED]);
}

typedef struct {
    QsForecast *forecast;
    const QsStream *stream;
    QsScenario scenario;
    guint runs;
    gboolean sized, scattered;
    GError *error;
} Task;

typedef struct {
    QsWhatIf *answer;
    const QsWork *work;
    gsize effort;
    Task tasks[QS_MAX_POLICIES + 3];
    gsize n_tasks;
    int done;
} Campaign;

static QsTimesTally *tally_new(const Task *task)
{
    const QsStream *stream = task->stream;
    const QsRecording *jobs = &stream->scenario.recording;
    return qs_times_tally_new((QsTimedJobs){
        jobs->n_jobs - stream->warm_up, jobs->arrivals + stream->warm_up, stream->originals,
        stream->used, qs_size_mean(stream->scenario.size), .steady = stream->used == 0});
}

static void tally_visits(const QsStream *stream, const QsVisit *visits, QsTimesTally *tally)
{
    for (gsize job = stream->warm_up; job < stream->scenario.recording.n_jobs; job++) {
        const double response = MAX(visits[job].left - visits[job].arrived, 0);
        qs_times_tally_add(tally, job - stream->warm_up,
                           response + (stream->outside ? stream->outside[job] : 0));
    }
}

/* A 99% prediction interval, from each replay's own figures. */
static void find_scatter(const QsTimes *replays, guint runs, double *scatter)
{
    for (QsMetric metric = 0; metric <= QS_METRIC_P999; metric++) {
        double logs[MAX_REPLAYS];
        for (guint run = 0; run < runs; run++)
            logs[run] = log(replays[run].statistics[metric].value);
        scatter[metric] = gsl_cdf_tdist_Pinv(0.995, runs - 1) * gsl_stats_sd(logs, 1, runs) *
                          sqrt(1 + 1.0 / runs);
    }
}

static gboolean replay(const Task *task, const QsWork *work, GError **error)
{
    const gsize first = task->stream->warm_up, end = task->scenario.recording.n_jobs;
    QsForecast *forecast = task->forecast;
    g_autoptr(QsTimesTally) tally = tally_new(task);
    g_autofree QsTimes *replays = task->scattered ? g_new(QsTimes, task->runs) : NULL;
    forecast->shares = g_new0(double, task->scenario.servers);

    for (guint run = 0; run < task->runs; run++) {
        g_autoptr(QsSimResult) result =
            qs_replay_once(forecast->policy, &task->scenario, run + 1, work, error);
        if (!result)
            return FALSE;
        if (result->unstable && !forecast->overload)
            forecast->overload = g_strdup(result->warnings->pdata[0]);
        tally_visits(task->stream, result->visits, tally);
        for (gsize job = first; job < end; job++)
            forecast->shares[result->visits[job].server]++;
        if (replays) {
            g_autoptr(QsTimesTally) own = tally_new(task);
            tally_visits(task->stream, result->visits, own);
            replays[run] = qs_times_tally_read(own);
        }
    }
    forecast->times = qs_times_tally_read(tally);
    for (guint server = 0; server < task->scenario.servers; server++)
        forecast->shares[server] /= (double)(end - first) * task->runs;
    if (replays)
        find_scatter(replays, task->runs, forecast->scatter);
    return TRUE;
}

/* The search knows nothing of the time outside the servers, so that comes off the target. */
static gboolean find_servers(const QsWhatIf *answer, QsForecast *forecast, const QsWork *work,
                             GError **error)
{
    const QsWhatIfQuestion *asked = &answer->question;
    QsSizingQuestion question = {.policy = forecast->policy,
                                 .scenario =
                                     qs_whatif_scenario_for(forecast->policy, &asked->scenario),
                                 .target = asked->target,
                                 .guess = asked->scenario.servers};
    const QsStream *stream = answer->stream;
    if (stream->outside)
        question.target.time =
            fmax(question.target.time -
                     gsl_stats_mean(stream->outside, 1, stream->scenario.recording.n_jobs),
                 G_MINDOUBLE);
    forecast->sizing = qs_fewest_servers(&question, work, error);
    return forecast->sizing != NULL;
}

static void carry_out(gsize index, gpointer data)
{
    Campaign *campaign = data;
    Task *task = &campaign->tasks[index];
    const QsWork step = qs_work_step(campaign->work);
    if (replay(task, &step, &task->error) && task->sized)
        find_servers(campaign->answer, task->forecast, &step, &task->error);
    qs_work_progress(campaign->work,
                     (g_atomic_int_add(&campaign->done, 1) + 1) / (double)campaign->n_tasks);
}

static Task *add_task(Campaign *campaign, QsForecast *forecast, const QsPolicy *policy,
                      const QsStream *stream)
{
    Task *task = &campaign->tasks[campaign->n_tasks++];
    forecast->policy = policy;
    *task = (Task){.forecast = forecast,
                   .stream = stream,
                   .scenario = qs_whatif_scenario_for(policy, &stream->scenario)};
    const QsWhatIfQuestion *question = &campaign->answer->question;
    const gboolean checked = question->recovery && policy == question->running;
    const gsize effort =
        MIN(campaign->effort, QS_USUAL_WHATIF_EFFORT) * (checked ? CHECK_EFFORT : 1);
    task->runs = (guint)CLAMP(effort / stream->scenario.recording.n_jobs, 1, MAX_REPLAYS);
    task->scattered = checked && task->runs > 1;
    return task;
}

static void add_rows(Campaign *campaign)
{
    QsWhatIf *answer = campaign->answer;
    const QsWhatIfQuestion *question = &answer->question;
    for (gsize i = 0; question->n_policies > 0 ? i < question->n_policies : !!qs_policy_at(i);
         i++) {
        const QsPolicy *policy = question->n_policies > 0 ? question->policies[i] : qs_policy_at(i);
        g_autofree char *setting = qs_policy_setting(policy, &question->scenario);
        if (!setting && question->n_policies == 0)
            continue;
        Task *task = add_task(campaign, &answer->rows[answer->n_rows++], policy, answer->stream);
        task->sized = answer->complete && question->target.time > 0;
        if (task->scenario.workers != question->scenario.workers)
            qs_sentences_add(answer->warnings,
                             _("Late binding needs a limit on the workers, so it was given one "
                               "for each core."));
    }
}

/* A job that reserves at every server takes the first core to come free, as in one shared queue,
 * however many balancers there are and whatever they know. */
static void add_bound(Campaign *campaign)
{
    QsWhatIf *answer = campaign->answer;
    Task *task =
        add_task(campaign, &answer->bound, qs_policy_find("central-queue"), answer->stream);
    task->scenario.balancers = task->scenario.n_weights = 0;
    task->scenario.refresh = 0;
    task->scenario.weights = NULL;
}

static void forecast_clear(QsForecast *forecast)
{
    g_free(forecast->shares);
    g_free(forecast->overload);
    g_clear_pointer(&forecast->sizing, qs_sizing_unref);
    *forecast = (QsForecast){0};
}

static QsForecast forecast_copy(const QsForecast *forecast, guint servers)
{
    QsForecast copy = *forecast;
    copy.shares = g_memdup2(forecast->shares, servers * sizeof(double));
    copy.overload = g_strdup(forecast->overload);
    copy.sizing = forecast->sizing ? qs_sizing_ref(forecast->sizing) : NULL;
    return copy;
}

/* A refused balancer costs only its own row, unless it leaves none. */
static gboolean drop_refused(Campaign *campaign, GError **error)
{
    QsWhatIf *answer = campaign->answer;
    g_autoptr(GError) first = NULL;
    for (Task *task = campaign->tasks; task < campaign->tasks + campaign->n_tasks; task++) {
        g_autoptr(GError) failure = g_steal_pointer(&task->error);
        if (!failure)
            continue;
        g_autofree char *name = qs_forecast_name(answer, task->forecast);
        qs_sentences_printf(answer->warnings, _("%s is left out. %s"), name, failure->message);
        forecast_clear(task->forecast);
        if (!first)
            first = g_steal_pointer(&failure);
    }
    gsize kept = 0;
    for (gsize i = 0; i < answer->n_rows; i++)
        if (answer->rows[i].policy)
            answer->rows[kept++] = answer->rows[i];
    answer->n_rows = kept;
    if (qs_work_cancelled(campaign->work, error))
        return FALSE;
    if (kept == 0)
        g_propagate_error(error, g_steal_pointer(&first));
    return kept > 0;
}

static const QsForecast *row_of(const QsWhatIf *answer, const QsPolicy *policy)
{
    for (gsize i = 0; i < answer->n_rows; i++)
        if (answer->rows[i].policy == policy)
            return &answer->rows[i];
    return NULL;
}

static gboolean are_built_alike(const QsScenario *a, const QsScenario *b)
{
    gboolean same = a->refresh == b->refresh && qs_scenario_cores(a) == qs_scenario_cores(b) &&
                    qs_scenario_workers(a) == qs_scenario_workers(b) &&
                    qs_scenario_balancers(a) == qs_scenario_balancers(b);
    for (guint server = 0; same && server < MIN(a->servers, b->servers); server++)
        same = qs_scenario_speed(a, server) == qs_scenario_speed(b, server) &&
               qs_scenario_weight(a, server) == qs_scenario_weight(b, server);
    return same;
}

static gboolean run_campaign(QsWhatIf *answer, gsize effort, const QsWork *work, GError **error)
{
    const QsWhatIfQuestion *question = &answer->question;
    const QsPolicy *running = question->running;
    const gboolean checked = running && question->recovery && question->recovery->recovered;
    Campaign campaign = {.answer = answer, .work = work, .effort = effort};
    g_autoptr(QsStream) logged = NULL;

    add_rows(&campaign);
    add_bound(&campaign);
    if (running && !row_of(answer, running))
        add_task(&campaign, &answer->current, running, answer->stream);
    if (question->recovery) {
        QsScenario found = qs_whatif_of_log(question->recovery).scenario;
        found.d = question->scenario.d;
        answer->rebuilt = !are_built_alike(&found, &question->scenario);
        answer->as_logged = !answer->rebuilt && found.servers == question->scenario.servers &&
                            question->scenario.traffic == 1;
        if (checked && !answer->as_logged) {
            if (!(logged = stream_of(answer, &found, answer->stream->used, error)))
                return FALSE;
            add_task(&campaign, &answer->model, running, logged);
        }
        read_log(answer);
    }

    QsWork shared = qs_work_step(work);
    shared.threads = (guint)CLAMP(MAX_LIVE_VISITS / answer->stream->scenario.recording.n_jobs, 1,
                                  qs_work_threads(work));
    qs_work_for_each(&shared, campaign.n_tasks, carry_out, &campaign, NULL);
    if (!drop_refused(&campaign, error))
        return FALSE;
    if (running && row_of(answer, running))
        answer->current = forecast_copy(row_of(answer, running), question->scenario.servers);
    if (checked && answer->as_logged)
        answer->model = forecast_copy(&answer->current, question->scenario.servers);
    return TRUE;
}

QsWhatIf *qs_whatif(const QsWhatIfQuestion *question, gsize effort, const QsWork *work,
                    GError **error)
{
    g_autoptr(QsWhatIf) answer = g_atomic_rc_box_new0(QsWhatIf);
    answer->question = *question;
    answer->warnings = g_ptr_array_new_with_free_func(g_free);
    if (question->recovery)
        qs_recovery_ref(question->recovery);
    answer->stream = stream_of(answer, &question->scenario, effort, error);
    if (!answer->stream)
        return NULL;

    answer->complete = effort >= QS_MAX_WHATIF_EFFORT ||
                       (effort >= QS_USUAL_WHATIF_EFFORT && answer->stream->whole);
    return run_campaign(answer, effort, work, error) ? g_steal_pointer(&answer) : NULL;
}

void qs_whatif_clear(gpointer box)
{
    QsWhatIf *answer = box;
    for (gsize i = 0; i < answer->n_rows; i++)
        forecast_clear(&answer->rows[i]);
    forecast_clear(&answer->current);
    forecast_clear(&answer->bound);
    forecast_clear(&answer->model);
    forecast_clear(&answer->logged);
    g_clear_pointer(&answer->stream, qs_stream_free);
    if (answer->question.recovery)
        qs_recovery_unref((QsRecovery *)answer->question.recovery);
    g_ptr_array_unref(answer->warnings);
}

QS_DEFINE_SHARED(QsWhatIf, qs_whatif, qs_whatif_clear)
