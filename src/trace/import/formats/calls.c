// SPDX-License-Identifier: GPL-3.0-or-later
/* A call centre's log. A call arrives when it starts, and is served only from when it is answered,
 * so a column that is just called its duration includes the wait. */
#include "trace/import/formats/format.h"

#include <math.h>

#define TALK_KEYS                                                                                  \
    "talktime|talkduration|avgtalkduration|talktimeseconds|talktimesec|talkseconds|talksec|"       \
    "servicelength|sertime|billsec"
#define ANSWER_KEYS                                                                                \
    "callanswered|answered|answeredat|answertime|answeredtime|timeanswered|answer|answerstamp|"    \
    "connectedat"

/* "Answer" may as well be 1 or 0, or a quiz's. */
static gboolean lies_between(const QsTable *table, const int *columns)
{
    if (columns[QS_ROLE_START] < 0 || columns[QS_ROLE_END] < 0)
        return FALSE;
    const QsProfile *answers = &table->profiles[columns[QS_ROLE_START]],
                    *ends = &table->profiles[columns[QS_ROLE_END]];
    return answers->kind == ends->kind &&
           (answers->kind != QS_KIND_NUMBER ||
            (qs_profile_is_absolute(answers) && answers->most <= ends->most) ||
            (columns[QS_ROLE_ARRIVAL] >= 0 &&
             qs_table_has(table, "answered|answeredat|callanswered") && answers->most > 1));
}

/* A spreadsheet's time that has lost its style is whole seconds, as a fraction of a day. */
static gboolean is_in_days(const QsTable *table, int column)
{
    const QsProfile *profile = &table->profiles[column];
    gboolean is_long = FALSE;
    for (guint i = 0; profile->kind == QS_KIND_NUMBER && profile->most < 1 && i < table->rows->len;
         i++) {
        const QsCell cell = qs_table_cell(table, i, column);
        const double days = qs_table_value(table, i, column);
        if (fabs(remainder(days * QS_SECONDS_A_DAY, 1)) > 0.05)
            return FALSE;
        is_long |= cell.end - cell.start > 7;
    }
    return is_long;
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    int *columns = format->columns;
    for (QsRole role = 0; role <= QS_ROLE_END; role++)
        if (columns[role] >= 0 && !qs_profile_has_times(&table->profiles[columns[role]]))
            columns[role] = -1;
    qs_find_other_clock(table, QS_ROLE_ARRIVAL, format);
    if (!lies_between(table, columns) || columns[QS_ROLE_START] == columns[QS_ROLE_ARRIVAL])
        columns[QS_ROLE_START] = -1;
    const int talk = columns[QS_ROLE_DURATION],
              named = qs_table_named(table, QS_ROLE_DURATION, QS_RANK_PLAIN);
    if (named >= 0 && named != talk && !g_str_has_prefix(table->keys[named], "duration"))
        return FALSE; /* it has a service time as well */
    if (talk >= 0 && is_in_days(table, talk))
        table->meanings[talk].unit = QS_UNIT_D;
    format->unit_assumed = TRUE;
    return talk >= 0 || columns[QS_ROLE_START] >= 0;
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
