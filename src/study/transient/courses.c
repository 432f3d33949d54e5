// SPDX-License-Identifier: GPL-3.0-or-later
/* Follows each chosen policy from each chosen start: roughly, until it settles, which decides the
 * time on show; and then accurately over that time. */
#include "fit/fit.h"
#include "fit/ladder.h"
#include "study/common/format.h"
#include "study/migration/migration.h"
#include "study/transient/transient.h"

#include <math.h>

#define ROUGH_TOLERANCE 5e-2
#define FINE_TOLERANCE 2e-3
/* Times are spaced evenly at first and then geometrically, so many to each factor of e. */
#define ROUGH_DENSITY 8
#define FINE_DENSITY 28
#define SPAN_GROWTH 64
#define SETTLED_FOR 4 /* it must be seen to stay for so many times as long as it took */
#define SHOWN_FOR 2   /* likewise, on the plot */
#define MIN_SPAN 5    /* mean job sizes */
#define UNSETTLED_SPAN 100
#define GAP_TO_ERROR 1.5 /* a course can be off by so many times its fit's gap */

typedef struct {
    QsCourses *courses;
    const QsCourses *rough; /* NULL while they are the rough ones */
    QsWork work;
} Pass;

static void clear_course(gpointer data)
{
    QsCourse *course = data;
    g_free(course->policy);
    g_free(course->failure);
    g_array_unref(course->times);
    g_clear_pointer(&course->transient, qs_transient_free);
    g_clear_pointer(&course->equilibrium, qs_solution_unref);
}

void qs_courses_clear(gpointer box)
{
    QsCourses *courses = box;
    g_array_unref(courses->courses);
    g_clear_pointer(&courses->stand_in, qs_size_unref);
    g_free(courses->note);
}

static void release(QsCourses *courses)
{
    g_atomic_rc_box_release_full(courses, qs_courses_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsCourses, release)

static void add_policy(QsCourses *courses, const QsProject *project, const char *name, QsPen pen,
                       QsTransientPlan plan)
{
    static const char *const start_keys[] = {"empty", "backlog", "step"}; /* as QsTransientStart */
    const gboolean both = qs_project_chose(project, "transient.start", "both");
    const guint first = courses->courses->len;

    plan.backlog = (guint)qs_project_number(project, "transient.backlog");
    plan.load_before = qs_project_number(project, "transient.load-before");
    plan.with_ccdf = TRUE;
    if (plan.policy != QS_TRANSIENT_LL)
        plan.scenario = (QsScenario){courses->stand_in, plan.scenario.load, plan.scenario.d};
    for (plan.start = 0; plan.start < G_N_ELEMENTS(start_keys); plan.start++) {
        if (both ? plan.start == QS_START_STEP
                 : !qs_project_chose(project, "transient.start", start_keys[plan.start]))
            continue;
        const QsCourse course = {g_strdup(name),
                                 pen,
                                 courses->courses->len == first,
                                 plan,
                                 g_array_new(FALSE, FALSE, sizeof(double)),
                                 .settling_time = NAN};
        g_array_append_val(courses->courses, course);
    }
}

static void add_probing_policy(QsCourses *courses, const QsProject *project, QsPolicy policy)
{
    gsize count;
    const double *d = qs_project_numbers(project, "d", &count);
    for (gsize i = 0; i < count; i++) {
        QsTransientPlan plan = {qs_project_scenario(project),
                                policy == QS_POLICY_LL ? QS_TRANSIENT_LL : QS_TRANSIENT_SQ};
        plan.scenario.d = (guint)d[i];
        g_autofree char *name = qs_policy_label(policy, plan.scenario.d);
        add_policy(courses, project, name, qs_policy_pen_among(policy, i, count), plan);
    }
}

static void add_migration(QsCourses *courses, const QsProject *project, QsMigrationKind kind)
{
    const gboolean steals = kind == QS_MIGRATION_STEAL;
    const QsTransientPlan plan = {
        qs_project_scenario(project),
        QS_TRANSIENT_MIGRATION,
        {kind, .probe_rate = qs_project_number(project, "transient.probe-rate")},
    };
    /* They take the colours that the other policies have left. */
    int colour = 0;
    for (guint i = 0; i < courses->courses->len; i++)
        colour = MAX(colour, g_array_index(courses->courses, QsCourse, i).pen.colour + 1);
    const gboolean alone = !qs_project_chose(project, "transient.policies", "ll") &&
                           !qs_project_chose(project, "transient.policies", "sq");
    const QsDash dash = steals ? (alone ? QS_DASH_SOLID : QS_DASH_DASH_DOT) : QS_DASH_DASHED;
    add_policy(courses, project, qs_migration_label(kind), (QsPen){colour, dash}, plan);
}

static QsCourses *courses_new(const QsProject *project, const QsSize *stand_in, const char *note)
{
    QsCourses *courses = g_atomic_rc_box_new(QsCourses);
    *courses = (QsCourses){
        g_array_new(FALSE, FALSE, sizeof(QsCourse)), stand_in ? qs_size_ref(stand_in) : NULL,
        g_strdup(note),
        .stand_in_error = note ? GAP_TO_ERROR * qs_fit_gap(qs_project_size(project), stand_in) : 0};
    g_array_set_clear_func(courses->courses, clear_course);

    if (qs_project_chose(project, "transient.policies", "ll"))
        add_probing_policy(courses, project, QS_POLICY_LL);
    if (qs_project_chose(project, "transient.policies", "sq"))
        add_probing_policy(courses, project, QS_POLICY_SQ);
    if (qs_project_chose(project, "transient.policies", "steal"))
        add_migration(courses, project, QS_MIGRATION_STEAL);
    if (qs_project_chose(project, "transient.policies", "share"))
        add_migration(courses, project, QS_MIGRATION_SHARE);
    return courses;
}

static gboolean follow(QsCourse *course, double span, double density, double tolerance,
                       const QsWork *work, GError **error)
{
    const double mean_size = qs_size_mean(course->plan.scenario.size);
    span = fmin(span, 0.99 * QS_MAX_TRANSIENT_SPAN * mean_size);
    const double knee = fmin(mean_size, span / 20);
    const guint steps = (guint)ceil(density * log1p(span / knee));

    g_array_set_size(course->times, steps + 1);
    for (guint i = 0; i <= steps; i++)
        g_array_index(course->times, double, i) =
            i < steps ? knee * expm1(log1p(span / knee) * i / steps) : span;
    course->plan.times = (const double *)course->times->data;
    course->plan.n_times = course->times->len;
    course->plan.tolerance = tolerance;

    g_clear_pointer(&course->transient, qs_transient_free);
    course->transient = qs_transient_solve(&course->plan, work, error);
    if (course->transient == NULL)
        return FALSE;
    course->settling_time =
        course->equilibrium->unstable
            ? INFINITY
            : qs_transient_settling_time(&course->plan, course->transient, course->equilibrium,
                                         QS_SETTLED_MARGIN);
    return TRUE;
}

static gboolean follow_until_settled(QsCourse *course, const QsWork *work, GError **error)
{
    const QsTransientPlan *plan = &course->plan;
    course->equilibrium = qs_transient_equilibrium(plan, QS_DETAIL_DRAFT, work, error);
    if (course->equilibrium == NULL)
        return FALSE;

    const double mean_size = qs_size_mean(plan->scenario.size);
    const double jobs = 4 + fmin(qs_size_scv(plan->scenario.size), 100) +
                        (plan->start == QS_START_BACKLOG ? plan->backlog : 0);
    double span = course->equilibrium->unstable ? UNSETTLED_SPAN * mean_size
                                                : 8 * mean_size * jobs / (1 - plan->scenario.load);
    while (follow(course, span, ROUGH_DENSITY, ROUGH_TOLERANCE, work, error)) {
        if (course->equilibrium->unstable || course->settling_time <= span / SETTLED_FOR ||
            span >= QS_MAX_TRANSIENT_SPAN * mean_size)
            return TRUE;
        span *= SPAN_GROWTH;
    }
    return FALSE;
}

static gboolean follow_finely(QsCourse *course, const QsCourse *rough, double span,
                              const QsWork *work, GError **error)
{
    course->equilibrium =
        rough->equilibrium ? qs_solution_ref(rough->equilibrium)
                           : qs_transient_equilibrium(&course->plan, QS_DETAIL_DRAFT, work, error);
    if (course->equilibrium == NULL ||
        !follow(course, span, FINE_DENSITY, FINE_TOLERANCE, work, error))
        return FALSE;
    /* Over a short time it may only be passing through the margin. */
    if (!(rough->settling_time <= span) || isnan(course->settling_time))
        course->settling_time = rough->settling_time;
    return TRUE;
}

static void run_course(gsize index, gpointer data)
{
    const Pass *pass = data;
    QsCourse *course = &g_array_index(pass->courses->courses, QsCourse, index);
    g_autoptr(GError) error = NULL;
    if (pass->rough == NULL)
        follow_until_settled(course, &pass->work, &error);
    else
        follow_finely(course, &g_array_index(pass->rough->courses, QsCourse, index),
                      pass->courses->span, &pass->work, &error);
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
    g_autoptr(QsSize) stand_in = NULL;
    g_autofree char *note = NULL;
    if (qs_project_chose(project, "transient.policies", "sq") ||
        qs_project_chose(project, "transient.policies", "steal") ||
        qs_project_chose(project, "transient.policies", "share")) {
        stand_in = qs_fit_phase_type_for(qs_project_size(project), &note, request->work, error);
        if (stand_in == NULL)
            return NULL;
    }

    g_autoptr(QsCourses) rough = courses_new(project, stand_in, note);
    if (!run_pass(request, rough, NULL, error))
        return NULL;
    rough->span = choose_span(rough, project);
    if (qs_request_wants_drafts(request))
        qs_request_publish(request, g_atomic_rc_box_acquire(rough));

    g_autoptr(QsCourses) fine = courses_new(project, stand_in, note);
    fine->span = rough->span;
    return run_pass(request, fine, rough, error) ? g_steal_pointer(&fine) : NULL;
}

double qs_course_at(const QsCourse *course, const double *values, gsize stride, double time)
{
    const double *times = course->plan.times;
    gsize next = 1;
    while (next + 1 < course->plan.n_times && times[next] < time)
        next++;
    const double before = values[(next - 1) * stride], after = values[next * stride];
    const double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return isinf(after) || share >= 1 ? after : before + share * (after - before);
}
