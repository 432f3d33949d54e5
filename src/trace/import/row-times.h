// SPDX-License-Identifier: GPL-3.0-or-later
/* The job in the cells of a reader's last row. */
#pragma once

#include "trace/import/rows.h"

typedef struct {
    double duration, arrival;
    QsLoggedVisit visit; /* only where the plan has visits */
    gboolean is_instant; /* with QS_SKIP_NOT_POSITIVE: it is all there, but lasts just 0 */
} QsRowJob;

QsRowFate qs_read_row_times(QsRowReader *reader, QsRowJob *job);
/* Where the rows hold gaps between arrivals, sets the arrival to their sum so far. */
void qs_add_row_gap(QsRowReader *reader, QsRowJob *job);
/* Numbers the server and the balancer among the reader's. FALSE if there are too many. */
gboolean qs_read_row_names(QsRowReader *reader, QsLoggedVisit *visit);
