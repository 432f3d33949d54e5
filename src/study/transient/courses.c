// SPDX-License-Identifier: GPL-3.0-or-later
/* Follows each chosen policy from each chosen start: roughly, until it settles, which decides the
 * time on show; and then accurately over that time. */
#include "study/transient/transient.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROUGH_TOLERANCE 5e-2
#define FINE_TOLERANCE 2e-3
/* Times are spaced evenly at first and then geometrically, so many to each factor of e. */
#define ROUGH_DENSITY 8
#define FINE_DENSITY 28
/* Of a policy's starts together, unless the user has chosen the time on show. */
#define BUDGET 2.5
#define ROUGH_SHARE 0.6
#define SPAN_GROWTH 64
#define MAX_SCV 100
#define SETTLED_FOR 4 /* it must be seen to stay for so many times as long as it took */
#define SHOWN_FOR 2   /* likewise, on the plot */
#define SEEN_FOR 1.25 /* likewise, where no more than the plot could be followed */
#define MIN_SPAN 5    /* mean job sizes */
#define UNSETTLED_SPAN 100

typedef struct {
    QsCourses *courses;
    const QsCourses *rough; /* NULL while they are the rough ones */
    QsWork work;
} Pass;

static void clear_course(gpointer data)
{
    QsCourse *course = data;
    g_free(course->label);
    g_free(course->name);
    g_free(course->failure);
    g_array_unref(course->times);
    g_clear_pointer(&course->transient, qs_transient_free);
    g_clear_pointer(&course->equilibrium, qs_solution_unref);
}

void qs_courses_clear(gpointer box)
{
    QsCourses *courses = box;
    g_array_unref(courses->courses);
}

QS_DEFINE_SHARED(QsCourses, qs_courses, qs_courses_clear)

static void add_course(QsCourses *courses, const QsPolicy *policy, const QsTransientPlan *plan,
                       double budget, QsCourse course)
{
    course.question = (QsTransientQuestion){policy, *plan};
    course.settling_time = NAN;
    course.budget = budget / course.n_starts;
    course.label = qs_policy_name(policy, plan->scenario.d);
    course.name = g_strdup_printf(plan->backlog > 0       ? _("%s from a backlog")
                                  : plan->load_before > 0 ? _("%s after the step")
                                                          : _("%s from empty"),
                                  course.label);
    course.times = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_val(courses->courses, course);
}

gboolean qs_courses_are_mixed(const QsProject *project)
{
    gboolean work = FALSE, jobs = FALSE;
    const QsPolicy *policy = NULL;
    while ((policy = qs_policy_next_chosen(project, QS_TRANSIENT_POLICIES, policy)))
        *(policy->transient == &qs_transient_workload ? &work : &jobs) = TRUE;
    return work && jobs;
}

gboolean qs_courses_are_hurried(const QsProject *project)
{
    return qs_project_number(project, "transient.span") == 0;
}

static QsCourses *courses_new(const QsProject *project, double share)
{
    QsCourses *courses = g_atomic_rc_box_new0(QsCourses);
    courses->courses = g_array_new(FALSE, FALSE, sizeof(QsCourse));
    g_array_set_clear_func(courses->courses, clear_course);

    gsize count;
    const double *d = qs_project_numbers(project, "d", &count);
    const gboolean both = qs_project_chose(project, "transient.start", "both");
    const double budget = qs_courses_are_hurried(project) ? share * BUDGET : INFINITY;
    QsTransientPlan empty = {.scenario = qs_project_scenario(project),
                             .with_ccdf = TRUE,
                             .as_work = qs_courses_are_mixed(project)};
    const QsPolicy *policy = NULL;
    while ((policy = qs_policy_next_chosen(project, QS_TRANSIENT_POLICIES, policy))) {
        for (gsize i = 0; i < (policy->uses_d ? count : 1); i++) {
            empty.scenario.d = (guint)d[i];
            QsTransientPlan chosen = empty;
            QS_PROJECT_FILL(project, QsTransientPlan, &chosen);
            QsCourse place = {.d_index = (guint)i,
                              .n_ds = policy->uses_d ? (guint)count : 1,
                              .n_starts = both ? 2 : 1};
            if (both)
                add_course(courses, policy, &empty, budget, place);
            place.start = place.n_starts - 1;
            add_course(courses, policy, &chosen, budget, place);
        }
    }
    return courses;
}

static gboolean follow(QsCourse *course, double span, double density, double tolerance,
                       const QsWork *work, GError **error)
{
    QsTransientPlan *plan = &course->question.plan;
    const double mean_size = qs_size_mean(plan->scenario.size);
    span = fmin(span, 0.99 * QS_MAX_TRANSIENT_SPAN * mean_size);
    const double knee = fmin(mean_size, span / 20);
    const guint steps = (guint)ceil(density * log1p(span / knee));

    g_array_set_size(course->times, steps + 1);
    for (guint i = 0; i <= steps; i++)
        g_array_index(course->times, double, i) =
            i < steps ? knee * expm1(log1p(span / knee) * i / steps) : span;
    plan->times = (const double *)course->times->data;
    plan->n_times = course->times->len;
    plan->tolerance = tolerance;
    plan->budget = &course->budget;

    g_clear_pointer(&course->transient, qs_transient_free);
    course->transient = qs_policy_transient(&course->question, work, error);
    if (course->transient == NULL)
        return FALSE;
    /* Only now, since it is slowest to solve where the queues are too long to follow. */
    if (course->equilibrium == NULL)
        course->equilibrium =
            plan->method->equilibrium(&plan->scenario, QS_DETAIL_DRAFT, work, error);
    if (course->equilibrium == NULL)
        return FALSE;
    course->settling_time =
        course->equilibrium->unstable
            ? INFINITY
            : qs_transient_settling_time(plan, course->transient, course->equilibrium,
                                         QS_SETTLED_MARGIN);
    return TRUE;
}

/* The work grows only with the logarithm of the time, so a span that is too long costs less than
 * another try. */
static void follow_until_settled(QsCourse *course, const QsWork *work, GError **error)
{
    const QsScenario *scenario = &course->question.plan.scenario;
    const double mean_size = qs_size_mean(scenario->size);
    const double scv = fmin(qs_size_scv(scenario->size), MAX_SCV);
    const double jobs = 4 + scv * (1 + scv) + course->question.plan.backlog;
    const gboolean unstable = qs_scenario_load_with_overhead(scenario) >= 1;
    const double guess = mean_size * (unstable ? UNSETTLED_SPAN : 8 * jobs / (1 - scenario->load));
    const double spans[] = {guess, SPAN_GROWTH * guess, QS_MAX_TRANSIENT_SPAN * mean_size};

    for (gsize i = 0; i < G_N_ELEMENTS(spans); i++)
        if (!follow(course, spans[i], ROUGH_DENSITY, ROUGH_TOLERANCE, work, error) || unstable ||
            course->settling_time <= spans[i] / SETTLED_FOR)
            return;
}

static gboolean follow_finely(QsCourse *course, const QsCourse *rough, double span,
                              const QsWork *work, GError **error)
{
    course->equilibrium = rough->equilibrium ? qs_solution_ref(rough->equilibrium) : NULL;
    course->budget += fmax(rough->budget, 0);
    if (!follow(course, span, FINE_DENSITY, FINE_TOLERANCE, work, error))
        return FALSE;
    /* Over a short time it may only be passing through the margin. */
    const gboolean stays =
        rough->failure
            ? SEEN_FOR * course->settling_time <= span &&
                  span >= UNSETTLED_SPAN * qs_size_mean(course->question.plan.scenario.size)
            : rough->settling_time <= span;
    if (!stays || isnan(course->settling_time))
        course->settling_time = rough->settling_time;
    return TRUE;
}

/* What could not be followed roughly would only fail again, over as long a time or longer. */
static gboolean failed_within(const QsCourse *rough, double span)
{
    return rough->failure != NULL && rough->times->len > 0 &&
           g_array_index(rough->times, double, rough->times->len - 1) <= span;
}

static void run_course(gsize index, gpointer data)
{
    const Pass *pass = data;
    QsCourse *course = &g_array_index(pass->courses->courses, QsCourse, index);
    g_autoptr(GError) error = NULL;
    const QsCourse *rough =
        pass->rough ? &g_array_index(pass->rough->courses, QsCourse, index) : NULL;
    qs_policy_plan_transient(&course->question);
    if (rough == NULL)
        follow_until_settled(course, &pass->work, &error);
    else if (failed_within(rough, pass->courses->span))
        course->failure = g_strdup(rough->failure);
    else
        follow_finely(course, rough, pass->courses->span, &pass->work, &error);
    if (error == NULL)
        return;
    course->failure = g_strdup(error->message);
    course->settling_time = NAN;
    g_clear_pointer(&course->equilibrium, qs_solution_unref);
}

static double choose_span(const QsCourses *rough, const QsProject *project)
{
    const double mean_size = qs_size_mean(qs_project_size(project));
    const double chosen = qs_project_number(project, "transient.span");
    if (chosen > 0)
        return CLAMP(chosen, 1e-6 * mean_size, QS_MAX_TRANSIENT_SPAN * mean_size);

    double span = MIN_SPAN * mean_size;
    for (guint i = 0; i < rough->courses->len; i++) {
        const double time = g_array_index(rough->courses, QsCourse, i).settling_time;
        span = fmax(span, isfinite(time) ? SHOWN_FOR * time : UNSETTLED_SPAN * mean_size);
    }
    const double unit = pow(10, floor(log10(span / 2))); /* a round end keeps the axis steady */
    return ceil(span / unit) * unit;
}

static gboolean run_pass(const QsRequest *request, QsCourses *courses, const QsCourses *rough,
                         GError **error)
{
    Pass pass = {courses, rough, qs_work_step(request->work)};
    return qs_work_for_each(request->work, courses->courses->len, run_course, &pass, error) &&
           !qs_work_cancelled(request->work, error);
}

gpointer qs_courses_compute(const QsRequest *request, GError **error)
{
    const QsProject *project = request->project;
    g_autoptr(QsCourses) rough = courses_new(project, ROUGH_SHARE);
    if (!run_pass(request, rough, NULL, error))
        return NULL;
    rough->span = choose_span(rough, project);
    if (qs_request_wants_drafts(request))
        qs_request_publish(request, qs_courses_ref(rough));

    g_autoptr(QsCourses) fine = courses_new(project, 1 - ROUGH_SHARE);
    fine->span = rough->span;
    return run_pass(request, fine, rough, error) ? g_steal_pointer(&fine) : NULL;
}

double qs_course_at(const QsCourse *course, const double *values, gsize stride, double time)
{
    const double *times = course->question.plan.times;
    gsize next = 1;
    while (next + 1 < course->question.plan.n_times && times[next] < time)
        next++;
    const double before = values[(next - 1) * stride], after = values[next * stride];
    const double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return isinf(after) || share >= 1 ? after : before + share * (after - before);
}
