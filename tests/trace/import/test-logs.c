// SPDX-License-Identifier: GPL-3.0-or-later
/* The synthetic logs in logs/ against their right answers, however they are saved. */
#include "trace/import/reading.h"

enum {
    NAME,
    OPTIONS,
    JOBS,
    SKIPPED,
    MEAN,
    SCV,
    MAX,
    SPAN,
    N_CELLS
};

static double number(const char *text)
{
    return g_ascii_strtod(text, NULL);
}

static void assert_right(GBytes *bytes, const char *const *row)
{
    g_auto(GStrv) words = g_strsplit(row[OPTIONS], " ", -1);
    QsImportOptions options = {0};
    for (guint i = 0; words[i]; i += 2)
        for (QsImportSetting setting = 0; setting < QS_N_IMPORT_SETTINGS; setting++)
            if (g_str_equal(words[i] + 2, qs_import_setting_key(setting)))
                options.values[setting] = words[i + 1];
    g_auto(QsReading) reading = qs_test_read_bytes(bytes, &options);
    if (number(row[JOBS]) == 0) {
        g_assert_null(reading.trace);
        qs_assert_holds(reading.error->message, "duration");
        return;
    }
    qs_assert_jobs(&reading, (gsize)number(row[JOBS]), number(row[MEAN]), number(row[SPAN]));
    qs_assert_close(qs_trace_summary(reading.trace)->scv, number(row[SCV]), 1e-9);
    qs_assert_close(qs_trace_summary(reading.trace)->max, number(row[MAX]), 1e-9);
    g_assert_cmpuint(reading.report->alarms->len, ==, 0);
}

static void test_log(gconstpointer data)
{
    static const struct {
        const char *start, *line_end, *encoding;
    } savings[] = {
        {"", "\r\n", "UTF-8"},  {"", "\r", "UTF-8"},    {"\ufeff", "\n\n", "UTF-8"},
        {"", "\r\n", "UTF-16"}, {"", "\n", "UTF-16BE"}, {"\n", "\n", "UTF-32"},
    };
    const char *const *row = data;
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "trace", "logs", row[NAME], NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GBytes) clean = g_file_load_bytes(file, NULL, NULL, NULL);
    assert_right(clean, row);
    for (gsize i = 0; i < G_N_ELEMENTS(savings) && !g_str_has_prefix(row[NAME], "packed"); i++) {
        g_autoptr(GString) text = g_string_new(g_bytes_get_data(clean, NULL));
        g_string_replace(text, "\r\n", "\n", 0);
        g_string_replace(text, "\n", savings[i].line_end, 0);
        g_string_prepend(text, savings[i].start);
        gsize length;
        char *bytes = g_convert(text->str, -1, savings[i].encoding, "UTF-8", NULL, &length, NULL);
        g_autoptr(GBytes) saved = g_bytes_new_take(bytes, length);
        assert_right(saved, row);
    }
}

/* Real HAProxy and nginx, with the number of servers and balancers that they had. */
static void test_measured(void)
{
    static const struct {
        const char *files;
        guint servers, balancers;
    } logs[] = {
        {"one-worker/haproxy-roundrobin.log", 12, 1},
        {"one-worker/nginx-random-two.json", 12, 1},
        {"one-worker/nginx-whole-seconds.log", 12, 1},
        {"four-workers/haproxy-roundrobin.log", 8, 1},
        {"shared-cores/nginx-round-robin.json", 8, 1},
        {"four-proxies/haproxy-random-1.log four-proxies/haproxy-random-2.log "
         "four-proxies/haproxy-random-3.log four-proxies/haproxy-random-4.log",
         10, 4},
    };
    g_autofree char *folder = qs_test_shared_file("measured");
    for (gsize i = 0; folder && i < G_N_ELEMENTS(logs); i++) {
        g_auto(GStrv) names = g_strsplit(logs[i].files, " ", -1);
        g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
        for (GStrv name = names; *name; name++) {
            g_autofree char *path = g_strconcat(folder, "/", *name, ".gz", NULL);
            g_ptr_array_add(files, g_file_new_for_path(path));
        }
        g_auto(QsReading) reading = {0};
        reading.trace = qs_import_files(files, NULL, NULL, &reading.report, &reading.error);
        g_assert_no_error(reading.error);
        const QsTraceLog *log = qs_trace_log(reading.trace);
        g_assert_cmpuint(qs_count_names(log->servers), ==, logs[i].servers);
        g_assert_cmpuint(qs_count_names(log->balancers), ==, logs[i].balancers);
        g_assert_cmpint(log->whole_seconds, ==, strstr(logs[i].files, "whole") != NULL);
        g_assert_cmpuint(reading.report->warnings->len, ==, log->whole_seconds);
        qs_assert_close(qs_trace_summary(reading.trace)->span, 150, 0.01);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    qs_test_add_rows("/import/logs", "trace/logs/expected.tsv", N_CELLS, test_log);
    g_test_add_func("/import/logs/measured", test_measured);
    return g_test_run();
}
