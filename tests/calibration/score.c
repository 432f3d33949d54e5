// SPDX-License-Identifier: GPL-3.0-or-later
#include "calibration/score.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define ROUNDING 1e-12
#define FALSE_ALARM 1e-3

void qs_score_bound(QsScore *score, QsEstimate result, QsEstimate truth, const char *description)
{
    const double distance =
        result.value == truth.value
            ? 0
            : fabs(result.value - truth.value) - truth.margin - ROUNDING * fabs(result.value);
    score->judged++;
    if (distance > 0)
        score->nearest = fmax(score->nearest, distance / result.margin);
    if (distance <= 0 || distance <= result.margin)
        return;
    score->outside++;
    g_test_message("%s: %.12g ± %.2g, but it is %.12g ± %.2g", description, result.value,
                   result.margin, truth.value, truth.margin);
}

void qs_score_assert_never(const QsScore *score)
{
    g_test_message("%s: %u of %u outside, %u refused; at most %.2g of the stated error",
                   score->name, score->outside, score->judged, score->excused, score->nearest);
    if (score->outside > 0 || score->judged == 0)
        g_test_fail();
}

void qs_score_interval(QsScore *score, QsEstimate result, QsEstimate truth, gboolean excused)
{
    if (excused) {
        score->excused++;
        return;
    }
    score->judged++;
    score->outside += !(fabs(result.value - truth.value) <=
                        hypot(result.margin, truth.margin) + ROUNDING * truth.value);
}

void qs_score_add(QsScore *total, const QsScore *part)
{
    total->judged += part->judged;
    total->outside += part->outside;
    total->excused += part->excused;
}

void qs_score_assert_at_most(const QsScore *score, double rate, guint among)
{
    const gboolean too_many =
        score->outside > 0 && gsl_cdf_binomial_Q(score->outside - 1, rate, among) < FALSE_ALARM;
    g_test_message("%s: %u of %u outside, %u said to be unreliable%s", score->name, score->outside,
                   score->judged, score->excused, too_many ? "; TOO MANY" : "");
    if (too_many)
        g_test_fail();
}
