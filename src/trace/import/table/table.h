// SPDX-License-Identifier: GPL-3.0-or-later
/* The table in a file's first block: how it is split, what its columns are called and hold. */
#pragma once

#include "trace/import/table/names.h"
#include "trace/import/table/sample.h"

typedef struct {
    QsDialect dialect;
    guint width;
    guint64 header_line;     /* 0 without a header */
    guint title_rows;        /* rows left out above the table */
    gboolean quoted_header;  /* so whatever wrote the file quotes its cells */
    gboolean may_be_decimal; /* two columns of whole numbers, or one with decimal commas */
    QsCursor body;           /* the first row of data */
    GArray *rows;            /* of QsSampleRow, from there; they point into the block */
    GStrv names;             /* empty where a column has none */
    GStrv raw_names;         /* as their bytes are in the file */
    QsMeaning *meanings;
    QsProfile *profiles;
    char *ruler; /* the dialect's, which outlasts the block */
} QsTable;

QsTable *qs_table_find(QsCursor text, const QsImportOptions *options, GError **error);
void qs_table_free(QsTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsTable, qs_table_free)

/* Samples the rows again, after a change of dialect. */
void qs_table_sample(QsTable *table);
void qs_table_rename(QsTable *table, guint column, const char *name);
/* The first column whose name has this qs_name_key(), or −1. */
int qs_table_column(const QsTable *table, const char *key);

gboolean qs_refuse_long_line(guint64 line, GError **error);
