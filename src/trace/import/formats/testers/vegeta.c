// SPDX-License-Identifier: GPL-3.0-or-later
/* vegeta's JSON, and its CSV, which has no header. The stamp is the start, and the latency
 * nanoseconds. */
#include "trace/import/formats/format.h"

#define MIN_COLUMNS 6 /* of early versions; there are now 12 */

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const QsProfile *profiles = table->profiles;
    if (!table->has_names && table->width >= MIN_COLUMNS &&
        qs_profile_epoch_unit(&profiles[0]) == QS_UNIT_NS && profiles[1].kind == QS_KIND_NUMBER &&
        profiles[1].most < 600 && (profiles[1].least == 0 || profiles[1].least >= 100) &&
        profiles[2].kind == QS_KIND_NUMBER && !profiles[2].has_fraction &&
        profiles[3].kind == QS_KIND_NUMBER && profiles[4].kind == QS_KIND_NUMBER)
        qs_name_columns(
            table, 0,
            "timestamp code latency bytes_out bytes_in error body attack seq method url headers");
    format->columns[QS_ROLE_DURATION] = qs_table_column(table, "latency");
    format->columns[QS_ROLE_ARRIVAL] = qs_table_column(table, "timestamp");
    format->whole_numbers = TRUE;
    return qs_table_has(table, "timestamp code latency bytesout bytesin");
}

const QsFormatSpec qs_vegeta_format = {
    .key = "vegeta",
    .label = N_("vegeta results"),
    .unit = QS_UNIT_NS,
    .of_requests = TRUE,
    .recognise = recognise,
};
