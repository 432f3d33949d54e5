// SPDX-License-Identifier: GPL-3.0-or-later
/* How far a fit's predictions lie from those of the law that it stands for. */
#pragma once

#include "study/policy/questions.h"

#define QS_FIT_CHECK_POLICIES 2

extern const char *const qs_fit_check_policies[QS_FIT_CHECK_POLICIES];

typedef struct {
    const QsPolicy *policy;
    double own, fitted; /* mean responses */
    double difference;  /* fitted ÷ own − 1 */
} QsPrediction;

typedef struct {
    QsPrediction predictions[QS_FIT_CHECK_POLICIES];
    double widest;         /* the larger difference, without its sign */
    double error_estimate; /* relative, of each mean response */
} QsFitCheck;

/* The scenario has the law that was fitted. The solvers' warnings are added to `warnings`. */
gboolean qs_fit_check(const QsScenario *scenario, const QsSize *fit, const QsWork *work,
                      QsFitCheck *check, GPtrArray *warnings, GError **error);
