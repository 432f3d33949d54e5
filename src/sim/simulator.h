// SPDX-License-Identifier: GPL-3.0-or-later
/* The interface behind which each policy keeps its servers. Times are in mean job sizes. */
#pragma once

#include "sim/plan.h"
#include "sim/tally.h"

#define QS_BATCH 512
/* The most jobs that a policy keeps track of one by one. */
#define QS_MAX_LIVE_JOBS 16000000

/* Consecutive arrivals. */
typedef struct {
    gsize count;
    QsStage stage;
    double arrival[QS_BATCH];
    double service[QS_BATCH]; /* overhead included */
} QsBatch;

/* What the simulation around a policy's servers answers, and so every simulator. */
#define QS_SIMULATED                                                                               \
    (QS_ANY_SIZES | QS_FEATURE_RECORDED_ARRIVALS | QS_FEATURE_SERVERS |                            \
     QS_FEATURE_DISTINCT_PROBES | QS_FEATURE_RATE)

struct QsSimulator {
    QsFeatures answers;
    gboolean sees_all;   /* it knows of every idle server */
    gboolean replicates; /* a job may run on each server that it probes */
    /* The plan and the generator outlive the cluster, which starts empty. */
    gpointer (*create)(const QsSimPlan *plan, QsRandom *random);
    /* Admits the jobs, and tallies each job whose response has become known. FALSE if the backlog
     * has outgrown QS_MAX_LIVE_JOBS or the memory. */
    gboolean (*admit)(gpointer cluster, const QsBatch *batch, QsTally *tally);
    /* Works for a moment with no arrivals, and fails as admit() does. NULL if responses are known
     * on arrival. */
    gboolean (*drain)(gpointer cluster, QsTally *tally);
    GDestroyNotify free;
};

extern const QsSimulator qs_least_work_simulator, qs_round_robin_simulator,
    qs_fewest_jobs_simulator, qs_jsq_simulator, qs_jiq_simulator, qs_redundancy_simulator,
    qs_migration_simulator;
/* Runs the plan's dispatcher on any cluster. The others are fast paths for the papers' case. */
extern const QsSimulator qs_general_simulator;

/* Unlike fmax(), this is one instruction. */
static inline double qs_later(double a, double b)
{
    return a > b ? a : b;
}
