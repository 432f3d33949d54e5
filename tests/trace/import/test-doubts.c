// SPDX-License-Identifier: GPL-3.0-or-later
/* What the reader asks about, refuses and warns of, and files of several blocks. */
#include "model/error.h"
#include "trace/import/reading.h"

#define LARGE_FILE (9 << 20)

static void test_questions(void)
{
    static const struct {
        const char *text, *option;
    } cases[] = {
        {"time,duration\n01/02/2024,1\n01/03/2024,2\n", "--date-order dmy"},
        {"time,duration\n13/02/2024,1\n02/14/2024,2\n", "--date-order dmy"},
        {"arrival;duration\n1;1,250\n2;2,500\n", "--decimal point"},
        {"arrival;duration\n1;1.250\n2;980\n", "--decimal point"},
        {"arrival,duration\n1,\"1,250\"\n2,\"2,500\"\n", "--decimal point"},
        {"duration\n1,250\n2,500\n", "--decimal point"},
        {"duration,duration\n1,2\n3,4\n", "--duration"},
        {"submit,arrival,duration\n1,2,5\n3,4,5\n", "--arrival"},
        {"a,b\n1,2\n3,4\n", "--duration"},
        {"5 2.5\n3 4.5\n", "--duration"},
        {"2025-01-06T08:00:00 GET 200 0.5\n2025-01-06T08:00:01 GET 200 0.7\n", "--duration"},
        {"timestamp,Requests/s\n1,20\n2,30\n", "--duration"},
        {"1700000000\n1700000090\n", "--duration"},
        {"arrival,duration (1/100 s)\n1,2\n3,4\n", "--duration"},
        {"time,duration\n45663.25,1\n45663.5,2\n", "--arrival-unit s"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(QsReading) asked = qs_test_read_text(cases[i].text, NULL, NULL);
        g_assert_error(asked.error, QS_ERROR, QS_ERROR_AMBIGUOUS);
        qs_assert_holds(asked.error->message, cases[i].option);
        g_assert_cmpuint(asked.report->preview->len, ==, 2);

        const QsImportQuestion *question = asked.report->question;
        for (GStrv value = question->values; *value; value++) {
            QsImportOptions options = {0};
            options.values[question->setting] = *value;
            g_auto(QsReading) answered = qs_test_read_text(cases[i].text, &options, NULL);
            g_assert_no_error(answered.error);
        }
    }
}

static void test_one_column_with_commas(void)
{
    g_auto(QsReading) padded = qs_test_read_text("0,05\n1,25\n", NULL, NULL);
    qs_assert_close(qs_trace_summary(padded.trace)->mean, 0.65, 1e-15);
    g_auto(QsReading) named = qs_test_read_text("Duration (ms)\n0,5\n1,5\n", NULL, NULL);
    qs_assert_close(qs_trace_summary(named.trace)->mean, 0.001, 1e-15);
    g_auto(QsReading) open = qs_test_read_text("1,25\n0,75\n", NULL, NULL);
    qs_assert_holds(open.error->message, "--separator none");
}

static void test_durations_alone(void)
{
    static const struct {
        const char *text;
        double mean;
    } cases[] = {
        {",0\n0,1.5\n1,2.5\n", 2},
        {"elapsed,label,responseCode\n1500,a,200\n2500,a,200\n", 2},
        {"Duration (hh:mm)\n01:30\n02:30\n", 7200},
        {"\"Duration, s\"\n\"1,5\"\n\"2,5\"\n", 2},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(QsReading) reading = qs_test_read_text(cases[i].text, NULL, NULL);
        g_assert_no_error(reading.error);
        g_assert_null(qs_trace_arrivals(reading.trace));
        g_assert_cmpuint(reading.report->n_skipped, ==, 0);
        qs_assert_close(qs_trace_summary(reading.trace)->mean, cases[i].mean, 1e-15);
    }
}

static void test_warnings(void)
{
    static const char *const cases[][2] = {
        {"JobID|State|Elapsed\n1|RUNNING|00:05\n1.0|RUNNING|00:05\n2|FAILED|00:07\n",
         "1 job was still running"},
        {"JobName|ElapsedRaw\na|5\nbatch|5\n", "Without JobID"},
        {"timestamp,duration\nMar 15 10:00:00,1\n", "cannot be read as times"},
        {"start,end\n5,6\n-1,5000\n", "−1 is read as a time"},
        {"ts,duration\n1700000000,1\n1700000001000,1\n", "The arrivals span"},
        {"0,1.5\n1,0.5\n2,0.7\n", "may number the rows"},
        {"duration\n2500000000\n", "lasts 79 years"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(QsReading) reading = qs_test_read_text(cases[i][0], NULL, NULL);
        g_assert_no_error(reading.error);
        const gboolean is_alarm = strstr(cases[i][1], "years") || strstr(cases[i][1], "span");
        const GPtrArray *said = is_alarm ? reading.report->alarms : reading.report->warnings;
        g_assert_cmpuint(reading.report->warnings->len + reading.report->alarms->len, ==, 1);
        qs_assert_holds(said->pdata[0], cases[i][1]);
    }
}

static void test_refusals(void)
{
    qs_assert_refused("", NULL, "empty");
    qs_assert_refused(" \n\n# nothing\n", NULL, "empty");
    qs_assert_refused("arrival,duration\n", NULL, "no rows");
    qs_assert_refused("\177ELF\2\1\1\3\4", NULL, "binary");
    qs_assert_refused("PK\3\4 and so on", NULL, "damaged");
    qs_assert_refused("\xd0\xcf\x11\xe0 and so on", NULL, "spreadsheet");
    qs_assert_refused("<?xml version=\"1.0\"?>\n<testResults/>", NULL, "no records");
    qs_assert_refused("<!DOCTYPE html>\n<html></html>", NULL, "HTML");
    qs_assert_refused("duration\n0\n-1\nslow\nNaN\ninf\n1e999\n", NULL, "(lines 4, 6, 7)");
    qs_assert_refused("arrival,duration\n1,2\nduration,arrival\n3,4\n", NULL,
                      "Line 3 starts another");

    const char *text = "x,duration\na,1\n";
    qs_assert_refused(text, &(QsImportOptions){{[QS_IMPORT_DURATION] = "3"}}, "“x”, “duration”");
    qs_assert_refused(text, &(QsImportOptions){{[QS_IMPORT_UNIT] = "weeks"}}, "“weeks”");
    qs_assert_refused(text, &(QsImportOptions){{[QS_IMPORT_ENCODING] = "runes"}}, "“runes”");
    qs_assert_refused(
        text, &(QsImportOptions){{[QS_IMPORT_FILTER_COLUMN] = "x", [QS_IMPORT_FILTER_VALUE] = "b"}},
        "values there are “a”");
}

static void test_limits(void)
{
    g_autofree char *endless = g_strnfill(LARGE_FILE, '1');
    qs_assert_refused(endless, NULL, "Line 1 is longer than the limit");
    g_autofree char *late = g_strconcat("duration\n1\n", endless, NULL);
    qs_assert_refused(late, NULL, "Line 3 is longer than the limit");

    g_autoptr(GString) wide = g_string_new("1");
    for (guint i = 0; i < QS_MAX_IMPORT_COLUMNS; i++)
        g_string_append(wide, ";1");
    qs_assert_refused(wide->str, NULL, "4097 columns");
}

/* A gzip file with the same member over and over. */
static void assert_refused_early(const char *text, guint64 copies, const char *cause)
{
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    guint8 member[16384];
    gsize taken, length;
    g_assert_cmpint(g_converter_convert(G_CONVERTER(gzip), text, strlen(text), member,
                                        sizeof member, G_CONVERTER_INPUT_AT_END, &taken, &length,
                                        NULL),
                    ==, G_CONVERTER_FINISHED);
    GByteArray *file = g_byte_array_new();
    for (guint64 i = 0; i < copies; i++)
        g_byte_array_append(file, member, (guint)length);
    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(file);
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_import_bytes("jobs", bytes, NULL, NULL, NULL, &error));
    qs_assert_holds(error->message, "Going by its first part");
    qs_assert_holds(error->message, cause);
}

static void test_gzip_past_the_limit(void)
{
    const gsize size = 500000;
    g_autofree char *blanks = g_strnfill(size, ' '), *ends = g_strnfill(size, '\n');
    g_autofree char *long_lines = g_strconcat("1;2\n#", blanks, "\n", NULL);
    g_autofree char *many_lines = g_strconcat("1;2", ends, NULL);
    assert_refused_early(long_lines, 2 * QS_MAX_IMPORT_BYTES / size, "more text");
    assert_refused_early(many_lines, 20 * (guint64)QS_MAX_IMPORT_LINES / size, "more lines");
}

/* Even a small file is read in several chunks, whose gaps must add up. */
static void test_gaps(void)
{
    g_autoptr(GString) text = g_string_new("interarrival,duration\n");
    for (int i = 0; i < 500; i++)
        g_string_append(text, "2,1\n0.5,NA\n");
    g_auto(QsReading) reading = qs_test_read_text(text->str, NULL, &(QsWork){.threads = 3});
    const double *arrivals = qs_trace_arrivals(reading.trace);
    g_assert_cmpuint(qs_trace_n_jobs(reading.trace), ==, 500);
    for (int i = 1; i < 500; i++)
        g_assert_cmpfloat(arrivals[i] - arrivals[i - 1], ==, 2.5);
}

static void test_report(void)
{
    g_auto(QsReading) reading = qs_test_read_text(
        "ts,x,duration_ms\n1.70001E+12,\"a\nb\",5\n\n1.70001E+12,c,\n1.70001E+12,d,7\nsoon,e,1\n",
        NULL, NULL);
    const QsImportReport *report = reading.report;
    g_assert_cmpint(report->columns[QS_ROLE_DURATION], ==, 2);
    g_assert_cmpint(report->units[QS_ROLE_DURATION], ==, QS_UNIT_MS);
    g_assert_cmpint(report->units[QS_ROLE_ARRIVAL], ==, QS_UNIT_MS);
    g_assert_cmpuint(report->skipped[QS_SKIP_NO_DURATION].lines[0], ==, 5);
    g_assert_cmpuint(report->skipped[QS_SKIP_BAD_ARRIVAL].lines[0], ==, 7);
    g_assert_cmpstr(g_array_index(report->preview, QsPreviewRow, 0).cells[1], ==, "a b");
    g_assert_cmpint(g_array_index(report->preview, QsPreviewRow, 1).fate, ==, QS_SKIP_NO_DURATION);
    g_assert_cmpuint(report->warnings->len, ==, 2);
    qs_assert_holds(report->warnings->pdata[0], "rounded");
    qs_assert_holds(report->warnings->pdata[1], "too coarse");
}

/* Quoted cells hold what look like rows, so a chunk that starts inside one would find false jobs.
 */
static void test_threads(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    g_autoptr(GString) text = g_string_new("arrival,note,duration\r\n");
    gsize jobs = 0;
    for (; text->len < LARGE_FILE; jobs++) {
        g_string_append_printf(text, "%zu,\"", jobs);
        for (int i = g_rand_int_range(random, -20, 20); i > 0; i--)
            g_string_append(text, "\r\n7,\"\"false\"\",999\r");
        g_string_append_printf(text, "\",%zu\r\n", 1 + jobs % 10);
    }
    g_string_append(text, "1,last,0\r\n");
    gsize ends = 0;
    for (const char *at = text->str; *at; at++)
        ends += *at == '\n' || (*at == '\r' && at[1] != '\n');

    for (guint threads = 1; threads <= 3; threads += 2) {
        g_auto(QsReading) reading =
            qs_test_read_text(text->str, NULL, &(QsWork){.threads = threads});
        g_assert_no_error(reading.error);
        g_assert_cmpuint(qs_trace_n_jobs(reading.trace), ==, jobs);
        g_assert_cmpuint(reading.report->n_skipped, ==, 1);
        g_assert_cmpuint(reading.report->skipped[QS_SKIP_NOT_POSITIVE].lines[0], ==, ends);
        for (gsize i = 0; i < jobs; i++) {
            g_assert_cmpfloat(qs_trace_arrivals(reading.trace)[i], ==, (double)i);
            g_assert_cmpfloat(qs_trace_durations(reading.trace)[i], ==, (double)(1 + i % 10));
        }
    }
}

static void test_late_evidence(void)
{
    g_autoptr(GString) text = g_string_new("time;duration\n");
    for (int i = 0; i < 3000; i++)
        g_string_append(text, "01/02/2024;1,500\n");
    g_string_append(text, "01/13/2024;1,5\n");
    g_auto(QsReading) reading = qs_test_read_text(text->str, NULL, NULL);
    g_assert_no_error(reading.error);
    g_assert_cmpuint(qs_trace_n_jobs(reading.trace), ==, 3001);
    qs_assert_close(qs_trace_summary(reading.trace)->max, 1.5, 0);
    qs_assert_close(qs_trace_summary(reading.trace)->span, 11 * 86400, 0);
}

static void cancel_at_progress(double fraction, gpointer cancellable)
{
    g_assert_true(fraction > 0 && fraction < 1);
    g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_autoptr(GString) text = g_string_new("duration,note\n");
    while (text->len < LARGE_FILE)
        g_string_append_printf(text, "1.5,%0200d\n", 0);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_auto(QsReading) reading = qs_test_read_text(
        text->str, NULL, &(QsWork){cancellable, 2, cancel_at_progress, cancellable});
    g_assert_error(reading.error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void test_long_lead(void)
{
    g_autofree char *blanks = g_strnfill(2 * QS_MAX_IMPORT_LEAD_BYTES, '\n');
    g_autofree char *buried = g_strconcat(blanks, "duration\n1\n", NULL);
    qs_assert_refused(buried, NULL, "no rows of data in its first 2 MB");
    qs_assert_refused("\n\n\n", NULL, "is empty");
}

static void test_far_header(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int line = 1; line < 150; line++)
        g_string_append_printf(text, "remark about run %d\n", line);
    g_string_append(text, "arrival,duration\n1,2\n5,4\n");
    g_auto(QsReading) reading =
        qs_test_read_text(text->str, QS_GIVEN([QS_IMPORT_HEADER] = "150"), NULL);
    qs_assert_jobs(&reading, 2, 3, 4);
    qs_assert_refused(text->str, QS_GIVEN([QS_IMPORT_HEADER] = "500"), "below its header");
}

static void test_advice_for_nginx(void)
{
    qs_assert_refused("192.0.2.1 - - [14/Mar/2024:10:00:31 +0100] \"GET / HTTP/1.1\" 200 512\n",
                      NULL, "add “" QS_NGINX_LOG_FIELDS "” to the log_format");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/import/doubts/questions", test_questions);
    g_test_add_func("/import/doubts/one-column-with-commas", test_one_column_with_commas);
    g_test_add_func("/import/doubts/durations-alone", test_durations_alone);
    g_test_add_func("/import/doubts/warnings", test_warnings);
    g_test_add_func("/import/doubts/gzip-past-the-limit", test_gzip_past_the_limit);
    g_test_add_func("/import/doubts/gaps", test_gaps);
    g_test_add_func("/import/doubts/refusals", test_refusals);
    g_test_add_func("/import/doubts/limits", test_limits);
    g_test_add_func("/import/doubts/report", test_report);
    g_test_add_func("/import/doubts/threads", test_threads);
    g_test_add_func("/import/doubts/late-evidence", test_late_evidence);
    g_test_add_func("/import/doubts/cancel", test_cancel);
    g_test_add_func("/import/doubts/long-lead", test_long_lead);
    g_test_add_func("/import/doubts/far-header", test_far_header);
    g_test_add_func("/import/doubts/advice-for-nginx", test_advice_for_nginx);
    return g_test_run();
}
