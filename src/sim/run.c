// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/run.h"

#include "sim/job-source.h"

/* Where a job's response depends on later arrivals, they keep coming after the last counted job,
 * for at most this share of the run: an emptying cluster would serve the last jobs too well. */
#define COOL_DOWN 0.25

struct QsSimRun {
    QsBatch batch;
    const QsSimulator *simulator;
    gpointer cluster;
    QsJobSource source;
    QsRandom random;
    QsTally *tally;
    guint64 admitted;
    guint64 warm_up_end, early_end, late_end, counted_end, cool_down_end;
};

QsSimRun *qs_sim_run_new(const QsSimPlan *plan, guint64 number, QsTally *tally)
{
    QsSimRun *run = g_new0(QsSimRun, 1);
    qs_job_source_init(&run->source, plan, 2 * number);
    qs_random_init(&run->random, plan->seed, 2 * number + 1);
    run->simulator = plan->simulator;
    run->cluster = run->simulator->create(plan, &run->random);
    run->tally = tally;

    run->warm_up_end = (guint64)(plan->warm_up * (double)plan->jobs);
    guint64 half = (plan->jobs - run->warm_up_end) / 2;
    if (plan->scenario.arrivals == QS_ARRIVALS_RECORDED)
        half -= half % plan->scenario.recording.n_jobs;
    run->early_end = run->warm_up_end + half;
    run->late_end = run->early_end + half;
    run->counted_end = plan->jobs;
    run->cool_down_end =
        plan->jobs + (plan->single_pass ? 0 : (guint64)(COOL_DOWN * (double)plan->jobs));
    return run;
}

void qs_sim_run_free(QsSimRun *run)
{
    run->simulator->free(run->cluster);
    qs_job_source_clear(&run->source);
    g_free(run);
}

static gboolean admit_batch(QsSimRun *run, QsStage stage, guint64 stage_end)
{
    run->batch.stage = stage;
    run->batch.count = MIN(QS_BATCH, stage_end - run->admitted);
    run->admitted += run->batch.count;
    qs_job_source_fill(&run->source, &run->batch);
    if (stage != QS_STAGE_UNCOUNTED)
        qs_tally_add_sizes(run->tally, run->batch.service, run->batch.count);
    return run->simulator->admit(run->cluster, &run->batch, run->tally);
}

gboolean qs_sim_run_advance(QsSimRun *run)
{
    if (run->admitted < run->warm_up_end)
        return admit_batch(run, QS_STAGE_UNCOUNTED, run->warm_up_end);
    if (run->admitted < run->early_end)
        return admit_batch(run, QS_STAGE_EARLY, run->early_end);
    if (run->admitted < run->late_end)
        return admit_batch(run, QS_STAGE_LATE, run->late_end);
    if (run->admitted < run->counted_end)
        return admit_batch(run, QS_STAGE_REMAINDER, run->counted_end);
    if (run->admitted < run->cool_down_end)
        return admit_batch(run, QS_STAGE_UNCOUNTED, run->cool_down_end);
    return run->simulator->drain(run->cluster, run->tally);
}

gboolean qs_sim_run_finished(const QsSimRun *run)
{
    return qs_totals_sum(&run->tally->totals).jobs == (double)(run->counted_end - run->warm_up_end);
}

double qs_sim_run_progress(const QsSimRun *run)
{
    return (double)MIN(run->admitted, run->counted_end) / (double)run->counted_end;
}
