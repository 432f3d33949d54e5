// SPDX-License-Identifier: GPL-3.0-or-later
/* How long does a cluster take to fill up, to drain a backlog, or to adjust to a new load? */
#include "study/transient/transient.h"

#include "study/common/format.h"
#include "study/common/method-list.h"
#include "study/common/options.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_UNSAID_ERROR 0.02 /* about what can be seen on the plot */

static const QsChoice views[] = {{"mean", N_("Mean backlog")},
                                 {"busy", N_("Busy servers")},
                                 {"distribution", N_("At one moment")},
                                 {0}};
static const QsChoice starts[] = {{"empty", N_("Empty")},
                                  {"backlog", N_("Backlogged")},
                                  {"both", N_("Both")},
                                  {"step", N_("Step in load")},
                                  {0}};
static const QsChoice policies[] = {{"ll", N_("Late binding, LL(d)")},
                                    {"sq", N_("Shortest queue, SQ(d)")},
                                    {"steal", N_("Stealing")},
                                    {"share", N_("Sharing")},
                                    {0}};

static gboolean has_backlog(const QsProject *project)
{
    return qs_project_chose(project, "transient.start", "backlog") ||
           qs_project_chose(project, "transient.start", "both");
}

static gboolean has_step(const QsProject *project)
{
    return qs_project_chose(project, "transient.start", "step");
}

static gboolean migrates(const QsProject *project)
{
    return qs_project_chose(project, "transient.policies", "steal") ||
           qs_project_chose(project, "transient.policies", "share");
}

static const QsOption options[] = {
    {"transient.view", N_("Plot"), NULL, QS_OPTION_CHOICE, QS_OPTION_DISPLAY, "mean", views},
    {"transient.moment", N_("Moment (%)"), N_("Along the time axis"), QS_OPTION_NUMBER,
     QS_OPTION_DISPLAY, "10", .max = 100, .slider_max = 100},
    {"transient.policies", N_("Policies"), NULL, QS_OPTION_CHOICES, 0, "ll,sq", policies,
     .min_count = 1},
    {"transient.probe-rate", QS_PROBE_BUDGET_OPTION, .applies = migrates},
    {"transient.start", N_("Start"), NULL, QS_OPTION_CHOICE, 0, "both", starts},
    {"transient.backlog", N_("Backlog"), N_("Jobs at each server"), QS_OPTION_NUMBER,
     QS_OPTION_WHOLE, "5", .min = 1, .max = QS_MAX_BACKLOG, .slider_min = 1, .slider_max = 30,
     .applies = has_backlog},
    {"transient.load-before", N_("Load before the step"), NULL, QS_OPTION_NUMBER, QS_OPTION_LOAD,
     "0.5", .max = 1, .slider_min = 0.01, .slider_max = 0.999, .applies = has_step},
    {"transient.span", N_("Time shown"), N_("0 is automatic"), QS_OPTION_NUMBER, QS_OPTION_TIME,
     "0", .max = 1e100},
    {"transient.log-time", N_("Logarithmic time"), NULL, QS_OPTION_TOGGLE, QS_OPTION_DISPLAY,
     "false"},
    {0},
};

static gboolean uses(const QsProject *project, const char *key)
{
    const gboolean ll = qs_project_chose(project, "transient.policies", "ll");
    if (strcmp(key, "overhead") == 0)
        return ll;
    return strcmp(key, "d") != 0 || ll || qs_project_chose(project, "transient.policies", "sq");
}

char *qs_course_name(const QsCourse *course)
{
    switch (course->plan.start) {
    case QS_START_EMPTY:
        return g_strdup_printf(_("%s from empty"), course->policy);
    case QS_START_BACKLOG:
        return g_strdup_printf(_("%s from a backlog"), course->policy);
    default:
        return g_strdup_printf(_("%s after the step"), course->policy);
    }
}

static char *format_mean(const QsCourse *course, double mean)
{
    if (course->plan.policy == QS_TRANSIENT_LL)
        return qs_format_time_like(mean, 4 * qs_size_mean(course->plan.scenario.size), 3);
    g_autofree char *number = qs_format_number(mean, 3);
    return g_strdup_printf(_("%s jobs"), number);
}

static void add_row(QsReport *report, const QsCourses *courses, const QsCourse *course,
                    double moment)
{
    g_autofree char *name = qs_course_name(course);
    if (course->failure != NULL) {
        qs_report_warn(report, "%s: %s", name, course->failure);
        return;
    }
    const QsTransient *transient = course->transient;
    const double mean = qs_transient_mean_of(&course->plan, course->equilibrium);
    qs_report_add_row(report, name);
    qs_report_take_cell(report,
                        qs_format_percent(qs_course_at(course, transient->busy, 1, moment), 3));
    qs_report_take_cell(report,
                        format_mean(course, qs_course_at(course, transient->mean, 1, moment)));
    qs_report_take_cell(report, format_mean(course, mean));
    qs_report_take_cell(report,
                        isinf(course->settling_time)
                            ? g_strdup(_("never"))
                            : qs_format_time_like(course->settling_time, courses->span / 4, 3));

    qs_report_warn_all(report, course->equilibrium->warnings);
    if (isinf(mean) && !course->equilibrium->unstable)
        qs_report_warn(report,
                       _("With these job sizes the mean workload of %s is infinite in equilibrium, "
                         "so its time to settle counts only the busy servers."),
                       course->policy);
    g_autofree char *error = qs_format_percent(transient->error_estimate, 2);
    if (transient->error_estimate > MAX_UNSAID_ERROR && !report->draft)
        qs_report_warn(report, _("%s is only rough here: it may be wrong by up to %s."), name,
                       error);
}

/* Policies are compared by the slower of their starts, and a single policy's starts with each
 * other. */
static gboolean speaks_for_its_policy(const QsCourses *courses, const QsCourse *course)
{
    gboolean has_rival = FALSE, is_slowest = TRUE;
    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *other = &g_array_index(courses->courses, QsCourse, i);
        if (other->failure != NULL)
            continue;
        if (strcmp(other->policy, course->policy) != 0)
            has_rival = TRUE;
        else if (other->settling_time > course->settling_time)
            is_slowest = FALSE;
    }
    return is_slowest || !has_rival;
}

static char *state_finding(const QsCourses *courses)
{
    const QsCourse *first = NULL, *last = NULL;
    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *course = &g_array_index(courses->courses, QsCourse, i);
        if (course->failure != NULL)
            continue;
        if (isinf(course->settling_time))
            return g_strdup_printf(
                _("%s never settles: with its overhead, work arrives faster than "
                  "the servers finish it."),
                course->policy);
        if (isnan(course->settling_time))
            return g_strdup_printf(_("%s does not settle within the time that can be followed."),
                                   course->policy);
        if (!speaks_for_its_policy(courses, course))
            continue;
        if (first == NULL || course->settling_time < first->settling_time)
            first = course;
        if (last == NULL || course->settling_time > last->settling_time)
            last = course;
    }
    if (first == NULL)
        return g_strdup(g_array_index(courses->courses, QsCourse, 0).failure);

    g_autofree char *margin = qs_format_percent(QS_SETTLED_MARGIN, 1);
    g_autofree char *first_name = qs_course_name(first), *last_name = qs_course_name(last);
    g_autofree char *first_time = qs_format_time(first->settling_time, 3);
    g_autofree char *last_time = qs_format_time(last->settling_time, 3);
    if (last->settling_time == 0)
        return g_strdup_printf(_("The cluster is within %s of its equilibrium from the start."),
                               margin);
    if (first == last)
        return g_strdup_printf(_("%s settles to within %s of its equilibrium in %s."), first_name,
                               margin, first_time);
    return g_strdup_printf(_("%s settles to within %s of its equilibrium in %s; %s takes %s."),
                           first_name, margin, first_time, last_name, last_time);
}

static void present(const QsRequest *request, gconstpointer numbers, QsReport *report)
{
    const QsCourses *courses = numbers;
    const double moment = qs_courses_moment(courses, request->project);
    g_autoptr(QsMethodList) methods = qs_method_list_new();
    g_autofree char *time = qs_format_time(moment, 3);
    g_autofree char *corner = g_strdup_printf(_("After %s"), time);

    qs_report_add_row(report, corner);
    qs_report_add_cell(report, _("Busy"));
    qs_report_add_cell(report, _("Backlog"));
    qs_report_add_cell(report, _("Equilibrium"));
    qs_report_add_cell(report, _("Settles in"));
    if (courses->note != NULL)
        qs_report_warn(report, "%s", courses->note);
    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *course = &g_array_index(courses->courses, QsCourse, i);
        add_row(report, courses, course, moment);
        if (course->failure == NULL)
            qs_method_list_add(
                methods, course->transient->method,
                course->transient->error_estimate +
                    (course->plan.policy == QS_TRANSIENT_LL ? 0 : courses->stand_in_error));
    }

    report->finding = state_finding(courses);
    report->method = qs_method_list_describe(methods);
    if (report->method != NULL)
        report->figure = qs_courses_figure(courses, request->project);
}

const QsStudy qs_transient_study = {
    .key = "transient",
    .label = N_("Transient"),
    .explanation = N_(
        /* xgettext:no-c-format */
        "The other panels describe a cluster that has been running for a long time. This one shows "
        "how it gets there: from empty, from a backlog at every server, or after the load changes. "
        "A dot marks the time from which it stays within 5% of its equilibrium.\n\n"
        "For LL(d) a server’s backlog is the work that it has left, drawn in mean jobs when it "
        "shares the plot. For the other policies it is the number of jobs, and job sizes that they "
        "cannot solve exactly are replaced by a fit. Move the "
        "moment to read the table, or the whole distribution, at any time.\n\n"
        "The model has very many identical servers, each serving its jobs one at a time in order "
        "of arrival, and jobs that arrive at random (Poisson) with independent sizes."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_D | QS_STUDY_USES_OVERHEAD,
    .options = options,
    .compute = qs_courses_compute,
    .clear = qs_courses_clear,
    .present = present,
    .uses = uses,
};
