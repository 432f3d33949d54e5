// SPDX-License-Identifier: GPL-3.0-or-later
/* A log's requests as they are stamped, and made fit to replay. */
#pragma once

#include "trace/trace.h"

/* The steps to which times were rounded; 0 where none shows. */
typedef struct {
    double stamps, durations;
    double median; /* duration */
} QsSteps;

QsSteps qs_steps_of(const QsTrace *trace);

/* A copy of the trace's jobs with those of 0 ms among them. FALSE if memory is short. */
gboolean qs_requests_gather(const QsTrace *trace, QsJobs *requests);

/* Beside a typical duration. */
gboolean qs_stamps_are_coarse(QsSteps steps);
/* Moves each arrival to a random moment within its stamp, which may put them out of order. */
void qs_requests_spread(QsJobs requests, double step);
/* A log is written as requests end, so it begins with the few long ones that were then in flight.
 * Cuts off what came before its true beginning, which would dilute the rate. */
void qs_requests_trim_lead(QsJobs requests);
