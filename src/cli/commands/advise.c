// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"
#include "model/error.h"
#include "study/advisor/check.h"

#include <glib/gi18n.h>
#include <math.h>

/* Larger counts are written as floating-point numbers. */
#define MAX_EXACT_COUNT 1e15

static const QsFlag flags[] = {
    {"target", "METRIC=TIME", N_("The most that mean, p50, p90, p95, p99 or p999 may be")},
    {"check", NULL, N_("Simulate each row, and the real balancers, to find the servers needed")},
    {0},
};

static void write_count(QsOutput *row, const char *key, const char *label, double servers)
{
    if (servers <= MAX_EXACT_COUNT)
        qs_output_count(row, key, label, (gint64)servers);
    else if (isfinite(servers))
        qs_output_number(row, key, label, servers);
}

static void write_metric(QsOutput *row, const char *key, const char *label, QsEstimate metric)
{
    g_autofree char *margin_key = g_strconcat(key, "_ci95", NULL);
    qs_output_number(row, key, label, metric.value);
    qs_output_number(row, margin_key, NULL, metric.margin);
}

/* A row that the limit does not answer has its checked count in place of an estimate. */
static QsOutput *write_row(const QsGoal *goal, const QsAdviceRow *advice, const QsCheck *check,
                           gboolean checks, QsOutput *output)
{
    const double checked = qs_checked_servers(check);
    const gboolean simulated = isnan(advice->max_load) && check->servers;
    QsOutput *row = qs_output_row(output);
    qs_output_text(row, "policy", _("Policy"), advice->policy->key);
    if (advice->policy->migration == QS_MIGRATION_NONE)
        qs_output_count(row, "d", "d", advice->d);
    qs_output_number(row, "max_load", checks ? NULL : _("Highest load"),
                     !simulated          ? advice->max_load
                     : isfinite(checked) ? qs_checked_load(goal, advice, checked)
                                         : 0);
    write_count(row, "servers",
                !checks     ? _("Servers")
                : simulated ? NULL
                            : _("Estimate"),
                simulated ? checked : qs_advice_servers(goal, advice));
    if (advice->method || simulated)
        qs_output_text(row, "method", NULL, simulated ? "simulation" : advice->method->key);
    qs_output_number(row, "error_estimate", NULL, advice->load_error);
    return row;
}

static void write_check(const QsGoal *goal, const QsAdviceRow *advice, const QsCheck *check,
                        QsEstimate estimated, QsOutput *row)
{
    const QsSizing *servers = check->servers, *traffic = check->traffic;
    write_metric(row, "simulated", NULL, estimated);
    if (servers && servers->found.at > 0) {
        write_count(row, "checked_servers", _("Servers needed"), servers->found.at);
        write_count(row, "checked_servers_low", _("At least"), servers->hopeful);
        write_count(row, "checked_servers_high", _("At most"), servers->safe);
        write_metric(row, "checked", _("Response time"), servers->found.metric);
        qs_output_toggle(row, "settled", NULL, !servers->found.unsettled);
    }
    if (servers)
        qs_output_toggle(row, "cut_short", NULL, qs_check_is_cut_short(check));
    if (traffic) {
        write_metric(row, "today", _("On today’s servers"), check->today.metric);
        qs_output_number(row, "max_traffic", _("Most traffic"), traffic->found.at);
        qs_output_number(row, "max_traffic_low", NULL, traffic->safe);
        qs_output_number(row, "max_traffic_high", NULL, traffic->hopeful);
    }
    g_autofree char *setting = qs_advice_setting(goal, advice);
    if (setting)
        qs_output_text(row, "setting", NULL, setting);
}

typedef struct {
    const QsChecker *checker;
    QsWork step;
    QsEstimate metrics[QS_MAX_ADVICE_ROWS]; /* by the rows' ids */
} Estimates;

/* What the row's "servers" would really give. */
static void simulate_estimate(gsize index, gpointer data)
{
    Estimates *estimates = data;
    const QsChecker *checker = estimates->checker;
    const QsAdviceRow *row = &checker->advice->rows[index];
    const QsSizing *sizing = checker->checks->rows[row->id].servers;
    const double servers = qs_advice_servers(checker->goal, row);
    const QsSizingQuestion question = qs_check_question(checker->goal, row);
    QsSizingPoint point = {.metric = {NAN, NAN}};
    if (sizing && isnan(row->max_load))
        point = sizing->found;
    else if (sizing && servers <= QS_MAX_SIMULATED_SERVERS)
        qs_sizing_measure(&question, (guint)fmax(servers, 1), &point, &estimates->step, NULL);
    estimates->metrics[row->id] = point.metric;
}

static void suggest_thorough(GPtrArray *warnings)
{
    qs_sentences_add(warnings, _("Add --thorough for a closer answer, which can take minutes."));
}

static gboolean write_checks(const QsGoal *goal, const QsAdvice *advice, const QsWork *work,
                             QsOutput *output, GError **error)
{
    g_auto(QsChecks) checks = {0};
    const QsChecker checker = {.goal = goal, .advice = advice, .checks = &checks};
    Estimates estimates = {.checker = &checker, .step = qs_work_step(work)};
    if (!qs_check_servers(&checker, work, error) || !qs_check_traffic(&checker, work, error) ||
        !qs_work_for_each(work, advice->n_rows, simulate_estimate, &estimates, error))
        return FALSE;

    const QsAdviceRow *ranked[QS_MAX_ADVICE_ROWS];
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    qs_checks_rank(&checks, goal, advice, ranked);
    qs_checks_warn(&checks, goal, advice, warnings);
    for (gsize i = 0; i < advice->n_rows; i++) {
        const QsCheck *check = &checks.rows[ranked[i]->id];
        write_check(goal, ranked[i], check, estimates.metrics[ranked[i]->id],
                    write_row(goal, ranked[i], check, TRUE, output));
        if (check->servers && check->servers->hopeful != check->servers->safe)
            qs_sentences_add(
                warnings,
                _("Some counts are too close to call. To be safe, take the top of their range."));
        if (check->traffic && (check->traffic->at_limit || check->traffic->found.unsettled))
            qs_sentences_add(warnings, check->traffic->doubt);
        if (qs_check_is_cut_short(check))
            suggest_thorough(warnings);
    }
    qs_output_warn_all(output, warnings);
    return TRUE;
}

static gboolean read_goal(QsArguments *arguments, QsGoal *goal, GError **error)
{
    const gboolean has_rate = qs_arguments_has(arguments, "rate");
    const gboolean scales = qs_arguments_has(arguments, "traffic");
    if (!qs_arguments_require(arguments, "target", error) ||
        !qs_target_parse(qs_arguments_text(arguments, "target"), &goal->target, error) ||
        !QS_ARGUMENTS_FILL(arguments, QsGoal, goal, error) ||
        !qs_arguments_scenario(arguments, &goal->scenario, error))
        return FALSE;
    const gboolean replays = qs_trace_can_replay(qs_arguments_size_trace(arguments));
    const gboolean needs_check = qs_arguments_has(arguments, "check") || goal->scenario.servers > 0;
    if (scales && has_rate)
        return qs_refuse(error, _("Choose one of --rate and --traffic."));
    if (scales && !replays)
        return qs_refuse(error, _("--traffic needs sizes from a trace with arrival times."));
    /* The limit leaves out most of a real cluster. */
    if (needs_check || ((has_rate || replays) && qs_scenario_has(&goal->scenario, QS_ANY_CLUSTER)))
        goal->offer = QS_ADVISE_ALL;
    return !needs_check || replays || qs_arguments_require(arguments, "rate", error);
}

/* A check takes the cluster and the sizes that are found in a log. Options correct what is found.
 */
static QsRecovery *read_log(const QsArguments *arguments, QsGoal *goal, GError **error)
{
    const QsTrace *trace = qs_arguments_size_trace(arguments);
    const QsScenario given = goal->scenario;
    const QsClusterHints hints = {
        .workers = qs_arguments_has(arguments, "workers") ? given.workers : 0,
        .cores = given.cores,
        .balancers = qs_arguments_has(arguments, "balancers") ? given.balancers : 0,
        .speeds = given.speeds,
        .n_speeds = given.n_speeds};
    const QsWork step = qs_work_step(qs_arguments_work(arguments));
    QsRecovery *log = qs_recover(trace, &hints, &step, error);
    goal->log = log;
    goal->takes_logged_times = goal->offer != QS_ADVISE_ALL;
    if (!log || goal->takes_logged_times || !(log->recovered || log->may_include_queueing)) {
        if (qs_trace_can_replay(trace))
            qs_trace_replay(trace, TRUE, &goal->scenario);
        return log;
    }
    qs_recovery_fill(log, &goal->scenario);
    if (given.servers > 0 || !log->recovered)
        goal->scenario.servers = given.servers;
    if (given.speeds || !log->recovered) {
        goal->scenario.speeds = given.speeds;
        goal->scenario.n_speeds = given.n_speeds;
    }
    if (given.weights) {
        goal->scenario.weights = given.weights;
        goal->scenario.n_weights = given.n_weights;
    }
    return log;
}

static gboolean read_pace(const QsArguments *arguments, QsGoal *goal, GError **error)
{
    double traffic = 1;
    if (!qs_arguments_option(arguments, "traffic", &traffic, error))
        return FALSE;
    if (!isnan(goal->rate))
        qs_goal_set_rate(goal, goal->rate);
    else if (qs_arguments_has(arguments, "traffic") || goal->offer == QS_ADVISE_ALL)
        qs_goal_set_traffic(goal, traffic);
    return TRUE;
}

static void write_warnings(const QsArguments *arguments, const QsGoal *goal, const QsAdvice *advice,
                           QsOutput *output)
{
    const gboolean checks = goal->offer == QS_ADVISE_ALL;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    qs_sentences_add(warnings, advice->impossible);
    if (!checks || !qs_scenario_has(&goal->scenario, QS_ANY_CLUSTER))
        qs_sentences_add_all(warnings, advice->warnings);
    for (gsize i = 0; i < advice->n_rows && !checks; i++)
        if (qs_advice_is_loose(&advice->rows[i]))
            suggest_thorough(warnings);
    qs_goal_warn(goal, warnings);
    if (goal->log && goal->log->recovered) {
        g_autofree char *cluster = qs_recovery_summary(goal->log);
        qs_sentences_printf(
            warnings,
            checks ? _("The queue was taken out of the logged times, which show %s.")
                   : _("Add --check to take the queue out of the logged times, which show %s."),
            cluster);
    }
    if (!checks && !advice->impossible)
        qs_sentences_add(
            warnings,
            _("These counts are for a very large cluster with Poisson arrivals, and a real "
              "one may need many more servers. Add --check, with --rate or a trace, to simulate "
              "it."));
    if (checks && !advice->impossible && !qs_arguments_has(arguments, "check"))
        qs_sentences_add(
            warnings, _("The formulas are for a very large cluster with Poisson arrivals, so for "
                        "this one each row was checked by simulation."));
    qs_output_warn_all(output, warnings);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    const QsWork *work = qs_arguments_work(arguments);
    QsGoal goal = {.rate = NAN};
    g_autoptr(QsRecovery) log = NULL;
    if (!read_goal(arguments, &goal, error) ||
        (qs_arguments_size_trace(arguments) && !(log = read_log(arguments, &goal, error))) ||
        !read_pace(arguments, &goal, error))
        return FALSE;
    g_autoptr(QsAdvice) rough = qs_advise_roughly(&goal, work, error);
    g_autoptr(QsAdvice) advice = !rough ? NULL
                                 : goal.offer == QS_ADVISE_ALL
                                     ? qs_advise_for_checks(&goal, rough, work, error)
                                     : qs_advise(&goal, rough, work, error);
    if (!advice)
        return FALSE;
    write_warnings(arguments, &goal, advice, output);
    if (goal.offer == QS_ADVISE_ALL)
        return write_checks(&goal, advice, work, output, error);
    for (gsize i = 0; i < advice->n_rows; i++)
        write_row(&goal, &advice->rows[i], &(QsCheck){0}, FALSE, output);
    return TRUE;
}

const QsCommand qs_advise_command = {
    .name = "advise",
    .summary = N_("Rank the policies by the servers that they need to meet a target"),
    .takes = QS_TAKES("size", "overhead", "advisor.rate", "traffic", "advisor.servers",
                      "advisor.probe-rate", "advisor.thorough", QS_CLUSTER_KEYS),
    .flags = flags,
    .judges_logs = TRUE,
    .run = run,
};
