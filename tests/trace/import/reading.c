// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/reading.h"

#include "model/error.h"

#include <math.h>

void qs_reading_clear(QsReading *reading)
{
    g_clear_pointer(&reading->trace, qs_trace_unref);
    g_clear_pointer(&reading->report, qs_import_report_free);
    g_clear_error(&reading->error);
}

static QsReading read_with(GBytes *bytes, const QsImportOptions *options, const QsWork *work)
{
    QsReading reading = {0};
    reading.trace = qs_import_bytes("jobs", bytes, options, work, &reading.report, &reading.error);
    return reading;
}

QsReading qs_test_read_bytes(GBytes *bytes, const QsImportOptions *options)
{
    return read_with(bytes, options, NULL);
}

QsReading qs_test_read_text(const char *text, const QsImportOptions *options, const QsWork *work)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return read_with(bytes, options, work);
}

void qs_assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        g_error("“%s” lacks “%s”", text, part);
}

void qs_assert_says(const GPtrArray *sentences, const char *part)
{
    g_autoptr(GString) all = g_string_new(NULL);
    for (guint i = 0; i < sentences->len; i++)
        g_string_append(all, sentences->pdata[i]);
    qs_assert_holds(all->str, part);
}

void qs_assert_refused(const char *text, const QsImportOptions *options, const char *cause)
{
    g_auto(QsReading) reading = qs_test_read_text(text, options, NULL);
    g_assert_error(reading.error, QS_ERROR, QS_ERROR_INPUT);
    qs_assert_holds(reading.error->message, cause);
}

void qs_assert_jobs(const QsReading *reading, gsize count, double mean, double span)
{
    g_assert_no_error(reading->error);
    g_assert_cmpuint(qs_trace_n_jobs(reading->trace), ==, count);
    qs_assert_close(qs_trace_summary(reading->trace)->mean, mean, 1e-9);
    if (isnan(span))
        g_assert_null(qs_trace_arrivals(reading->trace));
    else
        qs_assert_close(qs_trace_summary(reading->trace)->span, span, 1e-9);
}
