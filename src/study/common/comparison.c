// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/comparison.h"

#include "model/error.h"
#include "solver/shortest-queue/age-tail.h"
#include "solver/tolerance.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_DRAFT_LEVELS 5e4

/* A draft is one of a curve's many points. */
static gboolean check_is_quick(const QsScenario *scenario, QsDetail detail, GError **error)
{
    if (detail != QS_DETAIL_DRAFT || scenario->d == 1 || qs_size_phase_type(scenario->size))
        return TRUE;
    g_autoptr(QsSize) size = qs_size_with_mean(scenario->size, 1);
    const QsAgeProblem problem = {.size = size, .load = scenario->load, .d = scenario->d};
    return !isfinite(qs_size_scv(size)) || qs_age_levels_needed(&problem) <= MAX_DRAFT_LEVELS ||
           qs_refuse(error, _("With job sizes this variable, SQ(d) takes too long to solve at the "
                              "higher loads. Set a load to have it solved."));
}

/* A draft has distributions too, so as a rule the means alone are quicker. */
static QsDetail detail_for_means(const QsSize *size, QsDetail wanted)
{
    const double scv = qs_size_scv(size);
    return wanted == QS_DETAIL_DRAFT && !qs_size_phase_type(size) && scv > QS_SLOW_SCV &&
                   isfinite(scv)
               ? QS_DETAIL_DRAFT
               : QS_DETAIL_MEANS;
}

gboolean qs_measure(const QsPolicy *policy, const QsScenario *scenario, QsMeasure measure,
                    QsMeasured *result, const QsNotes *notes, const QsWork *work, GError **error)
{
    const gboolean mean = measure.percentile == 0;
    const double tail = (100 - measure.percentile) / 100;
    g_autoptr(QsSolution) solution = qs_policy_limit(
        policy, scenario, mean ? detail_for_means(scenario->size, measure.detail) : measure.detail,
        work, error);
    if (!solution)
        return FALSE;

    if (mean || solution->unstable)
        *result = (QsMeasured){solution->mean_response, solution->error_estimate, solution->effort};
    else if (solution->response)
        *result = (QsMeasured){qs_distribution_inverse_ccdf(solution->response, tail),
                               solution->distribution_error, solution->effort};
    else
        *result = (QsMeasured){NAN, NAN, solution->effort};

    if (notes && notes->methods)
        qs_method_list_add(notes->methods, solution->method, result->error_estimate);
    if (notes && notes->warnings)
        qs_sentences_add_all(notes->warnings, solution->warnings);
    return TRUE;
}

gboolean qs_compare(const QsScenario *scenario, QsMeasure measure, double *values,
                    const QsNotes *notes, const QsWork *work, GError **error)
{
    QsMeasured sq;
    QsMeasured ll;
    if (!check_is_quick(scenario, measure.detail, error) ||
        !qs_measure(qs_policy_find("sq"), scenario, measure, &sq, notes, work, error) ||
        !qs_measure(qs_policy_find("ll"), scenario, measure, &ll, notes, work, error))
        return FALSE;
    values[QS_COMPARED_SQ] = sq.value;
    values[QS_COMPARED_LL] = ll.value;
    values[QS_COMPARED_RATIO] = sq.value / ll.value;
    values[QS_COMPARED_ERROR] = sq.error_estimate + ll.error_estimate;
    values[QS_COMPARED_EFFORT] = sq.effort + ll.effort;
    return TRUE;
}

gboolean qs_tolerate(const QsScenario *scenario, QsDetail detail, double *values,
                     const QsWork *work, GError **error)
{
    QsTolerance tolerance;
    if (!check_is_quick(scenario, detail, error) ||
        !qs_tolerance(scenario, detail_for_means(scenario->size, detail), work, &tolerance, error))
        return FALSE;
    values[QS_TOLERATED_OVERHEAD] = tolerance.overhead;
    values[QS_TOLERATED_SHARE] = tolerance.overhead / qs_size_mean(scenario->size);
    values[QS_TOLERATED_ERROR] = tolerance.error_estimate;
    values[QS_TOLERATED_EFFORT] = tolerance.effort;
    return TRUE;
}
