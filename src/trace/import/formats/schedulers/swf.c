// SPDX-License-Identifier: GPL-3.0-or-later
/* The Standard Workload Format: 18 numbers a line (some logs add more), times in seconds, −1 for
 * what is unknown, and comments after ";". */
#include "trace/import/formats/format.h"

#define SWF_FIELDS 18

static gboolean recognise(QsTable *table, QsFormat *format)
{
    static const char *const names[SWF_FIELDS] = {
        "Job Number",     "Submit Time",      "Wait Time",   "Run Time",
        "Processors",     "Average CPU Time", "Used Memory", "Requested Processors",
        "Requested Time", "Requested Memory", "Status",      "User ID",
        "Group ID",       "Executable",       "Queue",       "Partition",
        "Preceding Job",  "Think Time"};
    g_autofree char *lower = g_ascii_strdown(table->file_name, -1);
    const gboolean commented = table->body.at[0] == ';';
    gboolean marked = FALSE;
    for (guint i = 0; i < table->width; i++)
        marked |= table->profiles[i].least == -1;
    const gboolean named = g_str_has_suffix(lower, ".swf") || strstr(lower, ".swf.");
    const gboolean shaped =
        (table->width == SWF_FIELDS ? commented || marked
                                    : table->width > SWF_FIELDS && commented && marked) &&
        table->profiles[0].kind == QS_KIND_NUMBER && !table->profiles[0].has_fraction &&
        !qs_profile_is_absolute(&table->profiles[0]);
    /* A header that is a comment leaves the body's start above it. */
    if (table->dialect.reader || (table->header_line > 0 && table->header_line < table->body.line))
        return FALSE;
    if (!shaped && !(named && table->width >= 4))
        return FALSE;
    for (guint i = 0; i < MIN(table->width, SWF_FIELDS); i++)
        qs_table_rename(table, i, names[i]);
    format->columns[QS_ROLE_ARRIVAL] = 1;
    format->columns[QS_ROLE_DURATION] = 3;
    format->negative_is_unknown = TRUE;
    return TRUE;
}

const QsFormatSpec qs_swf_format = {
    .key = "swf",
    .label = N_("Standard Workload Format"),
    .unit = QS_UNIT_S,
    .clock_unit = QS_UNIT_S,
    .recognise = recognise,
};
