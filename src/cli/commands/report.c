// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli report: the window's Export Report. */
#include "cli/command.h"
#include "plot/export/export.h"
#include "study/project/file.h"
#include "study/project/log.h"
#include "study/system-report/system-report.h"

#include <glib/gi18n.h>

static const QsFlag flags[] = {
    {"output", "FILE", N_("Where to write the report: a .pdf file")},
    {"target", "METRIC=TIME",
     N_("What to size for, as in p99=500ms (default: a target is chosen)")},
    {"running", "NAME", N_("The balancer in use (default: as the log’s picks suggest)")},
    {"servers", "N", N_("Today’s servers (default: as logged)")},
    {"workers", "C", N_("Requests that a server runs at once, or “unlimited” (default: as found)")},
    {"cores", "K", N_("Cores that they share (default: as found)")},
    {"balancers", "M", N_("The number of balancers (default: as found)")},
    {"rate", "R", N_("Requests a second, where the log has no arrivals")},
    {"set", "KEY=VALUE", N_("Change a setting of Balancers or the Advisor; may be repeated")},
    {0},
};

typedef struct {
    const char *flag, *key;
} Setting;

/* These go into the search for the cluster, and the next into the questions about it. */
static const Setting corrections[] = {{"workers", "logged-workers"},
                                      {"cores", "logged-cores"},
                                      {"balancers", "logged-balancers"},
                                      {0}};
static const Setting questions[] = {
    {"workers", "workers"},           {"cores", "cores"},
    {"balancers", "balancers"},       {"running", "balancers.running"},
    {"servers", "balancers.servers"}, {"servers", "advisor.servers"},
    {"traffic", "traffic"},           {"rate", "balancers.rate"},
    {"rate", "advisor.rate"},         {0}};

static gboolean apply_flags(const QsArguments *arguments, const Setting *settings,
                            QsProject **project, GError **error)
{
    const char *unlimited_key =
        settings == corrections ? "logged-unlimited-workers" : "unlimited-workers";
    for (const Setting *setting = settings; setting->flag; setting++) {
        const char *text = qs_arguments_text(arguments, setting->flag);
        if (!text)
            continue;
        if (g_str_equal(setting->flag, "workers")) {
            const gboolean unlimited = g_str_equal(text, "unlimited");
            qs_project_set(project, unlimited_key, g_variant_new_boolean(unlimited), NULL);
            if (unlimited)
                continue;
        }
        if (!qs_project_set_text(project, setting->key, text, error)) {
            g_prefix_error(error, "--%s: ", setting->flag);
            return FALSE;
        }
    }
    return TRUE;
}

/* As the window opens it. Servers that the log does not name are guessed, as whatif does. */
static QsProject *open_log(QsArguments *arguments, GError **error)
{
    const QsTrace *trace = qs_arguments_trace(arguments, NULL, error);
    g_autoptr(QsRecovery) recovery =
        trace ? qs_recover(trace, NULL, qs_arguments_work(arguments), error) : NULL;
    if (!recovery)
        return NULL;
    if (!qs_trace_can_replay(trace) && !qs_arguments_has(arguments, "rate"))
        return qs_refuse_null(error,
                              _("The log has no arrivals to replay, so --rate is required."));
    QsProject *project = qs_project_new();
    qs_project_set_text(&project, "balancers.servers", "0", NULL);
    qs_project_open_log(&project, trace, recovery);
    return project;
}

static gboolean correct_cluster(const QsArguments *arguments, QsProject **project, GError **error)
{
    g_autoptr(QsProject) before = qs_project_ref(*project);
    const QsWork *work = qs_arguments_work(arguments);
    if (!apply_flags(arguments, corrections, project, error))
        return FALSE;
    if (!qs_project_trace(before) || qs_project_shares_recovery(before, *project))
        return TRUE;
    const QsRecovery *earlier = qs_project_recovery(before, work, error);
    if (!earlier || !qs_project_recovery(*project, work, error))
        return FALSE;
    qs_project_follow_recovery(project, earlier);
    return TRUE;
}

static QsProject *open_project(QsArguments *arguments, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(qs_arguments_operand(arguments));
    g_autoptr(QsProject) project =
        qs_arguments_n_operands(arguments) == 1 && qs_file_is_project(file, NULL)
            ? qs_project_load(file, NULL, error)
            : open_log(arguments, error);
    if (!project)
        return NULL;
    if (qs_arguments_has(arguments, "rate") && qs_trace_can_replay(qs_project_trace(project)))
        return qs_refuse_null(error, _("The log has its own rate. Change it with --traffic."));
    if (!correct_cluster(arguments, &project, error) ||
        !apply_flags(arguments, questions, &project, error))
        return NULL;
    if (qs_arguments_has(arguments, "thorough"))
        qs_project_set_text(&project, "advisor.thorough", "true", NULL);
    g_auto(GStrv) keys = qs_arguments_apply_settings(arguments, &project, error);
    return keys ? g_steal_pointer(&project) : NULL;
}

static void describe(const QsSystemReport *report, QsOutput *output)
{
    qs_output_text(output, "balancers", _("Balancers"), report->balancers->finding);
    qs_output_text(output, "sizing", _("Sizing"), report->advisor->finding);
    qs_output_text(output, "target_note", _("Target"), report->target_note);
    qs_output_text(output, "target_metric", NULL, qs_metrics[report->target.metric].key);
    qs_output_number(output, "target_time", NULL, report->target.time);
    qs_output_warn_all(output, report->balancers->warnings);
    qs_output_warn_all(output, report->advisor->warnings);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    const char *path = qs_arguments_text(arguments, "output");
    const char *wanted = qs_arguments_text(arguments, "target");
    QsExportFormat format = QS_EXPORT_PNG;
    QsTarget target = {0};
    if (!qs_arguments_require(arguments, "output", error) ||
        (wanted && !qs_target_parse(wanted, &target, error)))
        return FALSE;
    if (!qs_export_format_for_name(path, &format, NULL) || format != QS_EXPORT_PDF)
        return qs_refuse(error, _("The report’s name must end in .pdf."));

    g_autoptr(QsProject) project = open_project(arguments, error);
    g_autoptr(QsSystemReport) report =
        project ? qs_system_report_new(project, wanted ? &target : NULL,
                                       qs_arguments_work(arguments), error)
                : NULL;
    if (!report)
        return FALSE;
    describe(report, output);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return qs_system_report_save(report, file, NULL, error);
}

const QsCommand qs_report_command = {
    .name = "report",
    .summary = N_("Write a PDF about a log: its cluster, the best setting and the servers needed"),
    .operand = "LOG…",
    .takes = QS_TAKES("traffic", "advisor.thorough"),
    .reads_traces = TRUE,
    .flags = flags,
    .run = run,
};
