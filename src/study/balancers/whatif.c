// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/balancers/whatif.h"

#include "model/sort.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define MAX_REPLAYS 16
#define MAX_LIVE_VISITS 24000000 /* over all threads: most of a gigabyte */
#define LIKELY_LOAD 0.7
#define DELAY_SAMPLE 4096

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

/* What a request spent outside the servers and outside any queue: on the network, mostly. A delay
 * before the server beyond the usual least one is taken as a wait in the balancer's own line. */
static double *outside_times(const QsTrace *logged)
{
    const QsJobs *jobs = qs_trace_jobs(logged);
    if (!jobs->visits || !qs_trace_log(logged)->has_totals)
        return NULL;
    const gsize count = MIN(jobs->count, DELAY_SAMPLE);
    double delays[DELAY_SAMPLE];
    for (gsize i = 0; i < count; i++)
        delays[i] = fmax(jobs->visits[i * jobs->count / count].delay, 0);
    qs_sort_positive(delays, count);

    double *outside = g_new(double, jobs->count);
    for (gsize job = 0; job < jobs->count; job++) {
        const QsLoggedVisit visit = jobs->visits[job];
        const double waited = MAX(visit.delay - delays[count / 10], 0);
        outside[job] = MAX(visit.extra - waited, 0);
    }
    return outside;
}

static void read_log(QsWhatIf *answer)
{
    const QsRecovery *recovery = answer->question.recovery;
    const QsJobs *jobs = qs_trace_jobs(recovery->logged);
    const gsize count = answer->stream->used;
    g_autoptr(QsTimesTally) tally =
        qs_times_tally_new(jobs->arrivals, count, qs_size_mean(answer->stream->scenario.size));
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
    gboolean sized;
    GError *error;
} Task;

typedef struct {
    QsWhatIf *answer;
    const QsWork *work;
    Task tasks[QS_MAX_POLICIES + 3];
    gsize n_tasks;
    int done;
} Campaign;

static gboolean replay(const Task *task, guint runs, const QsWork *work, GError **error)
{
    const QsRecording *jobs = &task->scenario.recording;
    const double *outside = task->stream->outside;
    const gsize first = task->stream->warm_up, count = jobs->n_jobs - first;
    QsForecast *forecast = task->forecast;
    g_autoptr(QsTimesTally) tally =
        qs_times_tally_new(jobs->arrivals + first, count, qs_size_mean(task->scenario.size));
    forecast->shares = g_new0(double, task->scenario.servers);

    for (guint seed = 1; seed <= runs; seed++) {
        g_autoptr(QsSimResult) result =
            qs_replay_once(forecast->policy, &task->scenario, seed, work, error);
        if (!result)
            return FALSE;
        if (result->unstable && !forecast->overload)
            forecast->overload = g_strdup(result->warnings->pdata[0]);
        for (gsize job = first; job < jobs->n_jobs; job++) {
            const QsVisit *visit = &result->visits[job];
            const double response = MAX(visit->left - visit->arrived, 0);
            qs_times_tally_add(tally, job - first, response + (outside ? outside[job] : 0));
            forecast->shares[visit->server]++;
        }
    }
    forecast->times = qs_times_tally_read(tally);
    for (guint server = 0; server < task->scenario.servers; server++)
        forecast->shares[server] /= (double)count * runs;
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
    if (answer->outside)
        question.target.time =
            fmax(question.target.time - gsl_stats_mean(answer->outside, 1, answer->stream->used),
                 G_MINDOUBLE);
    forecast->sizing = qs_fewest_servers(&question, work, error);
    return forecast->sizing != NULL;
}

static void carry_out(gsize index, gpointer data)
{
    Campaign *campaign = data;
    Task *task = &campaign->tasks[index];
    const QsWork step = qs_work_step(campaign->work);
    if (replay(task, campaign->answer->runs, &step, &task->error) && task->sized)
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

static gboolean is_same_system(const QsScenario *a, const QsScenario *b)
{
    gboolean same = a->servers == b->servers && a->traffic == b->traffic &&
                    a->refresh == b->refresh && qs_scenario_cores(a) == qs_scenario_cores(b) &&
                    qs_scenario_workers(a) == qs_scenario_workers(b) &&
                    qs_scenario_balancers(a) == qs_scenario_balancers(b);
    for (guint server = 0; same && server < a->servers; server++)
        same = qs_scenario_speed(a, server) == qs_scenario_speed(b, server) &&
               qs_scenario_weight(a, server) == qs_scenario_weight(b, server);
    return same;
}

static gboolean run_campaign(QsWhatIf *answer, const QsWork *work, GError **error)
{
    const QsWhatIfQuestion *question = &answer->question;
    const QsPolicy *running = question->running;
    const gboolean checked = running && question->recovery && question->recovery->recovered;
    Campaign campaign = {.answer = answer, .work = work};
    g_autoptr(QsStream) logged = NULL;

    add_rows(&campaign);
    add_bound(&campaign);
    if (running && !row_of(answer, running))
        add_task(&campaign, &answer->current, running, answer->stream);
    if (question->recovery) {
        QsScenario found = qs_whatif_of_log(question->recovery).scenario;
        found.d = question->scenario.d;
        answer->as_logged = is_same_system(&found, &question->scenario);
        if (checked && !answer->as_logged) {
            if (!(logged = qs_stream_new(&found, answer->outside, answer->stream->used, error)))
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
        answer->outside = outside_times(qs_recovery_ref(question->recovery)->logged);
    answer->stream = qs_stream_new(&question->scenario, answer->outside, effort, error);
    if (!answer->stream)
        return NULL;

    const gsize jobs = answer->stream->scenario.recording.n_jobs;
    answer->runs = (guint)CLAMP(MIN(effort, QS_USUAL_WHATIF_EFFORT) / jobs, 1, MAX_REPLAYS);
    answer->complete = effort >= QS_MAX_WHATIF_EFFORT ||
                       (effort >= QS_USUAL_WHATIF_EFFORT && answer->stream->whole);
    return run_campaign(answer, work, error) ? g_steal_pointer(&answer) : NULL;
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
    g_free(answer->outside);
}

QS_DEFINE_SHARED(QsWhatIf, qs_whatif, qs_whatif_clear)
