// SPDX-License-Identifier: GPL-3.0-or-later
/* A mean over independent runs, less the part of its error that known quantities explain. */
#pragma once

#include "sim/result.h"

#define QS_CONTROLS 2

typedef struct {
    double value;
    double controls[QS_CONTROLS]; /* each has the expectation 0, and a scale of about 1 a job */
} QsControlled;

/* Of at least QS_CONTROLS + 2 runs, which are used up as scratch space. */
QsEstimate qs_controlled_mean(QsControlled *runs, gsize count);
