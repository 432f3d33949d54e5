// SPDX-License-Identifier: GPL-3.0-or-later
/* The mean and the named percentiles of a time. */
#pragma once

#include "study/project/option.h"

typedef enum {
    QS_METRIC_MEAN,
    QS_METRIC_P50,
    QS_METRIC_P90,
    QS_METRIC_P95,
    QS_METRIC_P99,
    QS_METRIC_P999,
} QsMetric;

/* In the order of QsMetric; ends with a NULL key. */
extern const QsChoice qs_metrics[];
/* Those that a result lists; ends with the mean, which is 0. */
extern const QsMetric qs_usual_percentiles[];
/* "p99" or "the mean", for a sentence. */
const char *qs_metric_phrase(QsMetric metric);
/* The share of jobs that take longer than the percentile; NaN for the mean. */
double qs_metric_probability(QsMetric metric);
