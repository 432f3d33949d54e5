// SPDX-License-Identifier: GPL-3.0-or-later
/* The four plots of the Steal or Share study. */
#include "study/migration/migration.h"

#include "study/common/format.h"
#include "study/common/load-axis.h"

#include <glib/gi18n.h>
#include <math.h>

#define TYPICAL_LOAD 0.8
#define MIN_PROBABILITY 1e-6
#define MAX_MARKERS 40
#define MAX_POINTS 1000
#define MIN_MAP_LOAD 0.4
#define LINEAR_SPAN 12 /* mean job sizes; a taller linear axis would flatten the crossover */

static void set_title(QsFigure *figure, const QsProject *project, gboolean with_load)
{
    const QsMigration migration = qs_project_scenario(project).migration;
    g_autofree char *scenario = qs_format_scenario(project, with_load);
    g_autofree char *budget = qs_format_number(migration.probe_rate, 3);
    g_autofree char *title = NULL;

    if (migration.probe_limit == 0)
        title = g_strdup_printf(_("%s; probe budget %s"), scenario, budget);
    else if (qs_size_is_exponential(qs_project_size(project)))
        title = g_strdup_printf(_("%s; probe limit %u"), scenario, migration.probe_limit);
    else
        title = g_strdup_printf(_("Exponential sizes; probe limit %u"), migration.probe_limit);
    qs_figure_set_title(figure, title);
}

static QsFigure *load_figure_new(const QsProject *project, const QsSweep *sweep,
                                 QsMigrationColumn column)
{
    QsFigure *figure = qs_load_figure_new(project, FALSE);
    set_title(figure, project, FALSE);
    qs_load_figure_mark(figure, project);
    for (QsSide side = 0; side < QS_N_SIDES; side++)
        qs_sweep_plot(sweep, side, column,
                      qs_figure_add_series(figure, _(qs_side_policy(side)->label), QS_SERIES_LINE,
                                           qs_side_policy(side)->pen));
    return figure;
}

/* Stealing's mean response at the first load from this one on at which it is finite, or NaN. */
static double response_from(const QsSweep *sweep, double load)
{
    for (gsize i = 0; i < sweep->length; i++) {
        const double response = qs_sweep_values(sweep, QS_SIDE_STEAL, i)[QS_MIGRATION_VALUE];
        if (sweep->x[i] >= load && isfinite(response))
            return response;
    }
    return NAN;
}

static void mark_crossover(QsFigure *figure, const QsMigrationNumbers *numbers)
{
    const double load = numbers->crossover.load;
    g_autofree char *text = qs_format_load(load);
    g_autofree char *label = g_strdup_printf(_("Crossover at %s"), text);

    qs_figure_add_mark(figure, &(QsMark){QS_MARK_SPAN, .x = 0, .x_end = load,
                                         .pen = qs_side_policy(QS_SIDE_SHARE)->pen,
                                         .label = _("Sharing wins")});
    for (gsize i = 0; i < numbers->sweep->length; i++) {
        const double y = qs_sweep_values(numbers->sweep, QS_SIDE_STEAL, i)[QS_MIGRATION_VALUE];
        if (numbers->sweep->x[i] == load && isfinite(y))
            qs_figure_add_mark(
                figure, &(QsMark){QS_MARK_POINT, load, y, .pen = QS_PEN_GUIDE, .label = label});
    }
}

/* By the Pollaczek–Khinchine formula. */
static void plot_unmoved(QsFigure *figure, const QsSweep *sweep, const QsSize *size)
{
    const double mean = qs_size_mean(size);
    const double residual = mean * qs_size_residual(size);
    if (isinf(residual))
        return;
    QsSeries *series = qs_figure_add_series(figure, _("Neither"), QS_SERIES_LINE, QS_PEN_GUIDE);
    for (gsize i = 0; i < sweep->length; i++)
        qs_series_add(series, sweep->x[i], mean + residual * sweep->x[i] / (1 - sweep->x[i]));
}

static QsFigure *response_figure(const QsProject *project, const QsMigrationNumbers *numbers,
                                 const QsMigrationAnswer *answer)
{
    const QsSweep *sweep = numbers->sweep;
    const double mean_size = qs_size_mean(answer->scenario.size);

    QsFigure *figure = load_figure_new(project, sweep, QS_MIGRATION_VALUE);

    plot_unmoved(figure, sweep, answer->scenario.size);
    if (!isnan(numbers->crossover.load) && qs_project_scenario(project).migration.probe_rate > 0)
        mark_crossover(figure, numbers);

    /* The curves rise without end, so the axis follows the crossover and the user's load. */
    const double focus = isnan(numbers->crossover.load) ? TYPICAL_LOAD : numbers->crossover.load;
    double span = 5 * (response_from(sweep, focus) - mean_size);
    for (int side = 0; side < QS_N_SIDES; side++)
        if (isfinite(answer->solutions[side]->mean_wait))
            span = fmax(span, 1.2 * answer->solutions[side]->mean_wait);
    span = isnan(span) ? mean_size : fmax(span, 1e-3 * mean_size);
    if (span > LINEAR_SPAN * mean_size) {
        qs_axis_set_time(&figure->y, _("Mean response time"), QS_SCALE_LOG, 2 * mean_size);
        figure->y.range =
            (QsRange){0.8 * mean_size, 2 * fmin(span, qs_sweep_largest(sweep, QS_MIGRATION_VALUE))};
    } else {
        qs_axis_set_time(&figure->y, _("Mean response time"), QS_SCALE_LINEAR,
                         mean_size + span / 2);
        figure->y.range = (QsRange){MAX(mean_size - 0.05 * span, 0), mean_size + span};
    }
    return figure;
}

static QsFigure *probes_figure(const QsProject *project, const QsMigrationNumbers *numbers)
{
    QsFigure *figure = load_figure_new(project, numbers->sweep, QS_MIGRATION_SPENT);
    qs_axis_set(&figure->y, _("Probes per server, per mean job time"), QS_SCALE_LINEAR);
    figure->y.range.min = 0;
    return figure;
}

/* The first queue length that is too rare to show. */
static guint rare_length(const QsSolution *solution)
{
    const GArray *list = solution->queue_ccdf;
    guint length = 1;
    while (length < list->len && g_array_index(list, double, length - 1) >=
                                     MIN_PROBABILITY * g_array_index(list, double, 0))
        length++;
    return length;
}

static void plot_queue(QsFigure *figure, const QsSolution *solution, const char *label, QsPen pen,
                       guint longest)
{
    const GArray *list = solution->queue_ccdf;
    const guint stride = 1 + longest / MAX_POINTS;
    QsSeries *series = qs_figure_add_series(
        figure, label, longest <= MAX_MARKERS ? QS_SERIES_LINE_POINTS : QS_SERIES_LINE, pen);

    qs_series_add(series, 0, 1);
    for (guint k = 1; k <= MIN(list->len, longest); k += k < MAX_MARKERS ? 1 : stride)
        qs_series_add(series, k, g_array_index(list, double, k - 1));
}

static QsFigure *queue_figure(const QsProject *project, const QsMigrationAnswer *answer)
{
    QsFigure *figure = qs_figure_new();
    guint longest = 4;
    for (int side = 0; side < QS_N_SIDES; side++)
        longest = MAX(longest, rare_length(answer->solutions[side]));

    set_title(figure, project, TRUE);
    qs_axis_set(&figure->x, _("Jobs at a server"), QS_SCALE_LINEAR);
    qs_axis_set(&figure->y, _("Share of servers with at least so many"), QS_SCALE_LOG);
    figure->x.whole = TRUE;
    figure->x.range = (QsRange){0, longest};
    figure->y.range = (QsRange){MIN_PROBABILITY * answer->scenario.load, 1};
    for (QsSide side = 0; side < QS_N_SIDES; side++)
        plot_queue(figure, answer->solutions[side], _(qs_side_policy(side)->label),
                   qs_side_policy(side)->pen, longest);
    if (answer->unmoved->queue_ccdf)
        plot_queue(figure, answer->unmoved, _("Neither"), QS_PEN_GUIDE, longest);
    return figure;
}

/* Shades each side of the crossover for the user's own sizes. */
static void shade_map(QsFigure *figure, const QsSweep *sweep)
{
    QsSeries *stealing = qs_figure_add_series(figure, _("Stealing wins"), QS_SERIES_AREA,
                                              qs_side_policy(QS_SIDE_STEAL)->pen);
    QsSeries *sharing = qs_figure_add_series(figure, _("Sharing wins"), QS_SERIES_AREA,
                                             qs_side_policy(QS_SIDE_SHARE)->pen);
    for (gsize i = 0; i < sweep->length; i++) {
        const double load = qs_sweep_values(sweep, 0, i)[QS_MIGRATION_VALUE];
        if (!sweep->done[i])
            continue;
        qs_series_add_interval(stealing, sweep->x[i], load, load, 1);
        qs_series_add_interval(sharing, sweep->x[i], load, 0, load);
    }
}

static void plot_bound(QsFigure *figure, const QsSweep *sweep)
{
    QsSeries *bound = qs_figure_add_series(figure, _("Sharing wins below, for any sizes"),
                                           QS_SERIES_LINE, QS_PEN_GUIDE);
    const double corner = 0.5; /* the budget at which it leaves a load of ½ */
    for (gsize i = 0; i < sweep->length; i++) {
        if (i > 0 && sweep->x[i - 1] < corner && corner < sweep->x[i])
            qs_series_add(bound, corner, qs_migration_sharing_bound(corner));
        qs_series_add(bound, sweep->x[i], qs_migration_sharing_bound(sweep->x[i]));
    }
}

static QsFigure *map_figure(const QsProject *project, const QsMigrationNumbers *numbers,
                            const QsMigrationAnswer *answer)
{
    const QsSweep *sweep = numbers->sweep;
    const double budget = qs_project_scenario(project).migration.probe_rate;
    const double load = answer->scenario.load;
    g_autofree char *sizes = qs_format_sizes(project);
    QsFigure *figure = qs_figure_new();

    qs_figure_set_title(figure, _("The load at which stealing overtakes sharing"));
    qs_axis_set(&figure->x, _("Probe budget (per server, per mean job time)"), QS_SCALE_LOG);
    qs_axis_set_load(&figure->y, _("Load"), FALSE);
    figure->x.range = (QsRange){sweep->x[0], sweep->x[sweep->length - 1]};
    figure->x.bounds = QS_MAP_LIMITS;
    figure->y.range = (QsRange){load > MIN_MAP_LOAD ? MIN_MAP_LOAD : 0, 1};

    shade_map(figure, sweep);
    qs_sweep_plot(sweep, 0, QS_MIGRATION_VALUE,
                  qs_figure_add_series(figure, sizes, QS_SERIES_LINE,
                                       (QsPen){QS_COLOUR_MODELLED, .dash = QS_DASH_BOLD}));
    for (gsize law = 1; law < sweep->lines; law++) {
        g_autofree char *label = qs_size_describe(numbers->laws->pdata[law]);
        const QsPen pen = {QS_COLOUR_MODELLED, QS_DASH_SOLID, (guint)law - 1,
                           (guint)sweep->lines - 1};
        qs_sweep_plot(sweep, law, QS_MIGRATION_VALUE,
                      qs_figure_add_series(figure, label, QS_SERIES_LINE, pen));
    }
    plot_bound(figure, sweep);
    if (budget > 0)
        qs_figure_add_mark(figure, &(QsMark){QS_MARK_POINT, budget, load, .pen = QS_PEN_GUIDE,
                                             .label = _("Your scenario")});
    return figure;
}

QsFigure *qs_migration_figure(const QsProject *project, const QsMigrationNumbers *numbers,
                              const QsMigrationAnswer *answer)
{
    switch (qs_migration_view(project)) {
    case QS_MIGRATION_VIEW_MAP:
        return map_figure(project, numbers, answer);
    case QS_MIGRATION_VIEW_QUEUE:
        return queue_figure(project, answer);
    case QS_MIGRATION_VIEW_PROBES:
        return probes_figure(project, numbers);
    default:
        return response_figure(project, numbers, answer);
    }
}
