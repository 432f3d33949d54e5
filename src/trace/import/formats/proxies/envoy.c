// SPDX-License-Identifier: GPL-3.0-or-later
/* Envoy's access log. Its stamp is the start, and its times are in milliseconds. In the default
 * text, and in Istio's, the total and the upstream's time come just before five quoted fields, of
 * which the last is the upstream host. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

#define MAX_WORDS 24
#define QUOTED_FIELDS 5

enum {
    START,
    REQUEST,
    STATUS,
    FLAGS,
    RECEIVED,
    SENT,
    TOTAL,
    SERVICE,
    FORWARDED_FOR,
    CLUSTER = FORWARDED_FOR + QUOTED_FIELDS
};

static gboolean is_count(const QsWord *word)
{
    return !word->opening &&
           (qs_cell_is_digits(word->value, 1, QS_MAX_DIGITS) || qs_cell_is(word->value, "-"));
}

static QsLineKind split(QsCell line, QsFields *fields, QsCell *cells)
{
    if (!qs_find_stamp(line, &cells[START]) || cells[START].start[4] != '-' ||
        cells[START].end[2] != '"')
        return QS_LINE_OTHER;
    QsCell rest = {cells[START].end + 1, line.end};
    QsWord words[MAX_WORDS];
    for (guint count = 0, quoted = 0; count < MAX_WORDS && qs_next_word(&rest, &words[count]);) {
        quoted = words[count++].opening == '"' ? quoted + 1 : 0;
        if (quoted < QUOTED_FIELDS)
            continue;
        if (count < CLUSTER - REQUEST || qs_cell_is_digits(words[2].value, 1, QS_MAX_DIGITS))
            break;
        for (guint i = REQUEST; i < CLUSTER; i++) {
            const QsWord *word = &words[i < RECEIVED ? i - REQUEST : count - (CLUSTER - i)];
            if (i >= RECEIVED && i <= SERVICE && !is_count(word))
                return QS_LINE_OTHER;
            cells[i] = word->value;
        }
        qs_next_words(&rest, &cells[CLUSTER], 1);
        return QS_LINE_RECORD;
    }
    return QS_LINE_OTHER;
}

static const QsLineReader reader = {
    .split = split,
    .names =
        (const char *const[]){"start_time", "request", "response_code", "response_flags",
                              "bytes_received", "bytes_sent", "duration", "upstream_service_time",
                              "x_forwarded_for", "user_agent", "request_id", "authority",
                              "upstream_host", "upstream_cluster", NULL},
};

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const int *columns = format->columns;
    if (columns[QS_ROLE_DURATION] < 0 &&
        (table->profiles[columns[QS_ROLE_TOTAL]].has_fraction ||
         !qs_table_has(table, "responseflags|starttime responseflags|responsecode")))
        return FALSE;
    qs_find_other_clock(table, QS_ROLE_ARRIVAL, format);
    format->group_column = qs_table_column(table, "upstreamcluster");
    return TRUE;
}

#define SERVICE_KEYS "upstreamservicetime|xenvoyupstreamservicetime|respupstreamservicetime"

const QsFormatSpec qs_envoy_format = {
    .key = "envoy",
    .label = N_("Envoy access log"),
    .reader = &reader,
    .needs = "duration|" SERVICE_KEYS " responseflags|upstreamhost|" SERVICE_KEYS,
    .columns = {[QS_ROLE_DURATION] = SERVICE_KEYS,
                [QS_ROLE_ARRIVAL] = "starttime",
                [QS_ROLE_TOTAL] = "duration",
                [QS_ROLE_SERVER] = "upstreamhost"},
    .unit = QS_UNIT_MS,
    .of_requests = TRUE,
    .recognise = recognise,
};
