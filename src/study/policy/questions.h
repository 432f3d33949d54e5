// SPDX-License-Identifier: GPL-3.0-or-later
/* What can be asked of a policy. Commands and panels both ask here, and get the same answer. */
#pragma once

#include "sim/simulate.h"
#include "solver/mean-field/finite-size.h"
#include "study/policy/policy.h"

/* Its equilibrium were the servers very many and the arrivals Poisson. */
QsSolution *qs_policy_limit(const QsPolicy *policy, const QsScenario *scenario, QsDetail detail,
                            const QsWork *work, GError **error);

/* Of a policy that has an exact answer: its equilibrium were the arrivals Poisson. */
QsSolution *qs_policy_exact(const QsPolicy *policy, const QsScenario *scenario, const QsWork *work,
                            GError **error);

/* How N servers differ from that limit. If a fit has to stand in, a warning says so. */
QsFiniteSize *qs_policy_correction(const QsPolicy *policy, const QsScenario *scenario,
                                   GPtrArray *warnings, const QsWork *work, GError **error);

/* That exact answer; or the limit, which with a number of servers carries that correction; what has
 * none is left out. */
QsSolution *qs_policy_equilibrium(const QsPolicy *policy, const QsScenario *scenario,
                                  const QsWork *work, GError **error);

typedef struct {
    const QsPolicy *policy;
    QsTransientPlan plan;
} QsTransientQuestion;

/* Gives the plan the policy's scenario and method. */
void qs_policy_plan_transient(QsTransientQuestion *question);
/* After that. A warning says so if the answer is rough. */
QsTransient *qs_policy_transient(const QsTransientQuestion *question, const QsWork *work,
                                 GError **error);

/* As qs_simulate(). Migration probes at the rate that spends its budget in the limit. */
QsSimResult *qs_policy_simulate(const QsPolicy *policy, const QsSimPlan *plan, const QsWork *work,
                                QsSimPartial on_partial, gpointer data, GError **error);
/* A sentence if any of the result's usual percentiles is rough; else NULL. */
char *qs_simulation_percentile_doubt(const QsSimResult *result);
const QsMethod *qs_simulation_method(const QsScenario *scenario);
