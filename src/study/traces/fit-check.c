// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/traces/fit-check.h"
#include "model/error.h"

#include <math.h>

/* Each policy with the law itself, and then each with the fit. */
#define CASES (2 * QS_FIT_CHECK_POLICIES)

const char *const qs_fit_check_policies[QS_FIT_CHECK_POLICIES] = {"ll", "sq"};

typedef struct {
    QsScenario scenario;
    const QsSize *fit;
    QsWork step;
    QsSolution *solutions[CASES];
    GError *errors[CASES];
} Cases;

static void clear_cases(Cases *cases)
{
    for (gsize i = 0; i < CASES; i++) {
        g_clear_pointer(&cases->solutions[i], qs_solution_unref);
        g_clear_error(&cases->errors[i]);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cases, clear_cases)

static void solve_case(gsize index, gpointer data)
{
    Cases *cases = data;
    QsScenario scenario = cases->scenario;
    if (index >= QS_FIT_CHECK_POLICIES)
        scenario.size = cases->fit;
    cases->solutions[index] =
        qs_policy_limit(qs_policy_find(qs_fit_check_policies[index % QS_FIT_CHECK_POLICIES]),
                        &scenario, QS_DETAIL_MEANS, &cases->step, &cases->errors[index]);
}

gboolean qs_fit_check(const QsScenario *scenario, const QsSize *fit, const QsWork *work,
                      QsFitCheck *check, GPtrArray *warnings, GError **error)
{
    g_auto(Cases) cases = {.scenario = *scenario, .fit = fit, .step = qs_work_step(work)};
    if (!qs_work_for_each(work, CASES, solve_case, &cases, error))
        return FALSE;

    *check = (QsFitCheck){0};
    for (gsize i = 0; i < CASES; i++) {
        const QsSolution *solution = cases.solutions[i];
        if (!solution) {
            g_propagate_error(error, g_steal_pointer(&cases.errors[i]));
            return FALSE;
        }
        check->error_estimate = fmax(check->error_estimate, solution->error_estimate);
        qs_sentences_add_all(warnings, solution->warnings);
    }
    for (gsize i = 0; i < QS_FIT_CHECK_POLICIES; i++) {
        const double own = cases.solutions[i]->mean_response;
        const double fitted = cases.solutions[QS_FIT_CHECK_POLICIES + i]->mean_response;
        check->predictions[i] =
            (QsPrediction){qs_policy_find(qs_fit_check_policies[i]), own, fitted, fitted / own - 1};
        check->widest = fmax(check->widest, fabs(fitted / own - 1));
    }
    return TRUE;
}
