// SPDX-License-Identifier: GPL-3.0-or-later
/* Spans of distributed traces: OTLP's, Zipkin's and Jaeger's. They nest, so only those of the
 * server kind are jobs, and only those of one service. */
#include "trace/import/formats/format.h"

static gboolean recognise(QsTable *table, QsFormat *format)
{
    static const char *const servers[] = {"2", "SERVER",   "SPAN_KIND_SERVER",
                                          "5", "CONSUMER", "SPAN_KIND_CONSUMER"};
    const int kind = qs_table_column(table, "kind");
    for (gsize i = 0; i < G_N_ELEMENTS(servers) && !format->metric; i++)
        format->metric = qs_table_holds(table, kind, servers[i]) ? servers[i] : NULL;
    /* Client spans may well fill the whole sample. */
    if (!format->metric && kind >= 0 && table->rows->len == QS_SAMPLE_ROWS)
        format->metric = servers[table->profiles[kind].kind == QS_KIND_NUMBER
                                     ? 0
                                     : 1 + qs_table_holds(table, kind, "SPAN_KIND*")];
    format->metric_column = format->metric ? kind : -1;
    /* With no kind to go by, the spans of one operation are the nearest to a service's requests. */
    const int service =
        qs_table_column(table, "service|localendpointservicename|processservicename");
    const int operation = qs_table_column(table, "operationname|name");
    format->group_column = (format->metric && service >= 0) || operation < 0 ? service : operation;
    format->groups_nest = TRUE;
    return TRUE;
}

const QsFormatSpec qs_otlp_format = {
    .key = "otlp",
    .label = N_("OpenTelemetry spans"),
    .needs = "starttimeunixnano endtimeunixnano",
    .columns = {[QS_ROLE_START] = "starttimeunixnano", [QS_ROLE_END] = "endtimeunixnano"},
    .clock_unit = QS_UNIT_NS,
    .of_requests = TRUE,
    .recognise = recognise,
};

static gboolean recognise_microseconds(QsTable *table, QsFormat *format)
{
    return qs_profile_epoch_unit(&table->profiles[format->columns[QS_ROLE_ARRIVAL]]) ==
               QS_UNIT_US &&
           recognise(table, format);
}

const QsFormatSpec qs_zipkin_format = {
    .key = "zipkin",
    .label = N_("Zipkin spans"),
    .needs = "traceid id timestamp duration",
    .columns = {[QS_ROLE_DURATION] = "duration", [QS_ROLE_ARRIVAL] = "timestamp"},
    .unit = QS_UNIT_US,
    .of_requests = TRUE,
    .recognise = recognise_microseconds,
};

const QsFormatSpec qs_jaeger_format = {
    .key = "jaeger",
    .label = N_("Jaeger spans"),
    .needs = "traceid spanid starttime duration",
    .columns = {[QS_ROLE_DURATION] = "duration", [QS_ROLE_ARRIVAL] = "starttime"},
    .unit = QS_UNIT_US,
    .of_requests = TRUE,
    .recognise = recognise_microseconds,
};
