// SPDX-License-Identifier: GPL-3.0-or-later
/* The way in to the stationary solvers: checks the scenario and picks the best method for it. */
#pragma once

#include "solver/solution.h"

typedef enum {
    QS_POLICY_LL,         /* least work among d; the only one that pays the overhead */
    QS_POLICY_SQ,         /* fewest jobs among d */
    QS_POLICY_RANDOM,     /* ignores d */
    QS_POLICY_SQ_LLW,     /* Li, Lui and Wang's approximation of SQ(d); phase-type sizes */
    QS_POLICY_REDUNDANCY, /* d replicas, cancelled on completion; exponential sizes */
} QsPolicy;

QsSolution *qs_solve(QsPolicy policy, const QsScenario *scenario, QsDetail detail,
                     const QsWork *work, GError **error);
