// SPDX-License-Identifier: GPL-3.0-or-later
/* sacct -n, which shows in its steps or its states. Its fields may come in any order, so they are
 * told by their values: the earliest date is the submission, and Elapsed is what two dates differ
 * by. */
#include "trace/import/formats/format.h"

#include <math.h>

#define MAX_DATES 6

static gboolean has_steps(const QsTable *table, int column)
{
    for (guint i = 1; i < table->rows->len; i++) {
        const QsCell id = qs_table_cell(table, i, column),
                     above = qs_table_cell(table, i - 1, column);
        const gssize length = above.end - above.start;
        if (length > 0 && g_ascii_isdigit(*id.start) && id.end - id.start > length + 1 &&
            id.start[length] == '.' && memcmp(id.start, above.start, length) == 0 &&
            (table->dialect.separator == '|' || g_ascii_isalpha(id.start[length + 1])))
            return TRUE;
        if (g_ascii_isdigit(*id.start) &&
            (qs_cell_find(id, ".batch") || qs_cell_find(id, ".extern")))
            return TRUE;
    }
    return FALSE;
}

static gboolean has_states(const QsTable *table, int column)
{
    static const char *const states[] = {"COMPLETED*", "FAILED*",  "CANCELLED*",
                                         "TIMEOUT*",   "RUNNING*", "PENDING*"};
    for (gsize i = 0; i < G_N_ELEMENTS(states) && table->profiles[column].kind == QS_KIND_TEXT; i++)
        if (qs_table_holds(table, column, states[i]))
            return TRUE;
    return FALSE;
}

/* The rows in which `one` is the earlier date, less those in which `other` is. */
static int lead(const QsTable *table, int one, int other)
{
    int rows = 0;
    for (guint i = 0; i < table->rows->len; i++) {
        const double a = qs_table_value(table, i, one), b = qs_table_value(table, i, other);
        rows += (a < b) - (a > b);
    }
    return rows;
}

/* From the earliest to the latest. */
static int list_dates(const QsTable *table, int dates[MAX_DATES])
{
    int count = 0;
    for (int column = 0; column < (int)table->width && count < MAX_DATES; column++) {
        if (table->profiles[column].kind != QS_KIND_DATE)
            continue;
        int i = count++;
        for (; i > 0 && lead(table, column, dates[i - 1]) > 0; i--)
            dates[i] = dates[i - 1];
        dates[i] = column;
    }
    return count;
}

/* The column that is most often end − start, if it is so in most rows; else −1. */
static int find_elapsed(const QsTable *table, int start, int end)
{
    int found = -1, best = 0;
    for (int column = 0; column < (int)table->width; column++) {
        const QsKind kind = table->profiles[column].kind;
        int agreement = 0;
        for (guint i = 0;
             (kind == QS_KIND_CLOCK || kind == QS_KIND_NUMBER) && i < MIN(table->rows->len, 100);
             i++) {
            const double span = qs_table_value(table, i, end) - qs_table_value(table, i, start);
            agreement += span > 0 ? (qs_table_value(table, i, column) == span ? 1 : -1) : 0;
        }
        found = agreement > best ? column : found;
        best = MAX(best, agreement);
    }
    return found;
}

/* The only column like 01:02:03, unless it is in whole minutes, as time limits are. An exit code is
 * like 1:0. */
static int find_sole_clock(const QsTable *table, gboolean may_be_limit)
{
    int found = -1, clocks = 0;
    for (int column = 0; column < (int)table->width; column++) {
        gboolean fits = table->profiles[column].kind == QS_KIND_CLOCK, has_seconds = !may_be_limit;
        for (guint i = 0; fits && i < table->rows->len; i++) {
            const QsCell cell = qs_cell_trim(qs_table_cell(table, i, column));
            fits = cell.end - cell.start < 3 || (cell.start[1] != ':' && cell.end[-2] != ':');
            has_seconds |= fmod(qs_table_value(table, i, column), 60) > 0;
        }
        if (fits && has_seconds)
            found = ++clocks == 1 ? column : -1;
    }
    return found;
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    if (table->has_names)
        return FALSE;
    for (int column = (int)table->width; column-- > 0;) {
        format->step_column = has_steps(table, column) ? column : format->step_column;
        format->state_column = has_states(table, column) ? column : format->state_column;
    }
    format->running = "RUNNING";
    int dates[MAX_DATES], *columns = format->columns;
    const int count = list_dates(table, dates), last = count - 1;
    if (count > 1)
        columns[QS_ROLE_DURATION] = find_elapsed(table, dates[last - 1], dates[last]);
    const gboolean agrees = columns[QS_ROLE_DURATION] >= 0,
                   barred = table->dialect.separator == '|';
    if (format->step_column < 0 && !(barred && (format->state_column >= 0 || agrees)) &&
        !(agrees && format->state_column >= 0))
        return FALSE;

    if (!agrees && count < 3)
        columns[QS_ROLE_DURATION] = find_sole_clock(table, format->step_column < 0);
    if (count > 0)
        columns[QS_ROLE_ARRIVAL] = dates[0];
    if (!agrees && count >= 3) {
        columns[QS_ROLE_START] = dates[last - 1];
        columns[QS_ROLE_END] = dates[last];
    }
    return TRUE;
}

const QsFormatSpec qs_headless_sacct_format = {
    .key = "sacct",
    .label = N_("Slurm accounting"),
    .unit = QS_UNIT_S,
    .recognise = recognise,
};
