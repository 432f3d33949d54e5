#include "study/curve.h"
#include "study/distributions.h"
#include "study/format.h"
#include "study/sweep.h"

#include <glib/gi18n.h>
#include <math.h>

#define CURVE_POINTS 160
#define CROSS_CHECK_POINTS 16
#define LOG_DEPTH 1e-4    /* the share of the distribution left off a logarithmic plot */
#define LINEAR_DEPTH 1e-2 /* and off a linear one */
#define LONGEST_TIME 1e12 /* in mean job sizes: as far as a zoom is followed */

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
static double reach(const QsOutcomes *outcomes, QsQuantity quantity, double probability)
{
    double probing = 0;
    double blind = 0;
    for (gsize i = 0; i < outcomes->count; i++) {
        const QsOutcome *outcome = &outcomes->items[i];
        const double end = qs_outcome_inverse_ccdf(outcome, quantity, probability);
        double *longest = outcome->policy == QS_POLICY_RANDOM ? &blind : &probing;
        if (isfinite(end))
            *longest = fmax(*longest, end);
    }
    return probing > 0 ? fmax(probing, fmin(blind, 1.25 * probing)) : blind;
}

static void add_times(QsFigure *figure, const QsOutcome *outcome, const Curve *curve, QsRange zoom,
                      double mean_size)
{
    const QsRange limits = {figure->x.scale == QS_SCALE_LOG ? mean_size / LONGEST_TIME : 0,
                            mean_size * LONGEST_TIME};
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

static double highest_point(const QsFigure *figure)
{
    double highest = 0;
    for (guint i = 0; i < figure->series->len; i++) {
        const GArray *points = ((const QsSeries *)figure->series->pdata[i])->points;
        for (guint j = 0; j < points->len; j++) {
            const double y = g_array_index(points, QsPoint, j).y;
            highest = isfinite(y) ? fmax(highest, y) : highest;
        }
    }
    return highest;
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

static void set_y_range(QsFigure *figure, gboolean is_density)
{
    if (figure->y.scale == QS_SCALE_LINEAR) {
        figure->y.range = (QsRange){0, is_density ? NAN : 1};
    } else if (!is_density) {
        figure->y.range = (QsRange){LOG_DEPTH, 1};
    } else if (highest_point(figure) > 0) {
        const double body = fmin(highest_point(figure), 1 / figure->x.range.max);
        figure->y.range.min = body * LOG_DEPTH * 10;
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
    const gboolean deep = log_x || (log_y && form != QS_FORM_CDF);
    g_autoptr(QsFigure) figure = qs_figure_new();

    set_x_axis(&figure->x, quantity, log_x ? QS_SCALE_LOG : QS_SCALE_LINEAR,
               reach(outcomes, quantity, deep ? LOG_DEPTH : LINEAR_DEPTH), mean_size);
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

    set_y_range(figure, form == QS_FORM_DENSITY);
    g_autofree char *title = qs_format_scenario(project, TRUE);
    qs_figure_set_title(figure, title);
    return g_steal_pointer(&figure);
}
