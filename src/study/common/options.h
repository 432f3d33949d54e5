// SPDX-License-Identifier: GPL-3.0-or-later
/* Options that several studies have, so that they read the same. Each takes its key and whatever
 * else differs, as in QS_PROBE_BUDGET(.key = "study.probe-rate", .applies = …). */
#pragma once

#include "study/project/project.h"

#include <glib/gi18n.h>

#define QS_NEAR_ONE(...)                                                                           \
    QS_TOGGLE(.label = N_("Stretch high loads"), .hint = N_("Up to 0.99999"), .initial = "false",  \
              __VA_ARGS__)

#define QS_PROBING(...)                                                                            \
    QS_CHOICE(.label = N_("Probing"), .initial = "rate",                                           \
              .choices = ((const QsChoice[]){                                                      \
                  {"rate", N_("Within a budget")}, {"limited", N_("Up to a limit")}, {0}}),        \
              __VA_ARGS__)

#define QS_PROBE_BUDGET(...)                                                                       \
    QS_NUMBER(.label = N_("Probe budget"), .hint = N_("Per server, per mean job"),                 \
              .flags = QS_OPTION_LOG, .initial = "1", .max = QS_MAX_PROBE_RATE,                    \
              .slider_min = 0.01, .slider_max = 100,                                               \
              .member = QS_MEMBER(QsScenario, migration.probe_rate), __VA_ARGS__)

#define QS_PROBE_LIMIT(...)                                                                        \
    QS_NUMBER(.label = N_("Probe limit"), .hint = N_("Per try to move a job"),                     \
              .flags = QS_OPTION_WHOLE, .initial = "3", .min = 1, .max = QS_MAX_PROBES,            \
              .slider_min = 1, .slider_max = 20,                                                   \
              .member = QS_MEMBER(QsScenario, migration.probe_limit), __VA_ARGS__)
