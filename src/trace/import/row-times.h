// SPDX-License-Identifier: GPL-3.0-or-later
/* The duration and the arrival in the cells of a reader's last row. */
#pragma once

#include "trace/import/rows.h"

typedef struct {
    double duration, arrival;
} QsRowTimes;

QsRowFate qs_read_row_times(QsRowReader *reader, QsRowTimes *job);
/* Where the rows hold gaps between arrivals, sets the arrival to their sum so far. */
void qs_add_row_gap(QsRowReader *reader, QsRowTimes *job);
