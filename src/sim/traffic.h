// SPDX-License-Identifier: GPL-3.0-or-later
/* More or less of a recording's traffic, on the recording's own clock. */
#pragma once

#include "model/scenario.h"

#define QS_MAX_SCALED_JOBS 50000000

/* The factor times as many jobs over the same time, with bursts as long as they were. It involves
 * no chance. The result is one block, for g_free(). */
QsRecording *qs_traffic_scale(const QsRecording *recording, double factor, GError **error);
