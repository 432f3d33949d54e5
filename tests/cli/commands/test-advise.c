// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <math.h>

static gboolean warned(JsonNode *root, const char *words)
{
    g_autofree char *text = json_to_string(qs_json_at(root, "warnings"), FALSE);
    return strstr(text, words) != NULL;
}

static void test_rows(void)
{
    g_autoptr(JsonNode) root =
        qs_test_cli_json("advise --size exp:mean=0.02 --target p99=200ms --rate 1000");
    g_assert_cmpstr(json_node_get_string(qs_json_at(root, "rows.6.policy")), ==, "random");
    qs_assert_close(qs_json_number(root, "rows.6.max_load"), 1 - log(100) / 10, 1e-8);
    g_assert_cmpfloat(qs_json_number(root, "rows.6.servers"), ==, 38);
    g_assert_null(qs_json_at(root, "rows.7"));
    g_assert_true(warned(root, "very large cluster with Poisson arrivals"));
}

static void test_impossible(void)
{
    g_autoptr(JsonNode) root = qs_test_cli_json("advise --target mean=0.5 --rate 10");
    g_assert_cmpfloat(qs_json_number(root, "rows.0.max_load"), ==, 0);
    g_assert_null(qs_json_at(root, "rows.0.servers"));
    g_assert_nonnull(strstr(json_node_get_string(qs_json_at(root, "warnings.0")), "impossible"));
}

static JsonNode *row_of(JsonNode *root, const char *policy, guint d)
{
    JsonArray *rows = json_node_get_array(qs_json_at(root, "rows"));
    for (guint i = 0; i < json_array_get_length(rows); i++) {
        JsonNode *row = json_array_get_element(rows, i);
        if (g_str_equal(json_node_get_string(qs_json_at(row, "policy")), policy) &&
            qs_json_number(row, "d") == d)
            return row;
    }
    g_error("%s has no row", policy);
}

/* The overhead rules out LL(d). On one server each of the others is M/M/1, with a median of ln
 * 2/0.9. */
static void test_check(void)
{
    g_autoptr(JsonNode) root =
        qs_test_cli_json("advise --target p50=1 --rate 0.1 --overhead 5 --check");
    qs_assert_close(qs_json_number(root, "rows.0.simulated"), log(2) / 0.9, 0.005);
    qs_assert_close(qs_json_number(row_of(root, "sq", 2), "simulated"), log(2) / 0.9, 0.005);
    g_assert_cmpfloat(qs_json_number(root, "rows.0.checked_servers"), ==, 1);
    g_assert_null(qs_json_at(row_of(root, "ll", 2), "checked_servers"));
    g_assert_false(warned(root, "very large cluster"));
}

/* Erlang C at a demand of 8 gives a mean of 1.2 on 10 cores, and 1.04 on 12. */
static void test_cluster(void)
{
    g_autoptr(JsonNode) root = qs_test_cli_json("advise --target mean=1.12 --rate 8 --workers 4");
    JsonNode *row = row_of(root, "haproxy-maxconn", 1);
    g_assert_cmpfloat(qs_json_number(row, "servers"), ==, 3);
    g_assert_cmpfloat(qs_json_number(row, "checked_servers"), ==, 3);
    qs_assert_close(qs_json_number(row, "max_load"), 8.0 / 12, 1e-12);
    g_assert_nonnull(strstr(json_node_get_string(qs_json_at(row, "setting")), "maxconn 4"));
    g_assert_true(warned(root, "Not simulated: Stealing, Sharing."));
}

static void assert_replay_corrects(const char *path, const char *target, double estimate,
                                   double least)
{
    g_autoptr(JsonNode) root =
        qs_test_cli_json("advise --size 'trace:%s' --target mean=%s --check", path, target);
    JsonNode *row = row_of(root, "ll", 5);
    g_assert_cmpfloat(qs_json_number(row, "servers"), ==, estimate);
    g_assert_cmpfloat(qs_json_number(row, "checked_servers"), >=, least);

    /* By another way in: these are the fewest, to within 3%. */
    for (int fewer = 0; fewer <= 1; fewer++) {
        const double servers = qs_json_number(row, "checked_servers") * (fewer ? 0.97 : 1.01);
        g_autoptr(JsonNode) replay = qs_test_cli_json(
            "simulate -d 5 --replay '%s' --servers %d --runs 3", path, (int)round(servers));
        g_assert_true((qs_json_number(replay, "mean_response") > g_ascii_strtod(target, NULL)) ==
                      fewer);
    }
}

static void test_kit(void)
{
    g_autofree char *path = qs_test_shared_file("traces/kit-fh2.txt");
    if (path)
        assert_replay_corrects(path, "25000", 46, 132);
}

static void test_synthetic_batches(void)
{
    g_autofree char *path = qs_test_synthetic_batch_trace();
    assert_replay_corrects(path, "28000", 46, 60);
}

/* Real HAProxy gave a p99 of 0.494 s with leastconn on these 12 servers, and 0.594 s on 10. */
static void test_measured(void)
{
    g_autofree char *path = qs_test_shared_file("measured/one-worker/haproxy-roundrobin.log.gz");
    if (!path)
        return;
    g_autoptr(JsonNode) logged =
        qs_test_cli_json("advise --size 'trace:%s' --target p99=700ms", path);
    g_assert_false(warned(logged, "impossible"));
    g_assert_true(warned(logged, "too cautious"));

    g_autoptr(JsonNode) root =
        qs_test_cli_json("advise --size 'trace:%s' --target p99=700ms --check", path);
    JsonNode *row = row_of(root, "haproxy-leastconn", 1);
    g_assert_cmpfloat(qs_json_number(row, "checked_servers"), ==, 10);
    qs_assert_close(qs_json_number(row, "checked"), 0.5935, 0.08);
    qs_assert_close(qs_json_number(row, "today"), 0.494, 0.08);
    g_assert_cmpfloat(qs_json_number(row, "max_traffic"), >, 1.2);
    g_assert_cmpfloat(qs_json_number(row_of(root, "haproxy-roundrobin", 1), "max_traffic"), <, 1);
}

static void test_refusals(void)
{
    qs_test_cli_refuses("advise --rate 1", "--target");
    qs_test_cli_refuses("advise --rate 1 --target p98=3", "p98");
    qs_test_cli_refuses("advise --rate 1 --target ''", "--target");
    qs_test_cli_refuses("advise --rate 1 --target mean=-3", "-3");
    qs_test_cli_refuses("advise --rate 0 --target mean=3", "--rate");
    qs_test_cli_refuses("advise --target mean=3 --check", "--rate");
    qs_test_cli_refuses("advise --target mean=3 --servers 4", "--rate");
    qs_test_cli_refuses("advise --target mean=3 --traffic 2", "--traffic");
    qs_test_cli_refuses("advise --target mean=3 --rate 1 --servers 3 --speeds 1,2", "--speeds");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/advise/rows", test_rows);
    g_test_add_func("/advise/impossible", test_impossible);
    g_test_add_func("/advise/check", test_check);
    g_test_add_func("/advise/cluster", test_cluster);
    g_test_add_func("/advise/kit", test_kit);
    g_test_add_func("/advise/synthetic-batches", test_synthetic_batches);
    g_test_add_func("/advise/measured", test_measured);
    g_test_add_func("/advise/refusals", test_refusals);
    return g_test_run();
}
