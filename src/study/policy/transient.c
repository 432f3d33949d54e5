// SPDX-License-Identifier: GPL-3.0-or-later
/* A policy's course over time. */
#include "fit/stand-in.h"
#include "model/error.h"
#include "study/common/format.h"
#include "study/policy/questions.h"

#include <glib/gi18n.h>

#define FIT_LEVERAGE 1.5 /* at high loads, a queue can be further off than the fit is */
/* An error is worth a warning past both of these. */
#define MAX_UNSAID_ERROR 1e-3
#define MAX_UNSAID_TOLERANCES 10

void qs_policy_plan_transient(const QsPolicy *policy, QsTransientPlan *plan)
{
    plan->scenario = qs_policy_scenario(policy, &plan->scenario);
    plan->method = policy->transient;
}

static gboolean find_sizes(const QsTransientPlan *plan, QsStandIn *sizes, GError **error)
{
    *sizes = (QsStandIn){.size = plan->scenario.size};
    return plan->method->answers & QS_FEATURE_ANY_LAW || qs_stand_in(sizes->size, sizes, error);
}

QsTransient *qs_policy_transient(const QsPolicy *policy, const QsTransientPlan *plan,
                                 const QsWork *work, GError **error)
{
    QsStandIn sizes;
    if (!find_sizes(plan, &sizes, error))
        return NULL;
    QsTransientPlan fitted = *plan;
    fitted.scenario.size = sizes.size;
    if (plan->tolerance == 0)
        fitted.tolerance = sizes.gap / 4; /* any closer would be lost in the fit's own error */
    QsTransient *transient = qs_transient_solve(&fitted, work, error);
    if (!transient)
        return NULL;

    transient->error_estimate += FIT_LEVERAGE * sizes.gap;
    qs_sentences_add(transient->warnings, sizes.note);
    g_autofree char *name = qs_policy_name(policy, plan->scenario.d);
    g_autofree char *doubt = qs_format_percent(transient->error_estimate, 2);
    if (transient->error_estimate > MAX(MAX_UNSAID_ERROR, MAX_UNSAID_TOLERANCES * plan->tolerance))
        qs_sentences_take(
            transient->warnings,
            g_strdup_printf(_("%s is only rough here: it may be wrong by up to %s."), name, doubt));
    return transient;
}

QsSolution *qs_transient_destination(const QsTransientPlan *plan, QsDetail detail,
                                     const QsWork *work, GError **error)
{
    QsStandIn sizes;
    if (!find_sizes(plan, &sizes, error))
        return NULL;
    QsScenario fitted = plan->scenario;
    fitted.size = sizes.size;
    return plan->method->equilibrium(&fitted, detail, work, error);
}
