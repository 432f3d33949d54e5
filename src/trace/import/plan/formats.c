// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/plan/formats.h"

#include <glib/gi18n.h>

#define SWF_FIELDS 18
#define JMETER_SUCCESS 7 /* its column, by default */

static gboolean has(const QsTable *table, const char *key)
{
    return qs_table_column(table, key) >= 0;
}

static int either(const QsTable *table, const char *key, const char *other)
{
    return has(table, key) ? qs_table_column(table, key) : qs_table_column(table, other);
}

static void rename_all(QsTable *table, const char *const *names)
{
    for (guint i = 0; i < table->width && names[i]; i++)
        qs_table_rename(table, i, names[i]);
}

/* 18 numbers a line (some logs add more), times in seconds, −1 for what is unknown, and comments
 * after ";". */
static gboolean recognise_swf(QsTable *table, const char *file_name, QsFormat *format)
{
    static const char *const names[SWF_FIELDS + 1] = {
        "Job Number",     "Submit Time",      "Wait Time",   "Run Time",
        "Processors",     "Average CPU Time", "Used Memory", "Requested Processors",
        "Requested Time", "Requested Memory", "Status",      "User ID",
        "Group ID",       "Executable",       "Queue",       "Partition",
        "Preceding Job",  "Think Time"};
    g_autofree char *lower = g_ascii_strdown(file_name, -1);
    const gboolean commented = table->body.at[0] == ';';
    gboolean marked = FALSE;
    for (guint i = 0; i < table->width; i++)
        marked |= table->profiles[i].least == -1;
    const gboolean named = g_str_has_suffix(lower, ".swf") || g_str_has_suffix(lower, ".swf.gz");
    const gboolean shaped =
        (table->width == SWF_FIELDS ? commented || marked
                                    : table->width > SWF_FIELDS && commented && marked) &&
        table->profiles[0].kind == QS_KIND_NUMBER && !table->profiles[0].has_fraction &&
        !qs_profile_is_absolute(&table->profiles[0]);
    /* A header that is a comment leaves the body's start above it. */
    if (table->header_line > 0 && table->header_line < table->body.line)
        return FALSE;
    if (!shaped && !(named && table->width >= 4))
        return FALSE;
    rename_all(table, names);
    format->columns[QS_ROLE_ARRIVAL] = 1;
    format->columns[QS_ROLE_DURATION] = 3;
    format->clock_unit = QS_UNIT_S;
    format->negative_is_unknown = TRUE;
    return TRUE;
}

/* `sacct -P -n` shows only in its steps. Its earliest date is the arrival, and the duration can be
 * told only if there is a single column like it. */
static gboolean recognise_headless_sacct(QsTable *table, QsFormat *format)
{
    gboolean has_steps = FALSE;
    for (guint i = 0; i < table->rows->len && table->dialect.separator == '|'; i++) {
        g_autofree char *id = qs_cell_text(qs_sample_cell(qs_row_at(table->rows, i), 0));
        has_steps |= g_str_has_suffix(id, ".batch") || g_str_has_suffix(id, ".extern");
    }
    if (!has_steps)
        return FALSE;
    int *duration = &format->columns[QS_ROLE_DURATION],
        *arrival = &format->columns[QS_ROLE_ARRIVAL];
    guint clocks = 0;
    for (int i = 0; i < (int)table->width; i++) {
        const QsProfile *profile = &table->profiles[i];
        if (profile->kind == QS_KIND_CLOCK)
            *duration = ++clocks == 1 ? i : -1;
        if (profile->kind == QS_KIND_DATE &&
            (*arrival < 0 || profile->least < table->profiles[*arrival].least))
            *arrival = i;
    }
    format->step_column = 0;
    return TRUE;
}

/* Only jobs have a user, a partition and a time limit. */
static void find_steps_and_states(const QsTable *table, int id, QsFormat *format)
{
    format->step_column = id;
    if (id < 0)
        format->owner_column = has(table, "user") ? qs_table_column(table, "user")
                                                  : either(table, "partition", "timelimit");
    if (id < 0 && format->owner_column < 0)
        format->caution = N_("Without JobID, the steps of a job count as jobs too. Add that field, "
                             "or run sacct with -X.");
    format->state_column = either(table, "state", "end");
    format->running = has(table, "state") ? "RUNNING" : "Unknown";
}

/* Elapsed is [DD-[HH:]]MM:SS and ElapsedRaw seconds; a step's JobID is "job.step". */
static gboolean recognise_sacct(QsTable *table, const char *file_name, QsFormat *format)
{
    if (table->header_line == 0)
        return recognise_headless_sacct(table, format);
    const int id = either(table, "jobid", "jobidraw");
    const int elapsed = either(table, "elapsedraw", "elapsed");
    const gboolean barred = table->dialect.separator == '|' || table->dialect.separator_tail[0];
    const gboolean own_id = id >= 0 && !strpbrk(table->names[id], "_ ");
    const gboolean timed = elapsed >= 0 || (has(table, "start") && has(table, "end"));
    if (!timed || (elapsed >= 0 && table->meanings[elapsed].unit > QS_UNIT_AUTO))
        return FALSE;
    if (!has(table, "elapsedraw") && !(own_id && (barred || has(table, "submit"))) &&
        !(elapsed >= 0 && table->profiles[elapsed].kind == QS_KIND_CLOCK && (id >= 0 || barred)))
        return FALSE;

    format->columns[QS_ROLE_DURATION] = elapsed;
    format->columns[QS_ROLE_ARRIVAL] = qs_table_column(table, "submit");
    format->columns[QS_ROLE_START] = qs_table_column(table, "start");
    format->columns[QS_ROLE_END] = qs_table_column(table, "end");
    find_steps_and_states(table, id, format);
    if (barred && !table->quoted_header) { /* sacct never quotes */
        table->dialect.quotes = FALSE;
        qs_table_sample(table);
    }
    return TRUE;
}

/* Any field may be turned off, but those that are on keep their order. Returns the column of
 * `success`, or 0. */
static guint find_headless_outcome(const QsTable *table)
{
    static const char *const outcomes[] = {"true", "false", NULL};
    const QsProfile *profiles = table->profiles;
    if (table->header_line > 0 || table->width < 4 || table->rows->len == 0 ||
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

/* timeStamp is in milliseconds since 1970, unless it is set to be a date; elapsed always is. */
static gboolean recognise_jmeter(QsTable *table, const char *file_name, QsFormat *format)
{
    static const char *const names[] = {"timeStamp",    "elapsed",         "label",
                                        "responseCode", "responseMessage", "threadName",
                                        "dataType",     "success",         NULL};
    const guint outcome = find_headless_outcome(table);
    if (outcome > 0)
        rename_all(table, outcome == JMETER_SUCCESS
                              ? names
                              : (const char *const[]){names[0], names[1], NULL});
    const int stamp = qs_table_column(table, "timestamp");
    const int elapsed = qs_table_column(table, "elapsed");
    if (elapsed < 0 ||
        (stamp < 0 && !(elapsed == 0 && has(table, "label") && has(table, "responsecode"))))
        return FALSE;
    const QsProfile *stamps = &table->profiles[MAX(stamp, 0)];
    const gboolean likely = !table->profiles[elapsed].has_fraction &&
                            (has(table, "label") || qs_profile_epoch_unit(stamps) == QS_UNIT_MS);
    if (!likely && !has(table, "threadname") && !has(table, "responsecode") &&
        !g_str_equal(table->names[stamp], "timeStamp"))
        return FALSE;
    format->columns[QS_ROLE_ARRIVAL] = stamp;
    format->columns[QS_ROLE_DURATION] = elapsed;
    format->duration_unit = QS_UNIT_MS;
    format->clock_unit = qs_profile_is_absolute(stamps) ? QS_UNIT_AUTO : QS_UNIT_MS;
    format->whole_numbers = TRUE;
    return TRUE;
}

static gboolean holds(const QsTable *table, int column, const char *text)
{
    for (guint i = 0; i < table->rows->len; i++)
        if (qs_cell_is(qs_sample_cell(qs_row_at(table->rows, i), column), text))
            return TRUE;
    return FALSE;
}

/* A row for each metric of each request, with times in milliseconds. */
static gboolean recognise_k6(QsTable *table, const char *file_name, QsFormat *format)
{
    if (!has(table, "metricname") || !has(table, "metricvalue") || !has(table, "timestamp"))
        return FALSE;
    format->columns[QS_ROLE_ARRIVAL] = qs_table_column(table, "timestamp");
    format->columns[QS_ROLE_DURATION] = qs_table_column(table, "metricvalue");
    format->duration_unit = QS_UNIT_MS;
    format->metric_column = qs_table_column(table, "metricname");
    format->metric = "http_req_duration";
    if (!holds(table, format->metric_column, format->metric) &&
        holds(table, format->metric_column, "grpc_req_duration"))
        format->metric = "grpc_req_duration";
    return TRUE;
}

/* The invocation trace of 2021, in seconds. */
static gboolean recognise_azure(QsTable *table, const char *file_name, QsFormat *format)
{
    if (!has(table, "app") || !has(table, "func") || !has(table, "endtimestamp") ||
        !has(table, "duration"))
        return FALSE;
    format->columns[QS_ROLE_END] = qs_table_column(table, "endtimestamp");
    format->columns[QS_ROLE_DURATION] = qs_table_column(table, "duration");
    format->clock_unit = QS_UNIT_S;
    return TRUE;
}

/* jobs.csv, in seconds. */
static gboolean recognise_batsim(QsTable *table, const char *file_name, QsFormat *format)
{
    if (!has(table, "submissiontime") || !has(table, "executiontime") ||
        !has(table, "startingtime") || !has(table, "finishtime"))
        return FALSE;
    format->columns[QS_ROLE_ARRIVAL] = qs_table_column(table, "submissiontime");
    format->columns[QS_ROLE_DURATION] = qs_table_column(table, "executiontime");
    format->columns[QS_ROLE_START] = qs_table_column(table, "startingtime");
    format->columns[QS_ROLE_END] = qs_table_column(table, "finishtime");
    format->clock_unit = QS_UNIT_S;
    return TRUE;
}

/* A row's time is when it finished. time-taken is in seconds, but IIS writes whole milliseconds. */
static gboolean recognise_w3c(QsTable *table, const char *file_name, QsFormat *format)
{
    const int taken = qs_table_column(table, "timetaken");
    const int time = either(table, "datetime", "time");
    if (taken < 0 || time < 0 || !has(table, "scstatus"))
        return FALSE;
    format->columns[QS_ROLE_DURATION] = taken;
    format->columns[QS_ROLE_END] = time;
    format->duration_unit = table->profiles[taken].has_fraction ? QS_UNIT_S : QS_UNIT_MS;
    return TRUE;
}

static const struct {
    const char *key, *label;
    gboolean (*recognise)(QsTable *table, const char *file_name, QsFormat *format);
} formats[] = {
    {"swf", N_("Standard Workload Format"), recognise_swf},
    {"jmeter", N_("JMeter results"), recognise_jmeter},
    {"k6", N_("k6 results"), recognise_k6},
    {"azure-functions", N_("Azure Functions trace"), recognise_azure},
    {"batsim", N_("Batsim jobs"), recognise_batsim},
    {"w3c", N_("W3C extended log"), recognise_w3c},
    {"sacct", N_("Slurm accounting"), recognise_sacct},
};

QsFormat qs_format_recognise(QsTable *table, const char *file_name)
{
    QsFormat format = {
        .key = "table",
        .label = N_("Table"),
        .columns = {-1, -1, -1, -1},
        .duration_unit = QS_UNIT_S,
        .step_column = -1,
        .owner_column = -1,
        .state_column = -1,
        .metric_column = -1,
    };
    for (gsize i = 0; i < G_N_ELEMENTS(formats) && !format.known; i++) {
        format.known = formats[i].recognise(table, file_name, &format);
        if (format.known) {
            format.key = formats[i].key;
            format.label = formats[i].label;
        }
    }
    return format;
}
