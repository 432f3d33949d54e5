// SPDX-License-Identifier: GPL-3.0-or-later
/* How much overhead can late binding afford before SQ(d) is better? */
#include "study/common/comparison.h"
#include "study/common/format.h"
#include "study/common/load-axis.h"
#include "study/common/options.h"
#include "study/overhead/winning-loads.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_LOG_SHARE 5e-6

static const QsChoice measures[] = {{"time", N_("Time")}, {"share", N_("Share of mean job")}, {0}};

static const QsOption options[] = {
    QS_CHOICE(.key = "overhead.measure", .label = N_("Unit"), .flags = QS_OPTION_DISPLAY,
              .initial = "time", .choices = measures),
    QS_NEAR_ONE(.key = "overhead.near-one"),
    {0},
};

static QsScenario scenario_of_line(const QsProject *project, gsize line)
{
    gsize count = 0;
    QsScenario scenario = qs_project_scenario(project);
    scenario.d = (guint)qs_project_numbers(project, "d", &count)[line];
    return scenario;
}

static gboolean sweep_point(gsize line, double load, double *values, gconstpointer data,
                            const QsWork *work, GError **error)
{
    const QsRequest *request = data;
    QsScenario scenario = scenario_of_line(request->project, line);
    scenario.load = load;
    return qs_tolerate(&scenario, QS_DETAIL_DRAFT, values, work, error);
}

static void show_draft(QsSweep *partial, gconstpointer request)
{
    qs_request_publish(request, partial);
}

static gpointer compute(const QsRequest *request, GError **error)
{
    const QsProject *project = request->project;
    g_autoptr(GArray) loads =
        qs_load_grid(request, qs_project_toggle(project, "overhead.near-one"),
                     qs_size_phase_type(qs_project_size(project)) ? 100 : 56, 1);
    QsSweepPlan plan = {.length = loads->len,
                        .width = QS_TOLERATED_COUNT,
                        .x = (const double *)loads->data,
                        .effort = QS_TOLERATED_EFFORT,
                        .point = sweep_point,
                        .draft = qs_request_wants_drafts(request) ? show_draft : NULL,
                        .data = request};
    qs_project_numbers(project, "d", &plan.lines);
    return qs_sweep_run(&plan, request->work, error);
}

static QsFigure *figure_new(const QsProject *project)
{
    const QsScenario scenario = qs_project_scenario(project);
    const double mean_size = qs_size_mean(scenario.size);
    const gboolean near_one = qs_project_toggle(project, "overhead.near-one");
    QsFigure *figure = qs_load_figure_new(project, near_one);

    /* It shrinks with 1 − load, so on a linear axis the stretched loads would show nothing. */
    qs_axis_set_time(&figure->y, _("Tolerable overhead"), near_one ? QS_SCALE_LOG : QS_SCALE_LINEAR,
                     mean_size / 4);
    if (qs_project_chose(project, "overhead.measure", "share")) {
        /* xgettext:no-c-format */
        qs_axis_set_unit(&figure->y, _("% of the mean job"), mean_size / 100);
    }
    figure->y.range.min = near_one ? MIN_LOG_SHARE * mean_size : 0;
    qs_load_figure_mark(figure, project);
    if (scenario.overhead > 0) {
        const QsPen pen = {QS_COLOUR_NEUTRAL, .dash = QS_DASH_DASHED};
        qs_figure_add_mark(figure, &(QsMark){QS_MARK_HORIZONTAL, .y = scenario.overhead, .pen = pen,
                                             .label = _("Your overhead")});
        qs_load_figure_shade_unstable(figure, qs_scenario_unstable_load(&scenario));
    }
    return figure;
}

static char *describe_ranges(const GArray *ranges)
{
    GString *text = g_string_new(ranges->len == 0 ? _("none") : "");
    for (guint i = 0; i < ranges->len; i++) {
        const QsRange range = g_array_index(ranges, QsRange, i);
        g_autofree char *from = qs_format_load(range.min);
        g_autofree char *to = qs_format_load(range.max);
        g_string_append(text, i > 0 ? "; " : "");
        g_string_append_printf(text, _("%s to %s"), from, to);
    }
    return g_string_free(text, FALSE);
}

static char *state_finding(const QsScenario *scenario, const double *tolerated, const GArray *wins)
{
    g_autofree char *load = qs_format_load(scenario->load);
    g_autofree char *overhead = qs_format_time(scenario->overhead, 3);
    g_autofree char *time = qs_format_time(tolerated[QS_TOLERATED_OVERHEAD], 3);
    g_autofree char *share = qs_format_percent(tolerated[QS_TOLERATED_SHARE], 3);
    g_autofree char *loads = describe_ranges(wins);
    g_autofree char *unstable = qs_format_load(qs_scenario_unstable_load(scenario));

    if (isnan(tolerated[QS_TOLERATED_OVERHEAD]))
        return g_strdup_printf(_("At load %s, the tolerable overhead cannot be worked out."), load);
    if (scenario->d == 1)
        return qs_one_probe_finding();
    if (scenario->overhead == 0)
        return g_strdup_printf(
            _("At load %s, late binding beats SQ(%u) with an overhead of up to %s, "
              "which is %s of the mean job."),
            load, scenario->d, time, share);
    if (wins->len == 0)
        return g_strdup_printf(_("With an overhead of %s, late binding never beats SQ(%u), and "
                                 "turns unstable at load %s."),
                               overhead, scenario->d, unstable);
    return g_strdup_printf(_("With an overhead of %s, late binding beats SQ(%u) at loads %s, and "
                             "turns unstable at load %s."),
                           overhead, scenario->d, loads, unstable);
}

static void present_line(const QsRequest *request, const QsSweep *sweep, gsize line, gboolean leads,
                         QsReport *report)
{
    const QsScenario scenario = scenario_of_line(request->project, line);
    const QsWork step = qs_work_step(request->work);
    const QsPen pen = qs_policy_pen(qs_policy_find("ll"), line, sweep->lines);
    g_autofree char *label = g_strdup_printf("d = %u", scenario.d);
    g_autoptr(GArray) wins = qs_winning_loads(&scenario, sweep, line, !report->draft, &step);
    g_autoptr(GError) error = NULL;
    double tolerated[QS_TOLERATED_COUNT] = {NAN, NAN, NAN};

    if (!qs_tolerate(&scenario, QS_DETAIL_MEANS, tolerated, &step, &error))
        qs_report_warn(report, "%s: %s", label, error->message);
    qs_sweep_plot(sweep, line, QS_TOLERATED_OVERHEAD,
                  qs_figure_add_series(report->figure, label, QS_SERIES_LINE, pen));
    qs_report_add_row(report, label);
    qs_report_take_cell(report, qs_format_time_like(tolerated[QS_TOLERATED_OVERHEAD],
                                                    qs_size_mean(scenario.size) / 4, 4));
    qs_report_take_cell(report, qs_format_percent(tolerated[QS_TOLERATED_SHARE], 4));
    if (scenario.overhead > 0)
        qs_report_take_cell(report, error ? qs_format_number(NAN, 1) : describe_ranges(wins));
    if (!leads)
        return;

    g_autofree char *shading = g_strdup_printf(_("LL(%u) wins"), scenario.d);
    report->finding = state_finding(&scenario, tolerated, wins);
    for (guint i = 0; scenario.overhead > 0 && i < wins->len; i++) {
        const QsRange range = g_array_index(wins, QsRange, i);
        qs_figure_add_mark(report->figure,
                           &(QsMark){QS_MARK_SPAN, .x = range.min, .x_end = range.max, .pen = pen,
                                     .label = shading});
    }
}

static void present(const QsRequest *request, gconstpointer numbers, QsReport *report)
{
    const QsSweep *sweep = numbers; /* a line for each d */
    const QsScenario scenario = qs_project_scenario(request->project);
    /* With d = 1 the policies are the same, so another d has more to say. */
    const gsize leading = scenario.d == 1 && sweep->lines > 1;

    report->figure = figure_new(request->project);
    qs_report_add_load_heading(report, request->project);
    qs_report_add_cells(report, _("Tolerable overhead"), _("Share of the mean job"), NULL);
    if (scenario.overhead > 0)
        qs_report_add_cell(report, _("Wins at loads"));
    for (gsize line = 0; line < sweep->lines; line++)
        present_line(request, sweep, line, line == leading, report);
    qs_report_set_method(report, QS_TOLERANCE_METHOD, qs_sweep_largest(sweep, QS_TOLERATED_ERROR));
    if (report->draft || qs_figure_has_data(report->figure))
        qs_sweep_report_failures(sweep, report);
    else
        g_clear_pointer(&report->figure, qs_figure_unref);
}

const QsStudy qs_overhead_study = {
    .key = "overhead",
    .label = N_("Overhead"),
    .explanation = N_(
        "Under late binding a server that reaches a job must first fetch it, and stands idle for "
        "that round trip. The curve is the longest round trip at which late binding still has a "
        "mean response time no worse than SQ(d), which joins the shortest of d queues and pays "
        "none.\n\n"
        "Type your own round-trip time as the overhead: late binding wins wherever the curve is "
        "above it. At low load there is little waiting to save, and at high load the lost "
        "capacity matters more, until the cluster turns unstable.\n\n"
        "The model has very many identical servers, each serving its jobs one at a time in order "
        "of arrival, and jobs that arrive at random (Poisson) with independent sizes."),
    .flags = QS_STUDY_USES_LOAD | QS_STUDY_USES_D | QS_STUDY_USES_OVERHEAD | QS_STUDY_ZOOM_COMPUTES,
    .options = options,
    .main_keys = QS_KEYS("load", "d", "overhead"),
    .compute = compute,
    .clear = qs_sweep_clear,
    .present = present,
    .display_keys = QS_KEYS("load", "overhead"),
};
