// SPDX-License-Identifier: GPL-3.0-or-later
/* A target for the response time. */
#pragma once

#include "model/scenario.h"
#include "study/common/metric.h"

#define QS_TARGET_ROUNDING 1e-12 /* relative; a time that is only so much over still meets it */

typedef struct {
    QsMetric metric;
    double time; /* the most that the response time's metric may be */
} QsTarget;

/* The value of --target, as in "p99=700ms". */
gboolean qs_target_parse(const char *text, QsTarget *target, GError **error);
gboolean qs_target_is_met(QsTarget target, double time);
/* The metric of the job sizes alone, on the fastest server: no policy can beat it. */
double qs_target_floor(QsTarget target, const QsScenario *scenario);

/* The most that it allows of the mean, or of the share of jobs that take longer than its time. */
double qs_target_allowance(QsTarget target);
/* How much of that the jobs use up with no waiting; always a little less than all. */
double qs_target_base(QsTarget target, const QsScenario *scenario);
