// SPDX-License-Identifier: GPL-3.0-or-later
/* A phase-type stand-in for any law: the fit to its moments or, where that follows the law poorly,
 * a ladder with as few phases as will do.
 *
 * An infinite moment is replaced by that of min(G, q), for a high quantile q:
 *     E[min(G, q)^k] = ∫₀^q k s^(k−1) P(G > s) ds. */
#include "fit/stand-in.h"

#include "fit/ladder.h"
#include "fit/moments.h"

#include <glib/gi18n.h>
#include <math.h>

#define CLOSE_ENOUGH 0.03
/* More phases must shrink the gap to this share, since they slow the solvers. */
#define WORTHWHILE 0.8
#define CAP_PROBABILITY 1e-5
#define QUADRATURE_POINTS 2000
#define QUADRATURE_DECADES 12

/* The midpoint rule in log s. GSL's adaptive rule would move released fits by up to 2e-5. */
static double capped_moment(const QsSize *size, guint order)
{
    const double cap = qs_size_inverse_survival(size, CAP_PROBABILITY);
    const double step = QUADRATURE_DECADES * G_LN10 / QUADRATURE_POINTS;
    double sum = 0;
    for (guint i = 0; i < QUADRATURE_POINTS; i++) {
        const double s = cap * exp(-(i + 0.5) * step);
        sum += pow(s, order) * qs_size_survival(size, s);
    }
    return order * sum * step;
}

static char *describe_stand_in(const QsSize *fit, double scv)
{
    const guint phases = (guint)qs_size_phase_type(fit)->n;
    if (!isfinite(scv))
        return g_strdup(_("This model needs phase-type job sizes, so a fit with the same mean "
                          "stands in for yours; it lacks their infinite variance, so real waits "
                          "can be far longer."));
    if (fabs(qs_size_scv(fit) - scv) > 1e-4 * scv)
        return g_strdup_printf(
            _("This model needs phase-type job sizes, so a fit of %u phases with "
              "the same mean stands in for yours; its SCV is %.3g in place of "
              "%.3g."),
            phases, qs_size_scv(fit), scv);
    return g_strdup_printf(
        ngettext("This model needs phase-type job sizes, so a fit of %u phase with "
                 "the same mean and variance stands in for yours.",
                 "This model needs phase-type job sizes, so a fit of %u phases with "
                 "the same mean and variance stands in for yours.",
                 phases),
        phases);
}

static QsSize *improve(const QsSize *unit, const QsSize *start, guint max_phases, double *gap)
{
    g_autoptr(QsSize) best = qs_size_ref(start);
    *gap = qs_fit_gap(unit, best);
    for (guint phases = 4; phases <= max_phases && *gap > CLOSE_ENOUGH; phases += 2) {
        g_autoptr(QsSize) ladder = qs_fit_ladder(unit, phases);
        const double ladder_gap = ladder ? qs_fit_gap(unit, ladder) : INFINITY;
        if (ladder_gap < WORTHWHILE * *gap) {
            qs_size_unref(best);
            best = g_steal_pointer(&ladder);
            *gap = ladder_gap;
        }
    }
    return g_steal_pointer(&best);
}

static char *note_for(const QsSize *fit, double scv, double gap)
{
    g_autofree char *description = describe_stand_in(fit, scv);
    if (!isfinite(scv) || gap <= CLOSE_ENOUGH)
        return g_steal_pointer(&description);
    return g_strdup_printf(_("%s Its shape differs, so waits may be off by about %.0f%%."),
                           description, 100 * gap);
}

QsSize *qs_stand_in_within(const QsSize *size, guint max_phases, char **note, GError **error)
{
    g_autoptr(QsSize) unit = qs_size_with_mean(size, 1);
    const double scv = qs_size_scv(unit), third = qs_size_moment(unit, 3);
    g_autoptr(GPtrArray) adjustments = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QsSize) by_moments = qs_fit_moments(
        isfinite(scv) ? scv : fmax(capped_moment(unit, 2) - 1, 2),
        isfinite(third) ? third : capped_moment(unit, 3), max_phases, adjustments, error);
    if (!by_moments)
        return NULL;

    double gap;
    g_autoptr(QsSize) fit = improve(unit, by_moments, max_phases, &gap);
    *note = note_for(fit, scv, gap);
    return qs_size_with_mean(fit, qs_size_mean(size));
}
