// SPDX-License-Identifier: GPL-3.0-or-later
/* The interface for logs, whose lines have a form of their own and not a separator. A reader cuts
 * one line into cells, in place. It keeps no state, so threads share it. */
#pragma once

#include "trace/import/cells/index.h"

#define QS_MAX_LOG_COLUMNS 1000 /* further keys are not read */
#define QS_NO_PARENT G_MAXUINT

/* The columns of one log. They are learnt from its first lines, and then stay as they are. */
typedef struct {
    gboolean learning;
    guint wanted;        /* from this column on, none has a role or a filter */
    GPtrArray *names;    /* of each column; empty where it has none */
    GStringChunk *texts; /* the names that were learnt */
    QsIndex keys;        /* tagged with their parents' places */
    GArray *of_keys;     /* of int: each key's column, or −1 */
    GArray *of_places;   /* of guint: the column of the first word with no key, the second, … */
    GArray *pattern;     /* what pattern.c matches lines against, or NULL */
} QsFields;

typedef enum {
    QS_LINE_OTHER,
    QS_LINE_RECORD,
    QS_LINE_TOO_DEEP,
} QsLineKind;

typedef struct {
    /* The cells are empty to begin with. There is one more than there are columns, for whatever has
     * no column. A line end follows the line. */
    QsLineKind (*split)(QsCell line, QsFields *fields, QsCell *cells);
    const char *const *names; /* of the columns that it always has, which come first; or NULL */
    double least_share;       /* of a file's first lines that must be records */
} QsLineReader;

QsFields *qs_fields_new(const char *const *names);
void qs_fields_free(QsFields *fields);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsFields, qs_fields_free)

void qs_fields_add(QsFields *fields, const char *name);
/* A key's place, which can be a parent; −1 if it is not known. */
int qs_fields_key(QsFields *fields, QsCell key, guint parent);
/* Each gives a column, or the one past the last. */
guint qs_fields_column_of_key(QsFields *fields, int key);
guint qs_fields_column_of_place(QsFields *fields, guint place);
