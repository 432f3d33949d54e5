// SPDX-License-Identifier: GPL-3.0-or-later
/* The response times of a stream of jobs, with intervals that treat the stream as a sample. */
#pragma once

#include "sim/result.h"
#include "study/common/metric.h"

#define QS_TIME_BATCHES 10
#define QS_TIME_SLICES 75
#define QS_TAIL_POINTS 201

typedef struct {
    double value;
    double margin;                   /* NaN if jobs are too few */
    double without[QS_TIME_BATCHES]; /* with each batch left out in turn; NaN if jobs are too few */
    double within[QS_TIME_BATCHES];  /* of each batch alone */
} QsStatistic;

typedef struct {
    QsStatistic statistics[QS_METRIC_P999 + 1]; /* by QsMetric */
    double tail[QS_TAIL_POINTS];   /* the times exceeded by qs_tail_share() of the jobs */
    double slices[QS_TIME_SLICES]; /* the mean in equal parts of the time; NaN if empty */
} QsTimes;

/* From 1 down to 10⁻⁴. */
double qs_tail_share(gsize point);

/* Its arrays are borrowed. */
typedef struct {
    gsize n_jobs; /* at least 2 */
    const double *arrivals;
    /* Where jobs are copies, which one each is of, among so many: copies share a batch. Or NULL. */
    const double *originals;
    gsize n_originals;
    double typical_time;
    gboolean steady; /* there is no peak hour, which the batches would have to share */
} QsTimedJobs;

/* Pools any number of passes over the same jobs. */
typedef struct QsTimesTally QsTimesTally;
QsTimesTally *qs_times_tally_new(QsTimedJobs jobs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsTimesTally, g_free)
void qs_times_tally_add(QsTimesTally *tally, gsize job, double response);
QsTimes qs_times_tally_read(const QsTimesTally *tally);

QsEstimate qs_statistic_estimate(const QsStatistic *statistic);
/* log(a ÷ b), for two statistics of the same arrivals: what the sample does to both cancels out. */
QsEstimate qs_statistic_log_ratio(const QsStatistic *a, const QsStatistic *b);
/* Whether `a` exceeds `b` beyond chance, in all or else batch after batch. */
gboolean qs_statistic_exceeds(const QsStatistic *a, const QsStatistic *b);
