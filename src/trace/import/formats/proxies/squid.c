// SPDX-License-Identifier: GPL-3.0-or-later
/* Squid's native log: the time of logging, the milliseconds taken, and later code/peer. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

enum {
    TIME,
    ELAPSED,
    CLIENT,
    RESULT,
    HIERARCHY = 8,
    PEER = 10
};

static QsLineKind split(QsCell line, QsFields *fields, QsCell *cells)
{
    const QsCell prefix = {line.start, MIN(line.start + 200, line.end)};
    const char *tag =
        g_ascii_isdigit(*line.start) && line.start[10] == '.' ? NULL : qs_cell_find(prefix, ": ");
    line.start = tag ? tag + 2 : line.start; /* past syslog's */
    if (qs_next_words(&line, cells, RESULT) < RESULT || !qs_cell_is_digits(cells[ELAPSED], 1, 12))
        return QS_LINE_OTHER;
    QsCell time = cells[TIME];
    if (!qs_cell_is_digits(qs_next_field(&time, '.'), 9, 10) || !qs_cell_is_digits(time, 3, 3) ||
        qs_next_words(&line, &cells[RESULT], PEER - RESULT) < HIERARCHY + 1 - RESULT)
        return QS_LINE_OTHER;
    QsCell status = cells[RESULT];
    qs_next_field(&status, '/');
    cells[PEER] = cells[HIERARCHY];
    qs_next_field(&cells[PEER], '/');
    return qs_cell_is_digits(status, 1, 3) ? QS_LINE_RECORD : QS_LINE_OTHER;
}

static const QsLineReader reader = {
    .split = split,
    .names = (const char *const[]){"time", "elapsed", "client", "result", "bytes", "method", "url",
                                   "user", "hierarchy", "type", "peer", NULL},
};

const QsFormatSpec qs_squid_format = {
    .key = "squid",
    .label = N_("Squid log"),
    .reader = &reader,
    .columns = {[QS_ROLE_DURATION] = "elapsed", [QS_ROLE_END] = "time", [QS_ROLE_SERVER] = "peer"},
    .unit = QS_UNIT_MS,
    .clock_unit = QS_UNIT_S,
    .of_requests = TRUE,
};
