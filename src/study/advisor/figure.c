// SPDX-License-Identifier: GPL-3.0-or-later
/* The Advisor's plots: the target's metric against the servers, the traffic or the load. */
#include "study/advisor/advisor.h"

#include "study/common/format.h"
#include "study/common/load-axis.h"

#include <glib/gi18n.h>
#include <math.h>

/* With most policies above this load, a linear axis squeezes them together. */
#define CROWDED_LOAD 0.9
#define MAX_LINEAR_SPAN 8

static void mark_answer(const QsAdviceRow *row, double x, double y, QsFigure *figure)
{
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_POINT, x, y, .pen = qs_advisor_pen(row)});
}

static void draw_limit(const QsAdvisorView *view, const QsAdviceRow *row, QsAdvisorPlot plot,
                       QsFigure *figure)
{
    const QsGoal *goal = &view->goal;
    const QsAdvisorCurve *curve = qs_advisor_limit_curve(view, row);
    if (!curve || curve->count < 2)
        return;
    const gboolean estimated = plot != QS_ADVISOR_BY_LOAD && !qs_advice_is_exact(goal, row);
    g_autofree char *name = qs_advice_name(row);
    g_autofree char *label = estimated ? g_strdup_printf(_("%s, estimate"), name) : g_strdup(name);
    QsSeries *series = qs_figure_add_series(figure, label, QS_SERIES_LINE, qs_advisor_pen(row));
    series->faded = estimated;
    for (gsize i = 0; i < curve->count; i++) {
        const QsSizingPoint *point =
            &curve->points[plot == QS_ADVISOR_BY_SERVERS ? curve->count - 1 - i : i];
        const double servers = qs_goal_servers_at(goal, point->at);
        const double x = plot == QS_ADVISOR_BY_LOAD      ? point->at
                         : plot == QS_ADVISOR_BY_SERVERS ? servers
                                                         : goal->scenario.servers / servers;
        if (isfinite(x))
            qs_series_add(series, x, point->metric.value);
    }
}

static void draw_by_load(const QsAdvisorView *view, QsFigure *figure)
{
    const QsAdvice *advice = view->numbers->advice;
    gsize n_solved = 0;
    /* By id and not by rank, so that the legend holds still while a slider moves. */
    for (guint id = 0; id < advice->n_rows; id++) {
        const QsAdviceRow *row = advice->rows;
        while (row->id != id)
            row++;
        n_solved += !isnan(row->max_load);
        if (row->policy->product && view->goal.offer == QS_ADVISE_ALL)
            continue;
        if (row->max_load > 0 && !row->reason)
            mark_answer(row, row->max_load, view->goal.target.time, figure);
        draw_limit(view, row, QS_ADVISOR_BY_LOAD, figure);
    }
    const gboolean crowded = advice->rows[n_solved / 2].max_load > CROWDED_LOAD;
    qs_axis_set_load(&figure->x, _("Load of a very large cluster"), crowded);
    if (crowded)
        figure->x.range.max = 1 - (1 - advice->rows[0].max_load) / 4;
    figure->x.bounds.max = fmax(figure->x.bounds.max, figure->x.range.max);
}

/* Until its curve is ready, a row shows the points of its search. */
static void draw_simulated(const QsAdvisorView *view, const QsAdviceRow *row,
                           const QsSizing *sizing, QsAdvisorPlot plot, QsFigure *figure)
{
    const QsAdvisorCurve *curve = &view->numbers->curves[plot][row->id];
    const gsize count = curve->count > 0 ? curve->count : sizing->points->len;
    const QsSizingPoint *points =
        curve->count > 0 ? curve->points : (const QsSizingPoint *)sizing->points->data;
    g_autofree char *name = qs_advice_name(row);
    QsSeries *series = qs_figure_add_series(figure, name, QS_SERIES_LINE, qs_advisor_pen(row));
    for (gsize i = 0; i < count; i++) {
        const QsSizingPoint *point =
            &points[points[0].at > points[count - 1].at ? count - 1 - i : i];
        const QsEstimate metric = point->metric;
        if (isfinite(metric.value))
            qs_series_add_interval(series, point->at, metric.value, metric.value - metric.margin,
                                   metric.value + metric.margin);
    }
}

static void draw_by_capacity(const QsAdvisorView *view, QsAdvisorPlot plot, QsFigure *figure)
{
    const gboolean by_servers = plot == QS_ADVISOR_BY_SERVERS;
    const guint today = view->goal.scenario.servers;
    for (gsize i = 0; i < view->n_plotted; i++) {
        const QsAdviceRow *row = view->plotted[i];
        const QsCheck *check = qs_advisor_check(view, row);
        const QsSizing *sizing = by_servers ? check->servers : check->traffic;
        if (sizing && sizing->points->len > 0)
            draw_simulated(view, row, sizing, plot, figure);
        else
            draw_limit(view, row, plot, figure);
        if (sizing && sizing->found.at > 0)
            mark_answer(row, sizing->found.at, sizing->found.metric.value, figure);
    }

    const QsRange span = qs_advisor_span(view, plot);
    qs_axis_set(&figure->x, by_servers ? _("Servers") : _("Traffic, as a multiple of today’s"),
                span.max > MAX_LINEAR_SPAN * span.min ? QS_SCALE_LOG : QS_SCALE_LINEAR);
    figure->x.range = span;
    figure->x.whole = by_servers;
    g_autofree char *count = qs_format_count(today);
    g_autofree char *label =
        by_servers ? g_strdup_printf(_("Today: %s"), count) : g_strdup(_("Today"));
    if (today > 0)
        qs_figure_add_mark(figure, &(QsMark){QS_MARK_VERTICAL, .x = by_servers ? today : 1,
                                             .pen = QS_PEN_GUIDE, .label = label});
}

QsFigure *qs_advisor_draw(const QsAdvisorView *view, const QsProject *project)
{
    const QsGoal *goal = &view->goal;
    QsAdvisorPlot plot = qs_project_choice(project, "advisor.plot");
    if (plot == QS_ADVISOR_BY_TRAFFIC && goal->scenario.servers == 0)
        plot = QS_ADVISOR_BY_SERVERS;
    g_autoptr(QsFigure) figure = qs_figure_new();
    if (plot == QS_ADVISOR_BY_LOAD || view->numbers->advice->impossible)
        draw_by_load(view, figure);
    else
        draw_by_capacity(view, plot, figure);

    g_autofree char *target = qs_format_time(goal->target.time, 3);
    g_autofree char *mark = g_strdup_printf(_("Target: %s"), target);
    qs_figure_add_mark(figure,
                       &(QsMark){QS_MARK_HORIZONTAL, .y = goal->target.time,
                                 .pen = {QS_COLOUR_NEUTRAL, .dash = QS_DASH_SOLID}, .label = mark});

    const QsMetric metric = goal->target.metric;
    g_autofree char *title =
        qs_format_response_title(metric == QS_METRIC_MEAN ? NULL : _(qs_metrics[metric].label));
    qs_axis_set_time(&figure->y, title, QS_SCALE_LINEAR,
                     qs_advisor_top(goal) / QS_ADVISOR_HEADROOM);
    figure->y.range = (QsRange){0, qs_advisor_top(goal)};

    g_autofree char *heading = qs_format_scenario(project, FALSE);
    qs_figure_set_title(figure, heading);
    return qs_figure_has_data(figure) ? g_steal_pointer(&figure) : NULL;
}
