// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/totals.h"

#define FOOTER_BYTES 400

static const char *const sums[] = {"total",   "totals", "total:", "grand total",
                                   "average", "mean",   "sum",    NULL};
/* One of these alone could be a name, such as a user's. */
static const char *const others[] = {"avg",     "median", "min",   "max",     "minimum",
                                     "maximum", "count",  "stdev", "std dev", NULL};

static gboolean is_label(QsCell cell)
{
    return qs_cell_is_any(cell, sums) || qs_cell_is_any(cell, others);
}

static gboolean starts_with_label(const QsDialect *dialect, const char *line)
{
    line += *line == '"';
    return is_label((QsCell){line, qs_find_stop(line, dialect->separator, '"')});
}

/* Stops at the margin of zeros before the text. */
static const char *line_above(const char *at)
{
    while (at[-1] && !qs_is_line_end(at[-1]))
        at--;
    while (qs_is_line_end(at[-1]))
        at--;
    while (at[-1] && !qs_is_line_end(at[-1]))
        at--;
    return at;
}

gboolean qs_is_totals_row(const QsDialect *dialect, QsCell label, const QsCursor *after)
{
    if (after->end - after->at >= FOOTER_BYTES || !is_label(label))
        return FALSE;
    const char *above = line_above(label.start);
    return qs_cell_is_any(label, sums) ||
           (qs_is_line_end(above[-1]) && starts_with_label(dialect, above)) ||
           (after->at < after->end && starts_with_label(dialect, after->at));
}

/* Where several rows start with a word such as "sum", it is the name of something. */
gboolean qs_may_have_totals(const QsTable *table)
{
    guint labelled = 0, before_last = 0;
    for (guint i = 0; i < table->rows->len; i++) {
        const QsCell first = qs_table_cell(table, i, 0);
        labelled += is_label(first);
        before_last = is_label(first) ? before_last : labelled;
    }
    return before_last == 0 && labelled < table->rows->len;
}
