// SPDX-License-Identifier: GPL-3.0-or-later
/* The Transient panel's plots: a quantity over time, or the distribution at one moment. */
#include "study/common/format.h"
#include "study/transient/transient.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_SHARE 1e-3 /* the foot of the distribution's axis */
#define GUIDE_POINTS 200

/* Workloads and queue lengths share an axis by counting work in mean job sizes. */
typedef struct {
    gboolean workloads, queues;
    double mean_size;
} Measure;

static Measure measure_of(const QsCourses *courses, const QsProject *project)
{
    Measure measure = {.mean_size = qs_size_mean(qs_project_size(project))};
    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *course = &g_array_index(courses->courses, QsCourse, i);
        measure.workloads |= qs_transient_follows_work(&course->question.plan);
        measure.queues |= !qs_transient_follows_work(&course->question.plan);
    }
    return measure;
}

static double unit_of(const Measure *measure, const QsCourse *course)
{
    return measure->queues && qs_transient_follows_work(&course->question.plan) ? measure->mean_size
                                                                                : 1;
}

static void title_backlog(QsAxis *axis, const Measure *measure, gboolean mean)
{
    if (!measure->queues) {
        qs_axis_set_time(axis, mean ? _("Mean workload") : _("Workload"), QS_SCALE_LINEAR,
                         4 * measure->mean_size);
    } else if (!measure->workloads) {
        qs_axis_set(axis, mean ? _("Mean queue length") : _("Queue length"), QS_SCALE_LINEAR);
        qs_axis_set_unit(axis, _("jobs"), 1);
    } else {
        qs_axis_set(axis, mean ? _("Mean backlog") : _("Backlog"), QS_SCALE_LINEAR);
        qs_axis_set_unit(axis, _("jobs"), 1);
    }
    axis->range.min = 0;
}

/* A policy's courses share a pen and an entry in the legend: their starts tell them apart. */
static QsSeries *add_series(QsFigure *figure, const QsCourse *course, QsSeriesKind kind,
                            gboolean name_quantity)
{
    g_autofree char *label = !name_quantity ? g_strdup(course->label)
                             : qs_transient_follows_work(&course->question.plan)
                                 ? g_strdup_printf(_("%s, work in mean jobs"), course->label)
                                 : g_strdup_printf(_("%s, queue length"), course->label);
    QsSeries *series =
        qs_figure_add_series(figure, course->leads ? label : NULL, kind, course->pen);
    qs_series_set_name(series, course->name);
    return series;
}

static double first_time(const QsCourses *courses, const QsProject *project)
{
    return fmin(qs_size_mean(qs_project_size(project)) / 10, courses->span / 100);
}

double qs_courses_moment(const QsCourses *courses, const QsProject *project)
{
    const double share = qs_project_number(project, "transient.moment") / 100;
    const double first = first_time(courses, project);
    return qs_project_toggle(project, "transient.log-time")
               ? first * pow(courses->span / first, share)
               : share * courses->span;
}

static gboolean has_mark(const QsFigure *figure, QsMarkKind kind)
{
    for (guint i = 0; i < figure->marks->len; i++)
        if (g_array_index(figure->marks, QsMark, i).kind == kind)
            return TRUE;
    return FALSE;
}

static void plot_course(QsFigure *figure, const QsCourse *course, const Measure *measure,
                        gboolean busy)
{
    const double *values = busy ? course->transient->busy : course->transient->mean;
    const double unit = busy ? 1 : unit_of(measure, course);
    const QsRange shown = figure->x.range;
    QsSeries *series =
        add_series(figure, course, QS_SERIES_LINE, !busy && measure->workloads && measure->queues);

    qs_series_add(series, shown.min, qs_course_at(course, values, 1, shown.min) / unit);
    for (gsize i = 0; i < course->question.plan.n_times; i++)
        if (course->question.plan.times[i] > shown.min &&
            course->question.plan.times[i] < shown.max)
            qs_series_add(series, course->question.plan.times[i], values[i] / unit);
    const double end =
        fmin(shown.max, course->question.plan.times[course->question.plan.n_times - 1]);
    qs_series_add(series, end, qs_course_at(course, values, 1, end) / unit);

    /* The first dot says what they all are. */
    if (course->settling_time > shown.min && course->settling_time <= end)
        qs_figure_add_mark(
            figure, &(QsMark){QS_MARK_POINT, course->settling_time,
                              qs_course_at(course, values, 1, course->settling_time) / unit,
                              .pen = course->pen,
                              .label = has_mark(figure, QS_MARK_POINT) ? NULL : _("Settled")});
}

/* Policies that share an equilibrium share its guide, and only the first guide is named. */
static void add_guide(QsFigure *figure, double level)
{
    const gboolean first = !has_mark(figure, QS_MARK_HORIZONTAL);
    for (guint i = 0; i < figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(figure->marks, QsMark, i);
        if (mark->kind == QS_MARK_HORIZONTAL && mark->y == level)
            return;
    }
    if (isfinite(level))
        qs_figure_add_mark(figure, &(QsMark){QS_MARK_HORIZONTAL, .y = level, .pen = QS_PEN_GUIDE,
                                             .label = first ? _("Equilibrium") : NULL});
}

static void mark_moment(QsFigure *figure, double moment)
{
    g_autofree char *time = qs_format_time(moment, 3);
    g_autofree char *label = g_strdup_printf(_("After %s"), time);
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_VERTICAL, .x = moment,
                                         .pen = {QS_COLOUR_NEUTRAL, .dash = QS_DASH_SOLID},
                                         .label = label});
}

static void plot_over_time(QsFigure *figure, const QsCourses *courses, const QsProject *project)
{
    const Measure measure = measure_of(courses, project);
    const gboolean busy = qs_project_chose(project, "transient.view", "busy");
    const gboolean log_time = qs_project_toggle(project, "transient.log-time");

    qs_axis_set_time(&figure->x, _("Time"), log_time ? QS_SCALE_LOG : QS_SCALE_LINEAR,
                     log_time ? measure.mean_size : courses->span / 4);
    figure->x.range = (QsRange){log_time ? first_time(courses, project) : 0, courses->span};
    if (busy) {
        qs_axis_set(&figure->y, _("Busy servers"), QS_SCALE_LINEAR);
        qs_axis_set_unit(&figure->y, "%", 0.01);
        figure->y.range.min = 0;
    } else {
        title_backlog(&figure->y, &measure, TRUE);
    }

    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *course = &g_array_index(courses->courses, QsCourse, i);
        if (course->failure != NULL)
            continue;
        plot_course(figure, course, &measure, busy);
        if (!course->equilibrium->unstable)
            add_guide(figure,
                      busy ? qs_scenario_load_with_overhead(&course->question.plan.scenario)
                           : qs_transient_mean_of(&course->question.plan, course->equilibrium) /
                                 unit_of(&measure, course));
    }
    mark_moment(figure, qs_courses_moment(courses, project));
}

/* P(queue > x) is P(queue ≥ k) from x = k − 1 on. */
static double position_of(const QsCourse *course, const Measure *measure, gsize point)
{
    const double value = course->transient->points[point];
    return qs_transient_follows_work(&course->question.plan) ? value / unit_of(measure, course)
                                                             : value - 1;
}

/* How far the distribution reaches at any time, so that the axis holds still under the scrubber. */
static double reach_of(const QsCourse *course, const Measure *measure)
{
    const QsTransient *transient = course->transient;
    gsize point = 0;
    for (gsize time = 0; time < transient->n_times; time++)
        while (point + 1 < transient->n_points &&
               transient->ccdf[time * transient->n_points + point] >
                   MIN_SHARE * course->question.plan.scenario.load)
            point++;
    return position_of(course, measure, point);
}

static void plot_equilibrium(QsFigure *figure, const QsCourse *course, const Measure *measure)
{
    const gboolean workload = qs_transient_follows_work(&course->question.plan);
    const GArray *queue = course->equilibrium->queue_ccdf;
    if (workload ? course->equilibrium->workload == NULL : queue == NULL)
        return;
    if (figure->series->len == 0) /* one entry in the legend serves every policy's guide */
        qs_figure_add_series(figure, _("Equilibrium"), QS_SERIES_LINE, QS_PEN_GUIDE);
    QsSeries *series =
        qs_figure_add_series(figure, NULL, workload ? QS_SERIES_LINE : QS_SERIES_STEPS,
                             (QsPen){course->pen.colour, .dash = QS_DASH_DOTTED});
    g_autofree char *name = g_strdup_printf(_("%s in equilibrium"), course->label);
    qs_series_set_name(series, name);

    for (int i = 0; workload && i <= GUIDE_POINTS; i++) {
        const double x = figure->x.range.max * pow((double)i / GUIDE_POINTS, 2);
        qs_series_add(
            series, x,
            qs_distribution_ccdf(course->equilibrium->workload, x * unit_of(measure, course)));
    }
    for (guint k = 0; !workload && k < queue->len && k <= figure->x.range.max + 1; k++)
        qs_series_add(series, k, g_array_index(queue, double, k));
}

static void plot_moment(QsFigure *figure, const QsCourse *course, const Measure *measure,
                        double moment)
{
    const QsTransient *transient = course->transient;
    QsSeries *series = add_series(
        figure, course,
        qs_transient_follows_work(&course->question.plan) ? QS_SERIES_LINE : QS_SERIES_STEPS,
        measure->workloads && measure->queues);
    for (gsize i = 0; i < transient->n_points; i++) {
        const double share = qs_course_at(course, transient->ccdf + i, transient->n_points, moment);
        /* One point under the axis carries the line off the plot; deeper ones are not accurate. */
        qs_series_add(series, position_of(course, measure, i),
                      fmax(share, figure->y.range.min / 100));
        if (share < figure->y.range.min)
            break;
    }
}

static void plot_distributions(QsFigure *figure, const QsCourses *courses, const QsProject *project)
{
    const Measure measure = measure_of(courses, project);
    const double moment = qs_courses_moment(courses, project);
    g_autofree char *time = qs_format_time(moment, 3);
    g_autofree char *title = g_strdup_printf(_("Share of servers with more, after %s"), time);
    const QsCourse *all = &g_array_index(courses->courses, QsCourse, 0);

    title_backlog(&figure->x, &measure, FALSE);
    figure->x.whole = !measure.workloads;
    qs_axis_set(&figure->y, title, QS_SCALE_LOG);
    figure->y.range = (QsRange){MIN_SHARE * qs_project_number(project, "load"), 1.2};
    figure->x.range.max = measure.queues ? 1 : measure.mean_size;
    for (guint i = 0; i < courses->courses->len; i++)
        if (all[i].failure == NULL)
            figure->x.range.max = fmax(figure->x.range.max, 1.05 * reach_of(&all[i], &measure));

    for (guint i = 0; i < courses->courses->len; i++)
        if (all[i].failure == NULL && all[i].leads)
            plot_equilibrium(figure, &all[i], &measure);
    for (guint i = 0; i < courses->courses->len; i++)
        if (all[i].failure == NULL)
            plot_moment(figure, &all[i], &measure, moment);
}

QsFigure *qs_courses_figure(const QsCourses *courses, const QsProject *project)
{
    QsFigure *figure = qs_figure_new();
    g_autofree char *title = qs_format_scenario(project, TRUE);
    qs_figure_set_title(figure, title);
    if (qs_project_chose(project, "transient.view", "distribution"))
        plot_distributions(figure, courses, project);
    else
        plot_over_time(figure, courses, project);
    return figure;
}
