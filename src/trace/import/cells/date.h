// SPDX-License-Identifier: GPL-3.0-or-later
/* Dates and times of day. Those without an offset are taken as UTC, which keeps their gaps. */
#pragma once

#include "trace/import/cells/number.h"

#define QS_SERIAL_DAY_1970 25569 /* as spreadsheets count days */

/* What the dates read so far say about their notation. */
typedef struct {
    gboolean any;
    gboolean day_first, month_first; /* some date can only be read so */
    gboolean either, dotted;         /* some date can be read both ways; as in 01.02.2024 */
    /* The days by which reading the day first moves a date. If that is the same for all of them,
     * the order makes no difference to any gap. */
    int least_shift, most_shift;
    gboolean with_offset, without_offset;
} QsDateEvidence;

void qs_date_evidence_add(QsDateEvidence *sum, const QsDateEvidence *more);

/* The cells are trimmed. A date that is only valid in the other order fails, but is evidence. */
gboolean qs_parse_date(QsCell cell, gboolean day_first, QsDateEvidence *evidence,
                       QsInstant *instant);
gboolean qs_parse_time_of_day(QsCell cell, QsInstant *instant);
/* A date as one number: a spreadsheet's serial day, YYMMDD or YYYYMMDD. One that is `padded` with
 * zeros is no serial day. */
gboolean qs_day_from_number(double number, gboolean padded, QsInstant *instant);
