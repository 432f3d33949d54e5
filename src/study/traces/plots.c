// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/traces/traces.h"

#include "study/common/format.h"
#include "study/common/sweep.h"
#include "trace/burstiness.h"

#include <glib/gi18n.h>
#include <math.h>

#define DETAIL 600
#define CURVE_POINTS 160
#define QQ_POINTS 80
#define MAX_WINDOWS 200
/* Sizes that differ by less than this factor read better on a linear axis. */
#define WIDE_RANGE 20

static void take_samples(QsSeries *series, GArray *samples)
{
    for (guint i = 0; i < samples->len; i++)
        qs_series_add(series, g_array_index(samples, QsSample, i).x,
                      g_array_index(samples, QsSample, i).y);
    g_array_unref(samples);
}

/* From just below the shortest job to the longest, with room to draw them if they are equal. */
static QsRange size_range(const QsTrace *trace)
{
    const QsTraceSummary *summary = qs_trace_summary(trace);
    if (summary->max < summary->min * (1 + 1e-6))
        return (QsRange){summary->min / 2, summary->max * 1.5};
    const double step = qs_size_resolution(qs_trace_size(trace));
    if (step > 0)
        return (QsRange){summary->min - step / 2, summary->max + step / 2};
    const double margin = pow(summary->max / summary->min, 1e-3);
    return (QsRange){fmax(summary->min / margin, G_MINDOUBLE), summary->max};
}

static QsScale size_scale(const QsTrace *trace)
{
    const QsTraceSummary *summary = qs_trace_summary(trace);
    return summary->max > WIDE_RANGE * summary->min ? QS_SCALE_LOG : QS_SCALE_LINEAR;
}

static double median_size(const QsTrace *trace)
{
    return qs_size_inverse_survival(qs_trace_size(trace), 0.5);
}

static QsSeries *add_fit_series(QsFigure *figure, const QsFit *fit, QsSeriesKind kind)
{
    g_autofree char *ks = qs_format_number(fit->ks, 2);
    g_autofree char *label =
        g_strdup_printf(ngettext("Fit of %u phase, KS %s", "Fit of %u phases, KS %s", fit->phases),
                        fit->phases, ks);
    return qs_figure_add_series(figure, label, kind, QS_PEN_FIT);
}

static void plot_histogram(QsFigure *figure, const QsTrace *trace, const QsFit *fit, QsRange range)
{
    const QsScale scale = size_scale(trace);
    const gsize bins = (gsize)CLAMP(3 * cbrt((double)qs_trace_n_jobs(trace)), 5, 60);
    qs_figure_set_title(figure, _("Job sizes"));
    qs_axis_set_time(&figure->x, _("Job size"), scale, median_size(trace));
    qs_axis_set_percent(&figure->y, _("Share of jobs"));
    figure->y.range.min = 0;
    take_samples(
        qs_figure_add_series(figure, _("Trace"), QS_SERIES_BARS, QS_PEN_TRACE),
        qs_histogram(qs_trace_size(trace), range.min, range.max, bins, scale == QS_SCALE_LOG));
    if (!fit)
        return;

    /* The fit's share of a bin that slides along, so that it compares with the bars anywhere. */
    QsSeries *series = add_fit_series(figure, fit, QS_SERIES_LINE);
    const double half = 0.5 / (double)bins;
    for (gsize i = 0; i <= CURVE_POINTS; i++) {
        const double share = (double)i / CURVE_POINTS;
        qs_series_add(series, qs_scale_between(scale, range.min, range.max, share),
                      qs_size_survival(
                          fit->size, qs_scale_between(scale, range.min, range.max, share - half)) -
                          qs_size_survival(fit->size, qs_scale_between(scale, range.min, range.max,
                                                                       share + half)));
    }
}

static void plot_ccdf(QsFigure *figure, const QsTrace *trace, const QsFit *fit, QsRange range)
{
    qs_figure_set_title(figure, _("The tail of the job sizes"));
    qs_axis_set_time(&figure->x, _("Job size"), QS_SCALE_LOG, median_size(trace));
    qs_axis_set(&figure->y, _("Share of jobs that take longer"), QS_SCALE_LOG);
    take_samples(qs_figure_add_series(figure, _("Trace"), QS_SERIES_STEPS, QS_PEN_TRACE),
                 qs_empirical_ccdf(qs_trace_size(trace), range.min, range.max, DETAIL));
    if (!fit)
        return;

    /* Below a tenth of one job there is nothing to compare the fit with. */
    const double end = qs_size_inverse_survival(fit->size, 0.1 / (double)qs_trace_n_jobs(trace));
    range = qs_range_on_show(range, (QsRange){NAN, end});
    QsSeries *series = add_fit_series(figure, fit, QS_SERIES_LINE);
    for (gsize i = 0; i <= CURVE_POINTS; i++) {
        const double x =
            qs_scale_between(QS_SCALE_LOG, range.min, range.max, (double)i / CURVE_POINTS);
        qs_series_add(series, x, qs_size_survival(fit->size, x));
    }
}

static void plot_qq(QsFigure *figure, const QsTrace *trace, const QsFit *fit)
{
    const QsScale scale = size_scale(trace);
    const QsRange range = size_range(trace);
    qs_figure_set_title(figure, _("The fit’s quantiles against the trace’s"));
    qs_axis_set_time(&figure->x, _("Quantile of the trace"), scale, median_size(trace));
    qs_axis_set_time(&figure->y, _("Quantile of the fit"), scale, median_size(trace));

    QsSeries *ideal =
        qs_figure_add_series(figure, _("A perfect fit"), QS_SERIES_LINE, QS_PEN_GUIDE);
    qs_series_add(ideal, range.min, range.min);
    qs_series_add(ideal, range.max, range.max);
    if (fit)
        take_samples(
            add_fit_series(figure, fit, QS_SERIES_POINTS),
            qs_quantile_pairs(qs_trace_size(trace), qs_trace_n_jobs(trace), fit->size, QQ_POINTS));
}

QsFigure *qs_plot_trace_sizes(const QsTrace *trace, QsTraceView view, const QsFit *fit,
                              QsRange zoom)
{
    QsFigure *figure = qs_figure_new();
    const QsRange range = qs_range_on_show(size_range(trace), zoom);
    if (view == QS_TRACE_VIEW_HISTOGRAM)
        plot_histogram(figure, trace, fit, range);
    else if (view == QS_TRACE_VIEW_CCDF)
        plot_ccdf(figure, trace, fit, range);
    else
        plot_qq(figure, trace, fit);
    return figure;
}

static QsRange time_range(const QsTrace *trace)
{
    const double *arrivals = qs_trace_arrivals(trace);
    return (QsRange){arrivals[0], arrivals[qs_trace_n_jobs(trace) - 1]};
}

static void plot_cumulative(QsFigure *figure, const QsTrace *trace, QsRange range)
{
    qs_figure_set_title(figure, _("Cumulative arrivals"));
    qs_axis_set(&figure->y, _("Jobs so far"), QS_SCALE_LINEAR);
    figure->y.whole = TRUE;
    take_samples(qs_figure_add_series(figure, _("Trace"), QS_SERIES_STEPS, QS_PEN_TRACE),
                 qs_cumulative_arrivals(trace, range.min, range.max, DETAIL));

    const double rate = (double)qs_trace_n_jobs(trace) / qs_trace_summary(trace)->span;
    const double start = time_range(trace).min;
    QsSeries *steady =
        qs_figure_add_series(figure, _("A steady rate"), QS_SERIES_LINE, QS_PEN_GUIDE);
    qs_series_add(steady, range.min, rate * (range.min - start));
    qs_series_add(steady, range.max, rate * (range.max - start));
}

static void plot_rate(QsFigure *figure, const QsTrace *trace, QsRange range)
{
    const double rate = qs_mean_arrival_rate(trace);
    const QsRateUnit *unit = qs_rate_unit(rate);
    qs_figure_set_title(figure, _("Arrival rate over time"));
    qs_axis_set(&figure->y, _("Arrival rate"), QS_SCALE_LINEAR);
    qs_axis_set_unit(&figure->y, _(unit->label), 1 / unit->seconds);
    figure->y.range.min = 0;

    GArray *rates = qs_arrival_rates(trace, range.min, range.max, MAX_WINDOWS);
    const double start = g_array_index(rates, QsSample, 0).x;
    const double window = g_array_index(rates, QsSample, 1).x - start;
    const double end = g_array_index(rates, QsSample, rates->len - 1).x;
    g_autofree char *length = qs_format_time(window, 2);
    g_autofree char *label = g_strdup_printf(_("Trace, in windows of %s"), length);
    take_samples(qs_figure_add_series(figure, label, QS_SERIES_STEPS, QS_PEN_TRACE), rates);

    double low, high;
    qs_poisson_count_range(rate * window, &low, &high);
    QsSeries *poisson = qs_figure_add_series(figure, _("Poisson, with its 99% range"),
                                             QS_SERIES_LINE, QS_PEN_GUIDE);
    qs_series_add_interval(poisson, start, rate, low / window, high / window);
    qs_series_add_interval(poisson, end, rate, low / window, high / window);
}

static QsFigure *plot_burstiness(const QsBurstiness *burstiness)
{
    if (burstiness->n_scales == 0)
        return NULL;
    QsFigure *figure = qs_figure_new();
    qs_figure_set_title(figure, _("Burstiness by time scale"));
    qs_axis_set_time(&figure->x, _("Window length"), QS_SCALE_LOG,
                     burstiness->scales[burstiness->n_scales / 2].window);
    const gboolean bursty = burstiness->pattern == QS_PATTERN_BURSTY;
    qs_axis_set(&figure->y, _("Burstiness (index of dispersion)"),
                bursty ? QS_SCALE_LOG : QS_SCALE_LINEAR);
    if (!bursty)
        figure->y.range.min = 0;

    QsSeries *trace = qs_figure_add_series(figure, _("Trace"), QS_SERIES_LINE_POINTS, QS_PEN_TRACE);
    QsSeries *poisson = qs_figure_add_series(figure, _("Poisson, with its 99% range"),
                                             QS_SERIES_LINE, QS_PEN_GUIDE);
    for (gsize i = 0; i < burstiness->n_scales; i++) {
        const QsDispersion *scale = &burstiness->scales[i];
        qs_series_add(trace, scale->window, scale->index);
        qs_series_add_interval(poisson, scale->window, 1, scale->low, scale->high);
    }
    return figure;
}

QsFigure *qs_plot_trace_arrivals(const QsProject *project, QsTraceView view, QsRange zoom)
{
    if (view == QS_TRACE_VIEW_BURSTINESS)
        return plot_burstiness(qs_trace_burstiness(qs_project_jobs(project)));

    const QsTrace *trace = qs_project_whole_trace(project);
    const QsRange whole = time_range(trace);
    if (whole.max == whole.min)
        return NULL;
    QsFigure *figure = qs_figure_new();
    qs_axis_set_time(&figure->x, _("Time since the first job"), QS_SCALE_LINEAR, whole.max / 2);
    if (view == QS_TRACE_VIEW_CUMULATIVE)
        plot_cumulative(figure, trace, qs_range_on_show(whole, zoom));
    else
        plot_rate(figure, trace, qs_range_on_show(whole, zoom));

    gsize count;
    const double *kept = qs_project_numbers(project, "trace-range", &count);
    if (count == 2)
        qs_figure_add_mark(figure, &(QsMark){.kind = QS_MARK_SPAN,
                                             .x = kept[0],
                                             .x_end = fmin(kept[1], whole.max),
                                             .pen = QS_PEN_TRACE,
                                             .label = _("In use")});
    return figure;
}
