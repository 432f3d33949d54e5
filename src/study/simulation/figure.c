// SPDX-License-Identifier: GPL-3.0-or-later
/* The Simulation study's plots: markers with 95% intervals for what was simulated, over lines for
 * the limit. */
#include "study/common/format.h"
#include "study/common/sweep.h"
#include "study/simulation/simulation.h"

#include <glib/gi18n.h>
#include <math.h>

#define LINE_POINTS 400
#define MARKERS 30
#define MIN_LOG_PROBABILITY 1e-4
#define MIN_LINEAR_PROBABILITY 5e-3
/* A tail that reaches this many medians leaves nothing to see of the rest on a linear axis. */
#define LONG_TAIL 500

static QsSeries *add_limit(QsFigure *figure, const QsSimulationCurve *curve, int colour)
{
    g_autofree char *label = g_strdup_printf(_("%s, large-cluster limit"), curve->label);
    return qs_figure_add_series(figure, label, QS_SERIES_LINE,
                                (QsPen){colour, curve->policy->pen.dash});
}

static const QsDistribution *limit_response(const QsSimulationCurve *curve)
{
    return curve->limit ? curve->limit->response : NULL;
}

/* The latest time, over all that is on show, that is exceeded with this probability. */
static double latest(const QsSimulationNumbers *numbers, double probability)
{
    double time = 0;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        const QsSimulationCurve *curve = &numbers->curves[c];
        if (limit_response(curve))
            time = fmax(time, qs_distribution_inverse_ccdf(limit_response(curve), probability));
        for (gsize s = 0; s < numbers->n_sizes; s++)
            if (curve->results[s] && !curve->results[s]->unstable)
                time = fmax(time, qs_sim_result_inverse_ccdf(curve->results[s], probability).value);
    }
    return time;
}

/* Sets the axes, and returns the times to draw. */
static QsRange frame_distribution(const QsProject *project, const QsSimulationNumbers *numbers,
                                  QsFigure *figure)
{
    const gboolean linear = qs_project_chose(project, "simulation.axes", "linear");
    const double least = linear ? MIN_LINEAR_PROBABILITY : MIN_LOG_PROBABILITY;
    const double end = latest(numbers, least), median = latest(numbers, 0.5);
    const gboolean log_time =
        qs_project_chose(project, "simulation.axes", "log-log") ||
        (qs_project_chose(project, "simulation.axes", "automatic") && end > LONG_TAIL * median);

    qs_axis_set_time(&figure->x, _("Response time"), log_time ? QS_SCALE_LOG : QS_SCALE_LINEAR,
                     log_time ? median : end / 2);
    qs_axis_set(&figure->y, _("Share of jobs that take longer"),
                linear ? QS_SCALE_LINEAR : QS_SCALE_LOG);
    figure->y.range = (QsRange){linear ? 0 : least, 1};
    const double shortest = fmin(qs_size_min(qs_project_size(project)), median);
    figure->x.range = (QsRange){log_time ? fmax(median / 10, 0.8 * shortest) : 0, end};
    return figure->x.range;
}

static void add_ccdf_markers(QsSeries *series, const QsSimResult *result, const double *times)
{
    for (gsize i = 0; i < MARKERS; i++) {
        const QsEstimate share = qs_sim_result_ccdf(result, times[i]);
        /* An interval that reaches 0 must still be drawn on a log axis. */
        const double low = MAX(share.value / 1000, share.value - share.margin);
        if (share.value > 0)
            qs_series_add_interval(series, times[i], share.value, low,
                                   MIN(1, share.value + share.margin));
    }
}

static void draw_distributions(const QsRequest *request, const QsSimulationNumbers *numbers,
                               QsFigure *figure)
{
    const QsRange whole = frame_distribution(request->project, numbers, figure);
    if (!(whole.max > 0 && isfinite(whole.max)))
        return;
    g_autofree double *fine = qs_sweep_grid(figure->x.scale, whole, request->zoom, LINE_POINTS);
    g_autofree double *coarse = qs_sweep_grid(figure->x.scale, whole, request->zoom, MARKERS);

    for (gsize c = 0; c < numbers->n_curves; c++) {
        const QsSimulationCurve *curve = &numbers->curves[c];
        const int first_colour = (int)(c * numbers->n_sizes);
        const gboolean shared = numbers->n_curves == 1 && numbers->n_sizes > 1;
        if (limit_response(curve)) {
            QsSeries *line = add_limit(figure, curve, shared ? QS_COLOUR_NEUTRAL : first_colour);
            for (gsize i = 0; i < LINE_POINTS; i++)
                qs_series_add(line, fine[i], qs_distribution_ccdf(limit_response(curve), fine[i]));
        }
        for (gsize s = 0; s < numbers->n_sizes; s++) {
            if (!curve->results[s] || curve->results[s]->unstable)
                continue;
            g_autofree char *label = qs_simulation_case_label(numbers, c, s);
            /* A marker's shape follows its dash. */
            const QsPen pen = {first_colour + (int)s, shared ? (QsDash)(s % (QS_DASH_DASH_DOT + 1))
                                                             : curve->policy->pen.dash};
            add_ccdf_markers(qs_figure_add_series(figure, label, QS_SERIES_POINTS, pen),
                             curve->results[s], coarse);
        }
    }
}

static void draw_limit_of_mean(QsFigure *figure, const QsSimulationCurve *curve, int colour,
                               QsRange servers)
{
    if (!curve->limit || !isfinite(curve->limit->mean_response))
        return;
    const double limit = curve->limit->mean_response;
    QsSeries *line = add_limit(figure, curve, colour);
    qs_series_add(line, servers.min, limit);
    qs_series_add(line, servers.max, limit);
    if (isnan(curve->correction))
        return;

    g_autofree char *label = g_strdup_printf(_("%s, 1/N correction"), curve->label);
    g_autofree double *n = qs_sweep_grid(QS_SCALE_LOG, servers, (QsRange){NAN, NAN}, LINE_POINTS);
    const QsDash dash = line->pen.dash == QS_DASH_DASH_DOT ? QS_DASH_DOTTED : QS_DASH_DASH_DOT;
    line = qs_figure_add_series(figure, label, QS_SERIES_LINE, (QsPen){colour, dash});
    for (gsize i = 0; i < LINE_POINTS; i++)
        qs_series_add(line, n[i], limit + curve->correction / n[i]);
}

static void draw_means(const QsSimulationNumbers *numbers, QsFigure *figure)
{
    const QsRange servers = {numbers->servers[0], numbers->servers[numbers->n_sizes - 1]};
    double typical = 0;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        const QsSimulationCurve *curve = &numbers->curves[c];
        draw_limit_of_mean(figure, curve, (int)c, servers);
        if (curve->limit && isfinite(curve->limit->mean_response))
            typical = fmax(typical, curve->limit->mean_response);
        if (!curve->results[0] || curve->results[0]->unstable)
            continue;

        g_autofree char *label = g_strdup_printf(_("%s, simulated"), curve->label);
        QsSeries *markers = qs_figure_add_series(figure, label, QS_SERIES_POINTS,
                                                 (QsPen){(int)c, curve->policy->pen.dash});
        for (gsize s = 0; s < numbers->n_sizes && curve->results[s]; s++) {
            const QsEstimate mean = curve->results[s]->mean_response;
            qs_series_add_interval(markers, numbers->servers[s], mean.value,
                                   mean.value - mean.margin, mean.value + mean.margin);
            typical = fmax(typical, mean.value);
        }
    }
    qs_axis_set(&figure->x, _("Servers"), QS_SCALE_LOG);
    figure->x.whole = TRUE;
    figure->x.range = (QsRange){servers.min / 1.2, servers.max * 1.2};
    qs_axis_set_time(&figure->y, _("Mean response time"), QS_SCALE_LINEAR, typical);
}

QsFigure *qs_simulation_figure(const QsRequest *request, const QsSimulationNumbers *numbers)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    if (numbers->against_servers)
        draw_means(numbers, figure);
    else
        draw_distributions(request, numbers, figure);

    g_autofree char *title = qs_format_scenario(request->project, numbers->n_loads == 1);
    qs_figure_set_title(figure, title);
    return figure->series->len > 0 ? g_steal_pointer(&figure) : NULL;
}
