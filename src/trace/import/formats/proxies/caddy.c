// SPDX-License-Identifier: GPL-3.0-or-later
/* Caddy's JSON log. `ts` is the time of logging. `duration` is in seconds, unless it is set to be
 * whole nanoseconds or a text with its unit. Errors have a duration too, under another logger. */
#include "trace/import/formats/format.h"

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const QsProfile *durations = &table->profiles[format->columns[QS_ROLE_DURATION]];
    format->metric_column = qs_table_column(table, "logger");
    format->metric = "http.log.access*";
    if (!durations->has_fraction && durations->typical > 1000)
        format->duration_unit = QS_UNIT_NS;
    return qs_table_holds(table, format->metric_column, format->metric);
}

const QsFormatSpec qs_caddy_format = {
    .key = "caddy",
    .label = N_("Caddy access log"),
    .needs = "logger duration",
    .columns = {[QS_ROLE_DURATION] = "duration", [QS_ROLE_END] = "ts|time|timestamp"},
    .unit = QS_UNIT_S,
    .of_requests = TRUE,
    .recognise = recognise,
};
