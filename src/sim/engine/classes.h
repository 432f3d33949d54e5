// SPDX-License-Identifier: GPL-3.0-or-later
/* The servers, grouped by weight. A rule that treats equal weights alike then has at most
 * QS_MAX_WEIGHT groups to compare, however many servers there are. */
#pragma once

#include "model/scenario.h"

typedef struct {
    guint32 weight, size;
    guint32 *servers; /* rising */
} QsWeightClass;

typedef struct {
    guint32 count;
    QsWeightClass classes[QS_MAX_WEIGHT]; /* the heaviest first */
} QsWeightClasses;

void qs_weight_classes_init(QsWeightClasses *classes, const QsScenario *scenario);
void qs_weight_classes_clear(QsWeightClasses *classes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsWeightClasses, qs_weight_classes_clear)
