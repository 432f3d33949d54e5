// SPDX-License-Identifier: GPL-3.0-or-later
/* Reads the tables of one or more files into one haul, with one report for them all. */
#pragma once

#include "trace/import/input/unpack.h"
#include "trace/import/pass.h"

/* What earlier readings of the same files found out. */
typedef struct {
    GArray *evidence;     /* of QsEvidence, for each table: the decimal marks are its own */
    QsDateEvidence dates; /* of all the tables, which must agree */
    guint readings;
    gboolean by_totals;     /* no request had an upstream's time */
    gboolean drops_servers; /* a column that only its name suggested had too many */
} QsHindsight;

typedef struct {
    QsImportReport *report; /* NULL if no table was found */
    GError *error;
} QsImportFailure;

typedef struct {
    QsImportOptions options;
    const QsWork *work;
    QsHindsight *hindsight;
    gboolean can_read_again, must_read_again;
    const char *file_name; /* of the file being read */
    gboolean has_several;  /* files were given */
    GPtrArray *texts;      /* what the borrowed strings here belong to */

    QsHaul haul;
    QsSkipped skipped[QS_N_ROW_FATES];
    const char *skipped_in[QS_N_ROW_FATES]; /* the file whose lines are listed */
    guint64 zeros;
    GPtrArray *warnings;

    /* That of the first table with jobs; until there is one, that of the first without, which then
     * keeps its own report. Its table has been freed. */
    QsPlan first;
    QsImportReport *report; /* NULL until a table has jobs */

    guint n_tables, n_planned; /* that were found; that could be read, with or without jobs */
    guint n_barren;            /* stretches of a log with no durations */
    guint n_empty, n_left_out; /* files */
    QsImportFailure failure;   /* the most helpful, of this file's tables that could not be read */
    GPtrArray *members, *usable; /* the names of all in the archives, and of those with durations */
    gboolean must_choose;        /* among those */
} QsMerge;

void qs_merge_init(QsMerge *merge, const QsImportOptions *options, QsHindsight *hindsight);
void qs_merge_clear(QsMerge *merge);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsMerge, qs_merge_clear)

/* Fails without an error where all must be read again. */
gboolean qs_merge_file(QsMerge *merge, QsSource *file, const char *name, GError **error);
QsTrace *qs_merge_finish(QsMerge *merge, const char *name, GError **error);
/* The report that goes with the trace or with the error, if there is one. */
QsImportReport *qs_merge_take_report(QsMerge *merge);

/* Between merge.c and merge-tables.c. */
gboolean qs_merge_tables(QsMerge *merge, QsFeed *text, const QsMemberFile *member, const char *name,
                         GError **error);
/* Takes the failure, and warns of it unless `name` is NULL. */
void qs_merge_leave_out(QsMerge *merge, const char *name, QsImportFailure failure);
char *qs_merge_keep_text(QsMerge *merge, const char *text); /* a copy that lasts as long */
void qs_import_failure_clear(QsImportFailure *failure);
