// SPDX-License-Identifier: GPL-3.0-or-later
/* Reading and summarising synthetic CSV files, against data.table's fread, both on two threads. */
#include "support/bench.h"
#include "support/support.h"
#include "trace/import.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <math.h>

#define ROWS 5000000
#define REPEATS 5
#define EPOCH 1736150400

typedef enum {
    TWO_COLUMNS,
    REQUEST_LOG,
    ISO_DATES
} Shape;

typedef struct {
    GFile *file;
    gsize jobs;
    QsTraceSummary summary;
} Reading;

static void write_row(FILE *out, Shape shape, gsize row, double arrival, double duration)
{
    static const char *const paths[] = {"/cart", "/search", "/api/v2/checkout", "/"};
    if (shape == TWO_COLUMNS) {
        fprintf(out, "%.6f,%.6f\n", arrival, duration);
    } else if (shape == REQUEST_LOG) {
        fprintf(out, "%zu,%.3f,%s,200,%.6f,%zu\n", row, EPOCH + arrival, paths[row * row / 7 % 4],
                duration, row * 7919 % 50000);
    } else {
        const gint64 ms = (gint64)(arrival * 1000);
        fprintf(out, "2025-01-%02dT%02d:%02d:%02d.%03dZ,%.6f\n", (int)(1 + ms / 86400000),
                (int)(ms / 3600000 % 24), (int)(ms / 60000 % 60), (int)(ms / 1000 % 60),
                (int)(ms % 1000), duration);
    }
}

static void write_file(const char *path, Shape shape, gsize rows)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    FILE *out = fopen(path, "w");
    g_assert_nonnull(out);
    fputs(shape == REQUEST_LOG ? "id,arrival,path,status,duration,bytes\n" : "arrival,duration\n",
          out);
    double arrival = 0;
    for (gsize row = 0; row < rows; row++) {
        arrival -= 0.1 * log1p(-g_rand_double(random));
        write_row(out, shape, row, arrival, 1e-3 - 5 * log1p(-g_rand_double(random)));
    }
    g_assert_cmpint(fclose(out), ==, 0);
}

static void read_and_summarise(gpointer data)
{
    Reading *reading = data;
    const QsWork work = {.threads = 2};
    g_autoptr(GError) error = NULL;
    g_autoptr(QsTrace) trace = qs_import_file(reading->file, NULL, &work, NULL, &error);
    g_assert_no_error(error);
    reading->jobs = qs_trace_n_jobs(trace);
    reading->summary = *qs_trace_summary(trace);
}

static double compare(const char *what, Reading *reading, Shape shape)
{
    const char *path = g_file_peek_path(reading->file);
    write_file(path, shape, ROWS);
    const double ours = qs_bench_time(read_and_summarise, reading, REPEATS);
    g_autoptr(GArray) printed =
        qs_bench_script("Rscript", "import-fread.R", path, G_STRINGIFY(REPEATS), NULL);
    const double *theirs = (const double *)printed->data;
    g_assert_cmpuint(printed->len, ==, 6);
    g_assert_cmpfloat((double)reading->jobs, ==, theirs[1]);
    qs_assert_close(reading->summary.mean, theirs[2], 1e-9);
    qs_assert_close(reading->summary.scv, theirs[3], 1e-9);
    qs_assert_close(reading->summary.max, theirs[4], 1e-12);
    qs_assert_close(reading->summary.span, theirs[5], 1e-9);

    g_autofree char *own = g_strdup_printf("5 million rows, %s", what);
    g_autofree char *ratio = g_strdup_printf("%s, speed over fread's", own);
    qs_bench_note(own, 1e3 * ours, "ms");
    qs_bench_at_least(ratio, theirs[0] / ours, "×", 1);
    return ours;
}

int main(void)
{
    setlocale(LC_CTYPE, "");
    g_autofree char *folder = g_dir_make_tmp("queuescope-bench-XXXXXX", NULL);
    g_autoptr(GFile) file = g_file_new_build_filename(folder, "synthetic.csv", NULL);
    Reading reading = {.file = file};

    write_file(g_file_peek_path(file), TWO_COLUMNS, ROWS / 10);
    const double small = qs_bench_time(read_and_summarise, &reading, REPEATS);
    const double small_peak = qs_bench_peak_bytes();
    const double large = compare("two columns", &reading, TWO_COLUMNS);
    qs_bench_at_most("peak memory of the whole process", qs_bench_peak_bytes() / ROWS,
                     "bytes a job", 40);
    qs_bench_at_most("time at ten times the rows", large / small, "×", 12);
    qs_bench_at_most("memory at ten times the rows", qs_bench_peak_bytes() / small_peak, "×", 10);
    compare("six columns", &reading, REQUEST_LOG);
    compare("ISO 8601 arrivals", &reading, ISO_DATES);

    g_file_delete(file, NULL, NULL);
    g_rmdir(folder);
    return qs_bench_status();
}
