// SPDX-License-Identifier: GPL-3.0-or-later
/* The processor time of `advise --check`, beside that of one plain simulation of the same trace. */
#include "support/bench.h"
#include "support/support.h"

#define REPEATS 3
#define MAX_SECONDS 4

static void run(gpointer words)
{
    json_node_unref(qs_test_cli_json("%s", (const char *)words));
}

static double processor_time(const char *words, const char *path)
{
    g_autofree char *command = g_strdup_printf("%s'%s'", words, path);
    return qs_bench_cost(run, command, REPEATS);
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
    return qs_bench_status();
}
