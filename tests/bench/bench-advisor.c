// SPDX-License-Identifier: GPL-3.0-or-later
/* The processor time of `advise --check`, beside that of one plain simulation of the same trace. */
#include "support/bench.h"
#include "support/support.h"

#include <math.h>
#include <sys/resource.h>

#define REPEATS 3
#define MAX_SECONDS 4

static double children_time(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / G_USEC_PER_SEC;
}

static double processor_time(const char *words, const char *path)
{
    double least = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        const double before = children_time();
        json_node_unref(qs_test_cli_json("%s'%s'", words, path));
        least = fmin(least, children_time() - before);
    }
    return least;
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_autofree char *kit = qs_test_shared_file("traces/kit-fh2.txt");
    g_autofree char *twin = kit ? NULL : qs_test_synthetic_batch_trace();
    const char *path = kit ? kit : twin;
    const double plain =
        processor_time("simulate --policy haproxy-leastconn --servers 133 --replay ", path);

    static const char *const targets[] = {"mean=25000", "p99=300000"};
    for (gsize i = 0; i < G_N_ELEMENTS(targets); i++) {
        g_autofree char *words =
            g_strdup_printf("advise --check --target %s --size trace:", targets[i]);
        g_autofree char *what = g_strdup_printf("advise --check, %s, %s", targets[i],
                                                kit ? "KIT" : "KIT's synthetic twin");
        const double time = processor_time(words, path);
        qs_bench_at_most(what, time, "s of processor time", MAX_SECONDS);
        qs_bench_note(what, time / plain, "× one simulation of leastconn");
    }
    return 0;
}
