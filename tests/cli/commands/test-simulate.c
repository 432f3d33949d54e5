// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <math.h>

static void test_fields(void)
{
    g_autoptr(JsonNode) root = qs_test_cli_json("simulate --policy random --size exp:mean=0.1 "
                                                "--load 0.5 --servers 3 --jobs 100000 --at 0.4");
    g_assert_cmpfloat(qs_json_number(root, "mean_response_ci95"), <, 0.002);
    qs_assert_close(qs_json_number(root, "mean_response"), 0.2, 0.02);
    qs_assert_close(qs_json_number(root, "mean_wait"), 0.1, 0.03);
    qs_assert_close(qs_json_number(root, "response_quantiles.p99"), 0.2 * log(100), 0.03);
    qs_assert_close(qs_json_number(root, "response_ccdf.0"), exp(-2), 0.03);
    g_assert_cmpfloat(qs_json_number(root, "response_ccdf_ci95.0"), >, 0);
    g_assert_cmpfloat(qs_json_number(root, "counted_jobs"), ==, 700000);
}

static void test_threads(void)
{
    const char *words = "simulate --policy share --probe-rate 0.5 --load 0.8 --jobs 20000 --csv";
    g_autoptr(QsCliRun) one = qs_test_cli("%s --threads 1", words);
    g_autoptr(QsCliRun) five = qs_test_cli("%s --threads 5", words);
    g_assert_cmpint(one->status, ==, 0);
    g_assert_cmpstr(one->out, ==, five->out);
}

static void test_left_out_and_infinite(void)
{
    g_autoptr(JsonNode) single = qs_test_cli_json("simulate --load 0.5 --runs 1 --jobs 1 --at 1");
    g_assert_null(qs_json_at(single, "mean_response_ci95"));
    g_assert_cmpfloat(qs_json_number(single, "mean_wait"), ==, 0);
    g_autoptr(JsonNode) unstable = qs_test_cli_json("simulate --load 0.9 --overhead 0.2");
    g_assert_true(isinf(qs_json_number(unstable, "mean_response")));
}

/* With their own sizes the jobs wait 0, 4, 5 and 0, however the file is named. */
static void test_replay(void)
{
    g_autofree char *path =
        qs_test_scratch_file("jobs.csv", "arrival,duration\n0,4\n0,1\n0,1\n9,2\n");
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(JsonNode) root = qs_test_cli_json(
        "simulate --servers 1 --load 0.5 --jobs 400 --size 'trace:%s' --replay '%s/./jobs.csv'",
        path, folder);
    qs_assert_close(qs_json_number(root, "mean_wait"), 2.25, 1e-12);

    g_autofree char *sizes = qs_test_scratch_file("sizes.csv", "duration\n4\n1\n");
    g_autofree char *words = g_strdup_printf("simulate --load 0.5 --replay '%s'", sizes);
    qs_test_cli_refuses(words, "arrival");
}

/* At their own pace the jobs wait 0, 1, 2 and 0, and the four take 8 s of every 16. */
static void test_own_pace(void)
{
    g_autofree char *path =
        qs_test_scratch_file("paced.csv", "arrival,duration\n0,4\n3,1\n3,1\n12,2\n");
    const char *words = "simulate --policy haproxy-leastconn --servers 1 --jobs 400 --replay";
    g_autoptr(JsonNode) own = qs_test_cli_json("%s '%s'", words, path);
    qs_assert_close(qs_json_number(own, "load"), 0.5, 1e-12);
    qs_assert_close(qs_json_number(own, "mean_wait"), 0.75, 1e-9);
    qs_assert_close(qs_json_number(own, "server_utilisations.0"), 0.5, 1e-9);
    g_autoptr(JsonNode) more = qs_test_cli_json("%s '%s' --traffic 3", words, path);
    qs_assert_close(qs_json_number(more, "load"), 1.5, 1e-12);
    g_assert_true(json_node_get_boolean(qs_json_at(more, "unstable")));
    g_assert_true(isinf(qs_json_number(more, "response_quantiles.p99")));
}

static void test_figure_still_stretches(void)
{
    g_autofree char *path = qs_test_scratch_file("paced.csv", "arrival,duration\n0,4\n3,1\n5,1\n");
    g_autofree char *words =
        g_strdup_printf("figure --panel simulation --size 'trace:%s' -o '%s.svg' --set "
                        "simulation.length=jobs --set simulation.jobs=300 --set "
                        "simulation.replay=true",
                        path, path);
    g_autoptr(QsCliRun) released = qs_test_cli("%s", words);
    g_autoptr(QsCliRun) paced = qs_test_cli("%s --set simulation.pace=recorded", words);
    g_assert_nonnull(strstr(released->out, "times as long"));
    g_assert_cmpint(paced->status, ==, 0);
    g_assert_null(strstr(paced->out, "times as long"));
}

static void test_cluster(void)
{
    g_autoptr(JsonNode) root = qs_test_cli_json(
        "simulate --policy nginx-random --speeds 1,2 --weights 1,3 --workers unlimited --cores 2 "
        "--size exp:mean=0.1 --rate 24 --jobs 50000");
    qs_assert_close(qs_json_number(root, "load"), 0.4, 1e-12);
    qs_assert_close(qs_json_number(root, "server_shares.1"), 0.75, 0.01);
    qs_assert_close(qs_json_number(root, "server_utilisations.1"), 0.45, 0.01);
    g_assert_cmpstr(json_node_get_string(qs_json_at(root, "setting")), ==, "random;");

    g_autoptr(QsCliRun) run = qs_test_cli("simulate --policy haproxy-maxconn --load 0.5 --jobs 9");
    g_assert_true(
        g_regex_match_simple("balance leastconn\n +default-server maxconn 1\n", run->out, 0, 0));
}

static void test_cluster_refusals(void)
{
    static const char *const cases[][2] = {
        {"--rate 1", "one of"},
        {"--workers 0", "--workers"},
        {"--workers 100001", "100000"},
        {"--cores 0", "--cores"},
        {"--balancers 10001", "10000"},
        {"--balancers 1001 --servers 1000", "servers times the balancers"},
        {"--refresh -1", "--refresh"},
        {"--speeds 1,0", "--speeds"},
        {"--speeds 1,2 --servers 3", "each of the 3 servers"},
        {"--speeds 1,2 --weights 1", "each of the 2 servers"},
        {"--weights 1,257", "256"},
        {"--weights 1,1.5", "whole number"},
        {"--weights 256:256:1000", "add up to"},
        {"--policy haproxy-random --servers 250001", "250000"},
        {"--policy haproxy-random --without-replacement", "same server twice"},
        {"--policy ll --workers unlimited", "no meaning"},
        {"--policy jsq --weights 1,2", "no meaning"},
        {"--policy central-queue --balancers 2", "no meaning"},
        {"--policy haproxy-maxconn --refresh 1", "no meaning"},
        {"--policy redundancy --workers 2", "one job at a time"},
        {"--policy steal --probe-rate 1 --speeds 1,2", "equal speed"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words = g_strconcat("simulate --load 0.5 ", cases[i][0], NULL);
        qs_test_cli_refuses(words, cases[i][1]);
    }
    qs_test_cli_refuses("simulate", "--load is required");
    qs_test_cli_refuses("simulate --rate 0", "above 0");
    qs_test_cli_refuses("simulate --traffic 2", "--replay");
}

static void test_refusals(void)
{
    qs_test_cli_refuses("simulate --load 1", "load");
    qs_test_cli_refuses("simulate --load 0.5 --policy sq-llw", "policy");
    qs_test_cli_refuses("simulate --load 0.5 --servers 1000001", "servers");
    qs_test_cli_refuses("simulate --load 0.5 --jobs 0", "jobs");
    qs_test_cli_refuses("simulate --load 0.5 --runs 1001", "runs");
    qs_test_cli_refuses("simulate --load 0.5 --policy steal", "--probe-rate");
    qs_test_cli_refuses("simulate --load 0.5 --probes 2", "--probes");
    qs_test_cli_refuses("simulate --load 0.5 --runs 1 --precision 0.01", "2 runs");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/simulate/fields", test_fields);
    g_test_add_func("/simulate/threads", test_threads);
    g_test_add_func("/simulate/left-out-and-infinite", test_left_out_and_infinite);
    g_test_add_func("/simulate/replay", test_replay);
    g_test_add_func("/simulate/own-pace", test_own_pace);
    g_test_add_func("/simulate/figure-still-stretches", test_figure_still_stretches);
    g_test_add_func("/simulate/cluster", test_cluster);
    g_test_add_func("/simulate/cluster-refusals", test_cluster_refusals);
    g_test_add_func("/simulate/refusals", test_refusals);
    return g_test_run();
}
