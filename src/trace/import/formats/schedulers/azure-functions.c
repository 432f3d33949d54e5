// SPDX-License-Identifier: GPL-3.0-or-later
/* Azure Functions' invocation trace of 2021, in seconds. */
#include "trace/import/formats/format.h"

const QsFormatSpec qs_azure_functions_format = {
    .key = "azure-functions",
    .label = N_("Azure Functions trace"),
    .needs = "app func endtimestamp duration",
    .columns = {[QS_ROLE_DURATION] = "duration", [QS_ROLE_END] = "endtimestamp"},
    .unit = QS_UNIT_S,
    .clock_unit = QS_UNIT_S,
};
