// SPDX-License-Identifier: GPL-3.0-or-later
/* Traefik's access log, whose stamp is the start. Its JSON has nanoseconds. Its text adds to the
 * combined format a counter, the router, the server and the total time with its unit. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

static gboolean recognise_text(QsTable *table, QsFormat *format)
{
    const guint counter = qs_name_access_columns(table), total = counter + 3;
    if (total >= table->width || table->profiles[counter].kind != QS_KIND_NUMBER ||
        table->profiles[total].kind != QS_KIND_SUFFIXED)
        return FALSE;
    qs_name_columns(table, counter, "RequestCount RouterName ServiceURL Duration");
    format->columns[QS_ROLE_DURATION] = (int)total;
    format->columns[QS_ROLE_ARRIVAL] = QS_ACCESS_TIME;
    format->columns[QS_ROLE_SERVER] = (int)counter + 2;
    format->group_column = (int)counter + 1;
    return TRUE;
}

static gboolean recognise_json(QsTable *table, QsFormat *format)
{
    format->group_column = qs_table_column(table, "servicename|backendname");
    return TRUE;
}

const QsFormatSpec qs_traefik_text_format = {
    .key = "traefik",
    .label = N_("Traefik access log"),
    .reader = &qs_access_reader,
    .unit = QS_UNIT_MS,
    .of_requests = TRUE,
    .recognise = recognise_text,
};

const QsFormatSpec qs_traefik_format = {
    .key = "traefik",
    .label = N_("Traefik access log"),
    .needs = "originduration|duration originduration|startutc|startlocal|downstreamstatus",
    .columns = {[QS_ROLE_DURATION] = "originduration",
                [QS_ROLE_ARRIVAL] = "startutc|startlocal",
                [QS_ROLE_END] = "time",
                [QS_ROLE_TOTAL] = "duration",
                [QS_ROLE_SERVER] = "serviceaddr|backendaddr"},
    .unit = QS_UNIT_NS,
    .of_requests = TRUE,
    .recognise = recognise_json,
};
