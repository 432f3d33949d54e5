// SPDX-License-Identifier: GPL-3.0-or-later
/* The time that each job would have taken alone at a server of so many workers and cores. */
#pragma once

#include "recover/stays.h"

typedef struct {
    guint workers, cores;
} QsCapacity;

/* What a model makes of one stretch, with room for the longest. */
typedef struct {
    double *alone;  /* each job's time alone; negative if it left without getting a worker */
    guint32 *found; /* the jobs that were at the server just before its stamp */
    float *rates;   /* at which it was served as it left */
    double waiting; /* the time that all spent without a worker */
    gsize swaps;    /* jobs taken to have come before one that was stamped earlier */

    guint32 *started;
    guint8 *states;
} QsService;

QsService qs_service_new(const QsStays *stays);
void qs_service_clear(QsService *service);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsService, qs_service_clear)

/* Two jobs may have come in either order if their stamps are within `slack`, or within this share
 * of the later one's stay. */
void qs_service_find(QsService *service, QsStretch stretch, QsCapacity capacity, double slack,
                     double share);
