// SPDX-License-Identifier: GPL-3.0-or-later
/* What the log itself shows, and what the predictions take for granted. */
#include "study/system-report/system-report.h"

#include "study/common/format.h"
#include "study/project/log.h"
#include "study/traces/traces.h"
#include "trace/burstiness.h"
#include "trace/statistics.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3

/* Takes the value. */
static void add_fact(QsReport *facts, const char *name, char *value)
{
    qs_report_add_row(facts, name);
    qs_report_take_cell(facts, value);
}

static char *count_all(const QsTrace *trace)
{
    return qs_format_count(
        (double)(qs_trace_n_jobs(trace) + qs_trace_instant_requests(trace)->count));
}

QsReport *qs_describe_log(const QsSystemReport *report)
{
    const QsTrace *whole = qs_project_whole_trace(report->project);
    const QsTrace *trace = qs_project_trace(report->project);
    g_autofree char *used = count_all(trace);
    g_autofree char *all = count_all(whole);
    QsReport *facts = qs_report_new();

    add_fact(facts, "", g_strdup(""));
    add_fact(facts, _("File"), g_strdup(qs_trace_name(whole)));
    add_fact(facts, qs_trace_is_of_requests(trace) ? _("Requests") : _("Jobs"),
             trace == whole
                 ? g_strdup(all)
                 : g_strdup_printf(_("%s of the %s, from the shaded stretch"), used, all));
    if (!qs_trace_can_replay(trace)) {
        add_fact(facts, _("Arrivals"), g_strdup(_("not shown by the log")));
        return facts;
    }
    add_fact(facts, _("Time span"), qs_format_time(qs_trace_summary(trace)->span, DIGITS));
    add_fact(facts, _("Mean rate"), qs_format_rate(qs_mean_arrival_rate(trace)));
    add_fact(facts, _("Arrivals"),
             qs_burstiness_finding(qs_trace_burstiness(qs_project_jobs(report->project))));
    return facts;
}

static void add_times(QsReport *times, const char *name, const QsTrace *trace)
{
    const QsSize *size = qs_trace_size(trace);
    qs_report_add_row(times, name);
    qs_report_take_cell(times, qs_format_time(qs_size_mean(size), DIGITS));
    for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++) {
        const double time = qs_size_inverse_survival(size, qs_metric_probability(*metric));
        qs_report_take_cell(times, qs_format_time(time, DIGITS));
    }
}

QsReport *qs_describe_logged_times(const QsSystemReport *report)
{
    QsReport *times = qs_report_new();
    qs_report_add_row(times, _("Duration"));
    qs_report_add_cell(times, _(qs_metrics[QS_METRIC_MEAN].label));
    for (const QsMetric *metric = qs_usual_percentiles; *metric; metric++)
        qs_report_add_cell(times, _(qs_metrics[*metric].label));
    add_times(times, _("As logged"), report->recovery->logged);
    if (report->recovery->recovered)
        add_times(times, _("With the queue taken out"), report->recovery->jobs);
    return times;
}

QsReport *qs_describe_cluster(const QsSystemReport *report)
{
    static const char *const names[QS_N_FOUND] = {[QS_FOUND_SERVERS] = N_("Servers"),
                                                  [QS_FOUND_WORKERS] =
                                                      N_("Requests that a server runs at once"),
                                                  [QS_FOUND_CORES] = N_("Cores that they share"),
                                                  [QS_FOUND_SPEEDS] = N_("Server speeds"),
                                                  [QS_FOUND_BALANCERS] = N_("Balancers"),
                                                  [QS_FOUND_POLICY] = N_("Balancing rule")};
    const QsRecovery *recovery = report->recovery;
    QsReport *cluster = qs_report_new();
    qs_sentences_add(cluster->warnings, recovery->servers > 0 ? recovery->reason : NULL);
    qs_sentences_add(cluster->warnings, recovery->remedy);
    if (recovery->servers == 0) {
        cluster->finding =
            g_strdup(_("The log does not name its servers, so it does not show the cluster."));
        return cluster;
    }

    if (recovery->recovered) {
        g_autofree char *busy = qs_format_percent(recovery->load, 2);
        cluster->finding =
            g_strdup_printf(_("This was worked out from the log, by following the requests at each "
                              "server. Their work came to %s of what these servers can do."),
                            busy);
    }
    qs_report_add_row(cluster, "");
    qs_report_add_cells(cluster, _("Found"), _("Certainty"), NULL);
    for (QsFound part = 0; part < QS_N_FOUND; part++) {
        const QsSureness sureness = recovery->certainty[part].sureness;
        add_fact(cluster, _(names[part]),
                 sureness == QS_SURENESS_UNKNOWN ? qs_format_number(NAN, 0)
                                                 : qs_recovery_describe(recovery, part));
        qs_report_add_cell(cluster, qs_sureness_label(sureness));
    }
    return cluster;
}

typedef struct {
    guint index; /* among the recovery's */
    double speed, requests, time;
} Server;

static int slowest_first(gconstpointer a, gconstpointer b)
{
    const Server *one = a, *other = b;
    return (one->speed > other->speed) - (one->speed < other->speed);
}

static GArray *count_requests(const QsRecovery *recovery)
{
    const QsJobs *jobs = qs_trace_jobs(recovery->logged);
    const guint named = qs_count_names(qs_trace_log(recovery->logged)->servers);
    g_autofree Server *by_name = g_new0(Server, named);
    for (gsize i = 0; jobs->visits && i < jobs->count; i++) {
        if (jobs->visits[i].server < named) {
            by_name[jobs->visits[i].server].requests++;
            by_name[jobs->visits[i].server].time += jobs->durations[i];
        }
    }
    GArray *servers = g_array_new(FALSE, FALSE, sizeof(Server));
    for (guint i = 0; i < recovery->servers; i++) {
        const Server counted = by_name[recovery->places[i]];
        const Server server = {i, recovery->speeds[i], counted.requests, counted.time};
        g_array_append_val(servers, server);
    }
    return servers;
}

QsReport *qs_describe_servers(const QsSystemReport *report)
{
    const QsRecovery *recovery = report->recovery;
    const gboolean has_speeds =
        recovery->certainty[QS_FOUND_SPEEDS].sureness != QS_SURENESS_UNKNOWN;
    g_autoptr(GArray) servers = count_requests(recovery);
    QsReport *list = qs_report_new();
    if (servers->len > QS_MAX_REPORTED_SERVERS) {
        g_autofree char *count = qs_format_count(servers->len);
        list->finding =
            g_strdup_printf(_("Only %d of the %s servers are listed, any slow ones first."),
                            QS_MAX_REPORTED_SERVERS, count);
        g_array_sort(servers, slowest_first);
        g_array_set_size(servers, QS_MAX_REPORTED_SERVERS);
    }

    qs_report_add_row(list, _("Server"));
    qs_report_add_cells(list, _("Requests"), _("Share"), _("Logged mean"), NULL);
    if (has_speeds)
        qs_report_add_cell(list, _("Speed"));
    if (recovery->weights)
        qs_report_add_cell(list, _("Weight"));
    for (guint i = 0; i < servers->len; i++) {
        const Server server = g_array_index(servers, Server, i);
        const double share = server.requests / (double)qs_trace_n_jobs(recovery->logged);
        add_fact(list, recovery->names[server.index], qs_format_count(server.requests));
        qs_report_take_cell(list, qs_format_percent(share, DIGITS));
        qs_report_take_cell(list, qs_format_time(server.time / server.requests, DIGITS));
        if (has_speeds)
            qs_report_take_cell(list, qs_format_number(server.speed, DIGITS));
        if (recovery->weights)
            qs_report_take_cell(list, qs_format_count(recovery->weights[server.index]));
    }
    return list;
}

/* Whether the user's what-if settings still describe the cluster that was found. */
static gboolean is_as_found(const QsSystemReport *report)
{
    g_autoptr(QsProject) found = qs_project_ref(report->project);
    qs_project_apply(&found, qs_recovery_changes(report->recovery), NULL);
    g_autofree char *logged = qs_format_cluster(found), *used = qs_format_cluster(report->project);
    return report->recovery->recovered && g_strcmp0(logged, used) == 0;
}

static void assume_scenario(const QsSystemReport *report, GPtrArray *sentences)
{
    const QsProject *project = report->project;
    const double traffic = qs_project_number(project, "traffic");
    g_autofree char *factor = qs_format_number(traffic, DIGITS);
    g_autofree char *cluster = qs_format_cluster(project);

    if (is_as_found(report))
        qs_sentences_add(sentences, _("The cluster is as this report describes it."));
    else if (cluster)
        qs_sentences_printf(sentences, _("The predictions are for a cluster that is set so: %s."),
                            cluster);
    else
        qs_sentences_add(sentences, _("The predictions are for equal servers that each run one "
                                      "request at a time, behind one balancer."));
    if (!qs_project_can_replay(project)) {
        g_autofree char *compared =
            qs_format_number(qs_project_number(project, "balancers.rate"), DIGITS + 1);
        g_autofree char *sized =
            qs_format_number(qs_project_number(project, "advisor.rate"), DIGITS + 1);
        qs_sentences_printf(sentences,
                            _("The log has no arrival times, so requests are taken to come at "
                              "random: %s a second in the comparison, and %s in the sizing."),
                            compared, sized);
    } else if (traffic != 1) {
        qs_sentences_printf(sentences, _("The traffic is set to %s times the log’s."), factor);
    }
}

QsReport *qs_describe_assumptions(const QsSystemReport *report)
{
    QsReport *assumptions = qs_report_new();
    GPtrArray *sentences = assumptions->warnings;
    assume_scenario(report, sentences);
    qs_sentences_add(sentences, _("The log is typical of the traffic to plan for. The counts leave "
                                  "nothing spare for a failed server or a busier day."));
    qs_sentences_add(sentences,
                     _("A request needs the same work on whichever server it lands, and arrives "
                       "when it would have anyway. Caches, sticky sessions, timeouts and retries "
                       "are not modelled."));
    qs_sentences_add(sentences, _("Added servers are as fast as a typical one, and nothing behind "
                                  "them, such as a database, slows down as they grow in number."));
    return assumptions;
}
