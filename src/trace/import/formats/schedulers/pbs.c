// SPDX-License-Identifier: GPL-3.0-or-later
/* The accounting log of PBS and Torque: time;type;job;key=value words. Only type E is a finished
 * job. Its stamps are seconds since 1970. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

enum {
    TYPE,
    JOB,
    USER,
    NAME,
    QUEUE,
    CREATED,
    QUEUED,
    START,
    END,
    HOST,
    WALLTIME,
    STATUS,
    N_FIELDS
};

static const char *const names[N_FIELDS + 1] = {"type",
                                                "job",
                                                "user",
                                                "jobname",
                                                "queue",
                                                "ctime",
                                                "qtime",
                                                "start",
                                                "end",
                                                "exec_host",
                                                "resources_used.walltime",
                                                "Exit_status"};

static QsLineKind split(QsCell line, QsFields *fields, QsCell *cells)
{
    const QsCell none = {line.start, line.start}, time = qs_next_field(&line, ';');
    cells[TYPE] = qs_next_field(&line, ';');
    cells[JOB] = qs_next_field(&line, ';');
    if (time.end - time.start < 19 || time.start[2] != '/' || time.start[13] != ':' ||
        cells[TYPE].end - cells[TYPE].start != 1 || !g_ascii_isupper(*cells[TYPE].start))
        return QS_LINE_OTHER;
    guint pairs = 0;
    for (QsWord word; qs_next_word(&line, &word); pairs += !qs_cell_is_empty(word.key))
        for (guint i = USER; i < N_FIELDS; i++)
            if (*word.key.start == *names[i] && qs_cell_is(word.key, names[i]))
                cells[i] = word.value;
    cells[HOST] = qs_next_field(&cells[HOST], '/'); /* the first of node/core+node/core */
    cells[QUEUED] = qs_cell_is_empty(cells[QUEUED]) ? cells[CREATED] : cells[QUEUED];
    /* It never ran, or it is an array, whose members have records of their own. */
    if (qs_cell_is(cells[START], "0") || qs_cell_find(cells[JOB], "[]"))
        cells[START] = cells[WALLTIME] = none;
    return pairs > 0 ? QS_LINE_RECORD : QS_LINE_OTHER;
}

static const QsLineReader reader = {.split = split, .names = names, .least_share = 0.1};

static gboolean recognise(QsTable *table, QsFormat *format)
{
    format->metric_column = TYPE;
    format->metric = "E";
    format->may_lack_duration = TRUE;
    return TRUE;
}

const QsFormatSpec qs_pbs_format = {
    .key = "pbs",
    .label = N_("PBS accounting"),
    .reader = &reader,
    .columns = {[QS_ROLE_DURATION] = "resourcesusedwalltime",
                [QS_ROLE_ARRIVAL] = "qtime",
                [QS_ROLE_START] = "start",
                [QS_ROLE_END] = "end",
                [QS_ROLE_SERVER] = "exechost"},
    .unit = QS_UNIT_S,
    .clock_unit = QS_UNIT_S,
    .recognise = recognise,
};
