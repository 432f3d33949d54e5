// SPDX-License-Identifier: GPL-3.0-or-later
/* Moment matching, with the mean scaled to 1, c the SCV, m₂ = 1 + c and m₃ the third moment.
 *
 * For c ≥ ½ (Telek and Heindl, 2002): α = (η, 1−η), A = [[−ξ₁, ξ₁], [0, −ξ₂]], where ξ₁ ≤ ξ₂ solve
 *     γξ² − 2bξ + 6δ = 0,   δ = 2 − m₂,   γ = 3m₂² − 2m₃,   b = 3m₂ − m₃,
 * and η = ξ₁(1 − 1/ξ₂) keeps the mean.
 *
 * For 1/k ≤ c < 1/(k−1) ≤ ½ (Tijms, 1994): k phases of rate k − p, the first skipped with chance
 *     p = (kc − √(k(1+c) − k²c)) ÷ (1+c). */
#include "fit/moments.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>

/* Above c = 1 the third moment's bound is strict, and ξ₂ grows without limit towards it. */
#define INSIDE_BOUND 1.001
/* Moments that differ by less than this differ by rounding. */
#define SAME 1e-6

static QsSize *erlang_pair(guint k, double scv, GError **error)
{
    const double root = sqrt(fmax(k * (1 + scv) - k * k * scv, 0));
    const double skip = k > 1 ? CLAMP((k * scv - root) / (1 + scv), 0, 1) : 0;
    g_autofree double *alpha = g_new0(double, k + 1);
    g_autofree double *matrix = g_new0(double, (gsize)k *k);
    alpha[0] = 1 - skip;
    alpha[1] = skip;
    for (guint i = 0; i < k; i++) {
        matrix[i * k + i] = skip - k;
        if (i + 1 < k)
            matrix[i * k + i + 1] = k - skip;
    }
    return qs_size_new_phase_type(k, alpha, matrix, error);
}

static QsSize *fit_low_variance(double scv, guint max_phases, GPtrArray *warnings, GError **error)
{
    if (scv * max_phases < 1 - SAME) {
        qs_sentences_printf(warnings,
                            _("The sizes vary less than so few phases allow: the fit "
                              "has an SCV of %.3g in place of %.3g."),
                            1.0 / max_phases, scv);
        return erlang_pair(max_phases, 1.0 / max_phases, error);
    }
    g_ptr_array_add(warnings, g_strdup(_("Two phases cannot give an SCV below one half, so the fit "
                                         "is a mixture of Erlangs that matches two moments.")));
    return erlang_pair(MIN((guint)ceil(1 / scv - SAME), max_phases), scv, error);
}

static double feasible_third_moment(double scv, double third)
{
    if (scv > 1) {
        const double bound = 1.5 * (1 + scv) * (1 + scv);
        return third > bound * (1 + SAME) ? third : bound * INSIDE_BOUND;
    }
    return fmin(fmax(third, 3 * (3 * scv - 1 + G_SQRT2 * pow(1 - scv, 1.5))), 6 * scv);
}

static QsSize *two_phases(double scv, double third, GError **error)
{
    const double second = 1 + scv, delta = 2 - second;
    const double gamma = 3 * second * second - 2 * third, b = 3 * second - third;
    /* Both roots come from this sum, which cannot cancel. */
    const double sum = fabs(b) + sqrt(fmax(b * b - 6 * gamma * delta, 0));
    const double slow = 6 * fabs(delta) / sum, fast = sum / fabs(gamma);
    const double eta = CLAMP(slow * (1 - 1 / fast), 0, 1);
    const double alpha[] = {eta, 1 - eta}, matrix[] = {-slow, slow, 0, -fast};
    return qs_size_new_phase_type(2, alpha, matrix, error);
}

QsSize *qs_fit_moments(double scv, double third, guint max_phases, GPtrArray *warnings,
                       GError **error)
{
    const gboolean exponential = fabs(scv - 1) < SAME;
    if (max_phases == 1 && !exponential) {
        g_ptr_array_add(warnings,
                        g_strdup(_("With one phase the fit is exponential, and matches only the "
                                   "mean.")));
        return erlang_pair(1, 1, error);
    }
    if (scv < 0.5)
        return fit_low_variance(scv, max_phases, warnings, error);

    const double feasible = exponential ? 6 : feasible_third_moment(scv, third);
    if (fabs(feasible - third) > SAME * third)
        qs_sentences_printf(warnings,
                            _("No two-phase law has these three moments, so the third "
                              "was moved from %.4g to %.4g times the mean cubed."),
                            third, feasible);
    return exponential ? erlang_pair(1, 1, error) : two_phases(scv, feasible, error);
}
