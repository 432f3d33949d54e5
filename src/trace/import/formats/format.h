// SPDX-License-Identifier: GPL-3.0-or-later
/* The files that are known by their lines or their columns, each as its own documentation describes
 * it. A format is one file here, and one line of the list in format.c. */
#pragma once

#include "trace/import/table/table.h"

#include <glib/gi18n.h>

#define QS_MAX_WAITS 3

typedef struct QsFormatSpec QsFormatSpec;

/* What a format means for one table. A column is −1 where there is none. */
typedef struct {
    const QsFormatSpec *spec;
    gboolean known; /* FALSE where the columns go by their names or their positions */
    int columns[QS_N_ROLES];
    QsUnit duration_unit;    /* of that column, and of the total */
    QsUnit clock_unit;       /* QS_UNIT_AUTO for epoch times, whose unit can be configured */
    gboolean unit_assumed;   /* it is only the usual one */
    gboolean units_vary;     /* so another column's is not known, and is asked for */
    gboolean goes_by_places; /* so a line with other words than the first ones cannot be read */
    gboolean whole_numbers;  /* so 1,234 and 1.234 both have their thousands grouped */
    gboolean negative_is_unknown;
    gboolean lacks_requests; /* as in QsTraceLog */
    gboolean has_lists;      /* of each try's time and server, as nginx writes them */

    int waits[QS_MAX_WAITS];     /* they add up to the time until the job reached its server */
    gboolean duration_has_waits; /* so they are to be taken off it */
    gboolean may_lack_duration;  /* in some rows, which then last from their start to their end */
    int balancer_column;

    int step_column;  /* a row with a full stop there is a step of a job */
    int owner_column; /* failing that, a row that is empty there is a step */
    int state_column; /* a row with `running` there has not finished */
    const char *running;
    int metric_column; /* only rows that match `metric` there are jobs */
    const char *metric;
    gboolean of_metrics;  /* the other rows are metrics too, and not records of another kind */
    int group_column;     /* its values are separate services, of which one is wanted */
    gboolean groups_nest; /* so that the user must choose one */

    const char *caution; /* an untranslated warning, or NULL */
    const char *refusal; /* why it has no durations, untranslated; or NULL */
} QsFormat;

struct QsFormatSpec {
    const char *key, *label;    /* the label is untranslated */
    const QsLineReader *reader; /* of its lines; NULL if they are a table's, or JSON */
    const char
        *needs; /* as for qs_table_has(). With this, it does not matter what read the table. */
    const char *columns[QS_N_ROLES]; /* as for qs_table_column() */
    QsUnit unit, clock_unit;
    gboolean of_requests; /* and not of batch jobs, so that they do not last for days */
    gboolean is_general;  /* it says nothing of what the columns mean */
    const char *refusal;
    /* Optional. Completes what the above gave, and may name columns; FALSE if it is not this
     * format after all, with the table unchanged. */
    gboolean (*recognise)(QsTable *table, QsFormat *format);
};

QsFormat qs_format_recognise(QsTable *table);
/* Its refusal, translated, with QS_NGINX_LOG_FIELDS in place of "{fields}". */
char *qs_format_refusal(const QsFormat *format);
/* The readers of all the formats, in the order in which to try them. It ends with NULL. */
const QsLineReader *const *qs_format_readers(void);

/* For formats to use. `names` has blanks between them. */
void qs_name_columns(QsTable *table, guint first, const char *names);
/* For a table with none of the format's own stamps. A name that says when jobs came is believed,
 * and any other clock has the role that the format's stamps have. */
void qs_find_other_clock(const QsTable *table, QsRole role, QsFormat *format);
/* access-log.c: names the fields of the common and combined formats, and returns the column after
 * them. */
guint qs_name_access_columns(QsTable *table);
/* Whether the first row has this quote or bracket just before the column's cell. */
gboolean qs_column_opens_with(const QsTable *table, guint column, char opening);
/* Whether a column holds such as 10.0.0.1:8080 or unix:/run/app.sock. */
gboolean qs_holds_addresses(const QsTable *table, int column);
