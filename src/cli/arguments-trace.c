// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/arguments-private.h"

#include "model/error.h"

#include <glib/gi18n.h>

const QsFlag qs_trace_flags[] = {
    {"duration", "COL", N_("A trace’s column of durations: a name, a number from 1, or none")},
    {"arrival", "COL", N_("Its column of arrival times")},
    {"start", "COL", N_("Its column of start times")},
    {"end", "COL", N_("Its column of end times")},
    {"total", "COL", N_("Its column of total times at the balancer, with any wait")},
    {"server", "COL", N_("Its column of servers")},
    {"unit", "UNIT", N_("The unit of its durations: ns, 100ns, us, ms, s, min, h or d")},
    {"arrival-unit", "UNIT", N_("The unit of its arrival, start and end times")},
    {"start-unit", "UNIT", N_("The unit of its start times, if that differs")},
    {"end-unit", "UNIT", N_("The unit of its end times, if that differs")},
    {"total-unit", "UNIT", N_("The unit of its total times, if that differs")},
    {"date-order", "ORDER", N_("Whether its dates have the day or the month first: dmy or mdy")},
    {"decimal", "MARK", N_("Its decimal mark: point or comma")},
    {"separator", "NAME", N_("Its separator: comma, semicolon, tab, bar, space or none")},
    {"header", "LINE", N_("The number of the line that names its columns, or none")},
    {"encoding", "NAME", N_("Its character set, such as WINDOWS-1251")},
    {"log-format", "TEXT", N_("The nginx log_format or Apache LogFormat that wrote it")},
    {"member", "NAME", N_("The one file of an archive, or sheet of a workbook, to read")},
    {"where", "COL=VALUE", N_("Keep only the rows that have this value in this column")},
    {0},
};

static void add_sentences(GPtrArray *warnings, const QsImportReport *report)
{
    for (guint i = 0; i < report->alarms->len; i++)
        qs_sentences_take(warnings, qs_import_describe_alarm(report, i));
    qs_sentences_add_all(warnings, report->guesses);
    qs_import_describe_skipped(report, warnings);
    qs_sentences_add_all(warnings, report->warnings);
}

QsTrace *qs_read_trace_argument(const QsArguments *arguments, const char *path, GPtrArray *warnings,
                                QsImportReport **report, GError **error)
{
    QsImportOptions options = {0};
    for (QsImportSetting setting = 0; setting < QS_IMPORT_FILTER_COLUMN; setting++)
        options.values[setting] = qs_arguments_text(arguments, qs_import_setting_key(setting));
    const char *where = qs_arguments_text(arguments, "where");
    g_auto(GStrv) filter = where ? g_strsplit(where, "=", 2) : NULL;
    if (filter && g_strv_length(filter) != 2)
        return qs_refuse_null(error, _("--where must be a column and a value, as in label=Login."));
    options.values[QS_IMPORT_FILTER_COLUMN] = filter ? filter[0] : NULL;
    options.values[QS_IMPORT_FILTER_VALUE] = filter ? filter[1] : NULL;

    const char *const *paths =
        path ? (const char *const[]){path, NULL} : (const char *const *)arguments->operands;
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
    for (gsize i = 0; paths[i]; i++)
        g_ptr_array_add(files,
                        g_file_new_for_path(g_str_equal(paths[i], "-") ? "/dev/stdin" : paths[i]));
    g_autoptr(QsImportReport) own = NULL;
    QsTrace *trace = qs_import_files(files, &options, qs_arguments_work(arguments), &own, error);
    if (!trace) {
        g_autofree char *name = g_filename_display_name(paths[0]);
        if (files->len == 1) /* among several, the reader names the one at fault */
            g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    add_sentences(warnings, own);
    *report = g_steal_pointer(&own);
    return trace;
}
