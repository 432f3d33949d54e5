// SPDX-License-Identifier: GPL-3.0-or-later
/* When each job was at its server. */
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

/* One to one, and as good as random for breaking a tie. */
static inline guint32 qs_scramble(guint32 value)
{
    value = (value ^ value >> 16) * 0x9e3779b1U;
    return (value ^ value >> 15) * 0x85ebca6bU;
}

gboolean qs_refuse_for_memory(GError **error);

/* A stretch for each server, whether it has jobs or not. */
QsStays *qs_stays_new(const QsJobs *jobs, guint servers, double step, const QsWork *work,
                      GError **error);
/* About so many of the stays, in stretches from all over the log. */
QsStays *qs_stays_sample(const QsStays *stays, gsize count);
void qs_stay_move(QsStay *stay, double by, double step);
/* Puts the stays in order again after their times have changed. */
void qs_stays_order(QsStays *stays);
void qs_stays_free(QsStays *stays);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsStays, qs_stays_free)
