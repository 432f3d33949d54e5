// SPDX-License-Identifier: GPL-3.0-or-later
/* Reads rows as jobs, under a plan. A reader is for one thread at a time. */
#pragma once

#include "trace/import/plan/plan.h"

typedef enum {
    QS_FAULT_NONE,
    QS_FAULT_LONG_LINE,
    QS_FAULT_NEW_HEADER, /* a second header, which puts the columns in other places */
    QS_FAULT_TOO_DEEP,
    QS_FAULT_MANY_NAMES,
    QS_FAULT_NEW_FIELDS, /* no fault of the file: the cursor is at the start of another table */
} QsFault;

/* All that a stretch of text gave, apart from its jobs. Lines are counted as the cursor does. */
typedef struct {
    QsSkipped skipped[QS_N_ROW_FATES];
    QsEvidence evidence;
    guint64 joined_rows, first_joined_line; /* rows of several lines */
    guint64 zeros;                          /* rows with a duration of just 0 */
    guint64 running;                        /* jobs that had not finished */
    double gaps; /* their sum, where the rows hold gaps between arrivals */
    QsFault fault;
    guint64 fault_line;
} QsRowTally;

/* A busy log has many rows in each second, whose dates differ only in the fraction. */
typedef struct {
    QsCell cell;
    gssize lead, places; /* the bytes before the fraction's digits, and those digits */
    double whole;
} QsLastDate;

typedef struct {
    const QsPlan *plan;
    QsRole arrival_source;
    gboolean takes_every_row; /* nothing but its times can rule a whole one out */
    gboolean has_plain_times; /* a duration and an arrival in seconds, and nothing more */
    QsRowTally tally;
    QsCell *cells;        /* of the last row */
    guint count;          /* of those */
    QsLastDate last_date; /* of the arrival; a reset forgets it */
    GString *scratch;
    char *filter_bytes;         /* the filter's value in Windows-1252, or NULL */
    QsIndex values;             /* of the filter's column, or of the group's, as their bytes */
    QsIndex servers, balancers; /* what its visits' numbers stand for; a reset keeps them */
} QsRowReader;

void qs_row_reader_init(QsRowReader *reader, const QsPlan *plan);
void qs_row_reader_reset(QsRowReader *reader);
void qs_row_reader_clear(QsRowReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsRowReader, qs_row_reader_clear)

/* Reads the rows that start before `stop`, up to a fault or one that the text cuts short, and adds
 * them to the jobs. All three arrays have room for a job in every two bytes. */
void qs_read_rows(QsRowReader *reader, QsCursor *cursor, const char *stop, QsJobs *jobs);
/* Whether the row at that place is a job. */
gboolean qs_read_one_row(QsRowReader *reader, QsCursor place, double *arrival);

/* Whole seconds near the arrival of the first job of the sample; 0 if it has none. */
double qs_plan_find_origin(const QsPlan *plan);
