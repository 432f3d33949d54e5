// SPDX-License-Identifier: GPL-3.0-or-later
/* The table in a file's first block: how it is split, what its columns are called and hold. */
#pragma once

#include "trace/import/table/names.h"
#include "trace/import/table/sample.h"

typedef struct {
    QsDialect dialect;
    guint width;
    gboolean has_names;      /* from a header, or from the keys in a log */
    guint64 header_line;     /* 0 without a header */
    guint title_rows;        /* rows left out above the table */
    gboolean quoted_header;  /* so whatever wrote the file quotes its cells */
    gboolean may_be_decimal; /* two columns of whole numbers, or one with decimal commas */
    QsCursor body;           /* the first row of data */
    GArray *rows;            /* of QsSampleRow, from there; they point into the block */
    GStrv names;             /* empty where a column has none */
    GStrv keys;              /* the names as qs_name_key() gives them */
    GStrv raw_names;         /* as their bytes are in the file */
    QsMeaning *meanings;
    QsProfile *profiles;
    const char *file_name;
    char *directive; /* the #Fields line that it stands under, or NULL */
    QsCell preamble; /* the directives above that line, in the block */
    char *ruler;     /* the dialect's, which outlasts the block */
} QsTable;

/* `readers` are those to try before any separator, and end with NULL. */
QsTable *qs_table_find(QsCursor text, const QsLineReader *const *readers,
                       const QsImportOptions *options, GError **error);
void qs_table_free(QsTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsTable, qs_table_free)

/* Samples the rows again, after a change of dialect. */
void qs_table_sample(QsTable *table);
void qs_table_rename(QsTable *table, guint column, const char *name);
/* The column of the first of these keys, separated by bars, that the table has; or −1. A nested key
 * also goes by its last part. */
int qs_table_column(const QsTable *table, const char *keys);
/* Whether it has a column for each word, which may have bars. */
gboolean qs_table_has(const QsTable *table, const char *words);
/* Whether some cell of the sample matches the text, as for qs_cell_matches(). */
gboolean qs_table_holds(const QsTable *table, int column, const char *text);
/* The first column of dates or epoch times; else of times of day; or −1. */
int qs_table_clock(const QsTable *table);
/* The column of times whose name ranks highest for the role, if that is at least `rank`; or −1. */
int qs_table_named(const QsTable *table, QsRole role, int rank);
/* Whether it holds lengths of time, as far as its name and its values say: not a status, a port, an
 * ID, a count, a clock or a counter. */
gboolean qs_could_be_duration(const QsTable *table, guint column);
/* Whether the line starts with a #Fields directive other than the table's. */
gboolean qs_table_ends_at(const QsTable *table, const char *line);

static inline QsCell qs_table_cell(const QsTable *table, guint row, int column)
{
    return qs_sample_cell(qs_row_at(table->rows, row), (guint)column);
}

/* As qs_cell_kind() gives it; NaN where the cell holds none. */
static inline double qs_table_value(const QsTable *table, guint row, int column)
{
    double value;
    qs_cell_kind(qs_table_cell(table, row, column), &value);
    return value;
}
