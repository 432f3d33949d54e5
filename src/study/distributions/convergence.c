// SPDX-License-Identifier: GPL-3.0-or-later
/* The fixed-point iteration's steps, against the bound: each is at most dρ^d times the one before,
 * where that is below 1 (Hellemans and Van Houdt, section 4.1). */
#include "study/common/format.h"
#include "study/distributions/distributions.h"

#include <glib/gi18n.h>
#include <math.h>

static double contraction(const QsProject *project, guint d)
{
    const QsScenario scenario = qs_project_scenario(project);
    return d * pow(qs_scenario_load_with_overhead(&scenario), d);
}

static void add_curves(QsFigure *figure, const QsOutcome *outcome, double factor)
{
    const double *distances = (const double *)outcome->distances->data;
    const guint count = outcome->distances->len;
    QsSeries *steps = qs_figure_add_series(
        figure, outcome->label, count <= 60 ? QS_SERIES_LINE_POINTS : QS_SERIES_LINE, outcome->pen);
    for (guint i = 0; i < count; i++)
        qs_series_add(steps, i + 1, distances[i]);
    if (factor >= 1)
        return;

    g_autofree char *label = g_strdup_printf(_("Bound for d = %u"), outcome->d);
    QsSeries *bound = qs_figure_add_series(figure, label, QS_SERIES_LINE, outcome->pen);
    bound->faded = TRUE;
    for (guint i = 0; i < count; i++)
        qs_series_add(bound, i + 1, distances[0] * pow(factor, i));
}

static char *state_finding(const QsOutcome *iterated, double difference)
{
    const guint steps = iterated->distances->len;
    g_autofree char *gap = qs_format_error(difference);
    if (!iterated->solution || iterated->solution->unstable)
        return g_strdup_printf(_("With d = %u, the iteration does not converge."), iterated->d);
    if (isnan(difference))
        return g_strdup_printf(ngettext("With d = %u, the iteration converges in %u step.",
                                        "With d = %u, the iteration converges in %u steps.", steps),
                               iterated->d, steps);
    return g_strdup_printf(ngettext("With d = %u, the iteration takes %u step and differs from the "
                                    "direct method by a relative %s.",
                                    "With d = %u, the iteration takes %u steps and differs from "
                                    "the direct method by a relative %s.",
                                    steps),
                           iterated->d, steps, gap);
}

void qs_distributions_show_convergence(const QsProject *project, const QsOutcomes *outcomes,
                                       QsReport *report)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    g_autofree char *title = qs_format_scenario(project, TRUE);
    qs_figure_set_title(figure, title);
    qs_axis_set(&figure->x, _("Iteration"), QS_SCALE_LINEAR);
    qs_axis_set(&figure->y, _("Largest change in the workload’s tail"), QS_SCALE_LOG);
    figure->x.whole = TRUE;

    qs_report_add_row(report, _("Policy"));
    qs_report_add_cells(report, _("Steps"), _("Bound d·ρᵈ"), _("Mean, iterated"), _("Mean, direct"),
                        NULL);

    /* Each d has its direct solution, followed by its cross-check. */
    for (gsize i = 0; i + 1 < outcomes->count; i += 2) {
        const QsOutcome *direct = &outcomes->items[i];
        const QsOutcome *iterated = direct + 1;
        const double factor = contraction(project, direct->d);
        const double direct_mean = qs_outcome_mean(direct, QS_QUANTITY_RESPONSE);
        const double iterated_mean = qs_outcome_mean(iterated, QS_QUANTITY_RESPONSE);

        if (iterated->distances->len > 0)
            add_curves(figure, iterated, factor);
        if (factor >= 1)
            qs_report_warn(report, "%s",
                           _("Where d·ρᵈ is 1 or more there is no bound to draw, though the "
                             "iteration may still converge."));
        qs_report_add_row(report, direct->label);
        qs_report_take_cell(report, qs_format_count(iterated->distances->len));
        qs_report_take_cell(report, qs_format_number(factor, 3));
        qs_report_take_cell(report, qs_format_time(iterated_mean, 7));
        qs_report_take_cell(report, qs_format_time(direct_mean, 7));
        if (i == 0)
            report->finding = state_finding(iterated, fabs(iterated_mean / direct_mean - 1));
    }
    if (figure->series->len > 0)
        report->figure = g_steal_pointer(&figure);
}
