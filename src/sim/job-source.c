// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/job-source.h"

void qs_job_source_init(QsJobSource *source, const QsSimPlan *plan, guint64 stream)
{
    const gboolean replays = plan->scenario.arrivals == QS_ARRIVALS_RECORDED;
    *source = (QsJobSource){.replay = replays ? &plan->scenario.recording : NULL,
                            .size = qs_size_with_mean(plan->scenario.size, 1),
                            .unit = qs_size_mean(plan->scenario.size),
                            .overhead = qs_sim_plan_overhead(plan),
                            .mean_gap = 1 / qs_scenario_demand(&plan->scenario)};
    qs_random_init(&source->random, plan->seed, stream);
}

void qs_job_source_clear(QsJobSource *source)
{
    qs_size_unref(source->size);
}

static void draw_arrivals(QsJobSource *source, QsBatch *batch)
{
    const double mean_gap = source->mean_gap;
    double now = source->now;
    qs_random_exponential(&source->random, batch->arrival, batch->count);
    for (gsize job = 0; job < batch->count; job++)
        batch->arrival[job] = now += batch->arrival[job] * mean_gap;
    source->now = now;
}

/* The n − 1 recorded gaps are stretched to the mean gap, and one more leads to the next pass. */
static void replay_jobs(QsJobSource *source, QsBatch *batch)
{
    const QsRecording *replay = source->replay;
    const gsize n = replay->n_jobs;
    const double first = replay->arrivals[0], span = replay->arrivals[n - 1] - first;
    const double stretched_span = source->mean_gap * (double)(n - 1);
    for (gsize job = 0; job < batch->count; job++) {
        batch->arrival[job] =
            source->now + (replay->arrivals[source->position] - first) / span * stretched_span;
        if (replay->sizes)
            batch->service[job] = replay->sizes[source->position] / source->unit;
        if (++source->position == n) {
            source->position = 0;
            source->now = batch->arrival[job] + source->mean_gap;
        }
    }
}

void qs_job_source_fill(QsJobSource *source, QsBatch *batch)
{
    if (source->replay)
        replay_jobs(source, batch);
    else
        draw_arrivals(source, batch);
    if (!source->replay || !source->replay->sizes)
        qs_size_sample(source->size, &source->random, batch->service, batch->count);
    for (gsize job = 0; source->overhead > 0 && job < batch->count; job++)
        batch->service[job] += source->overhead;
}
