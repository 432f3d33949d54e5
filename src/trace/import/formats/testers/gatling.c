// SPDX-License-Identifier: GPL-3.0-or-later
/* Gatling's simulation.log, while it was text. What comes before a REQUEST row's stamps differs
 * from version to version. The first stamp is the start, and the last of two or four the end. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

#define STAMP_DIGITS 13

static QsLineKind split(QsCell line, QsFields *fields, QsCell *cells)
{
    guint stamps = 0;
    gboolean is_request = FALSE;
    for (guint place = 0; line.start < line.end && (is_request || place < 3); place++) {
        const QsCell field = cells[qs_fields_column_of_place(fields, place)] =
            qs_next_field(&line, '\t');
        is_request |= (place == 0 || place == 2) && qs_cell_is(field, "REQUEST");
        stamps += is_request && qs_cell_is_digits(field, STAMP_DIGITS, STAMP_DIGITS);
    }
    return stamps >= 2 ? QS_LINE_RECORD : QS_LINE_OTHER;
}

static const QsLineReader reader = {.split = split};

static gboolean recognise(QsTable *table, QsFormat *format)
{
    int end = (int)table->width - 1;
    while (end > 1 && qs_profile_epoch_unit(&table->profiles[end]) != QS_UNIT_MS)
        end--;
    int start = end - 1;
    while (start > 0 && qs_profile_epoch_unit(&table->profiles[start - 1]) == QS_UNIT_MS)
        start--;
    if (start < 2)
        return FALSE;
    qs_name_columns(table, (guint)start - 2, "group name start");
    qs_name_columns(table, (guint)end, "end status message");
    format->columns[QS_ROLE_START] = start;
    format->columns[QS_ROLE_END] = end;
    return TRUE;
}

const QsFormatSpec qs_gatling_format = {
    .key = "gatling",
    .label = N_("Gatling log"),
    .reader = &reader,
    .clock_unit = QS_UNIT_MS,
    .of_requests = TRUE,
    .recognise = recognise,
};
