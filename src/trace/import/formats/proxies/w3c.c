// SPDX-License-Identifier: GPL-3.0-or-later
/* The W3C's extended log. A row's time is when it finished. time-taken is meant to be in seconds,
 * but IIS writes whole milliseconds, and NetScaler whole seconds. */
#include "trace/import/formats/format.h"

static gboolean is_written_by(const QsTable *table, const char *software)
{
    g_autofree char *preamble =
        g_ascii_strdown(table->preamble.start, table->preamble.end - table->preamble.start);
    return strstr(preamble, software) != NULL;
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const int taken = format->columns[QS_ROLE_DURATION];
    if (!table->directive &&
        (taken < 0 || format->columns[QS_ROLE_END] < 0 || !qs_table_has(table, "scstatus")))
        return FALSE;
    if (format->columns[QS_ROLE_END] < 0)
        format->columns[QS_ROLE_END] = qs_table_clock(table);
    if (taken < 0) {
        format->refusal = N_("This W3C log has no durations, since time-taken is not among its "
                             "fields. In IIS, choose Time Taken under Logging, Select Fields.");
        for (guint i = 0; i < table->width; i++)
            if (table->meanings[i].ranks[QS_ROLE_DURATION] >= QS_RANK_INDIRECT - 10)
                return FALSE;
    } else if (!table->profiles[taken].has_fraction && table->profiles[taken].three_places == 0 &&
               !is_written_by(table, "netscaler")) {
        format->duration_unit = QS_UNIT_MS;
        format->unit_assumed = !is_written_by(table, "microsoft") && !is_written_by(table, "iis");
    }
    return TRUE;
}

const QsFormatSpec qs_w3c_format = {
    .key = "w3c",
    .label = N_("W3C extended log"),
    .columns = {[QS_ROLE_DURATION] = "timetaken|timetakenms",
                [QS_ROLE_END] = "datetime|time|datelocaltimelocal|timelocal"},
    .unit = QS_UNIT_S,
    .of_requests = TRUE,
    .recognise = recognise,
};
