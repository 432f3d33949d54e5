// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/format.h"
#include "study/common/sweep.h"
#include "study/distributions/distributions.h"

#include <glib/gi18n.h>
#include <math.h>

#define CURVE_POINTS 160
#define CROSS_CHECK_POINTS 16
#define LOG_DEPTH 1e-4    /* the share of the distribution left off a logarithmic plot */
#define LINEAR_DEPTH 1e-2 /* and off a linear one */
#define MIN_TOP 1e-5      /* which keeps the plot within the tail that is solved accurately */
#define MAX_LINEAR_TAIL 8 /* times the p99, lest a heavy tail flatten the rest */
#define MAX_TIME 1e12     /* in mean job sizes: as far as a zoom is followed */

/* Axis titles by quantity: x, and then y by form. */
static const char *const titles[][4] = {
    {N_("Response time"), N_("Share of jobs that take longer"), N_("Share of jobs done by then"),
     N_("Density")},
    {N_("Waiting time"), N_("Share of jobs that wait longer"), N_("Share of jobs started by then"),
     N_("Density")},
    {N_("Workload"), N_("Share of servers with more work"),
     N_("Share of servers with no more work"), N_("Density")},
    {N_("Jobs at a server"), N_("Share of servers with at least so many"),
     N_("Share of servers with at most so many"), N_("Share of servers with exactly so many")},
};

typedef struct {
    const QsDistribution *times;
    QsForm form;
} Curve;

static double time_curve(double time, gconstpointer data)
{
    const Curve *curve = data;
    if (curve->form == QS_FORM_DENSITY)
        return qs_distribution_density(curve->times, time);
    const double ccdf = qs_distribution_ccdf(curve->times, time);
    return curve->form == QS_FORM_CDF ? 1 - ccdf : ccdf;
}

/* Random routing's tail is so much longer that it would squeeze the others into a corner. */
static gboolean is_blind(const QsOutcome *outcome)
{
    return outcome->d == 1;
}

static double reach(const QsOutcomes *outcomes, QsQuantity quantity, double probability)
{
    double probing = 0;
    double blind = 0;
    for (gsize i = 0; i < outcomes->count; i++) {
        const QsOutcome *outcome = &outcomes->items[i];
        const double end = qs_outcome_shown_quantile(outcome, quantity, probability);
        double *longest = is_blind(outcome) ? &blind : &probing;
        if (isfinite(end))
            *longest = fmax(*longest, end);
    }
    return probing > 0 ? fmax(probing, fmin(blind, 1.25 * probing)) : blind;
}

/* The power of ten at which the tails start. At a low load few jobs wait at all, so it is small.
 * NaN if no such policy has a tail. */
static double tail_top(const QsOutcomes *outcomes, QsQuantity quantity, gboolean with_blind)
{
    double highest = NAN;
    for (gsize i = 0; i < outcomes->count; i++) {
        const QsDistribution *times = qs_outcome_times(&outcomes->items[i], quantity);
        if (times && (with_blind || !is_blind(&outcomes->items[i])))
            highest = fmax(highest, qs_distribution_ccdf(times, 0));
    }
    return isnan(highest) ? NAN : CLAMP(pow(10, ceil(log10(highest) - 1e-9)), MIN_TOP, 1);
}

static double x_end(const QsOutcomes *outcomes, QsQuantity quantity, double top, gboolean log_x,
                    gboolean deep)
{
    const double body = reach(outcomes, quantity, top * LINEAR_DEPTH);
    const double tail = reach(outcomes, quantity, top * LOG_DEPTH);
    if (log_x || body == 0)
        return tail;
    return deep ? fmin(tail, MAX_LINEAR_TAIL * body) : body;
}

static void add_times(QsFigure *figure, const QsOutcome *outcome, const Curve *curve, QsRange zoom,
                      double mean_size)
{
    const QsRange limits = {figure->x.scale == QS_SCALE_LOG ? mean_size / MAX_TIME : 0,
                            mean_size * MAX_TIME};
    g_autoptr(GArray) grid =
        qs_sweep_zoomed_grid(figure->x.scale, figure->x.range, zoom, limits,
                             outcome->cross_check ? CROSS_CHECK_POINTS : CURVE_POINTS);
    QsSeries *series = qs_figure_add_series(
        figure, outcome->label, outcome->cross_check ? QS_SERIES_POINTS : QS_SERIES_LINE,
        outcome->pen);

    if (!outcome->cross_check) {
        qs_curve_sample(figure, series, grid, time_curve, curve);
        return;
    }
    g_autofree char *checked = qs_policy_name(outcome->policy, outcome->d);
    qs_series_join(series, checked, _("By iteration"));
    for (guint i = 0; i < grid->len; i++) {
        const double time = g_array_index(grid, double, i);
        qs_series_add(series, time, time_curve(time, curve));
    }
}

static void add_queue_lengths(QsFigure *figure, const QsOutcome *outcome, QsForm form, QsRange zoom)
{
    const GArray *ccdf = outcome->solution->queue_ccdf;
    const double last = fmax(figure->x.range.max, zoom.max);
    QsSeries *series = qs_figure_add_series(
        figure, outcome->label, last <= 40 ? QS_SERIES_LINE_POINTS : QS_SERIES_LINE, outcome->pen);

    for (guint k = 0; k < ccdf->len && k <= last + 1; k++) {
        const double at_least = k == 0 ? 1 : g_array_index(ccdf, double, k - 1);
        const double more = g_array_index(ccdf, double, k);
        qs_series_add(series, k, (const double[]){at_least, 1 - more, at_least - more}[form]);
    }
}

/* Of the points above 0; NaN if there are none. */
static QsRange heights_of(const QsFigure *figure)
{
    QsRange heights = {NAN, NAN};
    for (guint i = 0; i < figure->series->len; i++) {
        const GArray *points = ((const QsSeries *)figure->series->pdata[i])->points;
        for (guint j = 0; j < points->len; j++) {
            const double y = g_array_index(points, QsPoint, j).y;
            if (isfinite(y) && y > 0)
                heights = (QsRange){fmin(heights.min, y), fmax(heights.max, y)};
        }
    }
    return heights;
}

static void set_x_axis(QsAxis *axis, QsQuantity quantity, QsScale scale, double end,
                       double mean_size)
{
    if (quantity == QS_QUANTITY_QUEUE) {
        qs_axis_set(axis, _(titles[quantity][0]), scale);
        axis->whole = TRUE;
        axis->range = (QsRange){scale == QS_SCALE_LOG, fmax(end + 1, 3)};
        return;
    }
    /* The margin keeps a last jump, as of a bounded law, clear of the frame. */
    end = end > 0 ? 1.02 * end : mean_size;
    qs_axis_set_time(axis, _(titles[quantity][0]), scale, mean_size);
    axis->range = (QsRange){scale == QS_SCALE_LOG ? fmin(mean_size, end) / 100 : 0, end};
}

static void set_y_range(QsFigure *figure, QsForm form, QsRange tail)
{
    const gboolean linear = figure->y.scale == QS_SCALE_LINEAR;
    const QsRange heights = heights_of(figure);
    if (form == QS_FORM_DENSITY) {
        const double least = fmin(heights.max * LOG_DEPTH, tail.min / figure->x.range.max);
        figure->y.range.min = linear ? 0 : 10 * least;
    } else if (form == QS_FORM_CDF) {
        figure->y.range = (QsRange){linear ? 0 : fmax(heights.min / 2, LOG_DEPTH), 1};
    } else if (linear) {
        figure->y.range = (QsRange){0, heights.max < 0.5 ? NAN : 1};
    } else {
        figure->y.range = tail;
    }
}

QsFigure *qs_distributions_figure(const QsRequest *request, const QsOutcomes *outcomes)
{
    const QsProject *project = request->project;
    const QsQuantity quantity = qs_project_choice(project, "distributions.quantity");
    const QsForm form = qs_project_choice(project, "distributions.form");
    const gboolean log_x = qs_project_toggle(project, "distributions.log-x");
    const gboolean log_y = qs_project_toggle(project, "distributions.log-y");
    const double mean_size = qs_size_mean(qs_project_size(project));
    const gboolean deep = log_y && form != QS_FORM_CDF;
    const double top = fmin(tail_top(outcomes, quantity, TRUE), 1);
    const double probing_top = fmin(tail_top(outcomes, quantity, FALSE), top);
    g_autoptr(QsFigure) figure = qs_figure_new();

    set_x_axis(&figure->x, quantity, log_x ? QS_SCALE_LOG : QS_SCALE_LINEAR,
               x_end(outcomes, quantity, probing_top, log_x, deep), mean_size);
    qs_axis_set(&figure->y, _(titles[quantity][1 + form]), log_y ? QS_SCALE_LOG : QS_SCALE_LINEAR);
    if (form == QS_FORM_DENSITY && figure->x.unit) {
        g_autofree char *per_unit = g_strconcat("1/", figure->x.unit, NULL);
        qs_axis_set_unit(&figure->y, per_unit, 1 / figure->x.unit_size);
    }

    for (gsize i = 0; i < outcomes->count; i++) {
        const QsOutcome *outcome = &outcomes->items[i];
        const Curve curve = {qs_outcome_times(outcome, quantity), form};
        if (curve.times)
            add_times(figure, outcome, &curve, request->zoom, mean_size);
        else if (quantity == QS_QUANTITY_QUEUE && outcome->solution &&
                 outcome->solution->queue_ccdf)
            add_queue_lengths(figure, outcome, form, request->zoom);
    }
    if (figure->series->len == 0)
        return NULL;

    set_y_range(figure, form, (QsRange){probing_top * LOG_DEPTH, top});
    g_autofree char *title = qs_format_scenario(project, TRUE);
    qs_figure_set_title(figure, title);
    return g_steal_pointer(&figure);
}
