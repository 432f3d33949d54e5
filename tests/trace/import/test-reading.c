// SPDX-License-Identifier: GPL-3.0-or-later
/* The same jobs, written in the ways that people and their tools write them. */
#include "support/support.h"
#include "trace/import.h"

#include <locale.h>
#include <math.h>

/* Each text holds two jobs, of 1.5 s and 1250.25 s, which arrive 90 s apart. */
typedef struct {
    const char *name, *text;
    guint skipped;
    QsImportOptions options;
} Spelling;

static const Spelling spellings[] = {
    {"clean", .text = "arrival,duration\n10,1.5\n100,1250.25\n"},
    {"unsorted", .text = "arrival,duration\n100,1250.25\n10,1.5"},
    {"bom-and-crlf", .text = "\xef\xbb\xbf"
                             "ARRIVAL,Duration\r\n10,1.5\r\n100,1250.25\r\n"},
    {"mixed-line-ends", .text = "arrival,duration\r10,1.5\n\r\n100,1250.25\r\032"},
    {"code-page", .text = "caf\xe9,arrival,duration (\xb5s)\nn\xe9,10,1500000\nx,100,1250250000\n"},
    {"quotes",
     .text =
         "\"arrival\",\"x\", \"duration\"\n\"10\",\"a,\"\"b\"\"\n1,2,3\", \"1.5\"\n100,,1250.25\n"},
    {"stray-quote", .text = "arrival,x,duration\n10,\"a,1.5\n100,\"b,c\",1250.25\n"},
    {"comments", .text = "# it's \"odd\narrival,duration\n// a\n10,1.5\n  # b, c\n100,1250.25\n"},
    {"commented-header", .text = "# duration_ms arrival\n1500 10\n1250250 100\n"},
    {"hash-as-name", .text = "#,duration,arrival\n1,1.5,10\n2,1250.25,100\n"},
    {"hash-as-data", .text = "job,duration,arrival\n#1,1.5,10\n#2,1250.25,100\n"},
    {"commented-out", .text = "x,arrival,duration\na,10,1.5\n#b,20,7\nc,100,1250.25\n",
     .skipped = 1},
    {"titles",
     .text = "Run time report,\nUsers,50\n,\narrival,duration\n10,1.5\n,\n100,1250.25\n,\n"},
    {"title-without-header", .text = "My little trace\n10,1.5\n100,1250.25\n"},
    {"units-row", .text = "arrival,duration\nms,[ms]\n10000,1500\n100000,1250250\n"},
    {"totals", .text = "id,arrival,duration\n1,10,1.5\n2,100,1250.25\nTotal,110,1251.75\n",
     .skipped = 1},
    {"repeated-header", .text = "arrival,duration\n10,1.5\n\xef\xbb\xbf"
                                "arrival,duration\n100,1250.25\n"},
    {"header-twice", .text = "arrival,duration\narrival,duration\n10,1.5\n100,1250.25\n"},
    {"duplicate-columns", .text = "arrival,duration,duration\n10,1.5,1.5\n100,1250.25,1250.25\n"},
    {"sep-line", .text = "sep=:\narrival:duration\n10:1.5\n100:1250.25\n"},
    {"index", .text = ",arrival,duration\n0,10,1.5\n1,100,1250.25\n"},
    {"index-and-semicolons", .text = ";arrival;duration\n0;10;1,5\n1;100;1250,25\n"},
    {"r-row-names", .text = "\"arrival\" \"duration\"\n\"1\" 10 1.5\n\"2\" 100 1250.25\n"},
    {"trailing-separator", .text = "arrival,duration\n10,1.5,\n100,1250.25,\n"},
    {"bars", .text = "| arrival | duration |\n|---|---|\n| 10 | 1.5 |\n| 100 | 1250.25 |\n"},
    {"aligned", .text = "Time (s)   Duration (ms)\n   10   1500\n  100   1250250\n"},
    {"aligned-dates",
     .text = "start duration\n2025-01-06 08:00:00 1.5\n2025-01-06 08:01:30 1250.25\n"},
    {"aligned-gap", .text = "arrival duration cpus\n10 1.5 4\n20     4\n100 1250.25 4\n",
     .skipped = 1},
    {"decimal-comma", .text = "10;1,5\n100;1.250,25\n"},
    {"quoted-decimal-comma", .text = "arrival,duration\n10,\"1,5\"\n100,\"1250,25\"\n"},
    {"thousands", .text = "arrival,duration\n10,1.5\n100,\"1,250.25\"\n"},
    {"thousands-spaces", .text = "arrival\tduration\n10\t1,5\n100\t1\u202f250,25\n"},
    {"thousands-only", .text = "arrival,duration_ms\n10,\"1,500\"\n100,\"1,250,250\"\n"},
    {"mark-from-neighbour", .text = "arrival;duration\n10,5;1,500\n100,5;1250,250\n"},
    {"exponents", .text = "1e1\t+15E-1\n1.0e+02\t1.25025e3\n"},
    {"full-width", .text = "arrival,duration\n10,１．５\n100,1250.25\n"},
    {"many-digits", .text = "10 1.500000000000000000000001\n100 1250.2499999999999999999999\n"},
    {"epoch-s", .text = "ts,duration\n1700000000.25,1.5\n1700000090.25,1250.25\n"},
    {"epoch-ms", .text = "ts,duration\n1700000000001,1.5\n1700000090001,1250.25\n"},
    {"epoch-us", .text = "ts,duration\n1700000000000001,1.5\n1700000090000001,1250.25\n"},
    {"epoch-ns", .text = "start,end\n1700000000000000001,1700000001500000001\n"
                         "1700000090000000001,1700001340250000001\n"},
    {"epoch-zero",
     .text = "start,end\n1700000000,1700000001.5\n0,1700000005\n1700000090,1700001340.25\n",
     .skipped = 1},
    {"offsets",
     .text = "time,duration\n2024-02-29T23:59:00Z,1.5\n2024-03-01T05:30:30+05:30,1250.25\n"},
    {"zone-names",
     .text =
         "time,duration\n2025-03-30 01:59:00 CET,1.5\n2025-03-30 03:00:30 +0200 CEST,1250.25\n"},
    {"sacct-without-header",
     .text = "7|2025-01-06T08:00:00|00:01.5\n7.batch|2025-01-06T08:00:00|00:01\n"
             "9|2025-01-06T08:01:30|20:50.25\n",
     .skipped = 1},
    {"new-year",
     .text = "time,duration\n2023-12-31 23:59:00.5,1.5\n2024/01/01 0:00:30.5,1250.25\n"},
    {"compact", .text = "time,duration\n20250106T080000Z,1.5\n20250106080130,1250.25\n"},
    {"day-first", .text = "time,duration\n31/01/2024 23:59,1.5\n01/02/2024 00:00:30,1250.25\n"},
    {"month-first", .text = "time,duration\n1/31/24 11:59 PM,1.5\n2/1/24 12:00:30 AM,1250.25\n"},
    {"one-day", .text = "time,duration\n01/02/2024 10:00:00,1.5\n01/02/2024 10:01:30,1250.25\n"},
    {"dotted", .text = "time;duration\n01.02.2024 23:59:00;1,5\n02.02.2024 00:00:30;1250,25\n"},
    {"month-names",
     .text = "time|duration\n[06/Jan/2025:08:00:00 +0000]|1.5\nMon Jan  6 08:01:30 2025|1250.25\n"},
    {"date-and-time",
     .text = "date,time,duration\n2025-01-06,23:59:00,1.5\n2025-01-07,00:00:30,1250.25\n"},
    {"suffixes", .text = "arrival,duration\n10s,1500ms\n1m40s,20 min 50.25 s\n"},
    {"clocks", .text = "arrival,duration\n10,00:01.5\n100,0-00:20:50.25\n"},
    {"timedeltas", .text = "arrival,duration\n10,PT1.5S\n100,0 days 00:20:50.250000\n"},
    {"camel-case",
     .text = "requestId,startTimeMs,responseTimeMs\n1,10000,1500\n2,100000,1250250\n"},
    {"not-the-wait", .text = "submit_time,wait_time,run_time\n10,7,1.5\n100,8,1250.25\n"},
    {"service-is-a-name", .text = "timestamp,service,latency\n10,cart,1.5\n100,cart,1250.25\n"},
    {"time-is-the-duration", .text = "timestamp,time_ms\n10,1500\n100,1250250\n"},
    {"unit-from-the-clock", .text =
                                "start,end,duration\n2025-01-06T08:00:00,2025-01-06T08:00:02,1500\n"
                                "2025-01-06T08:01:30,2025-01-06T08:22:20,1250250\n"},
    {"jmeter-without-header", .text = "1700000000000,1500,a,200,OK,t,text,true\n"
                                      "1700000090000,1250250,a,200,OK,t,text,true\n"},
    {"jmeter-dates",
     .text = "timeStamp,elapsed\n2025/01/06 08:00:00.000,1500\n2025/01/06 08:01:30.000,1250250\n"},
    {"sacct-quotes",
     .text = "JobID|JobName|Submit|Elapsed|\n1_1|\"a|2025-01-06T08:00:00|00:01.5|\n"
             "1_1.0|x|2025-01-06T08:00:00|00:01|\n2|b\"|2025-01-06T08:01:30|20:50.25|\n",
     .skipped = 1},
    {"swf-unknown-submit",
     .text = "; Version: 2\n1 10 0 1.5 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1\n"
             "2 -1 0 7 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1\n"
             "3 100 0 1250.25 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1\n",
     .skipped = 1},
    {"sacct-delimiter",
     .text = "JobID@Submit@ElapsedRaw\n1@1700000000@1.5\n1.0@1700000000@1\n2@1700000090@1250.25\n",
     .skipped = 1},
    {"sacct-long-delimiter",
     .text = "JobID;|;JobName;|;Submit;|;ElapsedRaw\n1;|;a|b;c;|;10;|;1.5\n2;|;;|;100;|;1250.25\n"},
    {"sacct-aligned",
     .text = "JobID    JobName  User Submit  Elapsed \n------- -------- ----- ------ -------- \n"
             "1         my job     u     10  00:01.5 \n1.batch    batch           10    00:01 \n"
             "2              b          100 20:50.25\n",
     .skipped = 1},
    {"sacct-without-id", .text = "User|Submit|ElapsedRaw\nu|10|1.5\n|10|1\nu|100|1250.25\n",
     .skipped = 1},
    {"short-ruler", .text = "Arrival Duration\n------- ---\n     10 1.5\n    100 1250.25\n"},
    {"rule-that-is-no-ruler",
     .text = "arrival duration\n---------- ----------\n10 1.5\n100 1250.25\n"},
    {"user-called-max", .text = "user,arrival,duration\nann,10,1.5\nmax,100,1250.25\n"},
    {"rows-in-quotes", .text = "\"arrival,duration\"\n\"10,1.5\"\n\"100,1250.25\"\n"},
    {"remarks", .text = "arrival,duration\n10,1.5 # cold, slow\n100,1250.25\032"},
    {"aligned-remarks", .text = "arrival duration\n10 1.5\n100 1250.25  # cold\n"},
    {"hash-in-name", .text = "arrival,duration,job\n10,1.5,a\n20,7,b #4,c\n100,1250.25,d\n",
     .skipped = 1},
    {"several-totals",
     .text = "id,arrival,duration\na,10,1.5\nb,100,1250.25\nSum,110,1251.75\nMax,100,1250.25\n",
     .skipped = 2},
    {"indian-grouping", .text = "arrival,duration_ms\n10,\"1,500\"\n100,\"12,50,250\"\n"},
    {"aligned-date-and-time",
     .text = "date time duration\n2025-01-06 08:00:00 1.5\n2025-01-06 08:01:30 1250.25\n"},
    {"iis", .text =
                "#Version: 1.0\n#Fields: date time sc-status time-taken\n2025-01-06 08:00:01.5 200 "
                "1500\n2025-01-06 08:22:20.25 200 1250250\n"},
    {"nginx-msec", .text = "msec,request_time\n1700000002.000,1.5\n1700001340.750,1250.25\n"},
    {"jmeter-few-fields",
     .text = "1700000000000,1500,a,200,true\n1700000090000,1250250,a,200,true\n"},
    {"jmeter-time-of-day",
     .text = "08:00:00,1500,a,200,OK,t,text,true\n08:01:30,1250250,a,200,OK,t,text,true\n"},
    {"k6-grpc",
     .text =
         "metric_name,timestamp,metric_value\ngrpc_req_duration,1700000001.5,1500\nvus,1700000001,"
         "7\ngrpc_req_duration,1700001340.25,1250250\n",
     .skipped = 1},
    {"swf-extra-field", .text =
                            "; Version: 2\n1 10 0 1.5 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1 5\n2 100 0 "
                            "1250.25 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1 5\n"},
    {"named-zones",
     .text = "time,duration\n2025-01-06T08:00:00+01:00[Europe/Paris],1.5\nMon Jan 06 2025 "
             "16:01:30 GMT+0900 (Japan Time),1250.25\n"},
    {"other-clocks",
     .text =
         "time|duration\nJan 6, 2025 @ 08:00:00:500|1.5\n06-JAN-25 08.01.30.500000 AM|1250.25\n"},
    {"compact-lengths", .text = "time,duration\n202501060859,1.5\n20250106090030000,1250.25\n"},
    {"minutes-and-seconds", .text = "time,duration\n08:00.5,1.5\n09:30.5,1250.25\n"},
    {"windows-ticks", .text = "ts,duration\n133549704000000000,1.5\n133549704900000000,1250.25\n"},
    {"dotnet-ticks", .text = "ts,duration\n638460936000000000,1.5\n638460936900000000,1250.25\n"},
    {"dates-for-never",
     .text =
         "start,end\n2025-01-06 08:00,2025-01-06 08:00:01.5\n1970-01-01 01:00,2025-01-06 "
         "08:00\n2025-01-06 08:00,9999-12-31 23:59\n2025-01-06 08:01:30,2025-01-06 08:22:20.25\n",
     .skipped = 2},
    {"past-midnight",
     .text = "date,start,end\n2025-01-06,23:58:00,23:58:01.5\n2025-01-06,23:59:30,00:20:20.25\n"},
    {"two-dates-and-times",
     .text = "Start Date,Start Time,End Date,End "
             "Time\n2025-01-06,23:58:00,2025-01-06,23:58:01.5\n2025-01-06,23:59:30,"
             "2025-01-07,00:20:20.25\n"},
    {"clock-in-name", .text = "arrival,Duration (mm:ss)\n10,00:01.5\n100,20:50.25\n"},
    {"unit-column", .text = "arrival,duration,unit\n10,1500,ms\n20,7,bytes\n100,1250.25,s\n",
     .skipped = 1},
    {"gaps", .text = "inter_arrival_time,service_time\n10,1.5\n60,0\n30,1250.25\n", .skipped = 1},
    {"given-columns", .text = "a,b,duration\n10000,11500,7\n100000,1350250,7\n",
     .options = {{[QS_IMPORT_START] = "A", [QS_IMPORT_END] = "2", [QS_IMPORT_UNIT] = "ms"}}},
    {"given-order", .text = "time,duration\n01/02/2024 23:59,1.5\n01/03/2024 00:00:30,1250.25\n",
     .options = {{[QS_IMPORT_DATE_ORDER] = "mdy"}}},
    {"given-header", .text = "1,2\n10,1.5\n100,1250.25\n",
     .options =
         {{[QS_IMPORT_HEADER] = "1", [QS_IMPORT_ARRIVAL] = "1", [QS_IMPORT_DURATION] = "2"}}},
    {"given-encoding", .text = "\xe2\xf0\xe5\xec\xff,arrival\n1.5,10\n1250.25,100\n",
     .options = {{[QS_IMPORT_ENCODING] = "WINDOWS-1251", [QS_IMPORT_DURATION] = "время"}}},
    {"filter", .text = "x,arrival,duration\n\"é\"\"\",10,1.5\nb,20,7\n\xe9\",100,1250.25\n",
     .skipped = 1,
     .options = {{[QS_IMPORT_FILTER_COLUMN] = "x", [QS_IMPORT_FILTER_VALUE] = "é\""}}},
    {"another-k6-metric",
     .text = "metric_name,timestamp,metric_value\ngrpc_req_duration,1700000001.5,1500\n"
             "http_req_duration,1700000001,7\ngrpc_req_duration,1700001340.25,1250250\n",
     .skipped = 1,
     .options = {{[QS_IMPORT_FILTER_COLUMN] = "metric_name",
                  [QS_IMPORT_FILTER_VALUE] = "grpc_req_duration"}}},
};

static void assert_two_jobs(GBytes *bytes, const QsImportOptions *options, guint skipped)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QsImportReport) report = NULL;
    g_autoptr(QsTrace) trace = qs_import_bytes("jobs", bytes, options, NULL, &report, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(qs_trace_n_jobs(trace), ==, 2);
    g_assert_cmpuint(report->n_skipped, ==, skipped);
    qs_assert_close(qs_trace_durations(trace)[0], 1.5, 1e-15);
    qs_assert_close(qs_trace_durations(trace)[1], 1250.25, 1e-15);
    qs_assert_close(qs_trace_summary(trace)->span, 90, 1e-15);
}

static void test_spelling(gconstpointer data)
{
    const Spelling *spelling = data;
    g_autoptr(GBytes) bytes = g_bytes_new_static(spelling->text, strlen(spelling->text));
    assert_two_jobs(bytes, &spelling->options, spelling->skipped);
}

static void test_wide_encodings(void)
{
    static const char *const encodings[] = {"UTF-16LE", "UTF-16BE", "UTF-16", "UTF-32"};
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize length = 0;
        char *text = g_convert("名\tarrival\tduration\r\n😀\t10\t1.5\r\nb\t100\t1250.25\r\n", -1,
                               encodings[i], "UTF-8", NULL, &length, NULL);
        g_autoptr(GBytes) bytes = g_bytes_new_take(text, length);
        assert_two_jobs(bytes, NULL, 0);
    }
}

static void append_gzip(GByteArray *file, const char *text)
{
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    guint8 packed[256];
    gsize taken, length;
    g_assert_cmpint(g_converter_convert(G_CONVERTER(gzip), text, strlen(text), packed,
                                        sizeof packed, G_CONVERTER_INPUT_AT_END, &taken, &length,
                                        NULL),
                    ==, G_CONVERTER_FINISHED);
    g_byte_array_append(file, packed, (guint)length);
}

/* As `cat a.gz b.gz` makes. */
static void test_gzip_members(void)
{
    GByteArray *file = g_byte_array_new();
    append_gzip(file, "arrival,duration\n10,1.5\n");
    append_gzip(file, "100,1250.25\n");
    g_autoptr(GBytes) whole = g_byte_array_free_to_bytes(file);
    assert_two_jobs(whole, NULL, 0);

    g_autoptr(GBytes) cut = g_bytes_new_from_bytes(whole, 0, g_bytes_get_size(whole) - 5);
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_import_bytes("jobs", cut, NULL, NULL, NULL, &error));
    g_assert_nonnull(strstr(error->message, "cut short"));
}

static void test_numbers_against_strtod(void)
{
    static const char *const formats[] = {"%.17g", "%.3f", "%.9f", "%.6e", "%.0f", "%.19f"};
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(GString) text = g_string_new("duration\n");
    double wanted[6000];
    for (gsize i = 0; i < G_N_ELEMENTS(wanted); i++) {
        char number[64];
        const double value = 1 + exp2(g_rand_double_range(random, -10, 60));
        g_ascii_formatd(number, sizeof number, formats[i % G_N_ELEMENTS(formats)], value);
        wanted[i] = g_ascii_strtod(number, NULL);
        g_string_append_printf(text, "%s\n", number);
    }
    g_autoptr(GBytes) bytes = g_bytes_new_static(text->str, text->len);
    g_autoptr(QsTrace) trace = qs_import_bytes("jobs", bytes, NULL, NULL, NULL, NULL);
    g_assert_cmpuint(qs_trace_n_jobs(trace), ==, G_N_ELEMENTS(wanted));
    for (gsize i = 0; i < G_N_ELEMENTS(wanted); i++)
        qs_assert_close(qs_trace_durations(trace)[i], wanted[i], 4.5e-16);
}

static void test_dates_against_glib(void)
{
    static const char *const formats[] = {"%FT%TZ,1\n", "%d/%m/%Y %T,1\n", "%F %T%:z,1\n"};
    const gint64 step = 86400 * 17 + 3671, count = 3000; /* from 1970 to past 2100 */
    g_autoptr(GString) text = g_string_new("time,duration\n");
    for (gint64 i = 0; i < count; i++) {
        g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(i * step);
        g_autofree char *row = g_date_time_format(time, formats[i % G_N_ELEMENTS(formats)]);
        g_string_append(text, row);
    }
    g_autoptr(GBytes) bytes = g_bytes_new_static(text->str, text->len);
    g_autoptr(QsTrace) trace = qs_import_bytes("jobs", bytes, NULL, NULL, NULL, NULL);
    g_assert_cmpuint(qs_trace_n_jobs(trace), ==, count);
    for (gint64 i = 0; i < count; i++)
        g_assert_cmpfloat(qs_trace_arrivals(trace)[i], ==, (double)(i * step));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    setlocale(LC_NUMERIC, "de_DE.UTF-8"); /* a decimal comma, where that locale is installed */
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autofree char *path = g_strconcat("/import/reading/", spellings[i].name, NULL);
        g_test_add_data_func(path, &spellings[i], test_spelling);
    }
    g_test_add_func("/import/reading/wide-encodings", test_wide_encodings);
    g_test_add_func("/import/reading/gzip-members", test_gzip_members);
    g_test_add_func("/import/reading/numbers-against-strtod", test_numbers_against_strtod);
    g_test_add_func("/import/reading/dates-against-glib", test_dates_against_glib);
    return g_test_run();
}
