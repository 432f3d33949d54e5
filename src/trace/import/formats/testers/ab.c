// SPDX-License-Identifier: GPL-3.0-or-later
/* What ApacheBench writes with -g. `seconds` is the start, and `ttime` the total in milliseconds.
 */
#include "trace/import/formats/format.h"

const QsFormatSpec qs_ab_format = {
    .key = "ab",
    .label = N_("ApacheBench results"),
    .needs = "seconds ctime dtime ttime",
    .columns = {[QS_ROLE_DURATION] = "ttime", [QS_ROLE_ARRIVAL] = "seconds"},
    .unit = QS_UNIT_MS,
    .of_requests = TRUE,
};
