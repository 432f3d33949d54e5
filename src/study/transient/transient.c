// SPDX-License-Identifier: GPL-3.0-or-later
/* How long does a cluster take to fill up, to drain a backlog, or to adjust to a new load? */
#include "study/transient/transient.h"

#include "study/common/format.h"
#include "study/common/method-list.h"
#include "study/common/options.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

static const QsChoice views[] = {{"mean", N_("Mean backlog")},
                                 {"busy", N_("Busy servers")},
                                 {"distribution", N_("At one moment")},
                                 {0}};
static const QsChoice quantities[] = {{"work", N_("Workload")}, {"jobs", N_("Queue length")}, {0}};
static const QsChoice starts[] = {{"empty", N_("Empty")},
                                  {"backlog", N_("Backlogged")},
                                  {"both", N_("Both")},
                                  {"step", N_("Step in load")},
                                  {0}};

static gboolean has_backlog(const QsProject *project)
{
    return qs_project_chose(project, "transient.start", "backlog") ||
           qs_project_chose(project, "transient.start", "both");
}

static gboolean uses(const QsProject *project, const char *key)
{
    return qs_chosen_policies_use(project, QS_TRANSIENT_POLICIES, key);
}

static gboolean migrates(const QsProject *project)
{
    return uses(project, "migration");
}

static const QsOption options[] = {
    QS_CHOICE(.key = "transient.view", .label = N_("Plot"), .flags = QS_OPTION_DISPLAY,
              .initial = "mean", .choices = views),
    QS_CHOICE(.key = "transient.quantity", .label = N_("Distribution of"),
              .flags = QS_OPTION_DISPLAY, .initial = "work", .choices = quantities,
              .when = {"transient.view", "distribution"}, .applies = qs_courses_are_mixed),
    QS_NUMBER(.key = "transient.moment", .label = N_("Moment (%)"),
              .hint = N_("Along the time axis"), .flags = QS_OPTION_DISPLAY, .initial = "10",
              .max = 100, .slider_max = 100),
    QS_CHOICES(.key = QS_TRANSIENT_POLICIES, .label = N_("Policies"), .initial = "ll,sq",
               .choices = qs_policy_choices[QS_ASK_TRANSIENT], .min_count = 1),
    QS_PROBE_BUDGET(.key = "transient.probe-rate", .applies = migrates),
    QS_CHOICE(.key = "transient.start", .label = N_("Start"), .initial = "both", .choices = starts),
    QS_NUMBER(.key = "transient.backlog", .label = N_("Backlog"), .hint = N_("Jobs at each server"),
              .flags = QS_OPTION_WHOLE, .initial = "5", .min = 1, .max = QS_MAX_BACKLOG,
              .slider_min = 1, .slider_max = 30, .applies = has_backlog,
              .member = QS_MEMBER(QsTransientPlan, backlog),
              .flag = {"backlog", "K", N_("Start with K jobs at every server, not empty")},
              .flag_initial = "0"),
    QS_NUMBER(.key = "transient.load-before", .label = N_("Load before the step"),
              .flags = QS_OPTION_LOAD, .initial = "0.5", .max = 1, .slider_min = 0.01,
              .slider_max = 0.999, .when = {"transient.start", "step"},
              .member = QS_MEMBER(QsTransientPlan, load_before),
              .flag = {"from-load", "X", N_("Start from the equilibrium at another load")},
              .flag_initial = "0"),
    QS_NUMBER(.key = "transient.span", .label = N_("Time shown"), .hint = N_("0 is automatic"),
              .flags = QS_OPTION_TIME, .initial = "0", .max = 1e100),
    QS_TOGGLE(.key = "transient.log-time", .label = N_("Logarithmic time"),
              .flags = QS_OPTION_DISPLAY, .initial = "false"),
    {0},
};

static char *format_mean(const QsCourse *course, double mean)
{
    if (qs_transient_mean_is_work(&course->question.plan))
        return qs_format_time_like(mean, 4 * qs_size_mean(course->question.plan.scenario.size), 3);
    g_autofree char *number = qs_format_number(mean, 3);
    return g_strdup_printf(_("%s jobs"), number);
}

/* A policy's courses warn alike, so the roughest speaks for them. */
static gboolean is_roughest(const QsCourses *courses, const QsCourse *course)
{
    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *other = &g_array_index(courses->courses, QsCourse, i);
        if (other->failure == NULL && strcmp(other->label, course->label) == 0 &&
            other->transient->error_estimate > course->transient->error_estimate)
            return FALSE;
    }
    return TRUE;
}

static void add_row(QsReport *report, const QsCourses *courses, const QsCourse *course,
                    double moment)
{
    if (course->failure != NULL) {
        qs_report_warn(report, "%s: %s", course->name, course->failure);
        return;
    }
    const QsTransient *transient = course->transient;
    const double mean = qs_transient_mean_of(&course->question.plan, course->equilibrium);
    qs_report_add_row(report, course->name);
    qs_report_take_cell(report,
                        qs_format_percent(qs_course_at(course, transient->busy, 1, moment), 3));
    qs_report_take_cell(report,
                        format_mean(course, qs_course_at(course, transient->mean, 1, moment)));
    qs_report_take_cell(report, format_mean(course, mean));
    qs_report_take_cell(report,
                        isinf(course->settling_time)
                            ? g_strdup(_("never"))
                            : qs_format_time_like(course->settling_time, courses->span / 4, 3));

    if (is_roughest(courses, course))
        qs_sentences_add_all(report->warnings, transient->warnings);
    qs_sentences_add_all(report->warnings, course->equilibrium->warnings);
    if (isinf(mean) && !course->equilibrium->unstable)
        qs_report_warn(report,
                       _("With these job sizes the mean workload of %s is infinite in equilibrium, "
                         "so its time to settle counts only the busy servers."),
                       course->label);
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
        if (strcmp(other->label, course->label) != 0)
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
                course->label);
        if (isnan(course->settling_time))
            return g_strdup_printf(_("%s does not settle within the time that can be followed."),
                                   course->label);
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
    g_autofree char *first_time = qs_format_time(first->settling_time, 3);
    g_autofree char *last_time = qs_format_time(last->settling_time, 3);
    if (last->settling_time == 0)
        return g_strdup_printf(_("The cluster is within %s of its equilibrium from the start."),
                               margin);
    if (first == last)
        return g_strdup_printf(_("%s settles to within %s of its equilibrium in %s."), first->name,
                               margin, first_time);
    if (g_str_equal(first_time, last_time))
        return g_strdup_printf(_("%s and %s both settle to within %s of equilibrium in %s."),
                               first->name, last->name, margin, first_time);
    return g_strdup_printf(_("%s settles to within %s of its equilibrium in %s; %s takes %s."),
                           first->name, margin, first_time, last->name, last_time);
}

static void explain_distribution(const QsProject *project, QsReport *report)
{
    const gboolean work = qs_project_chose(project, "transient.quantity", "work");
    qs_report_warn(report, "%s",
                   work ? _("Only LL(d) and random routing have a distribution of work. The other "
                            "policies have one of queue lengths.")
                        : _("LL(d) and random routing are not drawn, since their distribution is "
                            "one of work."));
    qs_report_add_action(
        report, work ? _("Show Queue Lengths") : _("Show Workloads"),
        g_variant_new_parsed("{'transient.quantity': <%s>}", work ? "jobs" : "work"));
}

static void present(const QsRequest *request, gconstpointer numbers, QsReport *report)
{
    const QsCourses *courses = numbers;
    const double moment = qs_courses_moment(courses, request->project);
    g_autoptr(QsMethodList) methods = qs_method_list_new();
    g_autofree char *time = qs_format_time(moment, 3);
    g_autofree char *corner = g_strdup_printf(_("After %s"), time);

    qs_report_add_row(report, corner);
    const QsTransientPlan *first = &g_array_index(courses->courses, QsCourse, 0).question.plan;
    qs_report_add_cells(report, _("Busy"),
                        qs_transient_mean_is_work(first) ? _("Mean workload")
                                                         : _("Mean queue length"),
                        _("Equilibrium"), _("Settles in"), NULL);
    gboolean given_up = FALSE;
    for (guint i = 0; i < courses->courses->len; i++) {
        const QsCourse *course = &g_array_index(courses->courses, QsCourse, i);
        add_row(report, courses, course, moment);
        given_up |=
            isnan(course->settling_time) && !qs_transient_follows_work(&course->question.plan);
        if (course->failure == NULL)
            qs_method_list_add(methods, course->transient->method,
                               course->transient->error_estimate);
    }

    if (given_up && qs_courses_are_hurried(request->project))
        qs_report_add_action(report, _("Try Harder"),
                             g_variant_new_parsed("{'transient.span': <%d>}", courses->span));
    if (first->as_work && qs_project_chose(request->project, "transient.view", "distribution"))
        explain_distribution(request->project, report);
    report->finding = state_finding(courses);
    qs_method_list_describe(methods, report);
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
        "A server’s backlog is its workload: the time that it needs for the jobs that it holds. If "
        "neither LL(d) nor random routing is chosen, it is the number of those jobs instead. Move "
        "the moment to read the table, or the whole distribution, at any time.\n\n"
        "The model has very many identical servers, each serving its jobs one at a time in order "
        "of arrival, and jobs that arrive at random (Poisson) with independent sizes."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_D | QS_STUDY_USES_OVERHEAD,
    .options = options,
    .main_keys = QS_KEYS("load", "d", "transient.start", "transient.backlog",
                         "transient.load-before", "transient.view", "transient.quantity"),
    .compute = qs_courses_compute,
    .clear = qs_courses_clear,
    .present = present,
    .uses = uses,
};
