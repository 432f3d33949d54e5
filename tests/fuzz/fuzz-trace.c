// SPDX-License-Identifier: GPL-3.0-or-later
/* The trace reader, from memory. An input's first byte may say more of it: after 1 come two
 * settings, after 2 a log format on a line of its own, and after 3 a workbook's files with zeros
 * between. */
#include "fuzz/fuzz.h"
#include "model/error.h"
#include "trace/import.h"

#include <archive.h>
#include <archive_entry.h>
#include <math.h>

static const struct {
    QsImportSetting setting;
    const char *value;
} choices[] = {
    {QS_IMPORT_DURATION, "1"},      {QS_IMPORT_DURATION, "2"},      {QS_IMPORT_DURATION, "none"},
    {QS_IMPORT_ARRIVAL, "1"},       {QS_IMPORT_ARRIVAL, "none"},    {QS_IMPORT_START, "1"},
    {QS_IMPORT_END, "2"},           {QS_IMPORT_END, "end"},         {QS_IMPORT_UNIT, "ns"},
    {QS_IMPORT_UNIT, "h"},          {QS_IMPORT_ARRIVAL_UNIT, "d"},  {QS_IMPORT_DATE_ORDER, "mdy"},
    {QS_IMPORT_DECIMAL, "comma"},   {QS_IMPORT_SEPARATOR, "space"}, {QS_IMPORT_SEPARATOR, "none"},
    {QS_IMPORT_HEADER, "2"},        {QS_IMPORT_HEADER, "none"},     {QS_IMPORT_ENCODING, "CP932"},
    {QS_IMPORT_FILTER_COLUMN, "1"}, {QS_IMPORT_FILTER_VALUE, "a"},  {QS_IMPORT_SERVER, "3"},
    {QS_IMPORT_TOTAL, "2"},         {QS_IMPORT_DURATION, "11"},     {QS_IMPORT_MEMBER, "a"},
};

/* A changed byte in a real zip archive would fail its checksum before any sheet was read. */
static GBytes *zip_workbook(const uint8_t *data, size_t size)
{
    static const char *const paths[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/styles.xml", "xl/sharedStrings.xml", "xl/1"};
    const size_t room = size + 2000;
    char *zip = g_malloc(room);
    size_t used = 0;
    struct archive *writer = archive_write_new();
    archive_write_set_format_zip(writer);
    archive_write_zip_set_compression_store(writer);
    archive_write_open_memory(writer, zip, room, &used);
    for (gsize i = 0, at = 0; i < G_N_ELEMENTS(paths) && at < size; i++) {
        const size_t length = strnlen((const char *)data + at, size - at);
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, paths[i]);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)length);
        archive_write_header(writer, entry);
        archive_write_data(writer, data + at, length);
        archive_entry_free(entry);
        at += length + 1;
    }
    archive_write_free(writer);
    return g_bytes_new_take(zip, used);
}

static void check_texts(char *const *texts, gsize count)
{
    for (gsize i = 0; i < count; i++)
        g_assert_true(g_utf8_validate(texts[i], -1, NULL));
}

static void check_report(const QsImportReport *report)
{
    const guint width = g_strv_length(report->names);
    check_texts(report->names, width);
    check_texts((char **)report->guesses->pdata, report->guesses->len);
    check_texts((char **)report->warnings->pdata, report->warnings->len);
    check_texts((char **)report->alarms->pdata, report->alarms->len);
    check_texts((char **)report->filter_values->pdata, report->filter_values->len);
    for (guint i = 0; i < report->preview->len; i++)
        check_texts(g_array_index(report->preview, QsPreviewRow, i).cells, width);
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        g_assert_cmpint(report->columns[role], <, width);
}

static void check_trace(const QsTrace *trace)
{
    const double *durations = qs_trace_durations(trace), *arrivals = qs_trace_arrivals(trace);
    const QsLoggedVisit *visits = qs_trace_jobs(trace)->visits;
    const QsTraceLog *log = qs_trace_log(trace);
    const guint servers = qs_count_names(log->servers), balancers = qs_count_names(log->balancers);
    check_texts(log->servers, servers);
    check_texts(log->balancers, balancers);
    for (gsize i = 0; visits && i < qs_trace_n_jobs(trace); i++) {
        g_assert_true(visits[i].server < servers || visits[i].server == QS_UNNAMED);
        g_assert_true(visits[i].balancer < balancers);
        g_assert_true(visits[i].delay >= 0 && isfinite(visits[i].delay + visits[i].extra));
    }
    for (gsize i = 0; i < qs_trace_n_jobs(trace); i++) {
        g_assert_true(durations[i] > 0 && isfinite(durations[i]));
        g_assert_true(!arrivals || (isfinite(arrivals[i]) && arrivals[i] >= arrivals[i - (i > 0)]));
    }
    g_assert_true(isfinite(qs_trace_summary(trace)->scv));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    QsImportOptions options = {0};
    size_t lead = size >= 3 && data[0] == 1 ? 3 : 0;
    for (size_t i = 1; i < lead; i++) {
        const size_t choice = data[i] % G_N_ELEMENTS(choices);
        options.values[choices[choice].setting] = choices[choice].value;
    }

    const uint8_t *line_end = size > 0 && data[0] == 2 ? memchr(data, '\n', size) : NULL;
    g_autofree char *pattern =
        line_end ? g_strndup((const char *)data + 1, line_end - data - 1) : NULL;
    options.values[QS_IMPORT_LOG_FORMAT] = pattern;
    lead = line_end ? (size_t)(line_end - data) + 1 : lead;

    g_autoptr(GBytes) bytes = size > 0 && data[0] == 3
                                  ? zip_workbook(data + 1, size - 1)
                                  : g_bytes_new_static(data + lead, size - lead);
    g_autoptr(QsImportReport) report = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(QsTrace) trace = qs_import_bytes("fuzz", bytes, &options, NULL, &report, &error);
    g_assert_true((trace == NULL) == (error != NULL));
    if (report)
        check_report(report);
    if (trace) {
        check_trace(trace);
        return 0;
    }
    g_assert_true(error->domain == QS_ERROR);
    check_texts(&error->message, 1);
    g_assert_true((error->code == QS_ERROR_AMBIGUOUS) == (report && report->question));
    return 0;
}
