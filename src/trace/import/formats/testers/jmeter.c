// SPDX-License-Identifier: GPL-3.0-or-later
/* JMeter's results. The stamp is the start, as the shipped settings have it, in milliseconds since
 * 1970 unless it is set to be a date. The time taken is always in milliseconds. */
#include "trace/import/formats/format.h"

#define JMETER_SUCCESS 7 /* its column, by default */

/* Any field may be turned off, but those that are on keep their order. Returns the column of
 * `success`, or 0. */
static guint find_headless_outcome(const QsTable *table)
{
    static const char *const outcomes[] = {"true", "false", NULL};
    const QsProfile *profiles = table->profiles;
    if (table->width < 4 || table->rows->len == 0 ||
        !(qs_profile_is_absolute(&profiles[0]) || profiles[0].kind == QS_KIND_CLOCK) ||
        profiles[1].kind != QS_KIND_NUMBER)
        return 0;
    const QsSampleRow *first = qs_row_at(table->rows, 0);
    if (qs_cell_is_any(qs_sample_cell(first, JMETER_SUCCESS), outcomes))
        return JMETER_SUCCESS;
    if (profiles[1].has_fraction || qs_profile_epoch_unit(&profiles[0]) != QS_UNIT_MS)
        return 0;
    for (guint i = 3; i < JMETER_SUCCESS; i++)
        if (qs_cell_is_any(qs_sample_cell(first, i), outcomes))
            return i;
    return 0;
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    const guint outcome = table->has_names ? 0 : find_headless_outcome(table);
    if (outcome > 0)
        qs_name_columns(
            table, 0,
            outcome == JMETER_SUCCESS
                ? "timeStamp elapsed label responseCode responseMessage threadName dataType success"
                : "timeStamp elapsed");
    const int stamp = qs_table_column(table, "timestamp");
    const int elapsed = qs_table_column(table, "elapsed");
    if (elapsed < 0 || (stamp < 0 && !(elapsed == 0 && qs_table_has(table, "label responsecode"))))
        return FALSE;
    const QsProfile *stamps = &table->profiles[MAX(stamp, 0)];
    const gboolean likely =
        !table->profiles[elapsed].has_fraction && !table->dialect.reader &&
        (qs_table_has(table, "label") || qs_profile_epoch_unit(stamps) == QS_UNIT_MS);
    if (!likely && !qs_table_has(table, "threadname|responsecode") &&
        !g_str_equal(table->names[stamp], "timeStamp"))
        return FALSE;
    format->columns[QS_ROLE_ARRIVAL] = stamp;
    format->columns[QS_ROLE_DURATION] = elapsed;
    format->clock_unit = qs_profile_is_absolute(stamps) ? QS_UNIT_AUTO : QS_UNIT_MS;
    format->whole_numbers = TRUE;
    return TRUE;
}

/* Samples within a sample are its parts, and so are not records. */
static gboolean recognise_xml(QsTable *table, QsFormat *format)
{
    const int element = qs_table_column(table, "element");
    return qs_table_holds(table, element, "httpSample") ||
           qs_table_holds(table, element, "sample") ||
           qs_table_holds(table, element, "sampleResult");
}

const QsFormatSpec qs_jmeter_format = {
    .key = "jmeter",
    .label = N_("JMeter results"),
    .unit = QS_UNIT_MS,
    .of_requests = TRUE,
    .recognise = recognise,
};

const QsFormatSpec qs_jmeter_xml_format = {
    .key = "jmeter",
    .label = N_("JMeter results"),
    .needs = "element t|time",
    .columns = {[QS_ROLE_DURATION] = "t|time", [QS_ROLE_ARRIVAL] = "ts|timestamp"},
    .unit = QS_UNIT_MS,
    .of_requests = TRUE,
    .recognise = recognise_xml,
};
