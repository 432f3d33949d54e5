// SPDX-License-Identifier: GPL-3.0-or-later
/* Counts how often the truth lies outside a result's stated error, and prints that as a message. */
#pragma once

#include "sim/result.h"

typedef struct {
    const char *name;
    guint judged, outside;
    guint excused;  /* refused, or said in words to be unreliable */
    double nearest; /* the greatest share of a stated error that was really made */
} QsScore;

/* The truth's own margin is taken off the distance. Each miss is reported with its description. */
void qs_score_bound(QsScore *score, QsEstimate result, QsEstimate truth, const char *description);
/* Fails if any result was outside, or none was judged. */
void qs_score_assert_never(const QsScore *score);

/* The truth's own margin must be much the smaller. */
void qs_score_interval(QsScore *score, QsEstimate result, QsEstimate truth, gboolean excused);
void qs_score_add(QsScore *total, const QsScore *part);
/* Fails if more were outside than chance explains, were that to happen at the given rate among so
 * many. */
void qs_score_assert_at_most(const QsScore *score, double rate, guint among);
