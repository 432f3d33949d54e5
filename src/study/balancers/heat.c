// SPDX-License-Identifier: GPL-3.0-or-later
/* Two heat maps, one above the other: the most jobs that each server holds in each moment, under
 * two balancers. Only the time on show is replayed, so zooming in shows ever finer moments. */
#include "study/balancers/balancers.h"

#include "model/sort.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

#define COLUMNS 240
#define MAX_ROWS 100          /* of each map */
#define USUAL_SIZES 2400      /* the time on show until it is zoomed, in mean job sizes */
#define MAX_SHOWN_JOBS 300000 /* and as many again come before them, to fill the servers */
#define IDLE 0.6              /* where the colour scale begins */

typedef struct {
    QsRange times;
    gsize first, end; /* the jobs to replay */
} Window;

static gsize jobs_before(const QsRecording *jobs, double time)
{
    return qs_thresholds_below(jobs->arrivals, jobs->n_jobs, time);
}

/* The zoom, or else the time around the first balancer's worst moment. */
static Window choose_window(const QsBalancersView *view, QsRange zoom)
{
    const QsStream *stream = view->answer->stream;
    const QsRecording *jobs = &stream->scenario.recording;
    const double start = jobs->arrivals[stream->warm_up], end = jobs->arrivals[jobs->n_jobs - 1];
    const double *means = view->pair[0]->times.slices;
    gsize worst = 0;
    for (gsize slice = 1; slice < QS_TIME_SLICES && stream->used > 0; slice++)
        worst = means[slice] > means[worst] ? slice : worst;

    const double usual = USUAL_SIZES * qs_size_mean(stream->scenario.size);
    const double length = end - start < 2 * usual ? end - start : usual;
    const double middle = start + (end - start) * ((double)worst + 0.5) / QS_TIME_SLICES;
    const double from = fmax(start, fmin(middle - length / 2, end - length));
    Window window = {.times = {from, from + length}};
    if (zoom.min < end && zoom.max > start)
        window.times = (QsRange){fmax(zoom.min, start), fmin(zoom.max, end)};

    const gsize shown = jobs_before(jobs, window.times.min);
    window.first = shown - MIN(shown, MAX_SHOWN_JOBS);
    window.end = MIN(jobs_before(jobs, window.times.max) + 1, jobs->n_jobs);
    if (window.end > shown + MAX_SHOWN_JOBS) {
        window.end = shown + MAX_SHOWN_JOBS;
        window.times.max = jobs->arrivals[window.end - 1];
    }
    return window;
}

/* Both lists rise. A job that leaves as another comes is gone first. */
static void sweep_server(const double *comings, const double *goings, gsize count, QsRange times,
                         double *cells)
{
    gsize come = 0, gone = 0;
    for (gsize column = 0; column <= COLUMNS; column++) {
        const double until = times.min + (times.max - times.min) * (double)column / COLUMNS;
        gsize most = come - gone;
        for (; come < count && comings[come] < until; come++) {
            while (gone < come && goings[gone] <= comings[come] * (1 + 1e-12))
                gone++;
            most = MAX(most, come + 1 - gone);
        }
        while (gone < come && goings[gone] <= until)
            gone++;
        if (column > 0)
            cells[column - 1] = (double)most;
    }
}

/* The first server is the top row. */
static void fill_map(const QsWhatIf *answer, const QsPolicy *policy, const Window *window,
                     guint servers, const QsWork *work, double *cells)
{
    QsScenario scenario = qs_whatif_scenario_for(policy, &answer->stream->scenario);
    QsRecording *jobs = &scenario.recording;
    *jobs = (QsRecording){window->end - window->first, jobs->arrivals + window->first,
                          jobs->sizes ? jobs->sizes + window->first : NULL};
    g_autoptr(QsSimResult) result = qs_replay_once(policy, &scenario, 1, work, NULL);
    if (!result)
        return;

    const QsRange times = {window->times.min - jobs->arrivals[0],
                           window->times.max - jobs->arrivals[0]};
    g_autofree double *comings = g_new(double, jobs->n_jobs), *goings = g_new(double, jobs->n_jobs);
    for (guint server = 0; server < servers; server++) {
        gsize count = 0;
        for (const QsVisit *visit = result->visits; visit < result->visits + jobs->n_jobs;
             visit++) {
            if (visit->server == server && visit->left > times.min) {
                comings[count] = visit->reached;
                goings[count++] = visit->left;
            }
        }
        qs_sort_positive(comings, count);
        qs_sort_positive(goings, count);
        sweep_server(comings, goings, count, times,
                     &cells[(gsize)(servers - 1 - server) * COLUMNS]);
    }
}

static char *map_title(const QsWhatIf *answer, const QsForecast *forecast)
{
    g_autofree char *name = qs_forecast_name(answer, forecast);
    return answer->question.scenario.servers <= MAX_ROWS
               ? g_steal_pointer(&name)
               : g_strdup_printf(_("%s, first %d servers"), name, MAX_ROWS);
}

void qs_balancers_draw_heat(const QsRequest *request, const QsBalancersView *view, QsFigure *figure)
{
    const QsWhatIf *answer = view->answer;
    const Window window = choose_window(view, request->zoom);
    const guint servers = MIN(answer->question.scenario.servers, MAX_ROWS);
    const guint height = servers + (servers + 4) / 5; /* with room for a title */
    const guint rows = 2 * height;
    QsHeatMap *map = qs_figure_add_heat_map(figure, COLUMNS, rows);
    map->cells = TRUE;
    for (gsize column = 0; column < COLUMNS; column++)
        map->x[column] = qs_scale_between(QS_SCALE_LINEAR, window.times.min, window.times.max,
                                          ((double)column + 0.5) / COLUMNS);

    figure->y.names = g_new0(char *, rows + 1);
    for (guint row = 0; row < rows; row++) {
        map->y[row] = row + 1;
        figure->y.names[row] = row % height < servers
                                   ? qs_balancers_server_name(answer, servers - 1 - row % height)
                                   : g_strdup("");
    }
    for (guint i = 0; i < 2; i++) {
        const guint bottom = (1 - i) * height;
        g_autofree char *title = map_title(answer, view->pair[i]);
        fill_map(answer, view->pair[i]->policy, &window, servers, request->work,
                 &map->values[(gsize)bottom * COLUMNS]);
        qs_figure_add_mark(figure, &(QsMark){QS_MARK_HORIZONTAL, .y = bottom + servers + 0.5,
                                             .pen = {QS_COLOUR_NEUTRAL, .dash = QS_DASH_SOLID},
                                             .label = title});
    }

    double most = 2;
    for (gsize i = 0; i < (gsize)rows * COLUMNS; i++)
        most = fmax(most, map->values[i]);
    qs_axis_set(&map->axis, _("Most jobs at once"), QS_SCALE_LOG);
    map->axis.whole = TRUE;
    map->axis.range = (QsRange){IDLE, 1.25 * most};
    qs_axis_set_time(&figure->x, _("Time"), QS_SCALE_LINEAR, window.times.max);
    figure->x.range = window.times;
    qs_axis_set(&figure->y, _("Server"), QS_SCALE_LINEAR);
    figure->y.range = (QsRange){0.5, rows + 0.5};
}
