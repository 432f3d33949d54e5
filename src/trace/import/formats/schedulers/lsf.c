// SPDX-License-Identifier: GPL-3.0-or-later
/* LSF's lsb.acct. Stamps are seconds since 1970, and each list of hosts follows its count. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

enum {
    START = 10,
    QUEUE = 12,
    HOST,
    N_FIELDS,
    FIELDS_TO_HOSTS = 9
};

static guint take_count(QsCell *rest)
{
    QsCell word = {rest->start, rest->start};
    int count;
    qs_next_words(rest, &word, 1);
    qs_scan_digits(word.start, word.end, 9, &count);
    return (guint)count;
}

static void skip_words(QsCell *rest, guint count)
{
    for (QsWord word; count > 0 && qs_next_word(rest, &word);)
        count--;
}

static QsLineKind split(QsCell line, QsFields *fields, QsCell *cells)
{
    if (!qs_cell_matches(line, "\"JOB_FINISH\" *") || qs_next_words(&line, cells, HOST) <= START)
        return QS_LINE_OTHER;
    if (qs_cell_is(cells[START], "0")) /* it never ran */
        cells[START].end = cells[START].start;
    skip_words(&line, FIELDS_TO_HOSTS);
    skip_words(&line, take_count(&line)); /* those that it asked for */
    if (take_count(&line) > 0)
        qs_next_words(&line, &cells[HOST], 1);
    return QS_LINE_RECORD;
}

static const QsLineReader reader = {
    .split = split,
    .names =
        (const char *const[N_FIELDS + 1]){"eventType", "version", "eventTime", "jobId", "userId",
                                          "options", "numProcessors", "submitTime", "beginTime",
                                          "termTime", "startTime", "userName", "queue", "execHost"},
};

const QsFormatSpec qs_lsf_format = {
    .key = "lsf",
    .label = N_("LSF accounting"),
    .reader = &reader,
    .columns = {[QS_ROLE_ARRIVAL] = "submittime",
                [QS_ROLE_START] = "starttime",
                [QS_ROLE_END] = "eventtime",
                [QS_ROLE_SERVER] = "exechost"},
    .clock_unit = QS_UNIT_S,
};
