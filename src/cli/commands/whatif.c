// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/balancers/whatif.h"
#include "cli/command.h"
#include "study/common/format.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

static const QsFlag flags[] = {
    {"policies", "LIST", N_("The balancers to compare (default: all that can be configured)")},
    {"running", "NAME", N_("The balancer in use (default: as the log’s picks suggest)")},
    {"target", "METRIC=TIME", N_("Also find the fewest servers that meet this, as in p99=500ms")},
    {"rate", "R", N_("Requests a second, where there is no log or it has no arrivals")},
    {0},
};

static const QsPolicy *find_policy(const char *flag, const char *key, GError **error)
{
    const QsPolicy *policy = qs_policy_find(key);
    if (policy && policy->dispatcher)
        return policy;
    g_autoptr(GString) known = g_string_new(NULL);
    for (gsize i = 0; (policy = qs_policy_at(i)); i++)
        if (policy->dispatcher)
            g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", policy->key);
    qs_refuse_choice(flag, key, known->str, error);
    return NULL;
}

static gboolean read_policies(const QsArguments *arguments, QsWhatIfQuestion *question,
                              GError **error)
{
    const char *list = qs_arguments_text(arguments, "policies");
    const char *running = qs_arguments_text(arguments, "running");
    if (running && !(question->running = find_policy("running", running, error)))
        return FALSE;
    if (list && !*list)
        return find_policy("policies", list, error) != NULL;
    g_auto(GStrv) keys = g_strsplit(list ? list : "", ",", -1);
    for (char **key = keys; *key; key++)
        g_strstrip(*key);
    for (char **key = keys; *key; key++) {
        const QsPolicy *policy = find_policy("policies", *key, error);
        if (!policy)
            return FALSE;
        if (!g_strv_contains((const char *const *)key + 1, *key))
            question->policies[question->n_policies++] = policy;
    }
    return TRUE;
}

/* Everything that can be refused without reading a log. What was not given stays 0. */
static gboolean read_flags(QsArguments *arguments, QsWhatIfQuestion *question, GError **error)
{
    QsScenario *scenario = &question->scenario;
    const char *target = qs_arguments_text(arguments, "target");
    question->target.metric = QS_METRIC_P99;
    if (!qs_arguments_scenario(arguments, scenario, error) ||
        !read_policies(arguments, question, error) ||
        (target && !qs_target_parse(target, &question->target, error)) ||
        !qs_arguments_number(arguments, "rate", DBL_MIN, DBL_MAX, &scenario->rate, error))
        return FALSE;
    scenario->workers *= qs_arguments_has(arguments, "workers");
    scenario->balancers *= qs_arguments_has(arguments, "balancers");
    return TRUE;
}

static gboolean take_law(const QsArguments *arguments, QsScenario *scenario, GError **error)
{
    if (scenario->rate == 0)
        return qs_refuse(error, qs_arguments_operand(arguments)
                                    ? _("The log has no arrivals to replay, so --rate is required.")
                                    : _("Name a log, or else give --size, --rate and --servers."));
    return scenario->servers > 0 || qs_arguments_require(arguments, "servers", error);
}

/* Workers, cores, speeds and balancers went into the recovery; the rest is what might be. */
static void take_log(const QsRecovery *recovery, QsWhatIfQuestion *question)
{
    const QsWhatIfQuestion found = qs_whatif_of_log(recovery);
    const QsScenario given = question->scenario;
    QsScenario *scenario = &question->scenario;
    *scenario = found.scenario;
    scenario->d = given.d;
    scenario->refresh = given.refresh;
    if (given.n_speeds > 0) {
        scenario->speeds = given.speeds;
        scenario->n_speeds = given.n_speeds;
    }
    if (given.n_weights > 0) {
        scenario->weights = given.weights;
        scenario->n_weights = given.n_weights;
    }
    scenario->servers = given.servers > 0 ? given.servers : recovery->servers;
    question->recovery = recovery;
    question->running = question->running ? question->running : found.running;
}

static gboolean read_log(QsArguments *arguments, QsWhatIfQuestion *question, QsRecovery **recovery,
                         GError **error)
{
    QsScenario *given = &question->scenario;
    if (qs_arguments_has(arguments, "size"))
        return qs_refuse(error, _("--size applies only where there is no log."));
    const QsTrace *trace = qs_arguments_trace(arguments, NULL, error);
    if (!trace)
        return FALSE;
    if (given->rate > 0 && qs_trace_can_replay(trace))
        return qs_refuse(error, _("The log has its own rate. Change it with --traffic."));

    const QsClusterHints hints = {given->workers, given->cores, given->balancers, given->speeds,
                                  given->n_speeds};
    *recovery = qs_recover(trace, &hints, qs_arguments_work(arguments), error);
    if (!*recovery)
        return FALSE;
    question->may_include_queueing = (*recovery)->may_include_queueing;
    if (qs_trace_can_replay(trace)) {
        take_log(*recovery, question);
        return TRUE;
    }
    given->size = qs_trace_size((*recovery)->jobs);
    given->servers = given->servers > 0 ? given->servers : (*recovery)->servers;
    return take_law(arguments, given, error);
}

static void write_times(const QsForecast *forecast, gboolean with_margins, QsOutput *output)
{
    const QsEstimate mean = qs_forecast_estimate(forecast, QS_METRIC_MEAN);
    qs_output_number(output, "mean_response", NULL, mean.value);
    qs_output_number(output, "mean_response_ci95", NULL, with_margins ? mean.margin : NAN);
    QsOutput *values = qs_output_group(output, "response_quantiles", NULL);
    QsOutput *margins = with_margins && !isnan(mean.margin)
                            ? qs_output_group(output, "response_quantiles_ci95", NULL)
                            : NULL;
    for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++) {
        const QsEstimate time = qs_forecast_estimate(forecast, *metric);
        qs_output_number(values, qs_metrics[*metric].key, NULL, time.value);
        if (margins)
            qs_output_number(margins, qs_metrics[*metric].key, NULL, time.margin);
    }
    if (forecast->overload)
        qs_output_toggle(output, "unstable", NULL, TRUE);
}

static void write_sureness(const QsRecovery *recovery, QsOutput *cluster)
{
    static const char *const keys[QS_N_FOUND] = {
        [QS_FOUND_SERVERS] = "servers",     [QS_FOUND_WORKERS] = "workers",
        [QS_FOUND_CORES] = "cores",         [QS_FOUND_SPEEDS] = "speeds",
        [QS_FOUND_BALANCERS] = "balancers", [QS_FOUND_POLICY] = "policy"};
    QsOutput *sureness = qs_output_group(cluster, "sureness", NULL);
    for (QsFound part = 0; part < QS_N_FOUND; part++)
        qs_output_text(sureness, keys[part], NULL,
                       qs_sureness_key(recovery->certainty[part].sureness));
}

static void write_cluster(const QsWhatIfQuestion *question, QsOutput *output)
{
    const QsRecovery *recovery = question->recovery;
    const QsScenario scenario = recovery ? qs_whatif_of_log(recovery).scenario : question->scenario;
    const guint servers = recovery ? recovery->servers : scenario.servers;
    QsOutput *cluster = qs_output_group(output, "cluster", NULL);
    if (servers > 0)
        qs_output_count(cluster, "servers", NULL, servers);
    if (scenario.workers == QS_UNLIMITED_WORKERS)
        qs_output_number(cluster, "workers", NULL, INFINITY);
    else
        qs_output_count(cluster, "workers", NULL, qs_scenario_workers(&scenario));
    qs_output_count(cluster, "cores", NULL, qs_scenario_cores(&scenario));
    qs_output_count(cluster, "balancers", NULL, qs_scenario_balancers(&scenario));
    qs_output_text(cluster, "policy", NULL, question->running ? question->running->key : NULL);

    g_autofree double *speeds = g_new(double, servers);
    for (guint server = 0; server < servers; server++)
        speeds[server] = qs_scenario_speed(&scenario, server);
    if (servers > 0)
        qs_output_numbers(cluster, "speeds", NULL, speeds, servers);
    if (recovery && recovery->weights)
        qs_output_numbers(cluster, "weights", NULL, recovery->weights, servers);
    if (recovery && recovery->names)
        qs_output_texts(cluster, "names", recovery->names);
    if (recovery)
        write_sureness(recovery, cluster);
}

/* Overload by times that may hold a queue already says nothing of the real cluster. */
static gboolean tells(const QsWhatIf *answer, const QsForecast *forecast)
{
    return !forecast->overload || !answer->question.may_include_queueing;
}

static void write_rows(const QsWhatIf *answer, QsOutput *output)
{
    const QsMetric metric = answer->question.target.metric;
    const QsForecast *ranked[QS_MAX_POLICIES];
    const gsize count = qs_whatif_rank(answer, NULL, metric, ranked);
    for (gsize i = 0; i < count; i++) {
        const QsForecast *forecast = ranked[i];
        g_autofree char *setting = qs_forecast_setting(answer, forecast);
        QsOutput *row = qs_output_row(output);
        qs_output_text(row, "policy", NULL, forecast->policy->key);
        qs_output_text(row, "setting", NULL, setting);
        qs_output_count(row, "servers", NULL, answer->question.scenario.servers);
        if (tells(answer, forecast))
            write_times(forecast, TRUE, row);
        qs_output_toggle(row, "ties_with_best", NULL,
                         !forecast->overload && !qs_forecast_beats(ranked[0], forecast, metric));
        if (forecast->sizing && forecast->sizing->found.at > 0)
            qs_output_count(row, "servers_needed", NULL, (gint64)forecast->sizing->found.at);
    }
}

static void write_fields(const QsWhatIf *answer, QsOutput *output)
{
    const QsWhatIfQuestion *question = &answer->question;
    write_cluster(question, output);
    qs_output_number(output, "mean_size", NULL, qs_size_mean(question->scenario.size));
    qs_output_number(output, "load", NULL, qs_scenario_load(&answer->stream->scenario));
    if (question->recovery)
        write_times(&answer->logged, FALSE, qs_output_group(output, "logged", NULL));
    if (answer->model.policy) {
        QsMetric missed;
        QsOutput *model = qs_output_group(output, "model", NULL);
        qs_output_toggle(model, "agrees", NULL, !qs_whatif_disagrees(answer, &missed));
        write_times(&(QsForecast){.times = answer->model.times}, TRUE, model);
    }
    if (answer->bound.policy && tells(answer, &answer->bound))
        write_times(&answer->bound, TRUE, qs_output_group(output, "late_binding", NULL));
    write_rows(answer, output);
}

/* People get the panel's own words and table, with any doubt before the advice. */
static void write_view(const QsWhatIf *answer, const QsReport *report, const QsForecast *advised,
                       QsOutput *output)
{
    const QsRecovery *recovery = answer->question.recovery;
    g_autoptr(GString) lead = g_string_new(NULL);
    for (guint i = 0; i < report->n_cautions; i++)
        g_string_append_printf(lead, "%s\n%s", (const char *)report->warnings->pdata[i],
                               i + 1 == report->n_cautions ? "\n" : "");
    QsOutput *view = qs_output_view(output, g_string_append(lead, report->finding)->str);

    g_autofree char *setting = advised ? qs_forecast_setting(answer, advised) : NULL;
    g_autofree char *found = recovery && recovery->servers ? qs_recovery_summary(recovery) : NULL;
    g_autofree char *size = qs_format_time(qs_size_mean(answer->question.scenario.size), 3);
    qs_output_text(view, "setting", _("Setting"), setting);
    qs_output_text(view, "cluster", _("Logged cluster"), found);
    qs_output_text(view, "size", _("Mean job size"), size);

    qs_output_table(view, report->table);
    g_autofree char *method = qs_report_method_and_accuracy(report);
    qs_output_warn(view, method);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    QsWhatIfQuestion question = {0};
    g_autoptr(QsRecovery) recovery = NULL;
    double traffic = 1;
    if (!read_flags(arguments, &question, error) ||
        !qs_arguments_option(arguments, "traffic", &traffic, error) ||
        !(qs_arguments_operand(arguments) ? read_log(arguments, &question, &recovery, error)
                                          : take_law(arguments, &question.scenario, error)))
        return FALSE;
    qs_whatif_set_traffic(&question, traffic);
    g_autoptr(QsWhatIf) answer =
        qs_whatif(&question, QS_MAX_WHATIF_EFFORT, qs_arguments_work(arguments), error);
    if (!answer)
        return FALSE;

    g_autoptr(QsReport) report = qs_report_new();
    const char *product = question.n_policies > 0 ? NULL : qs_whatif_product(answer);
    const QsForecast *advised =
        qs_whatif_report(answer, question.target.metric, product, NULL, report);
    qs_output_text(output, "finding", NULL, report->finding);
    if (recovery)
        qs_output_toggle(output, "recovered", NULL, recovery->recovered);
    write_fields(answer, output);
    qs_output_method(output, qs_simulation_method(&question.scenario));
    qs_output_warn_all(output, report->warnings);
    write_view(answer, report, advised, output);
    return TRUE;
}

const QsCommand qs_whatif_command = {
    .name = "whatif",
    .summary = N_("Predict a log’s traffic under other balancers"),
    .operand = "[LOG]…",
    .takes = QS_TAKES("size", "d", "balancers.servers", "traffic", QS_CLUSTER_KEYS),
    .flags = flags,
    .run = run,
};
