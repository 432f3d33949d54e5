// SPDX-License-Identifier: GPL-3.0-or-later
/* The Transient panel's plots: a quantity over time, or the distribution at one moment. */
#include "study/common/format.h"
#include "study/transient/transient.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_SHARE 1e-3 /* the foot of the distribution's axis */
#define GUIDE_POINTS 200

/* A distribution is of work or of jobs, never of both. */
static gboolean is_plotted(const QsCourse *course, const QsProject *project)
{
    const QsTransientPlan *plan = &course->question.plan;
    return course->failure == NULL &&
           (!plan->as_work || qs_transient_follows_work(plan) ==
                                  qs_project_chose(project, "transient.quantity", "work"));
}

static void title_backlog(QsAxis *axis, const QsProject *project, gboolean work, gboolean mean)
{
    if (work) {
        qs_axis_set_time(axis, mean ? _("Mean workload") : _("Workload"), QS_SCALE_LINEAR,
                         4 * qs_size_mean(qs_project_size(project)));
    } else {
        qs_axis_set(axis, mean ? _("Mean queue length") : _("Queue length"), QS_SCALE_LINEAR);
        qs_axis_set_unit(axis, _("jobs"), 1);
    }
    axis->range.min = 0;
}

/* Each value of d has so many curves, and each curve is a variant of the policy's pen. */
static QsPen pen_of(const QsCourse *course, guint curve, guint curves)
{
    return qs_pen_variant(course->question.policy->pen, (gsize)course->d_index * curves + curve,
                          (gsize)course->n_ds * curves);
}

static QsSeries *add_series(QsFigure *figure, const QsCourse *course, QsSeriesKind kind, QsPen pen)
{
    QsSeries *series = qs_figure_add_series(
        figure, course->n_starts > 1 ? course->name : course->label, kind, pen);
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

static void plot_course(QsFigure *figure, const QsCourse *course, gboolean busy)
{
    const double *values = busy ? course->transient->busy : course->transient->mean;
    const QsPen pen = pen_of(course, course->start, course->n_starts);
    const QsRange shown = figure->x.range;
    QsSeries *series = add_series(figure, course, QS_SERIES_LINE, pen);

    qs_series_add(series, shown.min, qs_course_at(course, values, 1, shown.min));
    for (gsize i = 0; i < course->question.plan.n_times; i++)
        if (course->question.plan.times[i] > shown.min &&
            course->question.plan.times[i] < shown.max)
            qs_series_add(series, course->question.plan.times[i], values[i]);
    const double end =
        fmin(shown.max, course->question.plan.times[course->question.plan.n_times - 1]);
    qs_series_add(series, end, qs_course_at(course, values, 1, end));

    /* The first dot says what they all are. */
    if (course->settling_time > shown.min && course->settling_time <= end)
        qs_figure_add_mark(
            figure, &(QsMark){QS_MARK_POINT, course->settling_time,
                              qs_course_at(course, values, 1, course->settling_time), .pen = pen,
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
    const QsTransientPlan *first = &g_array_index(courses->courses, QsCourse, 0).question.plan;
    const gboolean busy = qs_project_chose(project, "transient.view", "busy");
    const gboolean log_time = qs_project_toggle(project, "transient.log-time");

    qs_axis_set_time(&figure->x, _("Time"), log_time ? QS_SCALE_LOG : QS_SCALE_LINEAR,
                     log_time ? qs_size_mean(qs_project_size(project)) : courses->span / 4);
    figure->x.range = (QsRange){log_time ? first_time(courses, project) : 0, courses->span};
    figure->x.bounds = figure->x.range;
    if (busy) {
        qs_axis_set_percent(&figure->y, _("Busy servers"));
        figure->y.range.min = 0;
    } else {
        title_backlog(&figure->y, project, qs_transient_mean_is_work(first), TRUE);
    }

    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *course = &g_array_index(courses->courses, QsCourse, i);
        if (course->failure != NULL)
            continue;
        plot_course(figure, course, busy);
        if (!course->equilibrium->unstable)
            add_guide(figure,
                      busy ? qs_scenario_load_with_overhead(&course->question.plan.scenario)
                           : qs_transient_mean_of(&course->question.plan, course->equilibrium));
    }
    mark_moment(figure, qs_courses_moment(courses, project));
}

/* P(queue > x) is P(queue ≥ k) from x = k − 1 on. */
static double position_of(const QsCourse *course, gsize point)
{
    return course->transient->points[point] -
           (qs_transient_follows_work(&course->question.plan) ? 0 : 1);
}

/* How far the distribution reaches at any time, so that the axis holds still under the scrubber. */
static double reach_of(const QsCourse *course)
{
    const QsTransient *transient = course->transient;
    gsize point = 0;
    for (gsize time = 0; time < transient->n_times; time++)
        while (point + 1 < transient->n_points &&
               transient->ccdf[time * transient->n_points + point] >
                   MIN_SHARE * course->question.plan.scenario.load)
            point++;
    return position_of(course, point);
}

static void plot_equilibrium(QsFigure *figure, const QsCourse *course, gboolean work)
{
    const GArray *queue = course->equilibrium->queue_ccdf;
    if (work ? course->equilibrium->workload == NULL : queue == NULL)
        return;
    g_autofree char *name = g_strdup_printf(_("%s in equilibrium"), course->label);
    QsSeries *series = qs_figure_add_series(figure, name, work ? QS_SERIES_LINE : QS_SERIES_STEPS,
                                            pen_of(course, course->n_starts, course->n_starts + 1));

    for (int i = 0; work && i <= GUIDE_POINTS; i++) {
        const double x = figure->x.range.max * pow((double)i / GUIDE_POINTS, 2);
        qs_series_add(series, x, qs_distribution_ccdf(course->equilibrium->workload, x));
    }
    for (guint k = 0; !work && k < queue->len && k <= figure->x.range.max + 1; k++)
        qs_series_add(series, k, g_array_index(queue, double, k));
}

static void plot_moment(QsFigure *figure, const QsCourse *course, gboolean work, double moment)
{
    const QsTransient *transient = course->transient;
    QsSeries *series = add_series(figure, course, work ? QS_SERIES_LINE : QS_SERIES_STEPS,
                                  pen_of(course, course->start, course->n_starts + 1));
    for (gsize i = 0; i < transient->n_points; i++) {
        const double share = qs_course_at(course, transient->ccdf + i, transient->n_points, moment);
        /* One point under the axis carries the line off the plot; deeper ones are not accurate. */
        qs_series_add(series, position_of(course, i), fmax(share, figure->y.range.min / 100));
        if (share < figure->y.range.min)
            break;
    }
}

static void plot_distributions(QsFigure *figure, const QsCourses *courses, const QsProject *project)
{
    const double moment = qs_courses_moment(courses, project);
    g_autofree char *time = qs_format_time(moment, 3);
    g_autofree char *title = g_strdup_printf(_("Share of servers with more, after %s"), time);
    const QsCourse *all = &g_array_index(courses->courses, QsCourse, 0);
    const gboolean work = all->question.plan.as_work
                              ? qs_project_chose(project, "transient.quantity", "work")
                              : qs_transient_follows_work(&all->question.plan);

    title_backlog(&figure->x, project, work, FALSE);
    figure->x.whole = !work;
    qs_axis_set(&figure->y, title, QS_SCALE_LOG);
    figure->y.range = (QsRange){MIN_SHARE * qs_project_number(project, "load"), 1.2};
    figure->x.range.max = work ? qs_size_mean(qs_project_size(project)) : 1;
    for (guint i = 0; i < courses->courses->len; i++)
        if (is_plotted(&all[i], project))
            figure->x.range.max = fmax(figure->x.range.max, 1.05 * reach_of(&all[i]));

    for (guint i = 0; i < courses->courses->len; i++) {
        if (!is_plotted(&all[i], project))
            continue;
        plot_moment(figure, &all[i], work, moment);
        if (all[i].start + 1 == all[i].n_starts)
            plot_equilibrium(figure, &all[i], work);
    }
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
