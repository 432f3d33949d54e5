// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <math.h>

static void test_formula(void)
{
    g_autoptr(JsonNode) json = qs_test_cli_json("route --speeds 1,3 --load 0.8");
    qs_assert_close(qs_json_number(json, "probabilities.0"), 0.222632312558, 1e-10);
    qs_assert_close(qs_json_number(json, "mean_response"), 2.29120873813, 1e-10);
    qs_assert_close(qs_json_number(json, "proportional.gain"), 1 - 1.80945386309 / 2, 1e-9);
    qs_assert_close(qs_json_number(json, "rows.0.utilisation"), 3.2 * 0.222632312558, 1e-10);
    g_assert_true(isinf(qs_json_number(json, "equal.mean_wait")));
    g_assert_null(qs_json_at(json, "simulated"));
}

static void test_csv(void)
{
    g_autoptr(QsCliRun) run = qs_test_cli("route --speeds 2,2 --load 0.5 --csv");
    g_assert_cmpstr(run->out, ==,
                    "server,speed,probability,weight,utilisation\n1,2,0.5,1,0.5\n2,2,0.5,1,0.5\n");
}

static void test_simulation(void)
{
    const char *words = "route --speeds 1,2,3 --load 0.6 --arrivals poisson --jobs 1000000";
    g_autoptr(JsonNode) one = qs_test_cli_json("%s --threads 1", words);
    g_autoptr(JsonNode) three = qs_test_cli_json("%s --threads 3", words);
    g_autoptr(JsonNode) reseeded = qs_test_cli_json("%s --seed 2", words);
    const double wait = qs_json_number(one, "simulated.mean_wait");
    g_assert_cmpfloat(fabs(wait - qs_json_number(one, "mean_wait")), <,
                      2 * qs_json_number(one, "simulated.mean_wait_ci95"));
    g_assert_true(json_node_equal(one, three));
    g_assert_cmpfloat(wait, !=, qs_json_number(reseeded, "simulated.mean_wait"));
}

/* Synthetic: every other job is long, and a long gap follows it. None waits unless sizes are drawn
 * afresh, which can put two long jobs close together. */
static void test_jobs_keep_their_sizes(void)
{
    g_autoptr(GString) text = g_string_new("arrival,duration\n");
    for (int i = 0; i < 200; i++)
        g_string_append_printf(text, "%d,1\n%d,99\n", 1000 * i, 1000 * i + 10);
    g_autofree char *path = qs_test_scratch_file("jobs.csv", text->str);
    g_autofree char *copy = qs_test_scratch_file("copy.csv", text->str);

    const char *words = "route --speeds 1,1 --load 0.1 --jobs 10000";
    g_autoptr(JsonNode) own =
        qs_test_cli_json("%s --size 'trace:%s' --arrivals 'trace:%s'", words, path, path);
    g_autoptr(JsonNode) drawn =
        qs_test_cli_json("%s --size 'trace:%s' --arrivals 'trace:%s'", words, copy, path);
    g_assert_cmpfloat(qs_json_number(own, "simulated.mean_wait"), ==, 0);
    g_assert_cmpfloat(qs_json_number(drawn, "simulated.mean_wait"), >, 5);
}

static void test_refusals(void)
{
    qs_test_cli_refuses("route --load 0.8", "--speeds");
    qs_test_cli_refuses("route --speeds 1 --load 0.8", "2 to 1000");
    qs_test_cli_refuses("route --speeds 1:2:1001 --load 0.8", "2 to 1000");
    qs_test_cli_refuses("route --speeds 1,0 --load 0.8", "--speeds");
    qs_test_cli_refuses("route --speeds 1,3 --load 1", "load");
    qs_test_cli_refuses("route --speeds 1,3 --load 0.8 --objective p99", "p99");
    qs_test_cli_refuses("route --speeds 1,3 --load 0.8 --arrivals bursty", "trace:FILE");
    qs_test_cli_refuses("route --speeds 1,3 --load 0.8 --seed 3", "--arrivals");
    qs_test_cli_refuses("route --speeds 1,3 --load 0.8 --arrivals det --jobs 2000000000", "--jobs");

    g_autofree char *path = qs_test_scratch_file("sizes.csv", "duration\n1\n2\n3\n");
    g_autofree char *words =
        g_strdup_printf("route --speeds 1,3 --load 0.8 --arrivals 'trace:%s'", path);
    qs_test_cli_refuses(words, "arrival times");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/route/formula", test_formula);
    g_test_add_func("/route/csv", test_csv);
    g_test_add_func("/route/simulation", test_simulation);
    g_test_add_func("/route/jobs-keep-their-sizes", test_jobs_keep_their_sizes);
    g_test_add_func("/route/refusals", test_refusals);
    return g_test_run();
}
