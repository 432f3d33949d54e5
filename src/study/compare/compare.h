// SPDX-License-Identifier: GPL-3.0-or-later
/* What the files of the SQ(d) vs LL(d) study share. */
#pragma once

#include "study/common/comparison.h"
#include "study/common/sweep.h"

/* In the order of the option's choices. */
typedef enum {
    QS_CURVES_BY_D,
    QS_CURVES_BY_VARIABILITY,
    QS_CURVES_MAP,
} QsCurves;

/* The optional policies' numbers follow a comparison's own. */
enum {
    QS_COMPARED_REDUNDANCY = QS_COMPARED_COUNT,
    QS_COMPARED_LLW,
    QS_COMPARED_WIDTH,
};

/* One curve, or one row of the map. */
typedef struct {
    QsScenario scenario; /* it owns the size */
    char *label;
} QsCompareLine;

typedef struct {
    GArray *lines; /* of QsCompareLine */
    QsSweep *sweep;
} QsCompareNumbers;

/* Fills in QS_COMPARED_WIDTH values. The optional ones may be NaN, and all are on failure. */
gboolean qs_compare_line_at(const QsProject *project, const QsCompareLine *line, double load,
                            QsDetail detail, double *values, const QsNotes *notes,
                            const QsWork *work, GError **error);
char *qs_compare_percentile_name(const QsProject *project); /* "p99"; NULL for the mean */

QsFigure *qs_compare_figure(const QsProject *project, const QsCompareNumbers *numbers);
void qs_compare_describe(const QsRequest *request, const QsCompareNumbers *numbers,
                         QsReport *report);
