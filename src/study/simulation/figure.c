// SPDX-License-Identifier: GPL-3.0-or-later
/* The Simulation study's plots: markers with 95% intervals for what was simulated, over lines for
 * the formulas. */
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

/* The curves of one policy, each in so many parts, are the variants of its pen. */
static QsPen pen_of(const QsSimulationNumbers *numbers, gsize curve, gsize part, gsize parts)
{
    const QsPolicy *policy = numbers->curves[curve].policy;
    gsize before = 0, count = 0;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        count += numbers->curves[c].policy == policy;
        before += numbers->curves[c].policy == policy && c < curve;
    }
    return qs_pen_variant(policy->pen, before * parts + part, count * parts);
}

static QsPen pen_of_case(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    return pen_of(numbers, one.curve, one.step, numbers->n_steps);
}

static QsSeries *add_formula(QsFigure *figure, const QsSimulationCurve *curve, const char *name,
                             QsPen pen)
{
    g_autofree char *label =
        g_strdup_printf(curve->policy->exact ? _("%s, exact") : _("%s, large-cluster limit"), name);
    return qs_figure_add_series(figure, label, QS_SERIES_LINE, pen);
}

static const char *key_of_formula(const QsSimulationCurve *curve)
{
    return curve->policy->exact ? _("Exact") : _("Large-cluster limit");
}

static gboolean has_one_formula(const QsSimulationNumbers *numbers, const QsSimulationCurve *curve)
{
    return curve->formulas[0] == curve->formulas[numbers->n_steps - 1];
}

/* NULL unless it has been simulated, and is stable. */
static const QsSimResult *drawable(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsSimResult *result = qs_simulation_result(numbers, one);
    return result && !result->unstable ? result : NULL;
}

static const QsDistribution *formula_times(const QsSimulationNumbers *numbers, QsSimulationCase one)
{
    const QsSolution *formula = numbers->curves[one.curve].formulas[one.step];
    return formula ? formula->response : NULL;
}

static QsSeries *add_case(QsFigure *figure, const QsSimulationNumbers *numbers,
                          QsSimulationCase one, QsSeriesKind kind)
{
    g_autofree char *label = qs_simulation_case_label(numbers, one);
    return qs_figure_add_series(figure, label, kind, pen_of_case(numbers, one));
}

/* The latest time, over all that is on show, that is exceeded with this probability. */
static double latest(const QsSimulationNumbers *numbers, double probability)
{
    double time = 0;
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        if (formula_times(numbers, one))
            time =
                fmax(time, qs_distribution_inverse_ccdf(formula_times(numbers, one), probability));
        if (drawable(numbers, one))
            time =
                fmax(time, qs_sim_result_inverse_ccdf(drawable(numbers, one), probability).value);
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

    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        const QsSimulationCurve *curve = &numbers->curves[one.curve];
        const QsDistribution *times = formula_times(numbers, one);
        const gboolean single = has_one_formula(numbers, curve);
        /* A limit that several clusters share keeps a legend entry of its own. */
        const gboolean paired = times && (numbers->n_steps == 1 || !single);
        g_autofree char *label = qs_simulation_case_label(numbers, one);
        const char *entry = single ? curve->label : label;
        if (times && (one.step == 0 || !single)) {
            /* A limit that several clusters share goes with the largest, which is nearest to it. */
            const QsSimulationCase nearest = {one.curve, single ? numbers->n_steps - 1 : one.step};
            QsSeries *line = add_formula(figure, curve, entry, pen_of_case(numbers, nearest));
            for (gsize k = 0; k < LINE_POINTS; k++)
                qs_series_add(line, fine[k], qs_distribution_ccdf(times, fine[k]));
            if (paired)
                qs_series_join(line, entry, key_of_formula(curve));
        }
        if (!drawable(numbers, one))
            continue;
        QsSeries *markers =
            add_case(figure, numbers, one, times ? QS_SERIES_POINTS : QS_SERIES_LINE_POINTS);
        g_autofree char *key =
            qs_simulation_on_servers(_("Simulated"), qs_simulation_scenario(numbers, one).servers);
        add_ccdf_markers(markers, drawable(numbers, one), coarse);
        if (paired)
            qs_series_join(markers, entry, key);
    }
}

static double step_position(const QsSimulationNumbers *numbers, gsize step)
{
    return numbers->plot == QS_PLOT_BY_REFRESH
               ? qs_simulation_scenario(numbers, (QsSimulationCase){0, step}).refresh
               : numbers->steps[step];
}

/* FALSE if it has no line to draw. */
static gboolean draw_formula_of_mean(QsFigure *figure, const QsSimulationNumbers *numbers, gsize c)
{
    const QsSimulationCurve *curve = &numbers->curves[c];
    const QsRange steps = {numbers->steps[0], numbers->steps[numbers->n_steps - 1]};
    const double limit =
        qs_simulation_formula(numbers, (QsSimulationCase){c, numbers->n_steps - 1});
    if (!isfinite(limit) || numbers->plot == QS_PLOT_BY_BALANCERS ||
        numbers->plot == QS_PLOT_BY_REFRESH)
        return FALSE;
    QsSeries *line = add_formula(figure, curve, curve->label, pen_of(numbers, c, 0, 1));
    qs_series_join(line, curve->label, key_of_formula(curve));
    for (gsize s = 0; s < numbers->n_steps; s++)
        if (!has_one_formula(numbers, curve) || s == 0 || s == numbers->n_steps - 1)
            qs_series_add(line, numbers->steps[s],
                          qs_simulation_formula(numbers, (QsSimulationCase){c, s}));
    if (isnan(curve->correction))
        return TRUE;

    g_autofree char *label = g_strdup_printf(_("%s, 1/N correction"), curve->label);
    g_autofree double *n = qs_sweep_grid(QS_SCALE_LOG, steps, (QsRange){NAN, NAN}, LINE_POINTS);
    line = qs_figure_add_series(figure, label, QS_SERIES_LINE, line->pen);
    line->faded = TRUE;
    qs_series_join(line, curve->label, _("1/N correction"));
    for (gsize i = 0; i < LINE_POINTS; i++)
        if (i == 0 || round(n[i]) > round(n[i - 1]))
            qs_series_add(line, round(n[i]), qs_simulation_corrected(curve, (guint)round(n[i])));
    return TRUE;
}

const char *qs_simulation_step_title(const QsSimulationNumbers *numbers)
{
    return numbers->plot == QS_PLOT_BY_BALANCERS ? _("Balancers")
           : numbers->plot == QS_PLOT_BY_WORKERS ? _("Workers")
           : numbers->plot == QS_PLOT_BY_REFRESH ? _("Refresh period")
                                                 : _("Servers");
}

static void frame_steps(const QsSimulationNumbers *numbers, QsAxis *axis)
{
    const double first = step_position(numbers, 0);
    const double last = step_position(numbers, numbers->n_steps - 1);
    if (numbers->plot == QS_PLOT_BY_REFRESH) {
        qs_axis_set_time(axis, _("Time between refreshes of the counts"), QS_SCALE_LINEAR, last);
        axis->range = (QsRange){first - (last - first) / 30, last + (last - first) / 30};
        return;
    }
    qs_axis_set(axis, qs_simulation_step_title(numbers), QS_SCALE_LOG);
    axis->whole = TRUE;
    axis->range = (QsRange){first / 1.2, last * 1.2};
}

static void draw_means(const QsSimulationNumbers *numbers, QsFigure *figure)
{
    double typical = 0;
    for (gsize c = 0; c < numbers->n_curves; c++) {
        const QsSimulationCurve *curve = &numbers->curves[c];
        const gboolean lined = draw_formula_of_mean(figure, numbers, c);
        g_autofree char *label = g_strdup_printf(_("%s, simulated"), curve->label);
        QsSeries *markers = NULL;
        for (QsSimulationCase one = {c, 0}; one.step < numbers->n_steps; one.step++) {
            if (lined && isfinite(qs_simulation_formula(numbers, one)))
                typical = fmax(typical, qs_simulation_formula(numbers, one));
            if (!drawable(numbers, one))
                continue;
            if (!markers)
                markers = qs_figure_add_series(
                    figure, numbers->plot == QS_PLOT_BY_SERVERS || lined ? label : curve->label,
                    lined ? QS_SERIES_POINTS : QS_SERIES_LINE_POINTS, pen_of(numbers, c, 0, 1));
            const QsEstimate mean = drawable(numbers, one)->mean_response;
            qs_series_add_interval(markers, step_position(numbers, one.step), mean.value,
                                   mean.value - mean.margin, mean.value + mean.margin);
            typical = fmax(typical, mean.value);
        }
        if (markers && lined)
            qs_series_join(markers, curve->label, _("Simulated"));
    }
    frame_steps(numbers, &figure->x);
    qs_axis_set_time(&figure->y, _("Mean response time"), QS_SCALE_LINEAR, typical);
    if (numbers->plot != QS_PLOT_BY_SERVERS) /* there, the gap to the limit is what counts */
        figure->y.range.min = 0;
}

static void draw_servers(const QsSimulationNumbers *numbers, QsFigure *figure)
{
    const gboolean shares = numbers->plot == QS_PLOT_SHARES;
    double highest = 0, most_servers = 0;
    for (gsize i = 0; i < numbers->n_curves * numbers->n_steps; i++) {
        const QsSimulationCase one = qs_simulation_case(numbers, i);
        const QsSimResult *result = drawable(numbers, one);
        const QsEstimate *values = !result ? NULL : shares ? result->shares : result->utilisations;
        if (!values)
            continue;
        QsSeries *series = add_case(figure, numbers, one, QS_SERIES_POINTS);
        most_servers = fmax(most_servers, numbers->steps[one.step]);
        for (guint server = 0; server < (guint)numbers->steps[one.step]; server++) {
            const QsEstimate value = values[server];
            qs_series_add_interval(series, server + 1, value.value, value.value - value.margin,
                                   value.value + value.margin);
            highest = fmax(highest, value.value);
        }
    }
    qs_axis_set(&figure->x, _("Server"), QS_SCALE_LINEAR);
    figure->x.whole = TRUE;
    figure->x.range = (QsRange){0.5, most_servers + 0.5};
    qs_axis_set(&figure->y, shares ? _("Share of the jobs") : _("Utilisation"), QS_SCALE_LINEAR);
    figure->y.range = (QsRange){0, shares ? 1.15 * highest : 1};
}

static char *describe_scenario(const QsProject *project, const QsSimulationNumbers *numbers)
{
    const QsScenario *scenario = &numbers->curves[0].plan.scenario;
    g_autofree char *jobs =
        qs_format_scenario(project, numbers->n_loads == 1 && scenario->traffic == 0);
    g_autofree char *cluster = qs_format_cluster(project);
    g_autofree char *factor = qs_format_number(scenario->traffic, 3);
    g_autofree char *servers = qs_format_count(scenario->servers);
    GString *title = g_string_new(jobs);
    if (scenario->traffic > 0)
        g_string_append_printf(title, "; %s: %s×", _("Traffic"), factor);
    if (!qs_simulation_steps_are_servers(numbers) &&
        scenario->servers == numbers->curves[numbers->n_curves - 1].plan.scenario.servers)
        g_string_append_printf(title, "; %s: %s", _("Servers"), servers);
    if (cluster)
        g_string_append_printf(title, "; %s", cluster);
    return g_string_free(title, FALSE);
}

QsFigure *qs_simulation_figure(const QsRequest *request, const QsSimulationNumbers *numbers)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    if (qs_simulation_plots_means(numbers))
        draw_means(numbers, figure);
    else if (numbers->plot == QS_PLOT_TIMES)
        draw_distributions(request, numbers, figure);
    else
        draw_servers(numbers, figure);

    g_autofree char *title = describe_scenario(request->project, numbers);
    qs_figure_set_title(figure, title);
    return figure->series->len > 0 ? g_steal_pointer(&figure) : NULL;
}
