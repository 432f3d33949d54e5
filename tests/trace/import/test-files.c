// SPDX-License-Identifier: GPL-3.0-or-later
/* Whole files against answers computed apart from the product. Those in data/ are synthetic. */
#include "support/support.h"
#include "trace/import.h"

#include <math.h>

typedef struct {
    const char *file, *format;
    gsize jobs, skipped;
    double mean, scv, max, span;
    const QsImportOptions *options;
} Expected;

static const QsImportOptions pod_columns = {{[QS_IMPORT_ARRIVAL] = "creation_time",
                                             [QS_IMPORT_START] = "scheduled_time",
                                             [QS_IMPORT_END] = "deletion_time"}};
static const QsImportOptions task_columns = {{[QS_IMPORT_START] = "1", [QS_IMPORT_END] = "2"}};

static const Expected files[] = {
    /* Each real trace is followed by its twin: the same layout, for where ../shared is absent. */
    {"kit-fh2.txt", "table", 114354, 0, 17716.601194536, 6.152405809587, 604800, .span = 50332682},
    {"data/synthetic-three-columns.txt", "table", 14, 0, 21235.7142857, 9.68297460696, 259200,
     .span = 260940},
    {"nasa-ipsc.swf", "swf", 2972, 28, 603.561911171, 10.8666785825, 34345, .span = 1495582},
    {"data/synthetic-zero-run-times.swf", "swf", 8, 2, 3184.375, 0.7372850082, 8407, .span = 14040},
    {"lcg.swf", "swf", 3000, 0, 1807.47933333, 12.2548892489, 172800, .span = 20363},
    {"data/synthetic-long-preamble.swf", "swf", 10, 0, 18826.8, 0.303350381308, 37831, .span = 38},
    {"sacct-wide.txt", "sacct", 2, 3, 6411, 0.994703646665, 12805, .span = 7573},
    {"data/synthetic-sacct-wide.txt", "sacct", 2, 3, 4583.5, 0.981757359819, 9125, .span = 8043},
    {"sacct-steps.txt", "sacct", 87, 214, 53412.2413793, 8.2232066479, 1192379, .span = 1594552},
    {"data/synthetic-sacct-steps.txt", "sacct", 4, 8, 127521, 0.994871383161, 259230,
     .span = 309887},
    {"jmeter.csv", "jmeter", 255, 0, 0.235474509804, 0.114761785031, 0.353, .span = 59.88},
    {"data/synthetic-jmeter.csv", "jmeter", 8, 0, 0.227625, 0.134227230604, 0.361, .span = 1.467},
    {"jmeter-transactions.csv", "jmeter", 313, 0, 1.77751118211, 0.896005131663, 8.989,
     .span = 116.433},
    {"data/synthetic-jmeter-transactions.csv", "jmeter", 8, 0, 1.50925, 0.385248589471, 3.189,
     .span = 5.853},
    {"jmeter-multiline.jtl", "jmeter", 2, 0, 1.008, 0.779576877047, 1.898, .span = 1.931},
    {"data/synthetic-jmeter-multiline.jtl", "jmeter", 2, 0, 1.361, 0.602020924019, 2.417,
     .span = 2.462},
    {"k6.csv", "k6", 2, 58, 0.241811945, 0.00024429383617, 0.245591442, .span = 2.007559},
    {"data/synthetic-k6.csv", "k6", 2, 16, 0.139828492, 0.0927195757343, 0.182406113,
     .span = 3.085155242},
    {"azure-functions.csv", "azure-functions", 191, 8, 55.4930366492, 3.38673219131, 404.987,
     .span = 1200.01330715},
    {"data/synthetic-azure-functions.csv", "azure-functions", 5, 2, 36.4958, 1.95621441035, 133.9,
     .span = 30.8727340057},
    {"batsim.csv", "batsim", 801, 0, 151.410745318, 1.19886780701, 593.59, .span = 16000},
    {"data/synthetic-batsim.csv", "batsim", 6, 0, 311.714, 0.093815187283, 416.97,
     .span = 98.645812},
    {"alibaba-pods.csv", "table", 2738, 262, 66500.9200146, 107.122273826, 12537496,
     .span = 11184401, .options = &pod_columns},
    {"data/synthetic-pods.csv", "table", 6, 2, 3878408.16667, 1.06931506274, 9100000,
     .span = 3362004, .options = &pod_columns},
    {"alibaba-no-header.csv", "table", 2995, 5, 316.794991653, 13.7230439724, 25471, .span = 59153,
     .options = &task_columns},
    {"data/synthetic-tasks-no-header.csv", "table", 6, 2, 1185.5, 4.11080388567, 6555,
     .span = 45427, .options = &task_columns},
    {"helios.csv", "table", 3, 0, 237443.333333, 1.70369411574, 675233, .span = 27},
    {"data/synthetic-duration-and-queue.csv", "table", 3, 0, 141203.666667, 1.71093185319, 402116,
     .span = 44},
    {"one-column.txt", "table", 3000, 0, 0.101858211777, 0.993964409633, 0.7379004, .span = NAN},
    {"data/synthetic-one-column.txt", "table", 10, 0, 0.4469494577, 0.421903897095, 0.98424741,
     .span = NAN},

    /* One for each way of misreading a file. */
    {"data/days.txt", "sacct", 3, 0, 93640, 0.578926678212, 172830, .span = 20},
    {"data/never-started.txt", "sacct", 1, 2, 120, 0, 120, .span = 0},
    {"data/separator-in-name.txt", "sacct", 2, 1, 30, 0.111111111111, 40, .span = NAN},
    {"data/suspended.txt", "sacct", 1, 0, 3600, 0, 3600, .span = 0},
    {"data/quoted.csv", "jmeter", 2, 0, 0.3, 0.111111111111, 0.4, .span = 1},
    {"data/decimal-comma.csv", "table", 2, 0, 1, 0.0625, 1.25, .span = 1.5},
    {"data/negative-times.csv", "table", 2, 1, 30, 0.111111111111, 40, .span = 140},
    {"data/end-and-duration.csv", "azure-functions", 2, 1, 7, 0.183673469388, 10, .span = 4},
    {"data/same-second.csv", "k6", 2, 1, 0.2, 0.25, 0.3, .span = 0.2},
    {"data/rounded-by-spreadsheet.csv", "jmeter", 2, 0, 0.1, 0.04, 0.12, .span = 0},
    {"data/over-midnight.csv", "table", 2, 0, 90, 0.111111111111, 120, .span = 60},
    {"data/unit-in-header.csv", "table", 2, 0, 0.5, 0.25, 0.75, .span = 1.5},
};

static GFile *find(const char *name)
{
    g_autofree char *shared = g_build_filename("traces", name, NULL);
    g_autofree char *path = g_str_has_prefix(name, "data/")
                                ? g_test_build_filename(G_TEST_DIST, "trace", name, NULL)
                                : qs_test_shared_file(shared);
    return path ? g_file_new_for_path(path) : NULL;
}

static void test_file(gconstpointer data)
{
    const Expected *expected = data;
    g_autoptr(GFile) file = find(expected->file);
    if (!file)
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(QsImportReport) report = NULL;
    g_autoptr(QsTrace) trace = qs_import_file(file, expected->options, NULL, &report, &error);
    g_assert_no_error(error);

    const QsTraceSummary *summary = qs_trace_summary(trace);
    g_assert_cmpstr(report->format_key, ==, expected->format);
    g_assert_cmpuint(qs_trace_n_jobs(trace), ==, expected->jobs);
    g_assert_cmpuint(report->n_skipped, ==, expected->skipped);
    qs_assert_close(summary->mean, expected->mean, 1e-10);
    qs_assert_close(summary->scv, expected->scv, 1e-10);
    qs_assert_close(summary->max, expected->max, 1e-12);
    if (isnan(expected->span))
        g_assert_null(qs_trace_arrivals(trace));
    else
        qs_assert_close(summary->span, expected->span, 1e-6);
}

static void test_no_duration(gconstpointer name)
{
    g_autoptr(GFile) file = find(name);
    if (!file)
        return;
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_import_file(file, NULL, NULL, NULL, &error));
    g_assert_nonnull(strstr(error->message, "No duration column"));
    g_assert_nonnull(strstr(error->message, "“TIMESTAMP”, “ContextTokens”, “GeneratedTokens”"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_strconcat("/import/files/", files[i].file, NULL);
        g_test_add_data_func(path, &files[i], test_file);
    }
    g_test_add_data_func("/import/files/no-duration", "azure-llm-no-duration.csv",
                         test_no_duration);
    g_test_add_data_func("/import/files/data/no-duration", "data/synthetic-no-duration.csv",
                         test_no_duration);
    return g_test_run();
}
