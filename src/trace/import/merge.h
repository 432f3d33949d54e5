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

    QsHaul haul;
    double origin;
    gboolean day_first;
    guint tables;
    QsImportReport *report; /* of the first table that had jobs */
    const QsFormatSpec *format;
    int listed_column;
    gboolean lists_groups, groups_nest;

    guint n_planned;         /* tables that could be read, with or without jobs */
    QsImportFailure failure; /* the most helpful of those that could not */
    QsImportReport *empty;   /* of the first that had no job */
    GPtrArray *warnings, *members, *usable, *texts; /* all of strings */
    gboolean must_choose;                           /* among the usable members */
    QsSkipped skipped[QS_N_ROW_FATES];
    const char *skipped_in[QS_N_ROW_FATES];
    guint64 zeros;
    guint left_out, n_empty, barren;
} QsMerge;

void qs_merge_init(QsMerge *merge, const QsImportOptions *options, QsHindsight *hindsight);
void qs_merge_clear(QsMerge *merge);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsMerge, qs_merge_clear)

/* Fails without an error where all must be read again. */
gboolean qs_merge_file(QsMerge *merge, QsSource *file, const char *name, GError **error);
QsTrace *qs_merge_finish(QsMerge *merge, const char *name, GError **error);
/* The report that goes with the trace or with the error, if there is one. */
QsImportReport *qs_merge_take_report(QsMerge *merge);
