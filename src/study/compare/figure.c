// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/format.h"
#include "study/common/load-axis.h"
#include "study/compare/compare.h"

#include <glib/gi18n.h>
#include <math.h>

/* Each policy, where its time is kept, and the two times whose ratio stands for it. */
static const struct {
    const char *policy;
    gsize time, above, below;
} curves[] = {
    {"ll", QS_COMPARED_LL, QS_COMPARED_SQ, QS_COMPARED_LL},
    {"sq", QS_COMPARED_SQ, QS_COMPARED_SQ, QS_COMPARED_SQ},
    {"redundancy", QS_COMPARED_REDUNDANCY, QS_COMPARED_SQ, QS_COMPARED_REDUNDANCY},
    {"sq-llw", QS_COMPARED_LLW, QS_COMPARED_LLW, QS_COMPARED_LL},
};

static const QsCompareLine *line_at(const QsCompareNumbers *numbers, gsize index)
{
    return &g_array_index(numbers->lines, QsCompareLine, index);
}

static gboolean has_values(const QsSweep *sweep, gsize line, gsize which)
{
    for (gsize i = 0; i < sweep->length; i++) {
        if (!isnan(qs_sweep_values(sweep, line, i)[which]))
            return TRUE;
    }
    return FALSE;
}

static void add_times(QsFigure *figure, const QsCompareNumbers *numbers, gsize index, QsCurves by)
{
    const QsCompareLine *line = line_at(numbers, index);
    for (gsize i = 0; i < G_N_ELEMENTS(curves); i++) {
        if (!has_values(numbers->sweep, index, curves[i].time))
            continue;
        g_autofree char *policy =
            qs_policy_name(qs_policy_find(curves[i].policy), line->scenario.d);
        g_autofree char *label =
            g_strjoin(", ", policy, by == QS_CURVES_BY_D ? NULL : line->label, NULL);
        const QsPen pen =
            qs_policy_pen(qs_policy_find(curves[i].policy), index, numbers->lines->len);
        qs_sweep_plot(numbers->sweep, index, curves[i].time,
                      qs_figure_add_series(figure, label, QS_SERIES_LINE, pen));
    }
}

static char *ratio_label(const QsCompareLine *line, gsize time)
{
    if (time == QS_COMPARED_REDUNDANCY)
        return g_strdup_printf(_("%s, SQ / redundancy"), line->label);
    if (time == QS_COMPARED_LLW)
        return g_strdup_printf(_("%s, approximation"), line->label);
    return g_strdup(line->label);
}

static void add_ratios(QsFigure *figure, const QsCompareNumbers *numbers, gsize index)
{
    const QsSweep *sweep = numbers->sweep;
    for (gsize i = 0; i < G_N_ELEMENTS(curves); i++) {
        if (curves[i].above == curves[i].below || !has_values(sweep, index, curves[i].time))
            continue;
        g_autofree char *label = ratio_label(line_at(numbers, index), curves[i].time);
        const QsPen pen =
            qs_policy_pen(qs_policy_find(curves[i].policy), index, numbers->lines->len);
        QsSeries *series = qs_figure_add_series(figure, label, QS_SERIES_LINE, pen);
        for (gsize j = 0; j < sweep->length; j++) {
            const double *values = qs_sweep_values(sweep, index, j);
            const double below = values[curves[i].below];
            if (sweep->done[index * sweep->length + j])
                qs_series_add(series, sweep->x[j],
                              isinf(below) ? NAN : values[curves[i].above] / below);
        }
    }
}

/* As the load tends to 1, the ratio of the means tends to (d − 1)/ln d for exponential sizes. */
static void mark_limit(QsFigure *figure, const QsCompareLine *line, gsize index, gsize count)
{
    if (line->scenario.d < 2 || !qs_size_is_exponential(line->scenario.size))
        return;
    const double limit = (line->scenario.d - 1) / log(line->scenario.d);
    g_autofree char *number = qs_format_number(limit, 4);
    g_autofree char *label = g_strdup_printf(_("Tends to %s"), number);
    QsPen pen = qs_policy_pen(qs_policy_find("ll"), index, count);
    pen.dash = QS_DASH_DOTTED;
    qs_figure_add_mark(figure,
                       &(QsMark){QS_MARK_HORIZONTAL, .y = limit, .pen = pen, .label = label});
}

static void add_curves(QsFigure *figure, const QsProject *project, const QsCompareNumbers *numbers,
                       const char *ratio_title)
{
    const QsScenario scenario = qs_project_scenario(project);
    const gboolean times = qs_project_chose(project, "compare.show", "times");
    const gboolean has_limit = !times && figure->x.scale == QS_SCALE_NEAR_ONE &&
                               scenario.overhead == 0 &&
                               qs_project_chose(project, "compare.metric", "mean");
    g_autofree char *percentile = qs_compare_percentile_name(project);
    g_autofree char *time_title = qs_format_response_title(percentile);

    if (times)
        qs_axis_set_time(&figure->y, time_title, QS_SCALE_LOG, qs_size_mean(scenario.size));
    else
        qs_axis_set(&figure->y, ratio_title, QS_SCALE_LINEAR);
    for (gsize i = 0; i < numbers->lines->len; i++) {
        if (times)
            add_times(figure, numbers, i, qs_project_choice(project, "compare.curves"));
        else
            add_ratios(figure, numbers, i);
        if (has_limit)
            mark_limit(figure, line_at(numbers, i), i, numbers->lines->len);
    }
    if (!times && scenario.overhead > 0)
        qs_figure_add_mark(figure, &(QsMark){QS_MARK_HORIZONTAL, .y = 1, .label = _("Break-even"),
                                             .pen = {QS_COLOUR_NEUTRAL, .dash = QS_DASH_DASHED}});
    qs_load_figure_mark(figure, project);
}

static gboolean column_is_done(const QsSweep *sweep, gsize column)
{
    for (gsize row = 0; row < sweep->lines; row++) {
        if (!sweep->done[row * sweep->length + column])
            return FALSE;
    }
    return TRUE;
}

static void add_map(QsFigure *figure, const QsProject *project, const QsCompareNumbers *numbers,
                    const char *ratio_title)
{
    const QsSweep *sweep = numbers->sweep;
    const QsScenario scenario = qs_project_scenario(project);
    g_autofree gsize *columns = g_new0(gsize, sweep->length);
    gsize count = 0;
    for (gsize i = 0; i < sweep->length; i++) {
        if (column_is_done(sweep, i))
            columns[count++] = i;
    }

    QsHeatMap *map = qs_figure_add_heat_map(figure, count, sweep->lines);
    for (gsize row = 0; row < map->rows; row++) {
        map->y[row] = qs_size_scv(line_at(numbers, row)->scenario.size);
        for (gsize i = 0; i < count; i++) {
            const double *values = qs_sweep_values(sweep, row, columns[i]);
            map->x[i] = sweep->x[columns[i]];
            map->values[row * count + i] =
                isinf(values[QS_COMPARED_LL]) ? NAN : values[QS_COMPARED_RATIO];
        }
    }
    map->centre = scenario.overhead > 0 ? 1 : NAN;
    qs_axis_set(&map->axis, ratio_title, QS_SCALE_LINEAR);
    qs_axis_set(&figure->y, _("Variability of job sizes (SCV)"), QS_SCALE_LOG);
    figure->x.range.min = sweep->x[0];
    if (scenario.overhead == 0)
        figure->x.range.max = sweep->x[sweep->length - 1];
    figure->y.range = (QsRange){map->y[0], map->y[map->rows - 1]};
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_POINT, scenario.load, qs_size_scv(scenario.size),
                                         .pen = {.colour = QS_COLOUR_NEUTRAL},
                                         .label = _("Your scenario")});
}

static void complete_title(QsFigure *figure, const QsProject *project)
{
    const QsScenario scenario = qs_project_scenario(project);
    g_autoptr(GString) title = g_string_new(figure->title);
    g_autofree char *overhead = qs_format_time(scenario.overhead, 3);
    if (qs_project_choice(project, "compare.curves") != QS_CURVES_BY_D)
        g_string_printf(title, _("SQ(%u) against LL(%u)"), scenario.d, scenario.d);
    if (scenario.overhead > 0)
        g_string_append_printf(title, _("; overhead %s"), overhead);
    qs_figure_set_title(figure, title->str);
}

static void mark_unstable(QsFigure *figure, double load)
{
    if (figure->x.scale == QS_SCALE_NEAR_ONE)
        figure->x.range.max = fmin(figure->x.range.max, 1 - pow(1 - load, 1.15));
    qs_load_figure_shade_unstable(figure, load);
}

QsFigure *qs_compare_figure(const QsProject *project, const QsCompareNumbers *numbers)
{
    QsFigure *figure = qs_load_figure_new(project, qs_project_toggle(project, "compare.near-one"));
    const QsScenario scenario = qs_project_scenario(project);
    g_autofree char *percentile = qs_compare_percentile_name(project);
    g_autofree char *ratio_title =
        percentile ? g_strdup_printf(_("Ratio of %s response times, SQ / LL"), percentile)
                   : g_strdup(_("Ratio of mean response times, SQ / LL"));

    complete_title(figure, project);
    if (qs_project_choice(project, "compare.curves") == QS_CURVES_MAP)
        add_map(figure, project, numbers, ratio_title);
    else
        add_curves(figure, project, numbers, ratio_title);
    if (scenario.overhead > 0)
        mark_unstable(figure, qs_scenario_unstable_load(&scenario));
    return figure;
}
