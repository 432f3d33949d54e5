// SPDX-License-Identifier: GPL-3.0-or-later
/* Moving waiting jobs to idle servers, where each server has arrivals of its own. */
#pragma once

#include <glib.h>

typedef enum {
    QS_MIGRATION_STEAL, /* idle servers probe for waiting jobs */
    QS_MIGRATION_SHARE, /* servers with waiting jobs probe for idle servers */
} QsMigrationKind;

typedef struct {
    QsMigrationKind kind;
    guint probe_limit; /* L, the most probes on one event; 0 selects the rate-based strategy */
    double probe_rate; /* R, the budget: probes per server per mean job size, over all servers */
} QsMigration;
