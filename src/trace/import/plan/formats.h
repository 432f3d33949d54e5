// SPDX-License-Identifier: GPL-3.0-or-later
/* The files that are known by their columns, each as its own documentation describes it. */
#pragma once

#include "trace/import/table/table.h"

typedef struct {
    const char *key, *label; /* the label is untranslated */
    gboolean known;          /* FALSE for any other table */
    int columns[QS_N_ROLES]; /* −1 where it has none */
    QsUnit duration_unit;    /* of that column */
    QsUnit clock_unit;       /* QS_UNIT_AUTO for epoch times, whose unit can be configured */
    gboolean whole_numbers;  /* so 1,234 and 1.234 both have their thousands grouped */
    gboolean negative_is_unknown;
    int step_column;  /* a row with a full stop there is a step of a job; or −1 */
    int owner_column; /* failing that, a row that is empty there is a step; or −1 */
    int state_column; /* a row with `running` there has not finished; or −1 */
    const char *running;
    const char *caution; /* an untranslated warning, or NULL */
    int metric_column;   /* only rows with `metric` there are jobs; or −1 */
    const char *metric;
} QsFormat;

/* Names the columns of a format that has no header, and corrects the table's dialect. */
QsFormat qs_format_recognise(QsTable *table, const char *file_name);
