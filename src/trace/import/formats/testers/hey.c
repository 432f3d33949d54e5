// SPDX-License-Identifier: GPL-3.0-or-later
/* hey's CSV, in seconds. `offset` is the start, counted from that of the run. */
#include "trace/import/formats/format.h"

const QsFormatSpec qs_hey_format = {
    .key = "hey",
    .label = N_("hey results"),
    .needs = "responsetime dnsdialup",
    .columns = {[QS_ROLE_DURATION] = "responsetime", [QS_ROLE_ARRIVAL] = "offset"},
    .unit = QS_UNIT_S,
    .clock_unit = QS_UNIT_S,
    .of_requests = TRUE,
};
