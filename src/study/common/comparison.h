// SPDX-License-Identifier: GPL-3.0-or-later
/* SQ(d) against LL(d), and the overhead that evens them, at one scenario. */
#pragma once

#include "study/common/method-list.h"
#include "study/policy/questions.h"

#define QS_SLOW_SCV 1000 /* beyond it, SQ(d) has very many queue lengths to go through */

typedef struct {
    double percentile; /* of the response time, such as 99; 0 is the mean */
    QsDetail detail;   /* for a percentile; a draft also for a mean that is slow to solve */
} QsMeasure;

#define QS_MEASURE_MEAN ((QsMeasure){0})

typedef struct {
    double value; /* ∞ if infinite or unstable; NaN if the policy's method does not give it */
    double error_estimate, effort;
} QsMeasured;

/* Where a solve leaves its method and its warnings. Both may be NULL. */
typedef struct {
    QsMethodList *methods;
    GPtrArray *warnings;
} QsNotes;

gboolean qs_measure(const QsPolicy *policy, const QsScenario *scenario, QsMeasure measure,
                    QsMeasured *result, const QsNotes *notes, const QsWork *work, GError **error);

/* The positions of a comparison's numbers, which are an array so that a sweep can hold them. */
typedef enum {
    QS_COMPARED_SQ,
    QS_COMPARED_LL,
    QS_COMPARED_RATIO, /* SQ ÷ LL: 0 if only LL's is infinite, NaN if both are */
    QS_COMPARED_ERROR, /* relative, of the ratio */
    QS_COMPARED_EFFORT,
    QS_COMPARED_COUNT,
} QsCompared;

/* The notes may be NULL. */
gboolean qs_compare(const QsScenario *scenario, QsMeasure measure, double *values,
                    const QsNotes *notes, const QsWork *work, GError **error);

typedef enum {
    QS_TOLERATED_OVERHEAD,
    QS_TOLERATED_SHARE, /* of the mean job size */
    QS_TOLERATED_ERROR,
    QS_TOLERATED_EFFORT,
    QS_TOLERATED_COUNT,
} QsTolerated;

#define QS_TOLERANCE_METHOD N_("root search on the two mean response times")

/* With a draft, as for a QsMeasure. */
gboolean qs_tolerate(const QsScenario *scenario, QsDetail detail, double *values,
                     const QsWork *work, GError **error);
