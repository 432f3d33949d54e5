// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"

#include <glib/gi18n.h>

static void output_summary(QsOutput *output, const QsTrace *trace, const QsImportReport *report)
{
    const QsTraceSummary *summary = qs_trace_summary(trace);
    qs_output_count(output, "jobs", _("Jobs"), (gint64)qs_trace_n_jobs(trace));
    qs_output_count(output, "skipped", _("Rows skipped"), (gint64)report->n_skipped);
    qs_output_number(output, "mean", _("Mean duration (s)"), summary->mean);
    qs_output_number(output, "scv", _("SCV of the durations"), summary->scv);
    qs_output_number(output, "min", _("Shortest (s)"), summary->min);
    qs_output_number(output, "max", _("Longest (s)"), summary->max);
    qs_output_number(output, "span", _("First to last arrival (s)"), summary->span);
}

static void output_columns(QsOutput *output, const QsImportReport *report)
{
    qs_output_text(output, "format", NULL, report->format_key);
    QsOutput *columns = qs_output_group(output, "columns", _("Columns"));
    QsOutput *units = qs_output_group(output, "units", NULL);
    for (QsRole role = 0; role < QS_N_ROLES; role++) {
        if (report->columns[role] >= 0)
            qs_output_text(columns, qs_role_key(role), qs_role_label(role),
                           report->names[report->columns[role]]);
        if (report->units[role] != QS_UNIT_AUTO)
            qs_output_text(units, qs_role_key(role), NULL, qs_unit_key(report->units[role]));
    }
}

/* The table leaves these out, since the warnings say the same. */
static void output_skipped(QsOutput *output, const QsImportReport *report)
{
    QsOutput *counts = qs_output_group(output, "skipped_by_reason", NULL);
    QsOutput *places = qs_output_group(output, "skipped_lines", NULL);
    for (QsRowFate fate = 0; fate < QS_N_ROW_FATES; fate++) {
        const QsSkipped *skipped = &report->skipped[fate];
        const gsize listed = skipped->listed;
        if (listed == 0)
            continue;
        double lines[QS_IMPORT_LISTED_LINES];
        for (gsize i = 0; i < listed; i++)
            lines[i] = (double)skipped->lines[i];
        qs_output_count(counts, qs_row_fate_key(fate), NULL, (gint64)skipped->count);
        qs_output_numbers(places, qs_row_fate_key(fate), NULL, lines, listed);
    }
}

static void output_log(QsOutput *output, const QsTrace *trace, const QsImportReport *report)
{
    const QsTraceLog *log = qs_trace_log(trace);
    const QsJobs *jobs = qs_trace_jobs(trace);
    if (log->servers) {
        qs_output_count(output, "servers", _("Servers"), qs_count_names(log->servers));
        qs_output_count(output, "balancers", _("Balancers"), qs_count_names(log->balancers));
    }
    double extra = 0;
    for (gsize i = 0; log->has_totals && i < jobs->count; i++)
        extra += jobs->visits[i].extra;
    if (log->has_totals)
        qs_output_number(output, "mean_total", _("Mean total time (s)"),
                         qs_trace_summary(trace)->mean + extra / (double)jobs->count);
    if (report->n_files > 1)
        qs_output_count(output, "files", _("Files"), report->n_files);
    if (report->alarms->len > 0)
        qs_output_toggle(output, "implausible", _("Implausible"), TRUE);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QsImportReport) report = NULL;
    g_autoptr(QsTrace) trace = qs_read_trace_argument(arguments, NULL, warnings, &report, error);
    if (!trace)
        return FALSE;
    output_summary(output, trace, report);
    output_columns(output, report);
    output_skipped(output, report);
    output_log(output, trace, report);
    qs_output_warn_all(output, warnings);
    return TRUE;
}

const QsCommand qs_trace_command = {
    .name = "trace",
    .summary = N_("Read a trace, and summarise its jobs"),
    .operand = "FILE…",
    .reads_traces = TRUE,
    .run = run,
};
