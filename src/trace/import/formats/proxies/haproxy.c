// SPDX-License-Identifier: GPL-3.0-or-later
/* HAProxy's httplog and tcplog (configuration.txt, 8.2 and 8.4). After any prefix come the client,
 * [the first byte's time], the frontend, backend/server and the timers, in milliseconds:
 * TR/Tw/Tc/Tr/Ta, or Tw/Tc/Tt for TCP. A stage that never finished is −1. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

#define MIN_ROWS_TO_COUNT 200
#define MAX_COUNT_RATIO 1.5

enum {
    HOST,
    CLIENT,
    DATE,
    FRONTEND,
    BACKEND,
    SERVER,
    TR,
    TW,
    TC,
    RESPONSE,
    TOTAL,
    STATUS,
    BYTES,
    STATE,
    IN_FLIGHT,
    REQUEST
};

/* Returns the place after them, or NULL if they are not there. */
static const char *split_timers(const char *at, QsCell *cells)
{
    guint column = TR;
    do {
        const char *start = at;
        at = qs_find_stop(at, '/', ' ');
        if ((guint)(at[-1] - '0') > 9 || *start > '9' || column > TOTAL)
            return NULL;
        cells[column++] = (QsCell){start, at};
    } while (*at++ == '/');
    if (column == TR + 3) {
        cells[TOTAL] = cells[TR + 2];
        cells[TC] = cells[TR + 1];
        cells[TW] = cells[TR];
        cells[TR].end = cells[TR].start;
    }
    return at[-1] == ' ' && (column == TR + 3 || column > TOTAL) ? at : NULL;
}

static void split_outcome(QsCell rest, QsCell *cells)
{
    const gboolean is_http = !qs_cell_is_empty(cells[TR]);
    if (is_http)
        cells[STATUS] = qs_next_field(&rest, ' ');
    cells[BYTES] = qs_next_field(&rest, ' ');
    for (int i = is_http ? 3 : 1; i > 0; i--) /* past two cookies */
        cells[STATE] = qs_next_field(&rest, ' ');
    QsCell counts = qs_next_field(&rest, ' '); /* of the process, the frontend, the backend, … */
    for (int i = 0; i < 3; i++)
        cells[IN_FLIGHT] = qs_next_field(&counts, '/');
    const char *quote = qs_find_stop(rest.start, '"', '"');
    if (quote < rest.end)
        cells[REQUEST] = (QsCell){quote + 1, qs_find_stop(quote + 1, '"', '"')};
}

static QsLineKind split(QsCell line, QsFields *fields, QsCell *cells)
{
    if (!qs_find_stamp(line, &cells[DATE]))
        return QS_LINE_OTHER;
    QsCell prefix = {line.start, cells[DATE].start - 1}, rest = {cells[DATE].end + 2, line.end};
    cells[FRONTEND] = qs_next_field(&rest, ' ');
    QsCell server = cells[SERVER] = qs_next_field(&rest, ' ');
    cells[BACKEND] = qs_next_field(&server, '/');
    if (qs_cell_is_empty(server) || !(rest.start = split_timers(rest.start, cells)))
        return QS_LINE_OTHER;
    cells[CLIENT] = qs_take_last_word(&prefix);
    cells[HOST] = qs_prefix_host(prefix);
    if (fields->wanted > STATUS)
        split_outcome(rest, cells);
    if (*server.start == '<') /* <NOSRV>, <STATS>: no server spent any time on it */
        cells[RESPONSE] = cells[TOTAL] = (QsCell){line.start, line.start};
    if (qs_cell_is_empty(cells[TR]) && *cells[TOTAL].start == '+') /* logged as it began */
        cells[TOTAL].end = cells[TOTAL].start;
    return QS_LINE_RECORD;
}

static const QsLineReader reader = {
    .split = split,
    .names = (const char *const[]){"host", "client", "accept_date", "frontend", "backend", "server",
                                   "TR", "Tw", "Tc", "Tr", "Ta", "status", "bytes",
                                   "termination_state", "beconn", "request", NULL},
};

/* Compares the backend's count as each request ended with the requests that the log has then. Only
 * the sample's first half will do, since requests are logged when they end. */
static gboolean lacks_requests(const QsTable *table)
{
    const guint count = table->rows->len, half = count / 2;
    const QsProfile *counts = &table->profiles[IN_FLIGHT];
    if (count < MIN_ROWS_TO_COUNT || !(counts->least < counts->most))
        return FALSE;
    double starts[QS_SAMPLE_ROWS], counted = 0, logged = 0;
    for (guint i = 0; i < count; i++)
        starts[i] = qs_table_value(table, i, DATE);
    for (guint i = 0; i < half; i++) {
        const double end = starts[i] + qs_table_value(table, i, TOTAL) / 1000;
        counted += end > 0 ? qs_table_value(table, i, IN_FLIGHT) : 0;
        for (guint later = i + 1; later < count; later++)
            logged += starts[later] <= end;
    }
    return counted > MAX_COUNT_RATIO * (logged + half);
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const gboolean is_tcp = 2 * table->profiles[RESPONSE].values < table->profiles[TOTAL].values;
    qs_table_rename(table, TOTAL, is_tcp ? "Tt" : "Ta");
    if (table->profiles[TR].values == 0 && table->profiles[TOTAL].values == 0)
        format->caution = N_("With “option logasap”, a TCP log has no durations.");
    format->columns[QS_ROLE_DURATION] = is_tcp ? TOTAL : RESPONSE;
    format->columns[QS_ROLE_TOTAL] = is_tcp ? -1 : TOTAL;
    format->duration_has_waits = is_tcp;
    memcpy(format->waits, (const int[]){TW, TC, is_tcp ? -1 : TR}, sizeof format->waits);
    format->negative_is_unknown = TRUE;
    format->balancer_column = table->profiles[HOST].kind != QS_KIND_MISSING ? HOST : -1;
    format->group_column = BACKEND;
    format->lacks_requests = lacks_requests(table);
    return TRUE;
}

const QsFormatSpec qs_haproxy_format = {
    .key = "haproxy",
    .label = N_("HAProxy log"),
    .reader = &reader,
    .columns = {[QS_ROLE_ARRIVAL] = "acceptdate", [QS_ROLE_SERVER] = "server"},
    .unit = QS_UNIT_MS,
    .of_requests = TRUE,
    .recognise = recognise,
};

/* With neither option, it logs only that a client has connected. */
static QsLineKind split_connection(QsCell line, QsFields *fields, QsCell *cells)
{
    const char *start = qs_cell_find(line, "Connect from ");
    cells[0] = (QsCell){start ? start : line.end, line.end};
    return qs_cell_find(cells[0], "/HTTP)") || qs_cell_find(cells[0], "/TCP)") ? QS_LINE_RECORD
                                                                               : QS_LINE_OTHER;
}

static const QsLineReader connection_reader = {
    .split = split_connection, .names = (const char *const[]){"message", NULL}, .least_share = 0.1};

const QsFormatSpec qs_untimed_haproxy_format = {
    .key = "haproxy",
    .label = N_("HAProxy log"),
    .reader = &connection_reader,
    .refusal = N_("This HAProxy log has no durations. Add “option httplog”, or “option tcplog”, to "
                  "the frontend."),
};
