// SPDX-License-Identifier: GPL-3.0-or-later
/* Lindley's recursion for many splits between two servers at once, in vector registers. */
#pragma once

#include <glib.h>

#define QS_JOB_BATCH 1024
#define QS_PAIR_LANES 12

/* Each job has the gap before it, its size, and the uniform draw that routes it. */
typedef struct {
    gsize count;
    double gaps[QS_JOB_BATCH], sizes[QS_JOB_BATCH], draws[QS_JOB_BATCH];
} QsJobBatch;

/* One split in each lane. */
typedef struct {
    double first_share[QS_PAIR_LANES];
    double first_backlog[QS_PAIR_LANES], second_backlog[QS_PAIR_LANES];
    double waited[QS_PAIR_LANES]; /* by all the jobs together */
} QsPairs;

/* Uses the widest vectors that the processor has, which never changes a result. */
void qs_pairs_serve(QsPairs *pairs, const QsJobBatch *batch, const double speeds[2]);
/* The same, with the vectors that every processor has. */
void qs_pairs_serve_narrow(QsPairs *pairs, const QsJobBatch *batch, const double speeds[2]);
