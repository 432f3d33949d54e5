// SPDX-License-Identifier: GPL-3.0-or-later
/* The servers that are hardest pressed, found without simulating. */
#pragma once

#include "sim/plan.h"

typedef struct {
    double load;   /* the least that they carry, overhead included; from 1 on they are overloaded */
    guint servers; /* how many they are: perhaps all */
    guint worst;   /* one of them, from 0 */
} QsBottleneck;

QsBottleneck qs_bottleneck_find(const QsSimPlan *plan);
/* Why the cluster is unstable, in a sentence. */
char *qs_bottleneck_describe(const QsBottleneck *bottleneck, const QsScenario *scenario);
