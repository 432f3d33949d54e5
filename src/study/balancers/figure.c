// SPDX-License-Identifier: GPL-3.0-or-later
/* The Balancers panel's plots. The log is a grey area, and each prediction a line over it. */
#include "study/balancers/balancers.h"

#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_TAIL_SHARE 1e-3
#define MAX_NAME_LENGTH 16
#define MAX_PLOTTED_SERVERS 1000
/* Times that reach this many of a typical one leave nothing to see on a linear axis. */
#define MAX_LINEAR_SPREAD 12

static const QsPen logged_pen = {QS_COLOUR_NEUTRAL, .dash = QS_DASH_BOLD};

char *qs_balancers_server_name(const QsWhatIf *answer, guint server)
{
    const QsRecovery *recovery = answer->question.recovery;
    if (!recovery || server >= recovery->servers || !*recovery->names[server])
        return g_strdup_printf("%u", server + 1);
    /* Names differ at their ends. */
    g_autofree char *name = g_utf8_make_valid(recovery->names[server], -1);
    const glong excess = g_utf8_strlen(name, -1) - MAX_NAME_LENGTH;
    return excess <= 0 ? g_steal_pointer(&name)
                       : g_strconcat("…", g_utf8_offset_to_pointer(name, excess + 1), NULL);
}

static QsSeries *add_prediction(QsFigure *figure, const QsWhatIf *answer,
                                const QsForecast *forecast, QsSeriesKind kind)
{
    g_autofree char *name = qs_forecast_name(answer, forecast);
    return qs_figure_add_series(figure, name, kind,
                                forecast->policy ? forecast->policy->pen : logged_pen);
}

/* Returns the latest time that the plot must show of it. */
static double add_tail(QsFigure *figure, const QsWhatIf *answer, const QsForecast *forecast)
{
    QsSeries *series = add_prediction(figure, answer, forecast, QS_SERIES_LINE);
    const double *tail = forecast->times.tail;
    double end = 0;
    for (gsize point = 0; point < QS_TAIL_POINTS && !isnan(tail[point]); point++) {
        const double share = qs_tail_share(point);
        if (forecast == &answer->logged)
            qs_series_add_interval(series, tail[point], share, MIN_TAIL_SHARE / 100, share);
        else
            qs_series_add(series, tail[point], share);
        if (point == 0 || qs_tail_share(point - 1) >= MIN_TAIL_SHARE)
            end = tail[point];
    }
    return end;
}

static void draw_tails(const QsBalancersView *view, QsFigure *figure)
{
    const QsWhatIf *answer = view->answer;
    const QsForecast *shown[QS_MAX_POLICIES + 3];
    gsize count = 0;
    if (qs_whatif_has_logged_responses(answer))
        shown[count++] = &answer->logged;
    if (view->plot == QS_BALANCERS_CHECK) {
        shown[count++] = &answer->model;
    } else {
        for (gsize i = 0; i < view->n_ranked; i++)
            shown[count++] = view->ranked[i];
        if (qs_whatif_lacks_current(answer, view->ranked, view->n_ranked))
            shown[count++] = &answer->current;
        if (answer->bound.policy)
            shown[count++] = &answer->bound;
    }

    double least_end = INFINITY, end = 0, median = INFINITY;
    for (gsize i = 0; i < count; i++) {
        if (shown[i]->overload && view->plot != QS_BALANCERS_CHECK)
            continue;
        const double own_end = add_tail(figure, answer, shown[i]);
        least_end = fmin(least_end, own_end);
        end = fmax(end, own_end);
        median = fmin(median, shown[i]->times.statistics[QS_METRIC_P50].value);
    }
    const gboolean wide = end > MAX_LINEAR_SPREAD * least_end;
    qs_axis_set_time(&figure->x, _("Response time"), wide ? QS_SCALE_LOG : QS_SCALE_LINEAR,
                     wide ? least_end : end / 2);
    figure->x.range = (QsRange){wide ? median / 2 : 0, end};
    qs_axis_set(&figure->y, _("Share of jobs that take longer"), QS_SCALE_LOG);
    figure->y.range = (QsRange){MIN_TAIL_SHARE, 1};
    qs_figure_add_mark(figure,
                       &(QsMark){QS_MARK_HORIZONTAL, .y = qs_metric_probability(QS_METRIC_P99),
                                 .pen = QS_PEN_GUIDE, .label = _("p99")});
}

/* The log, and then the pair. */
static gsize list_compared(const QsBalancersView *view, gboolean with_log, const QsForecast **shown)
{
    gsize count = 0;
    if (with_log)
        shown[count++] = &view->answer->logged;
    shown[count++] = view->pair[0];
    if (view->pair[1]->policy != view->pair[0]->policy)
        shown[count++] = view->pair[1];
    return count;
}

static void draw_over_time(const QsBalancersView *view, QsFigure *figure)
{
    const QsWhatIf *answer = view->answer;
    const QsRecording *jobs = &answer->stream->scenario.recording;
    const double start = jobs->arrivals[answer->stream->warm_up];
    const double span = jobs->arrivals[jobs->n_jobs - 1] - start;
    const QsForecast *shown[3];
    const gsize count = list_compared(view, qs_whatif_has_logged_responses(answer), shown);
    double least_top = INFINITY, top = 0;
    for (gsize i = 0; i < count; i++) {
        QsSeries *series = add_prediction(figure, answer, shown[i], QS_SERIES_LINE);
        double own_top = 0;
        for (gsize slice = 0; slice < QS_TIME_SLICES; slice++) {
            const double mean = shown[i]->times.slices[slice];
            qs_series_add(series, start + span * ((double)slice + 0.5) / QS_TIME_SLICES, mean);
            own_top = fmax(own_top, mean);
        }
        least_top = fmin(least_top, own_top);
        top = fmax(top, own_top);
    }
    const gboolean wide = top > MAX_LINEAR_SPREAD * least_top;
    qs_axis_set_time(&figure->x, _("Time"), QS_SCALE_LINEAR, start + span);
    qs_axis_set_time(&figure->y, _("Mean response time"), wide ? QS_SCALE_LOG : QS_SCALE_LINEAR,
                     wide ? least_top : top);
    figure->y.range.min = wide ? NAN : 0;
}

static void draw_shares(const QsBalancersView *view, QsFigure *figure)
{
    const QsWhatIf *answer = view->answer;
    const QsRecovery *recovery = answer->question.recovery;
    const guint logged = recovery ? recovery->servers : 0;
    const guint simulated = answer->question.scenario.servers;
    const guint servers = MIN(MAX(logged, simulated), MAX_PLOTTED_SERVERS);
    const QsForecast *shown[3];
    const gsize count = list_compared(view, logged > 0, shown);
    double top = 0;
    for (gsize i = 0; i < count; i++) {
        const gboolean bars = shown[i] == &answer->logged;
        QsSeries *series =
            add_prediction(figure, answer, shown[i], bars ? QS_SERIES_BARS : QS_SERIES_POINTS);
        const guint own = MIN(bars ? logged : simulated, servers);
        for (guint server = 0; server < own; server++) {
            qs_series_add(series, server + (bars ? 0.5 : 1), shown[i]->shares[server]);
            top = fmax(top, shown[i]->shares[server]);
        }
        if (bars)
            qs_series_add(series, own + 0.5, 0);
    }
    qs_axis_set(&figure->x, _("Server"), QS_SCALE_LINEAR);
    figure->x.range = (QsRange){0.5, servers + 0.5};
    figure->x.names = g_new0(char *, servers + 1);
    for (guint server = 0; server < servers; server++)
        figure->x.names[server] = qs_balancers_server_name(answer, server);
    qs_axis_set_percent(&figure->y, _("Share of the jobs"));
    figure->y.range = (QsRange){0, 1.15 * top};
}

static char *describe_scenario(const QsProject *project, const QsScenario *scenario)
{
    g_autofree char *jobs = qs_format_scenario(project, FALSE);
    g_autofree char *cluster = qs_format_cluster(project);
    g_autofree char *pace = qs_format_number(scenario->traffic + scenario->rate, 3);
    g_autofree char *servers = qs_format_count(scenario->servers);
    return g_strdup_printf("%s; %s: %s%s; %s: %s%s%s", jobs,
                           scenario->traffic > 0 ? _("Traffic") : _("Request rate"), pace,
                           scenario->traffic > 0 ? "×" : "/s", _("Servers"), servers,
                           cluster ? "; " : "", cluster ? cluster : "");
}

QsFigure *qs_balancers_figure(const QsRequest *request, const QsBalancersView *view)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    if (view->plot == QS_BALANCERS_HEAT)
        qs_balancers_draw_heat(request, view, figure);
    else if (view->plot == QS_BALANCERS_SHARES)
        draw_shares(view, figure);
    else if (view->plot == QS_BALANCERS_OVER_TIME)
        draw_over_time(view, figure);
    else
        draw_tails(view, figure);

    g_autofree char *title =
        view->plot == QS_BALANCERS_CHECK
            ? qs_format_scenario(request->project, FALSE)
            : describe_scenario(request->project, &view->answer->question.scenario);
    qs_figure_set_title(figure, title);
    return qs_figure_has_data(figure) ? g_steal_pointer(&figure) : NULL;
}
