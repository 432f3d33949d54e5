// SPDX-License-Identifier: GPL-3.0-or-later
/* Finds the row that names the columns. */
#pragma once

#include "trace/import/table/sample.h"

typedef struct {
    QsSampleRow row;  /* its cells are NULL if there is no header */
    guint known;      /* how many of its names suggest a role */
    guint first_row;  /* the position among the rows of the first below it */
    guint width;      /* the most cells that a row of data may have */
    gboolean shifted; /* the rows start with an index that the header does not name */
} QsHeader;

void qs_header_clear(QsHeader *header);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsHeader, qs_header_clear)

#define QS_FIELDS_DIRECTIVE "#Fields:" /* of the W3C's extended log format */
#define QS_TRIAL_ROWS 100              /* enough to find the header among */
#define QS_MAX_TITLE_ROWS 50           /* above a header that is guessed */
#define QS_HEADER_GUESS (-1)
#define QS_HEADER_NONE 0

/* `rows` are those of `text`, and `line` is the header's, or one of the two above. */
QsHeader qs_header_find(const QsDialect *dialect, QsCursor text, const GArray *rows, gint64 line);
/* A cell such as "ms" or "[s]". */
QsUnit qs_header_unit(QsCell cell);
gboolean qs_header_is_units(const QsSampleRow *row);
