// SPDX-License-Identifier: GPL-3.0-or-later
/* k6's CSV and JSON: a row for each metric of each request, in milliseconds, stamped at its end. */
#include "trace/import/formats/format.h"

static gboolean recognise(QsTable *table, QsFormat *format)
{
    format->metric_column = qs_table_column(table, "metricname|metric");
    format->of_metrics = TRUE;
    format->metric = "http_req_duration";
    if (!qs_table_holds(table, format->metric_column, format->metric) &&
        qs_table_holds(table, format->metric_column, "grpc_req_duration"))
        format->metric = "grpc_req_duration";
    return TRUE;
}

const QsFormatSpec qs_k6_format = {
    .key = "k6",
    .label = N_("k6 results"),
    .needs = "metricname|metric metricvalue|datavalue timestamp|datatime",
    .columns = {[QS_ROLE_DURATION] = "metricvalue|datavalue", [QS_ROLE_END] = "timestamp|datatime"},
    .unit = QS_UNIT_MS,
    .of_requests = TRUE,
    .recognise = recognise,
};
