// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/balancers/stream.h"

#include "model/sort.h"
#include "sim/traffic.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define MIN_DRAWN_JOBS 4e5
#define MAX_DRAWN_JOBS 2e6
#define DRAWN_WARM_UP 0.1
#define DRAWN_SEED 1
#define DELAY_SAMPLE 4096

static double settling_jobs(const QsStream *stream)
{
    QsSimPlan plan = qs_sim_plan(&stream->scenario);
    plan.scenario.d = 2; /* as for any balancer that pools the servers */
    return qs_scenario_load(&plan.scenario) < 1 ? qs_sim_plan_settling_jobs(&plan) : 0;
}

/* Block by block, so that a short stream is the start of a long one. A slider only stretches
 * the gaps, and changes no random number. */
static void draw(QsStream *stream, gsize max_jobs)
{
    const double settling = settling_jobs(stream);
    /* In doublings, so that the length seldom changes under a slider. */
    const double wanted =
        MIN_DRAWN_JOBS * exp2(ceil(log2(fmax(settling / DRAWN_WARM_UP / MIN_DRAWN_JOBS, 1))));
    const gsize whole = (gsize)fmin(wanted, MAX_DRAWN_JOBS), count = MIN(whole, max_jobs);
    double *arrivals = stream->blocks[0] = g_new(double, count + QS_BATCH);
    double *sizes = stream->blocks[1] = g_new(double, count + QS_BATCH);

    QsRandom gaps, work;
    qs_random_init(&gaps, DRAWN_SEED, G_MAXUINT32 - 1);
    qs_random_init(&work, DRAWN_SEED, G_MAXUINT32 - 2);
    for (gsize job = 0; job < count; job += QS_BATCH) {
        qs_random_exponential(&gaps, arrivals + job, QS_BATCH);
        qs_size_sample(stream->scenario.size, &work, sizes + job, QS_BATCH);
    }
    arrivals[0] = 0;
    double now = 0;
    for (gsize job = 1; job < count; job++)
        arrivals[job] = now += arrivals[job];
    const double stretch = (double)(count - 1) / stream->scenario.rate / now;
    for (gsize job = 1; job < count; job++)
        arrivals[job] *= stretch;

    stream->scenario.recording = (QsRecording){count, arrivals, sizes};
    stream->warm_up = (gsize)(DRAWN_WARM_UP * (double)count);
    stream->whole = count == whole;
    stream->unsettled = settling > (double)stream->warm_up;
}

/* What a request spent outside the servers and outside any queue: on the network, mostly. A delay
 * before the server beyond the usual least one is taken as a wait in the balancer's own line. */
static double *outside_times(const QsLoggedVisit *visits, gsize n_jobs)
{
    const gsize count = MIN(n_jobs, DELAY_SAMPLE);
    double delays[DELAY_SAMPLE];
    for (gsize i = 0; i < count; i++)
        delays[i] = fmax(visits[i * n_jobs / count].delay, 0);
    qs_sort_positive(delays, count);

    double *outside = g_new(double, n_jobs);
    for (gsize job = 0; job < n_jobs; job++) {
        const double waited = MAX(visits[job].delay - delays[count / 10], 0);
        outside[job] = MAX(visits[job].extra - waited, 0);
    }
    return outside;
}

/* Scaling looks only at the arrivals, so any value of a job goes where its size does. */
static gboolean scale_along(const QsRecording *jobs, double traffic, const double **values,
                            gpointer *block, GError **error)
{
    if (!*values)
        return TRUE;
    const QsRecording *scaled = *block =
        qs_traffic_scale(&(QsRecording){jobs->n_jobs, jobs->arrivals, *values}, traffic, error);
    *values = scaled ? scaled->sizes : NULL;
    return scaled != NULL;
}

static gboolean scale(QsStream *stream, double traffic, GError **error)
{
    QsRecording *jobs = &stream->scenario.recording;
    g_autofree double *numbers = traffic > 1 ? g_new(double, jobs->n_jobs) : NULL;
    for (gsize job = 0; numbers && job < jobs->n_jobs; job++)
        numbers[job] = (double)job;
    stream->originals = numbers;
    if (!scale_along(jobs, traffic, &stream->originals, &stream->blocks[3], error) ||
        !scale_along(jobs, traffic, &stream->outside, &stream->blocks[1], error))
        return FALSE;
    const QsRecording *scaled = stream->blocks[0] = qs_traffic_scale(jobs, traffic, error);
    if (scaled)
        *jobs = *scaled;
    return scaled != NULL;
}

static gboolean take_recording(QsStream *stream, const QsLoggedVisit *visits, gsize max_jobs,
                               GError **error)
{
    QsRecording *jobs = &stream->scenario.recording;
    const double traffic = stream->scenario.traffic;
    stream->used = MIN(jobs->n_jobs, MAX((gsize)((double)max_jobs / fmax(traffic, 1)), 2));
    /* A piece that takes no time has no rate. */
    while (stream->used < jobs->n_jobs && jobs->arrivals[stream->used - 1] == jobs->arrivals[0])
        stream->used++;
    stream->whole = stream->used == jobs->n_jobs;
    jobs->n_jobs = stream->used;
    if (visits)
        stream->outside = stream->blocks[2] = outside_times(visits, stream->used);
    if (traffic != 1 && !scale(stream, traffic, error))
        return FALSE;
    if (jobs->sizes)
        stream->scenario.size = stream->size =
            qs_size_with_mean(stream->scenario.size, gsl_stats_mean(jobs->sizes, 1, jobs->n_jobs));
    return TRUE;
}

/* Scaling draws a sample of the jobs, whose load may by chance be just short of an overload. */
static void keep_overload(QsStream *stream, double asked_load)
{
    const QsRecording *jobs = &stream->scenario.recording;
    const double load = qs_scenario_load(&stream->scenario);
    if (!stream->whole || asked_load < 1 || load >= 1)
        return;
    double *arrivals = (double *)jobs->arrivals; /* the stream's own, since they were scaled */
    for (gsize job = 0; job < jobs->n_jobs; job++)
        arrivals[job] *= load / asked_load;
}

QsStream *qs_stream_new(const QsScenario *scenario, const QsLoggedVisit *visits, gsize max_jobs,
                        GError **error)
{
    g_autoptr(QsStream) stream = g_new(QsStream, 1);
    *stream = (QsStream){.scenario = *scenario};
    if (!qs_scenario_check(scenario, QS_DISPATCHED, error))
        return NULL;
    if (scenario->arrivals != QS_ARRIVALS_RECORDED)
        draw(stream, max_jobs);
    else if (!take_recording(stream, visits, max_jobs, error))
        return NULL;
    stream->scenario.arrivals = QS_ARRIVALS_RECORDED;
    stream->scenario.rate = 0;
    stream->scenario.traffic = 1;
    if (scenario->arrivals == QS_ARRIVALS_RECORDED) {
        if (scenario->traffic != 1)
            keep_overload(stream, qs_scenario_load(scenario));
        stream->unsettled = settling_jobs(stream) > (double)stream->scenario.recording.n_jobs;
    }
    const QsSimPlan plan = qs_sim_plan(&stream->scenario);
    return qs_sim_plan_check(&plan, error) ? g_steal_pointer(&stream) : NULL;
}

void qs_stream_free(QsStream *stream)
{
    g_clear_pointer(&stream->size, qs_size_unref);
    for (gsize i = 0; i < G_N_ELEMENTS(stream->blocks); i++)
        g_free(stream->blocks[i]);
    g_free(stream);
}

QsSimResult *qs_replay_once(const QsPolicy *policy, const QsScenario *scenario, guint seed,
                            const QsWork *work, GError **error)
{
    QsSimPlan plan = qs_sim_plan(scenario);
    plan.runs = 1;
    plan.seed = seed;
    plan.single_pass = plan.keeps_visits = plan.replays_overload = TRUE;
    const QsWork step = qs_work_step(work);
    return qs_policy_simulate(policy, &plan, &step, NULL, NULL, error);
}
