// SPDX-License-Identifier: GPL-3.0-or-later
/* Helpers for the tests of the cluster simulator. Every run is seeded, so none is flaky. */
#pragma once

#include "study/policy/questions.h"
#include "support/support.h"

/* The keys of all that can be simulated; NULL past the last. */
const char *qs_test_policy_at(gsize index);
/* With d = 2, where the policy has a use for it. */
QsSimPlan qs_test_plan(const char *policy, const QsSize *size, double load, guint servers,
                       guint64 jobs);
void qs_test_replay(QsSimPlan *plan, QsRecording recording);
/* One run of the recording at its own pace, with its visits; the servers are still to be set. */
QsSimPlan qs_test_single_pass(const char *policy, const QsSize *size, QsRecording recording);
/* On two threads; fails on an error. */
QsSimResult *qs_test_simulate(const QsSimPlan *plan);

/* Fails unless the value is within two margins and a relative bias of the one wanted; and also if
 * the margin is too wide for that to mean anything. */
#define qs_assert_covers(estimate, want, bias)                                                     \
    qs_assert_covers_at(__FILE__, __LINE__, #estimate, (estimate), (want), (bias))
void qs_assert_covers_at(const char *file, int line, const char *expression, QsEstimate estimate,
                         double want, double bias);
