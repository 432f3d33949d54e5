// SPDX-License-Identifier: GPL-3.0-or-later
/* Grid Engine's accounting file, with colons. Stamps are seconds since 1970, or Univa's
 * milliseconds. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

enum {
    JOB = 5,
    SUBMISSION = 8,
    START,
    END,
    WALLCLOCK = 13,
    N_FIELDS
};

static QsLineKind split(QsCell line, QsFields *fields, QsCell *cells)
{
    for (guint i = 0; i < N_FIELDS; i++)
        cells[i] = qs_next_field(&line, ':');
    for (guint i = SUBMISSION; i < WALLCLOCK; i++)
        if (!qs_cell_is_digits(cells[i], 1, 16))
            return QS_LINE_OTHER;
    if (qs_cell_is(cells[START], "0")) /* it never ran */
        cells[WALLCLOCK].end = cells[WALLCLOCK].start;
    return qs_cell_is_digits(cells[JOB], 1, 16) && line.start < line.end ? QS_LINE_RECORD
                                                                         : QS_LINE_OTHER;
}

static const QsLineReader reader = {
    .split = split,
    .names = (const char *const[]){"qname", "hostname", "group", "owner", "job_name", "job_number",
                                   "account", "priority", "submission_time", "start_time",
                                   "end_time", "failed", "exit_status", "ru_wallclock", NULL},
    .least_share = 0.1,
};

const QsFormatSpec qs_grid_engine_format = {
    .key = "grid-engine",
    .label = N_("Grid Engine accounting"),
    .reader = &reader,
    .columns = {[QS_ROLE_DURATION] = "ruwallclock",
                [QS_ROLE_ARRIVAL] = "submissiontime",
                [QS_ROLE_START] = "starttime",
                [QS_ROLE_SERVER] = "hostname"},
    .unit = QS_UNIT_S,
};
