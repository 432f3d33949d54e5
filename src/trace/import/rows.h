// SPDX-License-Identifier: GPL-3.0-or-later
/* Reads rows as jobs, under a plan. A reader is for one thread at a time. */
#pragma once

#include "trace/import/plan/plan.h"

typedef enum {
    QS_FAULT_NONE,
    QS_FAULT_LONG_LINE,
    QS_FAULT_NEW_HEADER, /* a second header, which puts the columns in other places */
} QsFault;

/* All that a stretch of text gave, apart from its jobs. Lines are counted as the cursor does. */
typedef struct {
    QsSkipped skipped[QS_N_ROW_FATES];
    QsEvidence evidence;
    guint64 joined_rows, first_joined_line; /* rows of several lines */
    guint64 running;                        /* jobs that had not finished */
    double gaps; /* their sum, where the rows hold gaps between arrivals */
    QsFault fault;
    guint64 fault_line;
} QsRowTally;

typedef struct {
    const QsPlan *plan;
    QsRole arrival_source;
    QsRowTally tally;
    QsCell *cells; /* of the last row */
    guint count;   /* of those */
    GString *scratch;
    char *filter_bytes; /* the filter's value in Windows-1252, or NULL */
    GHashTable *seen;   /* the filter column's values, as their bytes */
    GPtrArray *values;  /* the same, in order */
} QsRowReader;

void qs_row_reader_init(QsRowReader *reader, const QsPlan *plan);
void qs_row_reader_reset(QsRowReader *reader);
void qs_row_reader_clear(QsRowReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsRowReader, qs_row_reader_clear)

/* Reads the rows that start before `stop`, up to a fault or one that the text cuts short, and
 * returns the number of jobs. The arrays have room for a job in every two bytes. */
gsize qs_read_rows(QsRowReader *reader, QsCursor *cursor, const char *stop, double *durations,
                   double *arrivals);

/* The arrival, else the start, else the end; QS_N_ROLES if there is none of them. */
QsRole qs_plan_arrival_source(const QsPlan *plan);
