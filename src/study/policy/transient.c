// SPDX-License-Identifier: GPL-3.0-or-later
/* A policy's course over time. */
#include "model/error.h"
#include "study/common/format.h"
#include "study/policy/questions.h"

#include <glib/gi18n.h>

#define FIT_LEVERAGE 1.5 /* at high loads, a queue can be further off than the fit is */
/* An error is worth a warning past both of these. */
#define MAX_UNSAID_ERROR 1e-3
#define MAX_UNSAID_TOLERANCES 10

gboolean qs_policy_plan_transient(QsTransientQuestion *question, GError **error)
{
    QsScenario *scenario = &question->plan.scenario;
    *scenario = qs_policy_scenario(question->policy, scenario);
    question->plan.method = question->policy->transient;
    if (question->plan.method->answers & QS_FEATURE_ANY_LAW)
        return TRUE;
    if (!qs_stand_in(scenario->size, &question->sizes, error))
        return FALSE;
    scenario->size = question->sizes.size;
    return TRUE;
}

QsTransient *qs_policy_transient(const QsTransientQuestion *question, const QsWork *work,
                                 GError **error)
{
    const QsTransientPlan *plan = &question->plan;
    QsTransientPlan fitted = *plan;
    if (plan->tolerance == 0)
        fitted.tolerance =
            question->sizes.gap / 4; /* any closer would be lost in the fit's own error */
    QsTransient *transient = qs_transient_solve(&fitted, work, error);
    if (!transient)
        return NULL;

    transient->error_estimate += FIT_LEVERAGE * question->sizes.gap;
    qs_sentences_add(transient->warnings, question->sizes.note);
    g_autofree char *name = qs_policy_name(question->policy, plan->scenario.d);
    g_autofree char *doubt = qs_format_percent(transient->error_estimate, 2);
    if (transient->error_estimate > MAX(MAX_UNSAID_ERROR, MAX_UNSAID_TOLERANCES * plan->tolerance))
        qs_sentences_take(
            transient->warnings,
            g_strdup_printf(_("%s is only rough here: it may be wrong by up to %s."), name, doubt));
    return transient;
}
