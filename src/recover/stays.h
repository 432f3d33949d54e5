// SPDX-License-Identifier: GPL-3.0-or-later
/* When each job was at its server, and the time that it would have taken there alone. */
#pragma once

#include "model/work.h"
#include "trace/jobs.h"

typedef struct {
    double reached, left;
    guint32 job;    /* its place in the log */
    guint32 leaver; /* the place in the stretch of the job that was the nth to leave */
} QsStay;

/* Successive stays at one server, in order of reaching it. */
typedef struct {
    QsStay *stays;
    gsize count;
} QsStretch;

typedef struct {
    QsStay *all;
    QsStretch *stretches;
    gsize count, n_stretches, longest;
    guint peak;  /* the most jobs that a server held */
    double step; /* to which the times were rounded; above 0 */
} QsStays;

typedef struct {
    guint workers, cores;
} QsCapacity;

/* A stretch for each server, whether it has jobs or not. */
QsStays *qs_stays_new(const QsJobs *jobs, guint servers, double step, const QsWork *work,
                      GError **error);
/* About so many of the stays, in stretches from all over the log. */
QsStays *qs_stays_sample(const QsStays *stays, gsize count);
/* Puts the stays in order again after their times have changed. */
void qs_stays_order(QsStays *stays);
void qs_stays_free(QsStays *stays);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsStays, qs_stays_free)

/* What a model makes of one stretch, with room for the longest. */
typedef struct {
    double *alone;    /* each job's time alone; negative if it left without getting a worker */
    guint32 *found;   /* the jobs that it found at the server */
    double slowdowns; /* Σ log of the factor by which each job was slowed as it left */
    double waiting;   /* the time that all spent without a worker */
    gsize swaps;      /* jobs taken to have come before one that was stamped earlier */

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
