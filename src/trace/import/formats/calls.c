// SPDX-License-Identifier: GPL-3.0-or-later
/* A call centre's log. A call arrives when it starts, and is served only from when it is answered,
 * so a column that is just called its duration includes the wait. */
#include "trace/import/formats/format.h"

#define TALK_KEYS                                                                                  \
    "talktime|talkduration|avgtalkduration|talktimeseconds|talktimesec|talkseconds|talksec|"       \
    "servicelength|sertime|billsec|handletime"
#define ANSWER_KEYS                                                                                \
    "callanswered|answered|answeredat|answertime|answeredtime|timeanswered|answer|answerstamp|"    \
    "connectedat"

static gboolean recognise(QsTable *table, QsFormat *format)
{
    int *columns = format->columns;
    for (QsRole role = 0; role <= QS_ROLE_END; role++)
        if (columns[role] >= 0 && !qs_profile_has_times(&table->profiles[columns[role]]))
            columns[role] = -1;
    if (columns[QS_ROLE_ARRIVAL] < 0)
        columns[QS_ROLE_ARRIVAL] = qs_table_clock(table);
    for (QsRole role = QS_ROLE_START; role <= QS_ROLE_END; role++)
        columns[role] = columns[role] == columns[QS_ROLE_ARRIVAL] ? -1 : columns[role];
    /* "Answered" may as well be 1 or 0. */
    if (columns[QS_ROLE_START] >= 0 && table->profiles[columns[QS_ROLE_START]].most <= 1)
        columns[QS_ROLE_START] = -1;
    if (columns[QS_ROLE_DURATION] < 0)
        return columns[QS_ROLE_START] >= 0 && columns[QS_ROLE_END] >= 0;
    /* A spreadsheet's time that has lost its style is a fraction of a day. */
    const QsProfile *talk = &table->profiles[columns[QS_ROLE_DURATION]];
    if (talk->kind == QS_KIND_NUMBER && talk->most < 1 && talk->typical < 0.05)
        format->duration_unit = QS_UNIT_D;
    format->unit_assumed = TRUE;
    return TRUE;
}

const QsFormatSpec qs_calls_format = {
    .key = "calls",
    .label = N_("call log"),
    .needs = TALK_KEYS "|" ANSWER_KEYS,
    .columns =
        {[QS_ROLE_DURATION] = TALK_KEYS,
         [QS_ROLE_ARRIVAL] = "callstarted|vruentry|arrival|arrivaltime|started|startedat|start|"
                             "starttime|startstamp|callstart|calldate",
         [QS_ROLE_START] = ANSWER_KEYS "|serstart",
         [QS_ROLE_END] =
             "callended|ended|endedat|end|endtime|endstamp|callend|hangup|hanguptime|serexit"},
    .unit = QS_UNIT_S,
    .recognise = recognise,
};
