// SPDX-License-Identifier: GPL-3.0-or-later
/* Whether recovered sizes still bear the marks of a queue. Each measure is 0 if they do not. */
#pragma once

#include "trace/jobs.h"

typedef struct {
    double on_queue; /* the rank correlation of a size with the jobs that it found */
    /* That with the size before it on its server, less that with another server's of that time.
     * Requests that the log leaves out hold up their neighbours, and raise it. */
    double on_server;
    double queue_error, server_error; /* their standard errors */
} QsDependence;

/* Sizes are at speed 1. A request that has no server, or had no worker, found a negative count. */
QsDependence qs_measure_dependence(const QsJobs *requests, const double *sizes, const float *found,
                                   double step);
