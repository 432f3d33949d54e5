// SPDX-License-Identifier: GPL-3.0-or-later
/* Seeded, made-up traces. */
#pragma once

#include "trace/trace.h"

/* Durations drawn from a size spec, with no arrivals. */
QsTrace *qs_test_sized_jobs(const char *spec, gsize count, guint64 seed);

/* Gaps drawn from a size spec. If `step` is not 0, times are cut down to multiples of it, counted
 * from 1970 as a log's would be. */
QsTrace *qs_test_arriving_jobs(const char *gap_spec, gsize count, double step, guint64 seed);

/* Copies the arrays; the arrivals may be NULL. */
QsTrace *qs_test_listed_jobs(gsize count, const double *durations, const double *arrivals);
