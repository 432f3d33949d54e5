// SPDX-License-Identifier: GPL-3.0-or-later
/* The Advisor study's finding, table, buttons and plot. */
#include "study/advisor/advisor.h"
#include "study/common/format.h"
#include "trace/statistics.h"

#include <glib/gi18n.h>
#include <math.h>

/* With most policies above this load, a linear axis squeezes them together. */
#define CROWDED_LOAD 0.9

typedef struct {
    const QsProject *project;
    const QsAdvisorNumbers *numbers;
    const QsAdvice *advice;
    QsGoal goal;
    const QsAdviceRow *checked; /* NULL unless a check belongs to the question on show */
    const QsCheck *check;       /* its outcome; may be NULL */
} View;

static char *label_of(const QsAdviceRow *row)
{
    return qs_policy_name(row->policy, row->d);
}

static const QsAdviceRow *find_row(const QsAdvice *advice, guint id)
{
    for (gsize i = 0; i < advice->n_rows; i++)
        if (advice->rows[i].id == id)
            return &advice->rows[i];
    return NULL;
}

/* For ngettext(). */
static gulong plural_of(double servers)
{
    return (gulong)fmin(servers, 1e9);
}

static char *describe_check(const View *view)
{
    const QsCheck *check = view->check;
    const double servers = qs_advice_servers(&view->goal, view->checked);
    g_autofree char *label = label_of(view->checked);
    g_autofree char *advised = qs_format_count(servers);
    if (!check)
        return g_strdup_printf(ngettext("Checking %s on %s server by simulation…",
                                        "Checking %s on %s servers by simulation…",
                                        plural_of(servers)),
                               label, advised);

    const guint enough = check->needed.servers;
    g_autofree char *time = qs_format_time(check->advised.metric.value, 3);
    g_autofree char *needed = qs_format_count(enough);
    if (enough == 0)
        return g_strdup_printf(_("The estimate was too hopeful: in simulation, %s misses the "
                                 "target even on a million servers."),
                               label);
    if (check->unsettled)
        return g_strdup_printf(ngettext("The check is inconclusive: %s met the target on %s "
                                        "server, but in a simulation that had not settled.",
                                        "The check is inconclusive: %s met the target on %s "
                                        "servers, but in a simulation that had not settled.",
                                        enough),
                               label, needed);
    if (enough == check->advised.servers)
        return g_strdup_printf(
            ngettext("Simulation confirms that %s meets the target on %s server, with %s.",
                     "Simulation confirms that %s meets the target on %s servers, with %s.",
                     enough),
            label, advised, time);
    return g_strdup_printf(ngettext("The estimate was too hopeful: in simulation, %s needs %s "
                                    "server; with %s the response time is %s.",
                                    "The estimate was too hopeful: in simulation, %s needs %s "
                                    "servers; with %s the response time is %s.",
                                    enough),
                           label, needed, advised, time);
}

static char *find(const View *view)
{
    const QsAdviceRow *best = &view->advice->rows[0], *random = find_row(view->advice, 0);
    if (view->advice->impossible)
        return g_strdup(view->advice->impossible);
    if (!(best->max_load > 0))
        return g_strdup(_("None of these policies is found to meet the target at any load."));
    if (view->checked && !view->numbers->check_failure)
        return describe_check(view);

    const double fewest = qs_advice_servers(&view->goal, best);
    const double at_random = qs_advice_servers(&view->goal, random);
    g_autofree char *label = label_of(best), *servers = qs_format_count(fewest);
    g_autofree char *others = qs_format_count(at_random);
    if (isfinite(at_random) && at_random > fewest)
        return g_strdup_printf(
            ngettext("%s meets the target with %s server, where random routing needs %s.",
                     "%s meets the target with %s servers, where random routing needs %s.",
                     plural_of(fewest)),
            label, servers, others);
    return g_strdup_printf(ngettext("%s meets the target with %s server.",
                                    "%s meets the target with %s servers.", plural_of(fewest)),
                           label, servers);
}

static char *format_outcome(const QsCheck *check)
{
    if (check->needed.servers == 0)
        return g_strdup(_("not met"));
    g_autofree char *servers = qs_format_count(check->needed.servers);
    g_autofree char *time = qs_format_estimate(check->needed.metric);
    return g_strdup_printf(ngettext("%s server: %s", "%s servers: %s", check->needed.servers),
                           servers, time);
}

static void add_table(const View *view, QsReport *report)
{
    qs_report_add_row(report, _("Policy"));
    qs_report_add_cells(report, _("Highest load"), _("Servers"), NULL);
    if (view->check)
        qs_report_add_cell(report, _("In simulation"));

    for (gsize i = 0; i < view->advice->n_rows; i++) {
        const QsAdviceRow *row = &view->advice->rows[i];
        const double servers = qs_advice_servers(&view->goal, row);
        g_autofree char *label = label_of(row);
        qs_report_add_row(report, label);
        qs_report_take_cell(report, row->max_load > 0 ? qs_format_load(row->max_load)
                                                      : qs_format_number(NAN, 1));
        qs_report_take_cell(report, isfinite(servers) ? qs_format_count(servers)
                                    : isinf(servers)  ? g_strdup(_("impossible"))
                                                      : g_strdup(_("not solved")));
        if (view->check)
            qs_report_take_cell(report,
                                row == view->checked ? format_outcome(view->check) : g_strdup(""));
        if (qs_advice_can_check(&view->goal, row) && !(view->check && row == view->checked))
            qs_report_add_action(report, _("Check"), qs_advisor_check_changes(view->project, row))
                ->row = (int)i + 1;
    }
}

static void add_offers(const View *view, QsReport *report)
{
    if (view->advice->impossible) {
        /* The target is the rounded time that the button names. */
        double target = 1.5 * qs_goal_floor(&view->goal);
        g_autofree char *time = qs_format_time(target, 2);
        qs_read_time(time, &target, NULL);
        g_autofree char *label = g_strdup_printf(_("Try a Target of %s"), time);
        qs_report_add_action(report, label,
                             g_variant_new_parsed("{'advisor.target': <%d>}", target));
    }
    const QsTrace *trace = qs_project_trace(view->project);
    if (!qs_trace_can_replay(trace))
        return;
    const double rate = qs_round_to_digits(qs_mean_arrival_rate(trace), 4);
    if (rate != view->goal.rate)
        qs_report_add_action(report, _("Use the Trace’s Request Rate"),
                             g_variant_new_parsed("{'advisor.rate': <%d>}", rate));
}

static void add_warnings(const View *view, QsReport *report)
{
    const QsTrace *trace = qs_project_trace(view->project);
    const QsAdviceRow *best = &view->advice->rows[0];
    if (trace && qs_trace_arrival_warning(trace) && best->max_load > 0 && !view->check)
        qs_report_warn(report, "%s %s", qs_trace_arrival_warning(trace),
                       _("Checking a row replays the trace."));
    if (best->max_load > 0 && !qs_advice_can_check(&view->goal, best))
        qs_report_warn(report, _("A cluster of over a million servers is too large to check by "
                                 "simulation."));
    if (view->checked && view->numbers->check_failure)
        qs_report_warn(report, _("The check failed. %s"), view->numbers->check_failure);
    if (view->check)
        qs_sentences_add_all(report->warnings, view->check->warnings);
    qs_sentences_add_all(report->warnings, view->advice->warnings);
}

static char *describe_method(const View *view)
{
    double error = NAN;
    for (gsize i = 0; i < view->advice->n_rows; i++)
        error = fmax(error, view->advice->rows[i].load_error);
    if (isnan(error))
        return NULL;
    if (!view->check)
        return qs_format_method(N_("a search for the highest load in the large-cluster limit"),
                                error);
    return qs_format_method(
        view->goal.scenario.arrivals == QS_ARRIVALS_RECORDED
            ? N_("the large-cluster limit, and for the check a replay of the trace’s arrivals")
            : N_("the large-cluster limit, and for the check a simulation with Poisson arrivals"),
        error);
}

static QsPen pen_of(const QsAdviceRow *row)
{
    return qs_policy_pen(row->policy, row->d == 2 ? 0 : row->d == 3 ? 1 : 2, 3);
}

static void draw_row(const View *view, const QsAdviceRow *row, QsFigure *figure)
{
    const QsAdvisorCurve *curve = &view->numbers->curves[row->id];
    if (row->max_load > 0 && !row->reason)
        qs_figure_add_mark(figure, &(QsMark){QS_MARK_POINT, row->max_load, view->goal.target.time,
                                             .pen = pen_of(row)});
    if (curve->count < 2)
        return;
    g_autofree char *label = label_of(row);
    QsSeries *series = qs_figure_add_series(figure, label, QS_SERIES_LINE, pen_of(row));
    for (gsize i = 0; i < curve->count; i++)
        qs_series_add(series, curve->load[i], curve->metric[i]);
}

static void draw_check(const View *view, QsFigure *figure)
{
    const double work = view->goal.rate * qs_size_mean(view->goal.scenario.size);
    const QsCheckTrial trials[] = {view->check->needed, view->check->advised};
    g_autofree char *policy = label_of(view->checked);
    g_autofree char *label = g_strdup_printf(_("%s, simulated"), policy);
    QsSeries *series = qs_figure_add_series(figure, label, QS_SERIES_POINTS, pen_of(view->checked));
    for (gsize i = trials[0].servers <= trials[1].servers; i < G_N_ELEMENTS(trials); i++) {
        const QsEstimate metric = trials[i].metric;
        qs_series_add_interval(series, work / trials[i].servers, metric.value,
                               metric.value - metric.margin, metric.value + metric.margin);
    }
}

static QsFigure *draw(const View *view)
{
    const QsGoal *goal = &view->goal;
    g_autoptr(QsFigure) figure = qs_figure_new();
    /* By id and not by rank, so that the legend holds still while a slider moves. */
    for (guint id = 0; id < G_N_ELEMENTS(view->numbers->curves); id++) {
        const QsAdviceRow *row = find_row(view->advice, id);
        if (row)
            draw_row(view, row, figure);
    }
    if (view->check)
        draw_check(view, figure);

    g_autofree char *target = qs_format_time(goal->target.time, 3);
    g_autofree char *mark = g_strdup_printf(_("Target: %s"), target);
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_HORIZONTAL, .y = goal->target.time,
                                         .pen = {QS_COLOUR_NEUTRAL, QS_DASH_SOLID}, .label = mark});

    const double highest = view->advice->rows[0].max_load;
    const gboolean crowded = view->advice->rows[view->advice->n_rows / 2].max_load > CROWDED_LOAD;
    qs_axis_set(&figure->x, _("Load"), crowded ? QS_SCALE_NEAR_ONE : QS_SCALE_LINEAR);
    figure->x.range = (QsRange){0, crowded ? 1 - (1 - highest) / 4 : 1};

    const double least = qs_goal_floor(goal);
    g_autofree char *title = qs_format_response_title(
        goal->target.metric == QS_METRIC_MEAN ? NULL : _(qs_metrics[goal->target.metric].label));
    qs_axis_set_time(&figure->y, title, QS_SCALE_LINEAR, fmax(goal->target.time, least));
    figure->y.range = (QsRange){0, QS_ADVISOR_HEADROOM * fmax(goal->target.time, least)};

    g_autofree char *heading = qs_format_scenario(view->project, FALSE);
    qs_figure_set_title(figure, heading);
    return figure->series->len > 0 || highest > 0 ? g_steal_pointer(&figure) : NULL;
}

void qs_advisor_present(const QsRequest *request, gconstpointer data, QsReport *report)
{
    const QsAdvisorNumbers *numbers = data;
    View view = {.project = request->project,
                 .numbers = numbers,
                 .advice = numbers->advice,
                 .goal = qs_advisor_goal(request->project)};
    if (numbers->checked_question == qs_advisor_fingerprint(request->project)) {
        view.checked = find_row(numbers->advice, numbers->checked_id);
        view.check = numbers->check;
    }
    report->finding = find(&view);
    report->method = describe_method(&view);
    report->figure = draw(&view);
    if (!view.advice->impossible)
        add_table(&view, report);
    add_offers(&view, report);
    add_warnings(&view, report);
}
