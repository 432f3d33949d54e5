// SPDX-License-Identifier: GPL-3.0-or-later
/* LL(2)'s mean for a trace, beside the fixed-point iteration in NumPy. Both start from sorted sizes
 * and their running sums. */
#include "model/init.h"
#include "solver/methods.h"
#include "support/bench.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>

#define LOAD 0.8
#define SYNTHETIC_JOBS 114354

typedef struct {
    const QsSize *size;
    QsDetail detail;
    double mean;
} Job;

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static GArray *synthetic_sizes(guint count)
{
    g_autoptr(QsSize) law = qs_size_parse("bounded-pareto:shape=0.4,range=1e4", NULL);
    GArray *sizes = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(double)), count);
    QsRandom random;
    qs_random_init(&random, 1, 0);
    qs_size_sample(law, &random, &g_array_index(sizes, double, 0), count);
    return sizes;
}

/* The second of its three columns; NULL if the file is absent. */
static GArray *kit_sizes(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("G_TEST_SRCDIR"), "../../shared/traces/kit-fh2.txt", NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return NULL;

    GArray *sizes = g_array_new(FALSE, FALSE, sizeof(double));
    char *at = text, *end = NULL;
    for (int column = 0;; column++, at = end) {
        const double value = g_ascii_strtod(at, &end);
        if (end == at)
            return sizes;
        if (column % 3 == 1)
            g_array_append_val(sizes, value);
    }
}

static void solve(gpointer data)
{
    Job *job = data;
    g_autoptr(QsSolution) solution =
        qs_ll_volterra(QS_TEST_SCENARIO(job->size, LOAD, 2, 0), job->detail, NULL, NULL);
    job->mean = solution->mean_response;
}

static QsSize *law_of(const GArray *sizes)
{
    return qs_size_new_empirical(&g_array_index(sizes, double, 0), sizes->len);
}

/* Its time, its cells and its relative error. */
static GArray *run_baseline(GArray *sizes, double answer)
{
    g_autofree char *path = NULL;
    g_autoptr(GError) error = NULL;
    char load[G_ASCII_DTOSTR_BUF_SIZE], mean[G_ASCII_DTOSTR_BUF_SIZE];
    g_array_sort(sizes, compare);
    const int file = g_file_open_tmp("queuescope-sizes-XXXXXX", &path, &error);
    if (file < 0 || !g_close(file, &error) ||
        !g_file_set_contents(path, sizes->data, (gssize)(sizes->len * sizeof(double)), &error))
        g_error("%s", error->message);

    GArray *result = qs_bench_script("/usr/bin/python3", "volterra-baseline.py", path,
                                     g_ascii_dtostr(load, sizeof load, LOAD),
                                     g_ascii_dtostr(mean, sizeof mean, answer), NULL);
    g_unlink(path);
    return result;
}

static double time_synthetic(guint count)
{
    g_autoptr(GArray) sizes = synthetic_sizes(count);
    g_autoptr(QsSize) size = law_of(sizes);
    return qs_bench_cost(solve, &(Job){.size = size, .detail = QS_DETAIL_MEANS}, 50);
}

int main(void)
{
    qs_init();
    g_autoptr(GArray) sizes = kit_sizes();
    g_print(sizes ? "The KIT trace\n" : "A synthetic trace, since the KIT trace is absent\n");
    if (sizes == NULL)
        sizes = synthetic_sizes(SYNTHETIC_JOBS);
    g_autoptr(QsSize) size = law_of(sizes);

    Job full = {.size = size, .detail = QS_DETAIL_FULL},
        means = {.size = size, .detail = QS_DETAIL_MEANS};
    const double full_time = qs_bench_cost(solve, &full, 3);
    const double time = qs_bench_cost(solve, &means, 50);
    g_autoptr(GArray) baseline = run_baseline(sizes, full.mean);

    qs_bench_note("LL(2)'s mean", 1e3 * time, "ms");
    qs_bench_at_most("  its relative error", fabs(means.mean / full.mean - 1), "", 1e-4);
    qs_bench_note("LL(2)'s mean in NumPy", 1e3 * g_array_index(baseline, double, 0), "ms");
    qs_bench_note("  its grid", g_array_index(baseline, double, 1), "cells");
    qs_bench_note("  its relative error", g_array_index(baseline, double, 2), "");
    qs_bench_at_least("LL(2)'s mean for a trace, against NumPy",
                      g_array_index(baseline, double, 0) / time, "×", 2);
    qs_bench_at_most(
        "LL(2)'s draft distributions, which follow the slider",
        1e3 * qs_bench_cost(solve, &(Job){.size = size, .detail = QS_DETAIL_DRAFT}, 20), "ms", 10);
    qs_bench_note("LL(2)'s full distributions", 1e3 * full_time, "ms");
    qs_bench_at_most("Time for ten times the jobs (synthetic)",
                     time_synthetic(10 * SYNTHETIC_JOBS) / time_synthetic(SYNTHETIC_JOBS), "×", 10);
    return qs_bench_status();
}
