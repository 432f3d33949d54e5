// SPDX-License-Identifier: GPL-3.0-or-later
/* A figure's numbers as one table, with a row for each point and each node of a heat map. */
#pragma once

#include "plot/figure.h"

typedef enum {
    QS_COLUMN_SERIES,
    QS_COLUMN_X,
    QS_COLUMN_Y,
    QS_COLUMN_LOW,
    QS_COLUMN_HIGH,
    QS_COLUMN_HEAT,
    QS_COLUMN_COUNT,
} QsColumn;

typedef struct {
    const char *series;              /* never NULL */
    double numbers[QS_COLUMN_COUNT]; /* NaN where there is none */
} QsRow;

gsize qs_rows_count(const QsFigure *figure);
QsRow qs_rows_get(const QsFigure *figure, gsize index);
/* NULL if the figure has no use for the column. */
char *qs_rows_heading(const QsFigure *figure, QsColumn column);
const QsAxis *qs_rows_axis(const QsFigure *figure, QsColumn column);

/* Numbers are in the axes' units, with a decimal point in every locale. */
GBytes *qs_rows_to_csv(const QsFigure *figure);
