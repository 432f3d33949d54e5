// SPDX-License-Identifier: GPL-3.0-or-later
/* The first rows of a file, split under one dialect, and what their columns hold. */
#pragma once

#include "trace/import/cells/value.h"
#include "trace/import/table/record.h"

#define QS_SAMPLE_ROWS 1000
#define QS_MIN_COUNTER_ROWS 20 /* fewer may rise by chance */

typedef struct {
    QsCursor place; /* where the row starts */
    QsCell *cells;
    guint count;          /* of cells, of which at most QS_MAX_IMPORT_COLUMNS are stored */
    guint used;           /* up to the last that is not empty */
    guint values, labels; /* cells that hold a number or a time, and those that hold other text */
} QsSampleRow;

typedef struct {
    QsKind kind; /* the commonest, leaving missing values aside */
    guint values, bare_numbers;
    guint three_places;          /* numbers such as 0.250, which is how nginx writes seconds */
    double least, typical, most; /* typical is the median of those that are not 0 or −1 */
    gboolean never_decreases, counts_up, has_fraction, are_statuses;
} QsProfile;

static inline const QsSampleRow *qs_row_at(const GArray *rows, guint index)
{
    return &g_array_index(rows, QsSampleRow, index);
}

/* Of QsSampleRow, without comments, blank rows and lines that are no records. */
GArray *qs_sample_rows(const QsDialect *dialect, QsCursor cursor, guint most);
/* FALSE at a row that the cursor's text cuts short. */
gboolean qs_sample_row_read(const QsDialect *dialect, QsCursor *cursor, QsSampleRow *row);
void qs_sample_row_clear(QsSampleRow *row);
QsCell qs_sample_cell(const QsSampleRow *row, guint column); /* empty past the row's end */

/* Leaves out rows with more than `width` cells. */
QsProfile qs_profile_column(const GArray *rows, guint width, guint column);
gboolean qs_profile_has_times(const QsProfile *profile);
/* The unit in which its numbers are dates from 1990 to 2100, or QS_UNIT_AUTO. */
QsUnit qs_profile_epoch_unit(const QsProfile *profile);
gboolean qs_profile_is_days(const QsProfile *profile);     /* dates with no time of day */
gboolean qs_profile_is_absolute(const QsProfile *profile); /* dates, or epoch times */
gboolean qs_profile_is_clock(const QsProfile *profile);    /* dates, or rising epoch times */
/* Whether its values are those of HTTP statuses, a port or a counter. */
gboolean qs_profile_is_code(const QsProfile *profile);
