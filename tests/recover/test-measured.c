// SPDX-License-Identifier: GPL-3.0-or-later
/* Logs of real HAProxy and nginx, before mock servers whose truth is known. */
#include "recover/recover.h"
#include "support/support.h"
#include "trace/import.h"

typedef struct {
    const char *file; /* with a %u, there is one for each balancer */
    guint servers, workers, cores, balancers;
    double mean_size, last_speed;
    const char *policy;
} Truth;

static const Truth truths[] = {
    {"one-worker/haproxy-roundrobin.log.gz", 12, 1, 1, 1, 0.05953, 1, "haproxy-roundrobin"},
    {"one-worker/nginx-random-two.json.gz", 12, 1, 1, 1, 0.05953, 1, "nginx-random-two"},
    {"four-workers/haproxy-roundrobin.log.gz", 8, 4, 4, 1, 0.12058, 1, "haproxy-roundrobin"},
    {"shared-cores/nginx-round-robin.json.gz", 8, QS_UNLIMITED_WORKERS, 2, 1, 0.07986, 0.75,
     "nginx-round-robin"},
    {"four-proxies/haproxy-random-%u.log.gz", 10, 2, 2, 4, 0.10043, 1, "haproxy-random"},
};

/* NULL if the test is skipped. */
static QsRecovery *recover_files(const char *pattern, guint count)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 1; i <= count; i++) {
        g_autoptr(GString) name = g_string_new("measured/");
        g_string_replace(g_string_append(name, pattern), "%u", (char[]){(char)('0' + i), 0}, 1);
        g_autofree char *path = qs_test_shared_file(name->str);
        if (!path)
            return NULL;
        g_ptr_array_add(files, g_file_new_for_path(path));
    }
    g_autoptr(QsTrace) trace = qs_import_files(files, NULL, NULL, NULL, NULL);
    QsRecovery *recovery = qs_recover(trace, NULL, NULL, NULL);
    g_autofree char *summary = qs_recovery_summary(recovery);
    g_test_message("%s; mean %g; dependence %g", summary, qs_trace_summary(recovery->jobs)->mean,
                   recovery->dependence);
    return recovery;
}

static void test_truth(gconstpointer data)
{
    const Truth *truth = data;
    g_autoptr(QsRecovery) found = recover_files(truth->file, truth->balancers);
    if (!found)
        return;
    g_assert_true(found->recovered);
    g_assert_cmpuint(found->servers, ==, truth->servers);
    g_assert_cmpuint(found->workers, ==, truth->workers);
    g_assert_cmpuint(found->cores, ==, truth->cores);
    g_assert_cmpuint(found->balancers, ==, truth->balancers);
    g_assert_cmpint(found->certainty[QS_FOUND_CORES].sureness, ==, QS_SURENESS_SURE);
    g_assert_cmpstr(found->policy, ==, truth->policy);
    g_assert_cmpuint(found->doubts->len, ==, 0);
    qs_assert_close(qs_trace_summary(found->jobs)->mean, truth->mean_size, 0.015);
    for (guint i = 0; i + 1 < found->servers; i++)
        g_assert_cmpfloat(found->speeds[i], ==, 1);
    qs_assert_close(found->speeds[found->servers - 1], truth->last_speed, 0.05);
}

static void test_whole_seconds(void)
{
    g_autoptr(QsRecovery) found = recover_files("one-worker/nginx-whole-seconds.log.gz", 1);
    if (!found)
        return;
    g_assert_false(found->recovered);
    g_assert_true(found->may_include_queueing);
    g_assert_cmpuint(found->servers, ==, 12);
    g_assert_nonnull(strstr(found->reason, "whole seconds"));
    g_assert_nonnull(strstr(found->remedy, "$msec"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(truths); i++) {
        g_autofree char *path = g_strconcat("/measured/", truths[i].file, NULL);
        g_test_add_data_func(path, &truths[i], test_truth);
    }
    g_test_add_func("/measured/whole-seconds", test_whole_seconds);
    return g_test_run();
}
