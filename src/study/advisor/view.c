// SPDX-License-Identifier: GPL-3.0-or-later
/* Which rows the Advisor's headline and plots are about. */
#include "study/advisor/advisor.h"

#include <math.h>

/* A curve whose answer is closer than this share to another's would only hide it. */
#define MIN_GAP 0.04
/* One that needs over so many times the servers of any other would squeeze them together. */
#define MAX_STRETCH 3
#define SPAN_MARGIN 1.2

const QsCheck *qs_advisor_check(const QsAdvisorView *view, const QsAdviceRow *row)
{
    return &view->numbers->checks.rows[row->id];
}

double qs_advisor_servers(const QsAdvisorView *view, const QsAdviceRow *row)
{
    const QsCheck *check = qs_advisor_check(view, row);
    return check->servers ? qs_checked_servers(check) : qs_advice_servers(&view->goal, row);
}

double qs_advisor_top(const QsGoal *goal)
{
    return QS_ADVISOR_HEADROOM * fmax(goal->target.time, qs_goal_floor(goal));
}

QsPen qs_advisor_pen(const QsAdviceRow *row)
{
    if (row->policy->product)
        return row->policy->pen;
    return qs_policy_pen(row->policy, row->d == 2 ? 0 : row->d == 3 ? 1 : 2, 3);
}

static const QsAdviceRow *find_best(const QsAdvisorView *view)
{
    for (gsize i = 0; i < view->n_rows && qs_advisor_check(view, view->ranked[i])->servers; i++)
        if (view->ranked[i]->policy->product &&
            isfinite(qs_checked_servers(qs_advisor_check(view, view->ranked[i]))))
            return view->ranked[i];
    return view->n_rows > 0 && isfinite(qs_advisor_servers(view, view->ranked[0])) ? view->ranked[0]
                                                                                   : NULL;
}

static int plainness(const QsAdvisorView *view, const QsAdviceRow *row)
{
    if (qs_goal_was_logged_under(&view->goal, row))
        return 3;
    return row->policy->uses_d || qs_policy_reads_counts(row->policy) ? 0
           : row->policy->product                                     ? 2
                                                                      : 1;
}

static const QsAdviceRow *find_baseline(const QsAdvisorView *view)
{
    const QsAdviceRow *baseline = NULL;
    for (gsize i = 0; i < view->n_rows; i++) {
        const QsAdviceRow *row = view->ranked[i];
        const int lead = plainness(view, row) - (baseline ? plainness(view, baseline) : 0);
        if (lead > 0 || (lead == 0 && baseline && row->id < baseline->id))
            baseline = row;
    }
    return baseline;
}

/* How far the row's answer is from the nearest that is plotted. A real balancer's counts double. */
static double gap_of(const QsAdvisorView *view, const QsAdviceRow *row)
{
    const double servers = qs_advisor_servers(view, row);
    double gap = isfinite(servers) ? INFINITY : 0, most = 0;
    for (gsize i = 0; i < view->n_plotted; i++) {
        const double other = qs_advisor_servers(view, view->plotted[i]);
        if (qs_advisor_pen(view->plotted[i]).colour == qs_advisor_pen(row).colour)
            return 0;
        gap = fmin(gap, fabs(log(servers / other)));
        most = fmax(most, other);
    }
    if (view->n_plotted > 1 && servers > MAX_STRETCH * most)
        return 0;
    return row->policy->product ? gap : gap / 2;
}

static void choose_plotted(QsAdvisorView *view)
{
    if (view->best)
        view->plotted[view->n_plotted++] = view->best;
    if (view->baseline && view->baseline != view->best)
        view->plotted[view->n_plotted++] = view->baseline;
    while (view->n_plotted < QS_MAX_ADVISOR_CURVES) {
        const QsAdviceRow *furthest = NULL;
        for (gsize i = 0; i < view->n_rows; i++)
            if (gap_of(view, view->ranked[i]) > (furthest ? gap_of(view, furthest) : MIN_GAP))
                furthest = view->ranked[i];
        if (!furthest)
            return;
        view->plotted[view->n_plotted++] = furthest;
    }
}

QsAdvisorView qs_advisor_view(const QsGoal *goal, const QsAdvisorNumbers *numbers)
{
    QsAdvisorView view = {.numbers = numbers, .goal = *goal};
    qs_checks_rank(&numbers->checks, goal, numbers->advice, view.ranked);
    for (gsize i = 0; i < numbers->advice->n_rows; i++) {
        const QsAdviceRow *row = view.ranked[i];
        if (!qs_advisor_check(&view, row)->refusal || row->max_load > 0)
            view.ranked[view.n_rows++] = row;
    }
    view.best = find_best(&view);
    view.baseline = find_baseline(&view);
    choose_plotted(&view);
    return view;
}

QsRange qs_advisor_span(const QsAdvisorView *view, QsAdvisorPlot plot)
{
    const guint servers = view->goal.scenario.servers;
    const double today = plot == QS_ADVISOR_BY_TRAFFIC ? 1.0 : servers > 0 ? (double)servers : NAN;
    QsRange span = {today, today};
    for (gsize i = 0; i < view->n_plotted; i++) {
        const QsSizing *traffic = qs_advisor_check(view, view->plotted[i])->traffic;
        const double answer = plot == QS_ADVISOR_BY_SERVERS
                                  ? qs_advisor_servers(view, view->plotted[i])
                              : traffic ? traffic->found.at
                                        : NAN;
        if (isfinite(answer) && answer > 0)
            span = (QsRange){fmin(span.min, answer), fmax(span.max, answer)};
    }
    span = (QsRange){span.min / SPAN_MARGIN, span.max * SPAN_MARGIN};
    if (plot == QS_ADVISOR_BY_TRAFFIC && view->n_plotted > 0) /* none goes past a load of 1 */
        span.max = fmin(span.max, fmax(1 / qs_checked_load(&view->goal, view->plotted[0], servers),
                                       SPAN_MARGIN));
    if (plot == QS_ADVISOR_BY_SERVERS && !isnan(span.min))
        span = (QsRange){fmax(floor(span.min), 1), ceil(span.max) + 1};
    return span;
}
