// SPDX-License-Identifier: GPL-3.0-or-later
/* The points of the Advisor's plots. A curve ends on leaving the plot. */
#include "study/advisor/advisor.h"
#include "study/advisor/limit.h"

#include <math.h>

#define PLACES_A_SIDE 3
#define MAX_PASSING_EFFORT 5e6
#define MAX_MARGIN 0.5 /* a point that is less sure would only blot the plot */

typedef struct {
    const QsGoal *goal;
    QsAdvisorNumbers *numbers;
    QsWork step;
    const QsAdvisorView *view;
    QsAdvisorPlot plot;
} Sketch;

/* A point's place in −log(1 − load/capacity). One falls on the row's answer, so that the curve
 * passes through it, and those beyond take ever longer strides. */
static double position_of(gsize point, gsize count, double answer)
{
    const gsize below = count * 3 / 5;
    if (point <= below)
        return answer * pow((double)point / (double)below, 1 + answer / 10);
    const double beyond = (double)(point - below) / (double)(count - 1 - below);
    return answer + 0.4 * beyond - log1p(-QS_TOP_LOAD) * pow(beyond, 4);
}

static void clear_limit_curves(gpointer data)
{
    g_mutex_clear(&((QsLimitCurves *)data)->lock);
}

QS_DEFINE_SHARED(QsLimitCurves, qs_limit_curves, clear_limit_curves)

QsLimitCurves *qs_limit_curves_new(void)
{
    QsLimitCurves *limits = g_atomic_rc_box_new0(QsLimitCurves);
    g_mutex_init(&limits->lock);
    return limits;
}

const QsAdvisorCurve *qs_advisor_limit_curve(const QsAdvisorView *view, const QsAdviceRow *row)
{
    QsLimitCurves *limits = view->numbers->limits;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&limits->lock);
    return limits->solved[row->id] ? &limits->curves[row->id] : NULL;
}

static void trace_limit(const QsGoal *goal, const QsAdviceRow *row, const QsWork *work,
                        QsAdvisorCurve *curve)
{
    const double capacity = qs_advice_capacity(goal, row);
    const double answer = row->max_load > 0 ? -log1p(-row->max_load / capacity) : 2;
    const gsize count = QS_ADVISOR_CURVE_POINTS / (qs_size_phase_type(goal->scenario.size) ? 1 : 3);

    for (gsize i = 0; i < count && !isnan(row->max_load); i++) {
        const double share = fmin(-expm1(-position_of(i, count, answer)), QS_TOP_LOAD);
        const double load = capacity * share;
        const double metric = qs_advice_metric_at(goal, row, load, work);
        if (!isfinite(metric))
            return;
        curve->points[curve->count++] = (QsSizingPoint){load, {metric, NAN}, FALSE};
        if (metric > qs_advisor_top(goal) || share == QS_TOP_LOAD || qs_work_cancelled(work, NULL))
            return;
    }
}

/* Beside simulated curves, it stands for a row that has none. If it is slow, and only stands in
 * until the row is simulated, it is not worth the wait. */
static gboolean shows_limit(const QsAdvisorView *view, QsAdvisorPlot plot, const QsAdviceRow *row)
{
    if (plot == QS_ADVISOR_BY_LOAD || view->numbers->advice->impossible)
        return !row->policy->product || view->goal.offer != QS_ADVISE_ALL;
    const QsCheck *check = qs_advisor_check(view, row);
    const gboolean lasts =
        check->servers ? check->servers->points->len == 0 : check->refusal != NULL;
    for (gsize i = 0; i < view->n_plotted; i++)
        if (view->plotted[i] == row)
            return lasts || (!check->servers && row->effort <= MAX_PASSING_EFFORT);
    return FALSE;
}

static void solve_curve(gsize index, gpointer data)
{
    const Sketch *sketch = data;
    const QsAdviceRow *row = &sketch->view->numbers->advice->rows[index];
    if (!shows_limit(sketch->view, sketch->plot, row) || qs_advisor_limit_curve(sketch->view, row))
        return;
    QsAdvisorCurve curve = {0};
    trace_limit(sketch->goal, row, &sketch->step, &curve);

    QsLimitCurves *limits = sketch->view->numbers->limits;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&limits->lock);
    if (!limits->solved[row->id] && !qs_work_cancelled(&sketch->step, NULL)) {
        limits->curves[row->id] = curve;
        limits->solved[row->id] = TRUE;
    }
}

void qs_advisor_solve_curves(const QsAdvisorView *view, QsAdvisorPlot plot, const QsWork *work)
{
    Sketch sketch = {&view->goal, NULL, qs_work_step(work), view, plot};
    qs_work_for_each(work, view->numbers->advice->n_rows, solve_curve, &sketch, NULL);
}

/* With as many jobs as the answer had, so that the curve runs smoothly through that. */
static gboolean measure(const Sketch *sketch, const QsAdviceRow *row, double jobs, double at,
                        QsSizingPoint *point)
{
    QsGoal goal = *sketch->goal;
    if (sketch->plot == QS_ADVISOR_BY_TRAFFIC)
        qs_goal_set_rate(&goal, goal.rate * at);
    const double servers = sketch->plot == QS_ADVISOR_BY_TRAFFIC ? goal.scenario.servers : at;
    QsSizingQuestion question = qs_check_question(&goal, row);
    question.patience = jobs;
    const gboolean measured =
        servers <= QS_MAX_SIMULATED_SERVERS &&
        qs_sizing_measure(&question, (guint)servers, point, &sketch->step, NULL);
    point->at = at;
    return measured;
}

/* The next place from the idle end of the plot towards the busy one, or NaN after the last. Places
 * crowd around the row's answer, and today's is one of them. */
static double next_place(const Sketch *sketch, const QsSizing *sizing, double after)
{
    const gboolean by_servers = sketch->plot == QS_ADVISOR_BY_SERVERS;
    const QsRange span = qs_advisor_span(sketch->view, sketch->plot);
    const double answer = sizing->found.at > 0 ? sizing->found.at : sqrt(span.min * span.max);
    double places[2 * PLACES_A_SIDE + 2] = {by_servers ? sketch->goal->scenario.servers : 1};
    for (int i = -PLACES_A_SIDE; i <= PLACES_A_SIDE; i++) {
        const double end = i < 0 ? span.min : span.max;
        const double at = answer * pow(end / answer, pow(fabs((double)i) / PLACES_A_SIDE, 1.6));
        places[1 + PLACES_A_SIDE + i] = by_servers ? round(at) : at;
    }
    double next = NAN;
    for (gsize i = 0; i < G_N_ELEMENTS(places); i++)
        if (places[i] > 0 && (isnan(after) || (by_servers ? places[i] < after : places[i] > after)))
            next = by_servers ? fmax(next, places[i]) : fmin(next, places[i]);
    return next;
}

static void simulate_curve(gsize index, gpointer data)
{
    const Sketch *sketch = data;
    const QsAdviceRow *row = sketch->view->plotted[index];
    const QsCheck *check = qs_advisor_check(sketch->view, row);
    const QsSizing *sizing =
        sketch->plot == QS_ADVISOR_BY_SERVERS ? check->servers : check->traffic;
    if (!sizing || sizing->points->len == 0)
        return;

    QsAdvisorCurve *curve = &sketch->numbers->curves[sketch->plot][row->id];
    for (double at = NAN; !isnan(at = next_place(sketch, sizing, at));) {
        QsSizingPoint point = sizing->found;
        if (at != point.at) {
            if (!measure(sketch, row, sizing->jobs, at, &point))
                return;
            if (point.unsettled || point.metric.margin > MAX_MARGIN * point.metric.value)
                continue;
        }
        curve->points[curve->count++] = point;
        if (point.metric.value > qs_advisor_top(sketch->goal))
            return;
    }
}

gboolean qs_advisor_simulate_curves(const QsGoal *goal, QsAdvisorNumbers *numbers,
                                    QsAdvisorPlot plot, const QsWork *work, GError **error)
{
    const QsAdvisorView view = qs_advisor_view(goal, numbers);
    Sketch sketch = {goal, numbers, qs_work_step(work), &view, plot};
    return qs_work_for_each(work, view.n_plotted, simulate_curve, &sketch, error) &&
           !qs_work_cancelled(work, error);
}
