// SPDX-License-Identifier: GPL-3.0-or-later
/* Several files as one trace, and logs of several blocks. */
#include "trace/import/reading.h"

static QsReading read_all(const char *const *texts, const QsImportOptions *options)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; texts[i]; i++) {
        g_autofree char *name = g_strdup_printf("log.%u", i);
        g_autofree char *path = qs_test_scratch_file(name, texts[i]);
        g_ptr_array_add(files, g_file_new_for_path(path));
    }
    QsReading reading = {0};
    reading.trace = qs_import_files(files, options, NULL, &reading.report, &reading.error);
    return reading;
}

#define READ_ALL(options, ...) read_all((const char *const[]){__VA_ARGS__, NULL}, options)

/* A request of half a second each second, on three servers in turn. */
static char *haproxy_log(const char *host, int from, int to)
{
    GString *text = g_string_new(NULL);
    for (int at = from; at < to; at++)
        g_string_append_printf(text,
                               "Jan  6 08:00:00 %s haproxy[1]: c:1 "
                               "[06/Jan/2025:%02d:%02d:%02d.%03d] w s/%d 0/0/0/500/500 200\n",
                               host, at / 3600, at / 60 % 60, at % 60, 7 * *host, at % 3);
    return g_string_free(text, FALSE);
}

static guint count_balancers(const QsReading *reading)
{
    return qs_count_names(qs_trace_log(reading->trace)->balancers);
}

static void test_rotated(void)
{
    g_autofree char *old = haproxy_log("a", 0, 100), *recent = haproxy_log("a", 99, 200);
    g_autofree char *noisy = g_strconcat("Proxy w started.\n", old, NULL);
    g_auto(QsReading) reading = READ_ALL(NULL, "", recent, noisy, old);
    qs_assert_jobs(&reading, 201, 0.5, 199);
    g_assert_cmpuint(count_balancers(&reading), ==, 1);
    g_assert_cmpuint(reading.report->n_files, ==, 2);
    g_assert_cmpstr(qs_trace_name(reading.trace), ==, "log.0 and 3 more");
    qs_assert_says(reading.report->warnings, "“log.3” is left out, since its jobs are those of");
    g_autoptr(GPtrArray) skipped = g_ptr_array_new_with_free_func(g_free);
    qs_import_describe_skipped(reading.report, skipped);
    qs_assert_says(skipped, "line 1 of “log.2”");
}

static void test_balancers(void)
{
    g_autofree char *first = haproxy_log("a", 0, 100), *beside = haproxy_log("a", 50, 150);
    g_autofree char *later = haproxy_log("a", 100, 200), *other = haproxy_log("b", 200, 300);
    g_auto(QsReading) reading = READ_ALL(NULL, first, beside, later, other);
    g_assert_cmpuint(count_balancers(&reading), ==, 3);
    const QsJobs *jobs = qs_trace_jobs(reading.trace);
    guint counts[3] = {0};
    for (gsize i = 0; i < jobs->count; i++) {
        counts[jobs->visits[i].balancer]++;
        g_assert_cmpuint(jobs->visits[i].server, ==, (guint)(jobs->arrivals[i] + 0.5) % 3);
    }
    g_assert_true(counts[0] == 200 && counts[1] == 100 && counts[2] == 100);
}

static void test_notations(void)
{
    g_auto(QsReading) marks =
        READ_ALL(NULL, "arrival,duration\n5,2.5\n", "duration;arrival\n3,5;15\n");
    qs_assert_jobs(&marks, 2, 3, 10);
    /* Only the second shows that the month comes first. */
    g_auto(QsReading) dates = READ_ALL(NULL, "time,duration\n01/12/2025 08:00,2\n",
                                       "time,duration\n01/13/2025 08:00,4\n");
    qs_assert_jobs(&dates, 2, 3, 86400);
    g_auto(QsReading) open = READ_ALL(NULL, "time,duration\n01/02/2025 08:00,2\n",
                                      "time,duration\n01/03/2025 08:00,4\n");
    qs_assert_holds(open.error->message, "--date-order");
    g_auto(QsReading) moved = READ_ALL(QS_GIVEN([QS_IMPORT_DURATION] = "2"), "arrival,a,b\n5,2,9\n",
                                       "arrival,b,a\n15,9,4\n");
    qs_assert_jobs(&moved, 2, 3, 10);
}

static void test_refusals(void)
{
    g_autofree char *log = haproxy_log("a", 0, 3);
    g_auto(QsReading) kinds = READ_ALL(NULL, log, "arrival,duration\n5,2\n");
    qs_assert_holds(kinds.error->message, "log.1: Only logs of one kind");
    g_auto(QsReading) clocks = READ_ALL(NULL, "duration\n4\n", "arrival,duration\n5,2\n");
    qs_assert_holds(clocks.error->message, "all with arrival times");
    g_auto(QsReading) binary = READ_ALL(NULL, log, "\177ELF\2\1\1\3\4");
    qs_assert_holds(binary.error->message, "log.1: The file is binary");
}

static void assert_same_on_threads(const char *text, gsize count, double mean, double span)
{
    g_auto(QsReading) one = qs_test_read_text(text, NULL, NULL);
    g_auto(QsReading) three = qs_test_read_text(text, NULL, &(QsWork){.threads = 3});
    qs_assert_jobs(&one, count, mean, span);
    g_autoptr(GBytes) first = qs_trace_encode(one.trace);
    g_autoptr(GBytes) second = qs_trace_encode(three.trace);
    g_assert_true(g_bytes_equal(first, second));
}

static void test_long_logs(void)
{
    g_autofree char *haproxy = haproxy_log("a", 0, 60000);
    assert_same_on_threads(haproxy, 60000, 0.5, 59999);

    /* The fields change in the first block, at its end and after it. */
    g_autoptr(GString) w3c = g_string_new(NULL);
    for (int at = 0; at < 80000; at++) {
        const gboolean swapped = at / 13107 % 2;
        if (at % 13107 == 0)
            g_string_append_printf(w3c, "#Software: IIS\n#Fields: date time %s cs-uri-stem\n",
                                   swapped ? "time-taken sc-bytes" : "sc-bytes time-taken");
        g_string_append_printf(w3c, "2025-01-06 %02d:%02d:%02d %s /%050d\n", at / 3600,
                               at / 60 % 60, at % 60, swapped ? "250 999" : "999 250", at);
    }
    assert_same_on_threads(w3c->str, 80000, 0.25, 79999);

    /* As the refusal of such a log advises, the time taken is added while it is in use. */
    g_autoptr(GString) access = g_string_new(NULL);
    for (int at = 0; at < 3000; at++)
        g_string_append_printf(access, "c - - [06/Jan/2025:08:%02d:%02d +0000] \"GET /\" 200 5%s\n",
                               at / 60, at % 60, at < 2500 ? "" : " 0.125");
    assert_same_on_threads(access->str, 500, 0.125, 499);

    g_autoptr(GString) json = g_string_new("[");
    for (int at = 0; at < 50000; at++)
        g_string_append_printf(json, "%s{\"arrival\": %d, \"duration\": 2, \"note\": \"%020d\"}",
                               at ? "," : "", at, at);
    assert_same_on_threads(g_string_append(json, "]")->str, 50000, 2, 49999);
}

static QsReading read_late(const char *early, const char *late)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 1200; i++)
        g_string_append(text, i < 1100 ? early : late);
    return qs_test_read_text(text->str, NULL, NULL);
}

#define ACCESS(fields) "c - - [06/Jan/2025:08:00:00 +0000] \"GET /\" 200 5 " fields "\n"
#define SPAN(kind, end)                                                                            \
    "{\"kind\":" kind                                                                              \
    ",\"startTimeUnixNano\":1736150400000000000,\"endTimeUnixNano\":173615040" end "000000000}\n"

/* The first thousand lines say what the columns are, but not what the rest hold. */
static void test_late_changes(void)
{
    g_auto(QsReading) inserted = read_late(ACCESS("0.500"), ACCESS("1234 0.700"));
    qs_assert_jobs(&inserted, 1100, 0.5, 0);
    g_auto(QsReading) removed = read_late(ACCESS("- 0.500 77"), ACCESS("0.700 77"));
    qs_assert_jobs(&removed, 1100, 0.5, 0);
    g_auto(QsReading) proxied = read_late(ACCESS("rt=1.000 urt=-"), ACCESS("rt=1.000 urt=0.250"));
    qs_assert_jobs(&proxied, 100, 0.25, 0);
    g_auto(QsReading) served = read_late(SPAN("3", "1"), SPAN("2", "2"));
    qs_assert_jobs(&served, 100, 2, 0);
}

/* Ten requests a second, each of a second, so that about ten are in flight. */
static void test_sampled_log(void)
{
    for (int every = 1; every <= 4; every += 3) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int i = 0; i < 2400; i += every)
            g_string_append_printf(text,
                                   "c:1 [06/Jan/2025:08:%02d:%02d.%d00] w s/a 0/0/0/1000/1000 200 "
                                   "5 - - ---- 9/9/%d/1/0 0/0\n",
                                   i / 600, i / 10 % 60, i % 10, 9 + i % 3);
        g_auto(QsReading) reading = qs_test_read_text(text->str, NULL, NULL);
        g_assert_cmpint(qs_trace_log(reading.trace)->lacks_requests, ==, every > 1);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/import/merging/rotated", test_rotated);
    g_test_add_func("/import/merging/balancers", test_balancers);
    g_test_add_func("/import/merging/notations", test_notations);
    g_test_add_func("/import/merging/refusals", test_refusals);
    g_test_add_func("/import/merging/late-changes", test_late_changes);
    g_test_add_func("/import/merging/sampled-log", test_sampled_log);
    g_test_add_func("/import/merging/long-logs", test_long_logs);
    return g_test_run();
}
