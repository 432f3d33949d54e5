// SPDX-License-Identifier: GPL-3.0-or-later
/* How many servers does each policy need to meet my target?
 *
 * A check is asked for through "advisor.check": a row's id, the fingerprint of the question that it
 * belongs to, and a count of clicks. With any other question it is neither run nor shown. */
#include "study/advisor/advisor.h"

#include "study/common/options.h"

#include <glib/gi18n.h>
#include <math.h>

enum {
    CHECK_ROW,
    CHECK_QUESTION,
    CHECK_CLICKS,
    CHECK_LENGTH
};

static const QsOption options[] = {
    QS_NUMBER(.key = "advisor.rate", .label = N_("Request rate"),
              .hint = N_("Jobs a second, in all"), .flags = QS_OPTION_DISPLAY | QS_OPTION_LOG,
              .initial = "50", .min = 1 / QS_MAX_REQUEST_RATE, .max = QS_MAX_REQUEST_RATE,
              .slider_min = 0.001, .slider_max = 1e5, .member = QS_MEMBER(QsGoal, rate),
              .flag = {"rate", "R", N_("Jobs per time unit, over all servers")},
              .flag_initial = ""),
    QS_CHOICE(.key = "advisor.metric", .label = N_("Measure"), .initial = "p99",
              .choices = qs_metrics, .member = QS_MEMBER(QsGoal, target.metric)),
    QS_NUMBER(.key = "advisor.target", .label = N_("Target"), .hint = N_("Longest response time"),
              .flags = QS_OPTION_TIME | QS_OPTION_LOG | QS_OPTION_PER_MEAN, .initial = "20",
              .min = 1e-100, .max = 1e100, .slider_min = 1, .slider_max = 100,
              .member = QS_MEMBER(QsGoal, target.time)),
    QS_PROBE_BUDGET(
            .key = "advisor.probe-rate", .when = {"advisor.metric", "mean"},
            .flag = {"probe-rate", "R",
                     N_("Stealing and sharing: probes per server and mean job size (default 1)")}),
    QS_NUMBERS(.key = "advisor.check", .label = N_("Row to check"),
               .flags = QS_OPTION_HIDDEN | QS_OPTION_WHOLE, .initial = "", .max = 1e15,
               .max_count = CHECK_LENGTH),
    {0},
};

QsGoal qs_advisor_goal(const QsProject *project)
{
    QsGoal goal = {.scenario = qs_project_scenario(project)};
    QS_PROJECT_FILL(project, QsGoal, &goal);
    qs_project_replay(project, &goal.scenario);
    return goal;
}

double qs_advisor_fingerprint(const QsProject *project)
{
    static const char *const keys[] = {"size",           "overhead",       "advisor.rate",
                                       "advisor.metric", "advisor.target", "advisor.probe-rate"};
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        GVariant *value = qs_project_value(project, keys[i]);
        g_checksum_update(checksum, g_variant_get_data(value), (gssize)g_variant_get_size(value));
    }
    const QsTrace *trace = qs_project_trace(project);
    if (trace) {
        const QsTraceSummary *summary = qs_trace_summary(trace);
        const double marks[] = {(double)qs_trace_n_jobs(trace), summary->mean, summary->scv,
                                fmax(summary->span, -1)};
        g_checksum_update(checksum, (const guchar *)marks, sizeof marks);
    }
    g_autofree char *digits = g_strndup(g_checksum_get_string(checksum), 12);
    return 1 + (double)g_ascii_strtoull(digits, NULL, 16);
}

GVariant *qs_advisor_check_changes(const QsProject *project, const QsAdviceRow *row)
{
    gsize count;
    const double *last = qs_project_numbers(project, "advisor.check", &count);
    const double clicks = count == CHECK_LENGTH ? fmod(last[CHECK_CLICKS] + 1, 1e6) : 0;
    return g_variant_new_parsed("{'advisor.check': <[%d, %d, %d]>}", (double)row->id,
                                qs_advisor_fingerprint(project), clicks);
}

static const QsAdviceRow *row_to_check(const QsProject *project, const QsGoal *goal,
                                       const QsAdvice *advice)
{
    gsize count;
    const double *asked = qs_project_numbers(project, "advisor.check", &count);
    if (count != CHECK_LENGTH || asked[CHECK_QUESTION] != qs_advisor_fingerprint(project))
        return NULL;
    for (const QsAdviceRow *row = advice->rows; row < advice->rows + advice->n_rows; row++)
        if (row->id == asked[CHECK_ROW] && qs_advice_can_check(goal, row))
            return row;
    return NULL;
}

static void clear_numbers(gpointer data)
{
    QsAdvisorNumbers *numbers = data;
    g_clear_pointer(&numbers->advice, qs_advice_unref);
    g_clear_pointer(&numbers->check, qs_check_free);
    g_free(numbers->check_failure);
}

/* Only before the check has an outcome. */
static void publish(const QsRequest *request, const QsAdvisorNumbers *numbers)
{
    if (!qs_request_wants_drafts(request))
        return;
    qs_advice_ref(numbers->advice);
    qs_request_publish(request, g_atomic_rc_box_dup(sizeof *numbers, (gpointer)numbers));
}

typedef struct {
    const QsGoal *goal;
    QsAdvisorNumbers *numbers;
    QsWork step;
} Sketch;

/* A point's place in −log(1 − load/capacity). One falls on the row's answer, so that the curve
 * passes through it, and those beyond take ever longer strides. */
static double position_of(gsize point, gsize count, double answer)
{
    const gsize below = count * 3 / 5;
    if (point <= below)
        return answer * pow((double)point / (double)below, 1 + answer / 10);
    const double beyond = (double)(point - below) / (double)(count - 1 - below);
    return answer + 0.4 * beyond - log1p(-QS_MAX_ADVICE_LOAD) * pow(beyond, 4);
}

/* The curve ends on leaving the plot. */
static void sketch_curve(gsize index, gpointer data)
{
    const Sketch *sketch = data;
    const QsGoal *goal = sketch->goal;
    const QsAdvice *advice = sketch->numbers->advice;
    const QsAdviceRow *row = &advice->rows[index];
    QsAdvisorCurve *curve = &sketch->numbers->curves[row->id];
    const double capacity = qs_advice_capacity(goal, row);
    const double top = QS_ADVISOR_HEADROOM * fmax(goal->target.time, qs_goal_floor(goal));
    const double answer = row->max_load > 0 ? -log1p(-row->max_load / capacity) : 2;
    const gsize count = QS_ADVISOR_CURVE_POINTS / (qs_size_phase_type(goal->scenario.size) ? 1 : 3);

    for (gsize i = 0; i < count; i++) {
        const double share = fmin(-expm1(-position_of(i, count, answer)), QS_MAX_ADVICE_LOAD);
        const double load = capacity * share;
        const double metric = qs_advice_metric_at(goal, row, load, &sketch->step);
        if (!isfinite(metric))
            return;
        curve->load[i] = load;
        curve->metric[curve->count++] = metric;
        if (metric > top || share == QS_MAX_ADVICE_LOAD || qs_work_cancelled(&sketch->step, NULL))
            return;
    }
}

static gboolean rank(const QsRequest *request, const QsGoal *goal, QsAdvisorNumbers *numbers,
                     GError **error)
{
    Sketch sketch = {goal, numbers, qs_work_step(request->work)};
    const QsWork quiet = {sketch.step.cancellable, qs_work_threads(request->work), NULL, NULL};
    g_autoptr(QsAdvice) rough = qs_advise_roughly(goal, &quiet, error);
    if (!rough)
        return FALSE;
    numbers->advice = qs_advice_ref(rough);
    if (qs_project_sizes_from_trace(request->project)) /* its curves take a while */
        publish(request, numbers);
    if (!qs_work_for_each(&quiet, rough->n_rows, sketch_curve, &sketch, error))
        return FALSE;
    publish(request, numbers);
    qs_advice_unref(numbers->advice);
    numbers->advice = qs_advise(goal, rough, request->work, error);
    return numbers->advice != NULL;
}

static gboolean check(const QsRequest *request, const QsGoal *goal, QsAdvisorNumbers *numbers,
                      GError **error)
{
    const QsProject *project = request->project;
    const QsAdviceRow *row = row_to_check(project, goal, numbers->advice);
    if (!row)
        return TRUE;
    numbers->checked_question = qs_advisor_fingerprint(project);
    numbers->checked_id = row->id;
    publish(request, numbers);

    g_autoptr(GError) failure = NULL;
    numbers->check = qs_advice_check(goal, row, request->work, &failure);
    if (failure)
        numbers->check_failure = g_strdup(failure->message);
    return !qs_work_cancelled(request->work, error);
}

static gpointer compute(const QsRequest *request, GError **error)
{
    const QsGoal goal = qs_advisor_goal(request->project);
    QsAdvisorNumbers *numbers = g_atomic_rc_box_new0(QsAdvisorNumbers);
    if (rank(request, &goal, numbers, error) && check(request, &goal, numbers, error))
        return numbers;
    g_atomic_rc_box_release_full(numbers, clear_numbers);
    return NULL;
}

const QsStudy qs_advisor_study = {
    .key = "advisor",
    .label = N_("Advisor"),
    .explanation =
        N_("For each policy, this finds the highest load at which the response time still meets "
           "your target, and from your request rate the servers that this takes. SQ(d) joins the "
           "shortest of d queues, and LL(d) is late binding among d servers. Stealing and sharing "
           "take part when the target is a mean.\n\n"
           "It assumes a very "
           "large cluster of identical servers, and jobs that arrive independently of one another. "
           "A small cluster or a bursty trace does worse, so check your choice: that simulates the "
           "advised cluster, and adds servers until the target is really met."),
    .flags = QS_STUDY_USES_OVERHEAD | QS_STUDY_OWN_ARRIVALS,
    .options = options,
    .compute = compute,
    .clear = clear_numbers,
    .present = qs_advisor_present,
};
