// SPDX-License-Identifier: GPL-3.0-or-later
/* Reading a million synthetic log lines on two threads, against the tools that an operator would
 * sum one timer with. */
#include "support/bench.h"
#include "support/support.h"
#include "trace/import.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <math.h>

#define LINES 1000000
#define REPEATS 5
#define EPOCH 1736150400

typedef struct {
    const char *path;
    const char *tool, *flag, *program;
    double sum; /* of the durations, in seconds */
} Run;

static void write_log(const char *path, gboolean as_json, gsize lines)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    FILE *out = fopen(path, "w");
    g_assert_nonnull(out);
    double end = 600;
    for (gsize i = 0; i < lines; i++) {
        end -= 0.002 * log1p(-g_rand_double(random));
        const int taken = 1 - (int)(80 * log1p(-g_rand_double(random)));
        const int server = g_rand_int_range(random, 1, 13), ms = (int)(1000 * end) - taken;
        g_autofree char *clock =
            g_strdup_printf("%02d:%02d:%02d", ms / 3600000, ms / 60000 % 60, ms / 1000 % 60);
        if (as_json)
            fprintf(out,
                    "{\"msec\":\"%.3f\",\"request\":\"GET /item/%zu "
                    "HTTP/"
                    "1.1\",\"status\":200,\"request_time\":%.3f,\"upstream_addr\":\"198.51.100.%d:"
                    "8080\",\"upstream_response_time\":%.3f}\n",
                    EPOCH + end, i, (taken + 1) / 1e3, server, taken / 1e3);
        else
            fprintf(
                out,
                "Jan 16 %s lb1 haproxy[412]: 192.0.2.7:%zu [16/Jan/2025:%s.%03d] www shop/web%d "
                "0/0/%zu/%d/%d 200 5048 - - ---- 4/4/2/1/0 0/0 \"GET /item/%zu HTTP/1.1\"\n",
                clock, 40000 + i % 20000, clock, ms % 1000, server, i % 2, taken, taken + 1, i);
    }
    g_assert_cmpint(fclose(out), ==, 0);
}

static void read_log(gpointer data)
{
    Run *run = data;
    g_autoptr(GFile) file = g_file_new_for_path(run->path);
    g_autoptr(GError) error = NULL;
    g_autoptr(QsTrace) trace = qs_import_file(file, NULL, &(QsWork){.threads = 2}, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(qs_count_names(qs_trace_log(trace)->servers), ==, 12);
    run->sum = qs_trace_summary(trace)->mean * (double)qs_trace_n_jobs(trace);
}

static void run_tool(gpointer data)
{
    Run *run = data;
    const char *command[] = {run->tool, run->flag, run->program, run->path, NULL};
    g_autofree char *out = NULL;
    g_autoptr(GError) error = NULL;
    g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, NULL, NULL,
                 &error);
    g_assert_no_error(error);
    run->sum = g_ascii_strtod(out, NULL);
}

static void compare(const char *what, Run theirs, double target)
{
    Run ours = theirs;
    /* Ours needs both cores at once, which a shared machine does not always give. */
    const double own = qs_bench_time(read_log, &ours, 4 * REPEATS);
    const double other = qs_bench_cost(run_tool, &theirs, REPEATS);
    qs_assert_close(ours.sum, theirs.sum, 1e-8);
    g_autofree char *ratio = g_strdup_printf("%s, speed over %s's", what, theirs.tool);
    qs_bench_note(what, 1e3 * own, "ms");
    qs_bench_note("  in processor time", 1e3 * qs_bench_cost(read_log, &ours, REPEATS), "ms");
    qs_bench_at_least(ratio, other / own, "×", target);
}

int main(void)
{
    setlocale(LC_CTYPE, "");
    g_autofree char *folder = g_dir_make_tmp("queuescope-bench-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "synthetic.log", NULL);

    write_log(path, FALSE, LINES);
    read_log(&(Run){.path = path});
    qs_bench_at_most("peak memory of the whole process", qs_bench_peak_bytes() / LINES,
                     "bytes a job", 48);
    compare(
        "a million HAProxy lines",
        (Run){path, "mawk", "--",
              .program = "{ split($10, t, \"/\"); s += t[4] } END { printf \"%.3f\", s / 1000 }"},
        3);
    write_log(path, TRUE, LINES);
    compare("a million JSON lines",
            (Run){path, "jq", "-n",
                  .program = "reduce inputs.upstream_response_time as $t (0; . + $t)"},
            10);

    g_remove(path);
    g_rmdir(folder);
    return qs_bench_status();
}
