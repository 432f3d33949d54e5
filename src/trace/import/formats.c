#include "trace/import/formats.h"

#include <glib/gi18n.h>

#define SWF_FIELDS 18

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

/* 18 numbers a line, times in seconds, −1 for what is unknown, and comments after ";". */
static gboolean recognise_swf(QsTable *table, const char *file_name, QsFormat *format)
{
    static const char *const names[SWF_FIELDS + 1] = {
        "Job Number",     "Submit Time",      "Wait Time",   "Run Time",
        "Processors",     "Average CPU Time", "Used Memory", "Requested Processors",
        "Requested Time", "Requested Memory", "Status",      "User ID",
        "Group ID",       "Executable",       "Queue",       "Partition",
        "Preceding Job",  "Think Time"};
    g_autofree char *lower = g_ascii_strdown(file_name, -1);
    gboolean marked = table->body.at[0] == ';';
    for (guint i = 0; i < table->width; i++)
        marked |= table->profiles[i].least == -1;
    const gboolean named = g_str_has_suffix(lower, ".swf") || g_str_has_suffix(lower, ".swf.gz");
    const gboolean shaped =
        table->width == SWF_FIELDS && marked && table->profiles[0].kind == QS_KIND_NUMBER &&
        !table->profiles[0].has_fraction && !qs_profile_is_absolute(&table->profiles[0]);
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
        g_autofree char *id =
            qs_cell_text(qs_sample_cell(&g_array_index(table->rows, QsSampleRow, i), 0));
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

/* Elapsed is [DD-[HH:]]MM:SS and ElapsedRaw seconds; a step's JobID is "job.step". */
static gboolean recognise_sacct(QsTable *table, const char *file_name, QsFormat *format)
{
    if (table->header_line == 0)
        return recognise_headless_sacct(table, format);
    const int id = either(table, "jobid", "jobidraw");
    const int elapsed = either(table, "elapsedraw", "elapsed");
    const gboolean barred = table->dialect.separator == '|';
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
    format->step_column = id;
    if (barred && !table->quoted_header) { /* sacct never quotes */
        table->dialect.quotes = FALSE;
        qs_table_sample(table);
    }
    return TRUE;
}

static gboolean is_headless_jmeter(const QsTable *table)
{
    static const char *const outcomes[] = {"true", "false", NULL};
    return table->header_line == 0 && table->width >= 8 && table->rows->len > 0 &&
           qs_profile_is_absolute(&table->profiles[0]) &&
           table->profiles[1].kind == QS_KIND_NUMBER &&
           qs_cell_is_any(qs_sample_cell(&g_array_index(table->rows, QsSampleRow, 0), 7), outcomes);
}

/* timeStamp is in milliseconds since 1970, unless it is set to be a date; elapsed always is. */
static gboolean recognise_jmeter(QsTable *table, const char *file_name, QsFormat *format)
{
    static const char *const names[] = {"timeStamp",    "elapsed",         "label",
                                        "responseCode", "responseMessage", "threadName",
                                        "dataType",     "success",         NULL};
    if (is_headless_jmeter(table))
        rename_all(table, names);
    const int stamp = qs_table_column(table, "timestamp");
    const int elapsed = qs_table_column(table, "elapsed");
    if (stamp < 0 || elapsed < 0)
        return FALSE;
    const QsProfile *stamps = &table->profiles[stamp];
    const gboolean likely = !table->profiles[elapsed].has_fraction &&
                            (has(table, "label") || qs_profile_epoch_unit(stamps) == QS_UNIT_MS);
    if (!likely && !g_str_equal(table->names[stamp], "timeStamp") && !has(table, "threadname") &&
        !has(table, "responsecode"))
        return FALSE;
    format->columns[QS_ROLE_ARRIVAL] = stamp;
    format->columns[QS_ROLE_DURATION] = elapsed;
    format->duration_unit = QS_UNIT_MS;
    format->clock_unit = qs_profile_is_absolute(stamps) ? QS_UNIT_AUTO : QS_UNIT_MS;
    format->whole_numbers = TRUE;
    return TRUE;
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

static const struct {
    const char *key, *label;
    gboolean (*recognise)(QsTable *table, const char *file_name, QsFormat *format);
} formats[] = {
    {"swf", N_("Standard Workload Format"), recognise_swf},
    {"jmeter", N_("JMeter results"), recognise_jmeter},
    {"k6", N_("k6 results"), recognise_k6},
    {"azure-functions", N_("Azure Functions trace"), recognise_azure},
    {"batsim", N_("Batsim jobs"), recognise_batsim},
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
