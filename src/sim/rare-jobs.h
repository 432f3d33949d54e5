// SPDX-License-Identifier: GPL-3.0-or-later
/* What a simulation lacks because the longest jobs are too rare to be drawn, or too long to fit in
 * a run. The spread between its runs cannot show that. Times are in mean job sizes. */
#pragma once

#include "sim/plan.h"

/* A mean that may lack more than this part of itself is not settled. */
#define QS_MAX_SETTLED_BIAS 0.02

typedef struct {
    QsSize *size;
    double least;      /* longer jobs count as rare */
    double chance;     /* of one */
    double moments[2]; /* their parts of the sizes' first and second moments */
    double load;
    double stuck; /* of a server's usual arrivals, the share that still come while one blocks it */
} QsRareJobs;

/* Of a plan that has its jobs set, and counts so many in all its runs. */
QsRareJobs qs_rare_jobs_find(const QsSimPlan *plan, double counted);
void qs_rare_jobs_clear(QsRareJobs *rare);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsRareJobs, qs_rare_jobs_clear)

typedef struct {
    double wait, response;
} QsShortfall;

/* Roughly what the means lack, given the mean wait, if the sizes' moments lack this much. */
QsShortfall qs_rare_jobs_shortfall(const QsRareJobs *rare, const double lacking[2], double wait);
/* Roughly the share of all jobs that rare ones keep for longer than a time. */
double qs_rare_jobs_share(const QsRareJobs *rare, double time);

/* Adds a bias to a margin and says so, unless it is negligible beside that. The margin may be NaN.
 */
gboolean qs_widen(double *margin, double bias);
