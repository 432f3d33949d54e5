// SPDX-License-Identifier: GPL-3.0-or-later
/* nginx's variables by name, in JSON, a table, key=value words or a given log_format. Times are in
 * seconds, and every stamp is that of writing the line. A retry makes the upstream's values lists.
 */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

#define SERVICE_KEYS "upstreamresponsetime|urt|upstreamtime|upstreamsessiontime"
#define TOTAL_KEYS "requesttime|rt|sessiontime"

/* `ua` is as often the user agent. */
static int find_address(const QsTable *table)
{
    const int named = qs_table_column(table, "upstreamaddr|upstreamaddress");
    const int other = qs_table_column(table, "ua|upstream|uaddr|upstreamhost");
    return named < 0 && other >= 0 && qs_holds_addresses(table, other) ? other : named;
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    int *columns = format->columns;
    const int timed = columns[columns[QS_ROLE_TOTAL] >= 0 ? QS_ROLE_TOTAL : QS_ROLE_DURATION];
    const gboolean own_names = qs_table_has(
        table, SERVICE_KEYS "|msec|timelocal|timeiso8601|remoteaddr|bodybytessent|upstreamaddr");
    if (table->dialect.reader == &qs_access_reader)
        qs_name_access_columns(table);
    else if (!own_names)
        return FALSE;
    /* Whole numbers, or dates, under those names have been through some other program. */
    const QsProfile *profile = &table->profiles[timed];
    if (profile->most > 0 && (!profile->has_fraction || qs_profile_is_absolute(profile)) &&
        profile->three_places == 0)
        return FALSE;
    qs_find_other_clock(table, QS_ROLE_END, format);
    columns[QS_ROLE_SERVER] = find_address(table);
    format->waits[0] = qs_table_column(table, "upstreamqueuetime");
    format->group_column = qs_table_column(table, "proxyupstreamname|proxyhost");
    format->has_lists = TRUE;
    return TRUE;
}

const QsFormatSpec qs_nginx_format = {
    .key = "nginx",
    .label = N_("nginx access log"),
    .needs = SERVICE_KEYS "|" TOTAL_KEYS,
    .columns = {[QS_ROLE_DURATION] = SERVICE_KEYS,
                [QS_ROLE_END] = "msec|timeiso8601|timelocal",
                [QS_ROLE_TOTAL] = TOTAL_KEYS},
    .unit = QS_UNIT_S,
    .of_requests = TRUE,
    .recognise = recognise,
};
