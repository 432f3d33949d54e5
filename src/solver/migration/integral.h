// SPDX-License-Identifier: GPL-3.0-or-later
/* One server's queue when waiting jobs are taken from it at a rate g, for any size law. Time is in
 * mean job sizes. */
#pragma once

#include "model/size.h"

/* Sizes of infinite variance are not followed far enough for a load below this. */
#define QS_MIN_HEAVY_LOAD 1e-16

typedef struct {
    double waiting;   /* the share of servers that have waiting jobs */
    double started;   /* the rate at which a server starts jobs that have waited at it */
    double mean_wait; /* may be ∞ */
    double waiting_error, started_error, wait_error; /* absolute */
} QsMigrationMeans;

QsMigrationMeans qs_migration_integral(const QsSize *size, double load, double removal_rate);
