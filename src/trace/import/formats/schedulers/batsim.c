// SPDX-License-Identifier: GPL-3.0-or-later
/* Batsim's jobs.csv, in seconds. */
#include "trace/import/formats/format.h"

const QsFormatSpec qs_batsim_format = {
    .key = "batsim",
    .label = N_("Batsim jobs"),
    .needs = "submissiontime executiontime startingtime finishtime",
    .columns = {[QS_ROLE_DURATION] = "executiontime",
                [QS_ROLE_ARRIVAL] = "submissiontime",
                [QS_ROLE_START] = "startingtime",
                [QS_ROLE_END] = "finishtime"},
    .unit = QS_UNIT_S,
    .clock_unit = QS_UNIT_S,
};
