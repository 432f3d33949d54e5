// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <math.h>

static const char *sample(void)
{
    char *quoted = g_shell_quote(
        g_test_get_filename(G_TEST_DIST, "../data/sample/synthetic-haproxy.log.gz", NULL));
    g_test_queue_free(quoted);
    return quoted;
}

static const char *text_at(JsonNode *root, const char *path)
{
    return json_node_get_string(qs_json_at(root, path));
}

/* The truth is in build-aux/make-sample-log.py. */
static void test_sample(void)
{
    g_autoptr(JsonNode) answer = qs_test_cli_json("whatif %s", sample());
    g_assert_true(json_node_get_boolean(qs_json_at(answer, "recovered")));
    g_assert_true(json_node_get_boolean(qs_json_at(answer, "model.agrees")));
    g_assert_cmpfloat(qs_json_number(answer, "cluster.servers"), ==, 8);
    g_assert_cmpfloat(qs_json_number(answer, "cluster.workers"), ==, 2);
    g_assert_cmpstr(text_at(answer, "cluster.names.5"), ==, "shop/web6");
    qs_assert_close(qs_json_number(answer, "cluster.speeds.5"), 0.8, 0.05);
    qs_assert_close(qs_json_number(answer, "mean_size"), 0.06 * exp(0.9 * 0.9 / 2), 0.03);

    JsonArray *rows = json_node_get_array(qs_json_at(answer, "rows"));
    double previous = 0;
    g_assert_cmpuint(json_array_get_length(rows), ==, 11);
    for (guint i = 0; i < json_array_get_length(rows); i++) {
        JsonNode *row = json_array_get_element(rows, i);
        g_assert_cmpfloat(qs_json_number(row, "response_quantiles.p99"), >=, previous);
        g_assert_cmpfloat(qs_json_number(row, "response_quantiles_ci95.p99"), >, 0);
        g_assert_nonnull(text_at(row, "setting"));
        previous = qs_json_number(row, "response_quantiles.p99");
    }
    g_assert_false(json_node_get_boolean(qs_json_at(answer, "rows.10.ties_with_best")));
}

static void test_target(void)
{
    g_autoptr(JsonNode) answer =
        qs_test_cli_json("whatif %s --policies nginx-random-two --target p99=750ms", sample());
    const int needed = (int)qs_json_number(answer, "rows.0.servers_needed");
    for (int servers = needed - 1; servers <= needed; servers++) {
        g_autoptr(JsonNode) tried = qs_test_cli_json(
            "whatif %s --policies nginx-random-two --servers %d", sample(), servers);
        g_assert_cmpfloat(qs_json_number(tried, "cluster.servers"), ==, 8);
        g_assert_cmpfloat(qs_json_number(tried, "rows.0.servers"), ==, servers);
        g_assert_cmpint(qs_json_number(tried, "rows.0.response_quantiles.p99") <= 0.75, ==,
                        servers == needed);
    }
}

static void test_repeated_policy(void)
{
    g_autoptr(GString) list = g_string_new("random");
    for (int i = 0; i < 100; i++)
        g_string_append(list, ", random");
    g_autoptr(JsonNode) answer =
        qs_test_cli_json("whatif --rate 1 --servers 4 --policies '%s'", list->str);
    g_assert_nonnull(qs_json_at(answer, "rows.0"));
    g_assert_null(qs_json_at(answer, "rows.1"));
}

static void test_doubt_is_printed_first(void)
{
    g_autoptr(QsCliRun) run =
        qs_test_cli("whatif %s --running haproxy-leastconn --policies haproxy-maxconn", sample());
    g_assert_true(g_str_has_prefix(run->out, "The model disagrees with your log"));
    g_assert_null(strstr(run->out + 1, "The model disagrees"));
}

static void test_times_that_may_hold_a_queue(void)
{
    g_autoptr(GString) text = g_string_new("arrival,duration_s,server\n");
    for (int i = 0; i < 2000; i++)
        g_string_append_printf(text, "%d,0.%03d,web%d\n", 1700000000 + i / 40, 50 + i * 37 % 300,
                               i % 4);
    g_autofree char *log = qs_test_scratch_file("seconds.csv", text->str);
    g_autoptr(JsonNode) answer =
        qs_test_cli_json("whatif %s --policies nginx-least-conn --target p99=0.1", log);
    g_assert_false(json_node_get_boolean(qs_json_at(answer, "recovered")));
    g_assert_null(qs_json_at(answer, "rows.0.unstable"));
    g_autofree char *all = json_to_string(answer, FALSE);
    g_assert_nonnull(strstr(all, "more servers may still meet it"));
    g_assert_null(strstr(all, "impossible"));
    g_assert_null(strstr(all, "overloaded"));
}

static void test_refusals(void)
{
    qs_test_cli_refuses("whatif", "Name a log");
    qs_test_cli_refuses("whatif --rate 5", "--servers");
    qs_test_cli_refuses("whatif --rate 5 --servers 9 --policies steal", "haproxy-leastconn");
    qs_test_cli_refuses("whatif --rate 5 --servers 9 --policies ''", "--policies");
    qs_test_cli_refuses("whatif --rate 5 --servers 9 --target 3", "--target");
    qs_test_cli_refuses("whatif --rate 5 --servers 9 --balancers 2 --policies central-queue",
                        "balancer");
    g_autofree char *with_rate = g_strdup_printf("whatif %s --rate 5", sample());
    qs_test_cli_refuses(with_rate, "--traffic");
}

/* Real HAProxy with round robin was logged, and then measured with each of these. */
static void test_measured(void)
{
    g_autofree char *log = qs_test_shared_file("measured/one-worker/haproxy-roundrobin.log.gz");
    if (!log)
        return;
    g_autoptr(JsonNode) answer = qs_test_cli_json(
        "whatif %s --policies haproxy-random,haproxy-leastconn,haproxy-maxconn", log);
    qs_assert_close(qs_json_number(answer, "logged.response_quantiles.p99"), 1.3247, 0.01);
    qs_assert_close(qs_json_number(answer, "rows.0.response_quantiles.p99"), 0.3985, 0.08);
    qs_assert_close(qs_json_number(answer, "rows.1.response_quantiles.p99"), 0.4940, 0.08);
    qs_assert_close(qs_json_number(answer, "rows.2.mean_response"), 0.1172, 0.1);
}

/* Bursts leave round robin's p99 very uncertain, but not that it is worse. */
static void test_measured_bursts(void)
{
    g_autofree char *log = qs_test_shared_file("measured/four-workers/haproxy-roundrobin.log.gz");
    if (!log)
        return;
    g_autoptr(JsonNode) answer = qs_test_cli_json("whatif %s --policies haproxy-leastconn", log);
    g_assert_true(g_str_has_prefix(text_at(answer, "finding"), "HAProxy leastconn would cut p99"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/whatif/sample", test_sample);
    g_test_add_func("/whatif/target", test_target);
    g_test_add_func("/whatif/doubt-is-printed-first", test_doubt_is_printed_first);
    g_test_add_func("/whatif/times-that-may-hold-a-queue", test_times_that_may_hold_a_queue);
    g_test_add_func("/whatif/refusals", test_refusals);
    g_test_add_func("/whatif/measured", test_measured);
    g_test_add_func("/whatif/measured-bursts", test_measured_bursts);
    g_test_add_func("/whatif/repeated-policy", test_repeated_policy);
    return g_test_run();
}
