// SPDX-License-Identifier: GPL-3.0-or-later
/* Apache's directives, under the names that a given LogFormat gets from lines/pattern.c. Each name
 * states its unit. %t is the start, unless it is written %{end:…}t. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

static gboolean recognise(QsTable *table, QsFormat *format)
{
    return format->columns[QS_ROLE_DURATION] >= 0;
}

const QsFormatSpec qs_apache_format = {
    .key = "apache",
    .label = N_("Apache access log"),
    .reader = &qs_pattern_reader,
    .columns = {[QS_ROLE_DURATION] = "timetakenus|timetakenms|timetakens",
                [QS_ROLE_ARRIVAL] = "begintime",
                [QS_ROLE_END] = "endtime",
                [QS_ROLE_SERVER] = "balancerworkername|balancerworkerroute"},
    .of_requests = TRUE,
    .recognise = recognise,
};
