// SPDX-License-Identifier: GPL-3.0-or-later
/* What one run has counted. Times are in mean job sizes. */
#pragma once

#include "sim/histogram.h"

/* The part of a run in which a job arrived. Early and late are alike in length and in their
 * replayed jobs, so a difference between them is drift; the remainder is counted too. */
typedef enum {
    QS_STAGE_EARLY,
    QS_STAGE_LATE,
    QS_STAGE_REMAINDER,
    QS_STAGE_UNCOUNTED,
} QsStage;

typedef struct {
    double jobs, wait, service;
} QsStageTotals;

typedef struct {
    QsStageTotals stages[QS_STAGE_UNCOUNTED];
    double probes, server_time; /* of stealing and sharing */
    double moments[2];          /* the sums of the counted jobs' sizes and squares, with overhead */
} QsTotals;

QsStageTotals qs_totals_sum(const QsTotals *totals);

/* The counted jobs that went to one server, and their time alone. */
typedef struct {
    double jobs, time;
} QsServerUse;

/* One job's way. It reaches its server later than it arrives only if its balancer holds it back. */
typedef struct {
    double arrived, reached, left; /* ∞ for what had not happened when the run ended */
    guint32 server, balancer;
} QsVisit;

typedef struct {
    QsTotals totals;
    QsServerUse *uses; /* of each server, or NULL; the tally frees it */
    QsVisit *visits;   /* of the first jobs; borrowed */
    gsize n_visits;
    const double *thresholds; /* rising */
    gsize n_thresholds;
    guint64 *exceeding;    /* [k]: the jobs whose response exceeds exactly k thresholds */
    guint32 bins[QS_BINS]; /* since the ledger last emptied them */
} QsTally;

/* The thresholds are borrowed. */
QsTally *qs_tally_new(const double *thresholds, gsize n_thresholds);
void qs_tally_free(QsTally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsTally, qs_tally_free)

void qs_tally_add(QsTally *tally, QsStage stage, const double *waits, const double *services,
                  gsize count);

void qs_tally_add_sizes(QsTally *tally, const double *sizes, gsize count);

static inline void qs_tally_note_use(QsTally *tally, QsStage stage, guint32 server, double alone)
{
    if (tally->uses && stage != QS_STAGE_UNCOUNTED) {
        tally->uses[server].jobs++;
        tally->uses[server].time += alone;
    }
}

/* How many of the rising thresholds lie below the time. GSL's search takes 6 times as long. */
gsize qs_thresholds_below(const double *thresholds, gsize count, double time);
