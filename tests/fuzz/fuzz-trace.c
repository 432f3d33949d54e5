// SPDX-License-Identifier: GPL-3.0-or-later
/* The trace reader, from memory. An input that starts with byte 1 has settings in its next two. */
#include "fuzz/fuzz.h"
#include "model/error.h"
#include "trace/import.h"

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
    {QS_IMPORT_FILTER_COLUMN, "1"}, {QS_IMPORT_FILTER_VALUE, "a"},
};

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
    check_texts((char **)report->filter_values->pdata, report->filter_values->len);
    for (guint i = 0; i < report->preview->len; i++)
        check_texts(g_array_index(report->preview, QsPreviewRow, i).cells, width);
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        g_assert_cmpint(report->columns[role], <, width);
}

static void check_trace(const QsTrace *trace)
{
    const double *durations = qs_trace_durations(trace), *arrivals = qs_trace_arrivals(trace);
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
    const size_t lead = size >= 3 && data[0] == 1 ? 3 : 0;
    for (size_t i = 1; i < lead; i++) {
        const size_t choice = data[i] % G_N_ELEMENTS(choices);
        options.values[choices[choice].setting] = choices[choice].value;
    }

    g_autoptr(GBytes) bytes = g_bytes_new_static(data + lead, size - lead);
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
