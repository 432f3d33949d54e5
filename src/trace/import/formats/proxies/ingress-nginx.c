// SPDX-License-Identifier: GPL-3.0-or-later
/* ingress-nginx adds to the combined format the request's length and time, [the upstream],
 * [an alternative] in newer versions, and the address, length, time and status of each try. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const guint first = qs_name_access_columns(table), upstream = first + 2;
    const guint address = upstream + 1 + qs_column_opens_with(table, upstream + 1, '[');
    if (!qs_column_opens_with(table, upstream, '[') || address + 3 >= table->width ||
        table->profiles[first + 1].three_places == 0)
        return FALSE;
    qs_name_columns(
        table, first,
        "request_length request_time proxy_upstream_name proxy_alternative_upstream_name");
    qs_name_columns(
        table, address,
        "upstream_addr upstream_response_length upstream_response_time upstream_status req_id");
    format->columns[QS_ROLE_DURATION] = (int)address + 2;
    format->columns[QS_ROLE_END] = QS_ACCESS_TIME;
    format->columns[QS_ROLE_TOTAL] = (int)first + 1;
    format->columns[QS_ROLE_SERVER] = (int)address;
    format->group_column = (int)upstream;
    format->has_lists = TRUE;
    return TRUE;
}

const QsFormatSpec qs_ingress_nginx_format = {
    .key = "ingress-nginx",
    .label = N_("ingress-nginx log"),
    .reader = &qs_access_reader,
    .unit = QS_UNIT_S,
    .of_requests = TRUE,
    .recognise = recognise,
};
