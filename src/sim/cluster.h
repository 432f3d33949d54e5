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

typedef struct {
    /* The plan and the generator outlive the cluster, which starts empty. */
    gpointer (*create)(const QsSimPlan *plan, QsRandom *random);
    /* Admits the jobs, and tallies each job whose response has become known. FALSE if the backlog
     * has outgrown QS_MAX_LIVE_JOBS or the memory. */
    gboolean (*admit)(gpointer cluster, const QsBatch *batch, QsTally *tally);
    /* Works for a moment with no arrivals. NULL if responses are known on arrival. */
    void (*drain)(gpointer cluster, QsTally *tally);
    GDestroyNotify free;
} QsClusterKind;

extern const QsClusterKind qs_cluster_least_work; /* also random and round-robin */
extern const QsClusterKind qs_cluster_fewest_jobs;
extern const QsClusterKind qs_cluster_central; /* shortest queue of all, and join-idle-queue */
extern const QsClusterKind qs_cluster_redundancy;
extern const QsClusterKind qs_cluster_migration;

/* Unlike fmax(), this is one instruction. */
static inline double qs_later(double a, double b)
{
    return a > b ? a : b;
}
