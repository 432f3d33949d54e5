// SPDX-License-Identifier: GPL-3.0-or-later
/* The Advisor study's finding, table and buttons. */
#include "study/advisor/advisor.h"

#include "study/common/format.h"
#include "study/project/log.h"
#include "trace/statistics.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_UNSAID_TRAFFIC_RANGE 1.05

/* For ngettext(). */
static gulong plural_of(double servers)
{
    return (gulong)fmin(servers, 1e9);
}

static char *format_servers(double servers)
{
    g_autofree char *count = qs_format_count(servers);
    return g_strdup_printf(ngettext("%s server", "%s servers", plural_of(servers)), count);
}

/* With any doubt about it. Sizes of infinite variance give a mean that never settles. */
static char *describe_need(const QsGoal *goal, const QsSizing *sizing)
{
    g_autofree char *servers = format_servers(sizing->found.at);
    if (sizing->found.unsettled ||
        (goal->target.metric == QS_METRIC_MEAN && isinf(qs_size_scv(goal->scenario.size))))
        return g_strdup_printf(_("%s or more"), servers);
    if (sizing->hopeful != sizing->safe || sizing->at_limit)
        return g_strdup_printf(_("about %s"), servers);
    return g_steal_pointer(&servers);
}

static char *label_of(const QsAdvisorView *view, const QsAdviceRow *row)
{
    g_autofree char *name = qs_advice_name(row);
    return qs_goal_was_logged_under(&view->goal, row) ? g_strdup_printf(_("%s (as logged)"), name)
                                                      : g_steal_pointer(&name);
}

/* Rounded towards less traffic. */
static double round_traffic(double factor)
{
    const double step = pow(10, floor(log10(factor)) - (factor < 1 ? 1 : 2));
    return floor(factor / step + 1e-6) * step;
}

static char *describe_traffic(const QsSizing *sizing, guint servers)
{
    const double most = round_traffic(sizing->found.at);
    g_autofree char *today = format_servers(servers);
    g_autofree char *amount =
        most >= 2 ? qs_format_number(most, 3) : qs_format_percent(most - (most >= 1), 2);
    if (most >= 2)
        return g_strdup_printf(sizing->at_limit
                                   ? _("On today’s %s, it can take at least %s times the traffic.")
                                   : _("On today’s %s, it can take about %s times the traffic."),
                               today, amount);
    if (most > 1.005)
        return g_strdup_printf(_("On today’s %s, it can take about %s more traffic."), today,
                               amount);
    if (most > 0.995)
        return g_strdup_printf(_("On today’s %s, it has nothing to spare."), today);
    return g_strdup_printf(_("On today’s %s, it can take only about %s of the traffic."), today,
                           amount);
}

static char *describe_answer(const QsAdvisorView *view, const char *name, const char *need)
{
    const QsTarget target = view->goal.target;
    const QsCheck *best = qs_advisor_check(view, view->best);
    const QsSizing *plain = view->baseline ? qs_advisor_check(view, view->baseline)->servers : NULL;
    const char *metric = qs_metric_phrase(target.metric);
    g_autofree char *time = qs_format_time(target.time, 3);
    if (qs_goal_may_include_queueing(&view->goal))
        return g_strdup_printf(_("If the logged times hold no queueing, %s needs %s to keep %s "
                                 "within %s. If they do, it needs fewer."),
                               name, need, metric, time);

    g_autoptr(GPtrArray) sentences = g_ptr_array_new_null_terminated(3, g_free, TRUE);
    /* Translators: a policy, “12 servers”, “p99” or “the mean”, and a time. */
    qs_sentences_printf(sentences, _("%s needs %s to keep %s within %s."), name, need, metric,
                        time);
    if (best->traffic && best->traffic->found.at > 0 && !best->traffic->found.unsettled)
        qs_sentences_take(sentences, describe_traffic(best->traffic, view->goal.scenario.servers));
    if (plain && plain->found.at > best->servers->found.at) {
        g_autofree char *other = label_of(view, view->baseline),
                        *more = describe_need(&view->goal, plain);
        qs_sentences_printf(sentences, _("%s needs %s."), other, more);
    }
    return g_strjoinv(" ", (char **)sentences->pdata);
}

static gboolean is_checking(const QsAdvisorView *view)
{
    for (gsize i = 0; i < view->n_rows; i++) {
        const QsCheck *check = qs_advisor_check(view, view->ranked[i]);
        if (!check->servers && !check->refusal)
            return TRUE;
    }
    return FALSE;
}

static char *find(const QsAdvisorView *view)
{
    if (view->numbers->advice->impossible)
        return g_strdup(view->numbers->advice->impossible);
    if (!view->best)
        return g_strdup(is_checking(view) ? _("Simulating each policy…")
                        : view->n_rows > 0
                            ? _("None of these policies is found to meet the target.")
                            : _("None of these policies can be simulated on this cluster."));

    const QsSizing *sizing = qs_advisor_check(view, view->best)->servers;
    g_autofree char *name = label_of(view, view->best);
    g_autofree char *need = sizing ? describe_need(&view->goal, sizing)
                                   : format_servers(qs_advisor_servers(view, view->best));
    if (is_checking(view))
        return g_strdup_printf(sizing ? _("Simulating each policy… So far the best is %s, with %s.")
                                      : _("Simulating each policy… A first estimate for %s is %s."),
                               name, need);
    if (!sizing)
        return g_strdup_printf(
            _("The estimate for %s is %s, and could not be checked by simulation."), name, need);
    return describe_answer(view, name, need);
}

static char *format_range(const QsSizing *sizing, gboolean with_range,
                          char *(*format)(double value))
{
    if (sizing->found.at == 0)
        return g_strdup(_("not met"));
    g_autofree char *found = format(sizing->found.at);
    g_autofree char *low = format(fmin(sizing->hopeful, sizing->safe));
    g_autofree char *high = format(fmax(sizing->hopeful, sizing->safe));
    if (sizing->found.unsettled)
        return g_strdup_printf(_("%s, unsettled"), found);
    return with_range ? g_strdup_printf("%s (%s–%s)", found, low, high) : g_steal_pointer(&found);
}

static char *format_need(const QsAdvisorView *view, const QsAdviceRow *row)
{
    const QsSizing *sizing = qs_advisor_check(view, row)->servers;
    if (sizing)
        return format_range(sizing, sizing->hopeful != sizing->safe, qs_format_count);
    const double estimate = qs_advice_servers(&view->goal, row);
    g_autofree char *count = qs_format_count(estimate);
    return isfinite(estimate) ? g_strdup_printf(_("%s, estimate"), count) : g_strdup("…");
}

static char *format_factor(double factor)
{
    g_autofree char *number = qs_format_number(round_traffic(factor), 3);
    return g_strconcat(number, "×", NULL);
}

static char *format_metric(QsSizingPoint point)
{
    if (isinf(point.metric.value))
        return g_strdup(_("unstable"));
    g_autofree char *time = qs_format_estimate(point.metric);
    return point.unsettled ? g_strdup_printf(_("%s or more"), time) : g_steal_pointer(&time);
}

static void add_today(const QsCheck *check, QsReport *report)
{
    if (!check->traffic) {
        qs_report_add_cells(report, "", "", NULL);
        return;
    }
    g_autofree char *most = format_range(
        check->traffic, check->traffic->hopeful > MAX_UNSAID_TRAFFIC_RANGE * check->traffic->safe,
        format_factor);
    qs_report_take_cell(report, format_metric(check->today));
    qs_report_take_cell(report, check->traffic->at_limit ? g_strdup_printf(_("%s or more"), most)
                                                         : g_steal_pointer(&most));
}

static void add_outcome(const QsAdvisorView *view, const QsAdviceRow *row, QsReport *report)
{
    const QsCheck *check = qs_advisor_check(view, row);
    const double servers = qs_checked_servers(check);
    if (!isfinite(servers)) {
        qs_report_add_cells(report, "", "", NULL);
        return;
    }
    const double load = qs_checked_load(&view->goal, row, servers);
    qs_report_take_cell(report, load > 0.99 ? qs_format_load(load) : qs_format_number(load, 2));
    qs_report_take_cell(report, format_metric(check->servers->found));
}

static void add_row(const QsAdvisorView *view, const QsAdviceRow *row, gboolean of_limit,
                    QsReport *report)
{
    g_autofree char *label = label_of(view, row);
    const gboolean stands_out = view->goal.offer == QS_ADVISE_ALL && !row->policy->product;
    g_autofree char *marked = g_strdup_printf(stands_out ? _("%s, in theory") : "%s", label);
    qs_report_add_row(report, marked);
    qs_report_take_cell(report, format_need(view, row));
    if (of_limit)
        qs_report_take_cell(report, row->max_load > 0 ? qs_format_load(row->max_load)
                                                      : qs_format_number(NAN, 1));
    else if (view->goal.scenario.servers > 0)
        add_today(qs_advisor_check(view, row), report);
    else
        add_outcome(view, row, report);

    qs_report_offer_setting(report, qs_advice_setting(&view->goal, row),
                            (int)report->table->len - 1, row == view->best && !report->draft);
}

static void add_table(const QsAdvisorView *view, const QsProject *project, QsReport *report)
{
    const gboolean of_limit = qs_project_choice(project, "advisor.plot") == QS_ADVISOR_BY_LOAD;
    const char *metric = _(qs_metrics[view->goal.target.metric].label);
    g_autofree char *today = qs_format_count(view->goal.scenario.servers);
    qs_report_add_row(report, _("Policy"));
    qs_report_add_cell(report, _("Servers"));
    if (of_limit) {
        qs_report_add_cell(report, _("Highest load in the limit"));
    } else if (view->goal.scenario.servers > 0) {
        /* Translators: “p99 on 12”, which is the number of servers. */
        qs_report_take_cell(report, g_strdup_printf(_("%s on %s"), metric, today));
        qs_report_take_cell(report, g_strdup_printf(_("Most traffic on %s"), today));
    } else {
        qs_report_add_cells(report, _("Load"), metric, NULL);
    }
    for (gsize i = 0; i < view->n_rows; i++)
        add_row(view, view->ranked[i], of_limit, report);
}

static gboolean is_cut_short(const QsAdvisorView *view)
{
    for (gsize i = 0; i < view->n_rows; i++)
        if (qs_check_is_cut_short(qs_advisor_check(view, view->ranked[i])))
            return TRUE;
    return FALSE;
}

double qs_advisor_typical_floor(const QsGoal *goal)
{
    QsGoal typical = *goal;
    typical.scenario.speeds = NULL;
    return qs_goal_floor(&typical);
}

double qs_advisor_suggest_target(const QsGoal *goal)
{
    double target = QS_USUAL_TARGET * qs_advisor_typical_floor(goal);
    g_autofree char *time = qs_format_time(target, 2);
    qs_read_time(time, &target, NULL);
    return target;
}

static void add_offers(const QsAdvisorView *view, const QsProject *project, QsReport *report)
{
    const QsGoal *goal = &view->goal;
    const QsTrace *trace = qs_project_trace(project);
    if (view->numbers->advice->impossible ||
        (trace && goal->target.time > QS_LOOSE_TARGET * qs_goal_floor(goal))) {
        const double target = qs_advisor_suggest_target(goal);
        g_autofree char *time = qs_format_time(target, 2);
        g_autofree char *label = g_strdup_printf(_("Try a Target of %s"), time);
        qs_report_add_action(report, label,
                             g_variant_new_parsed("{'advisor.target': <%d>}", target));
    }
    if (is_cut_short(view))
        qs_report_add_action(report, _("Search Thoroughly"),
                             g_variant_new_parsed("{'advisor.thorough': <true>}"));
    if (goal->log && goal->log->recovered && goal->takes_logged_times)
        qs_report_add_action(report, _("Take the Queue Out"),
                             g_variant_new_parsed("{'recovered-sizes': <true>}"));
    if (!qs_trace_can_replay(trace) || qs_project_chose(project, "advisor.arrivals", "recorded"))
        return;
    qs_report_add_action(report, _("Use the Trace’s Traffic"),
                         g_variant_new_parsed("{'advisor.arrivals': <'recorded'>}"));
    g_autofree char *rate = qs_format_number(goal->rate, 4);
    g_autofree char *own = qs_format_number(qs_mean_arrival_rate(trace), 4);
    if (!g_str_equal(rate, own))
        qs_report_warn(report, _("This is for %s requests a second, where the trace has %s."), rate,
                       own);
    if (goal->scenario.arrivals == QS_ARRIVALS_POISSON)
        qs_sentences_add(report->warnings, qs_trace_arrival_warning(trace));
}

static void describe_method(const QsGoal *goal, QsReport *report)
{
    g_autofree char *rate = qs_format_number(goal->rate, 4);
    const gboolean replays = goal->scenario.arrivals == QS_ARRIVALS_RECORDED;
    report->method = g_strdup_printf(
        replays ? _("Method: replays of the trace’s arrivals, at %s requests a second.")
                : _("Method: simulation of Poisson arrivals, at %s requests a second. A time with "
                    "no margin is solved."),
        rate);
    report->accuracy = g_strdup(
        /* xgettext:no-c-format */
        replays ? _("Margins are 95% intervals for this very trace; other traffic like it varies "
                    "more. A range in brackets is too close to call.")
                /* xgettext:no-c-format */
                : _("Margins are 95% intervals, and a range in brackets is too close to call."));
}

void qs_advisor_present(const QsRequest *request, gconstpointer data, QsReport *report)
{
    const QsProject *project = request->project;
    const QsAdvisorNumbers *numbers = data;
    const QsGoal goal = qs_advisor_goal(project);
    const QsAdvisorView view = qs_advisor_view(&goal, numbers);
    const QsAdvisorPlot plot = qs_project_choice(project, "advisor.plot");
    report->finding = find(&view);
    qs_advisor_solve_curves(&view, plot, request->work);
    report->figure = qs_advisor_draw(&view, project);
    qs_goal_warn(&goal, report->warnings);
    report->n_cautions = report->warnings->len;
    add_offers(&view, project, report);
    if (numbers->advice->impossible)
        return;

    describe_method(&goal, report);
    add_table(&view, project, report);
    if (plot == QS_ADVISOR_BY_TRAFFIC && goal.scenario.servers == 0)
        qs_report_warn(report, _("Set today’s servers to see how much traffic they can take."));
    qs_checks_warn(&numbers->checks, &goal, numbers->advice, report->warnings);
    if (plot != QS_ADVISOR_BY_LOAD)
        return;
    qs_report_warn(report, _("This plot is for a very large cluster with Poisson arrivals. The "
                             "table’s counts are for yours."));
    qs_sentences_add_all(report->warnings, numbers->advice->warnings);
}
