// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/format.h"
#include "study/common/load-axis.h"
#include "study/common/sweep.h"
#include "study/routing/routing.h"

#include <glib/gi18n.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>

#define CURVE_POINTS 401
#define LOAD_POINTS 121
#define LOAD_MARGIN 0.002
#define MAX_LINES 6
/* The plot reaches this many times the higher of the two minima. */
#define HEADROOM 3.5
/* Minima further apart than this need a log axis to be seen together. */
#define LINEAR_SPREAD 3

static const QsPen formula_pen = {QS_COLOUR_MODELLED, .dash = QS_DASH_SOLID};
static const QsPen simulation_pen = {QS_COLOUR_MEASURED, .dash = QS_DASH_DASHED};

static void mark_optimum(QsFigure *figure, const QsRouting *routing, double share, double value,
                         gboolean simulated)
{
    const QsPen pen = simulated ? simulation_pen : formula_pen;
    g_autofree char *percent = qs_routing_format_share(routing, share);
    g_autofree char *label = simulated ? g_strdup_printf(_("Simulation’s best, %s"), percent)
                                       : g_strdup_printf(_("Formula’s best, p* = %s"), percent);
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_POINT, share, value, .pen = pen, .label = label});
}

static void plot_formula(QsFigure *figure, const QsRouting *routing, QsRange zoom)
{
    QsSeries *series =
        qs_figure_add_series(figure, _("Formula, Poisson arrivals"), QS_SERIES_LINE, formula_pen);
    g_autofree double *shares = qs_sweep_grid(QS_SCALE_LINEAR, figure->x.range, zoom, CURVE_POINTS);
    for (gsize i = 0; i < CURVE_POINTS; i++) {
        const double split[] = {shares[i], 1 - shares[i]};
        /* The ends of the interval are poles, which rounding would make merely huge. */
        if (qs_routing_busiest(routing, split) < 1 - 1e-6 * (1 - routing->scenario.load))
            qs_series_add(series, shares[i],
                          qs_routing_cost_of(qs_routing_cost(routing, split), routing->objective));
    }
}

static void plot_simulation(QsFigure *figure, const QsRoutingQuestion *question,
                            const QsRoutingSimulation *simulation)
{
    static const char *const labels[] = {
        [QS_ARRIVALS_POISSON] = N_("Simulation, Poisson arrivals"),
        [QS_ARRIVALS_UNIFORM] = N_("Simulation, uniform gaps"),
        [QS_ARRIVALS_DETERMINISTIC] = N_("Simulation, equal gaps"),
        [QS_ARRIVALS_RECORDED] = N_("Replay of the trace’s arrivals"),
    };
    QsSeries *series = qs_figure_add_series(figure, _(labels[question->routing.scenario.arrivals]),
                                            QS_SERIES_LINE, simulation_pen);
    for (guint i = 0; i < simulation->curve->len; i++) {
        const QsRoutingPoint *point = &g_array_index(simulation->curve, QsRoutingPoint, i);
        const QsEstimate time = point->objective;
        qs_series_add_interval(series, point->first_share, time.value,
                               fmax(time.value - time.margin, 0), time.value + time.margin);
    }
}

static void set_time_axis(QsAxis *axis, QsObjective objective, double formula, double simulated)
{
    const double low = fmin(formula, simulated), high = fmax(formula, simulated);
    const gboolean logarithmic = low > 0 && high > LINEAR_SPREAD * low;
    qs_axis_set_time(axis,
                     objective == QS_OBJECTIVE_WAIT ? _("Mean wait") : _("Mean response time"),
                     logarithmic ? QS_SCALE_LOG : QS_SCALE_LINEAR, high);
    axis->range = (QsRange){logarithmic ? low / 2 : 0, HEADROOM * high};
}

static QsFigure *cost_figure(const QsRoutingQuestion *question, const QsRoutingAnalysis *analysis,
                             QsRange zoom)
{
    const QsRouting *routing = &question->routing;
    const QsSplit *optimal = &analysis->splits[QS_SPLIT_OPTIMAL];
    const QsRoutingSimulation *simulation = analysis->simulation;
    const double least = qs_routing_cost_of(optimal->cost, routing->objective);
    if (isinf(least))
        return NULL;
    const gboolean overlaid = simulation && simulation->curve->len > 1;
    const double least_simulated =
        overlaid ? qs_simulated_objective(&simulation->best, routing->objective).value : NAN;

    QsFigure *figure = qs_figure_new();
    qs_axis_set_percent(&figure->x, _("Share p of the jobs sent to server 1"));
    qs_routing_stable_interval(routing, &figure->x.range.min, &figure->x.range.max);
    figure->x.bounds = figure->x.range;
    set_time_axis(&figure->y, routing->objective, least, least_simulated);
    plot_formula(figure, routing, zoom);
    if (overlaid)
        plot_simulation(figure, question, simulation);

    qs_figure_add_mark(figure, &(QsMark){QS_MARK_VERTICAL,
                                         analysis->splits[QS_SPLIT_PROPORTIONAL].probabilities[0],
                                         .pen = QS_PEN_GUIDE, .label = _("Split by speed")});
    mark_optimum(figure, routing, optimal->probabilities[0], least, FALSE);
    if (overlaid && simulation->best.probabilities[0] != optimal->probabilities[0])
        mark_optimum(figure, routing, simulation->best.probabilities[0], least_simulated, TRUE);
    return figure;
}

/* One server of each speed, fastest first; of many speeds, a few evenly spread. Returns how many.
 */
static gsize choose_servers(const QsRouting *routing, gsize chosen[MAX_LINES])
{
    g_autofree size_t *order = g_new(size_t, routing->scenario.servers);
    gsl_sort_index(order, routing->scenario.speeds, 1, routing->scenario.servers);
    gsize distinct = 1;
    for (gsize i = 1; i < routing->scenario.servers; i++)
        if (routing->scenario.speeds[order[i]] > routing->scenario.speeds[order[distinct - 1]])
            order[distinct++] = order[i];

    const gsize count = MIN(distinct, MAX_LINES);
    for (gsize line = 0; line < count; line++)
        chosen[line] = order[(count - 1 - line) * (distinct - 1) / MAX(count - 1, 1)];
    return count;
}

static char *server_label(const QsRouting *routing, gsize server)
{
    gulong alike = 0;
    for (gsize i = 0; i < routing->scenario.servers; i++)
        alike += routing->scenario.speeds[i] == routing->scenario.speeds[server];
    g_autofree char *speed = qs_format_number(routing->scenario.speeds[server], 4);
    if (alike == 1)
        return g_strdup_printf(_("Server %zu, speed %s"), server + 1, speed);
    return g_strdup_printf(
        ngettext("Each of %lu server of speed %s", "Each of %lu servers of speed %s", alike), alike,
        speed);
}

static QsFigure *shares_figure(const QsProject *project, const QsRouting *routing, QsRange zoom)
{
    QsFigure *figure = qs_load_figure_new(project, FALSE);
    qs_axis_set_percent(&figure->y, _("Best share of the jobs"));
    figure->y.range.min = 0;

    gsize servers[MAX_LINES];
    QsSeries *lines[MAX_LINES];
    const gsize count = choose_servers(routing, servers);
    for (gsize line = 0; line < count; line++) {
        g_autofree char *label = server_label(routing, servers[line]);
        lines[line] = qs_figure_add_series(figure, label, QS_SERIES_LINE,
                                           qs_pen_variant(formula_pen, line, count));
    }

    g_autofree double *split = g_new(double, routing->scenario.servers);
    g_autofree double *loads =
        qs_sweep_grid(QS_SCALE_LINEAR, (QsRange){LOAD_MARGIN, 1 - LOAD_MARGIN}, zoom, LOAD_POINTS);
    QsRouting varied = *routing;
    for (gsize i = 0; i < LOAD_POINTS; i++) {
        varied.scenario.load = loads[i];
        qs_routing_optimal_split(&varied, split);
        for (gsize line = 0; line < count; line++)
            qs_series_add(lines[line], loads[i], split[servers[line]]);
    }
    qs_load_figure_mark(figure, project);
    return figure;
}

QsFigure *qs_routing_figure(const QsRequest *request, const QsRoutingQuestion *question,
                            const QsRoutingAnalysis *analysis)
{
    return question->routing.scenario.servers == 2
               ? cost_figure(question, analysis, request->zoom)
               : shares_figure(request->project, &question->routing, request->zoom);
}
