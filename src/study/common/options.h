// SPDX-License-Identifier: GPL-3.0-or-later
/* Options that several studies have, so that they read the same: all that follows the key, as in
 * {"study.probe-rate", QS_PROBE_BUDGET_OPTION, .applies = …}. */
#pragma once

#include "solver/migration/migration.h"
#include "study/project/option.h"

#include <glib/gi18n.h>

#define QS_NEAR_ONE_OPTION                                                                         \
    N_("Stretch high loads"), N_("Up to 0.99999"), QS_OPTION_TOGGLE, 0, "false"

#define QS_PROBING_OPTION                                                                          \
    N_("Probing"), NULL, QS_OPTION_CHOICE, 0, "rate",                                              \
        ((const QsChoice[]){                                                                       \
            {"rate", N_("Within a budget")}, {"limited", N_("Up to a limit")}, {0}})

#define QS_PROBE_BUDGET_OPTION                                                                     \
    N_("Probe budget"), N_("Per server, per mean job"), QS_OPTION_NUMBER, QS_OPTION_LOG, "1",      \
        .max = QS_MAX_PROBE_RATE, .slider_min = 0.01, .slider_max = 100

#define QS_PROBE_LIMIT_OPTION                                                                      \
    N_("Probe limit"), N_("Per try to move a job"), QS_OPTION_NUMBER, QS_OPTION_WHOLE, "3",        \
        .min = 1, .max = QS_MAX_PROBE_LIMIT, .slider_min = 1, .slider_max = 20
