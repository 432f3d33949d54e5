// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <math.h>

static void test_rows(void)
{
    g_autoptr(JsonNode) root =
        qs_test_cli_json("advise --size exp:mean=0.02 --target p99=200ms --rate 1000");
    g_assert_cmpstr(json_node_get_string(qs_json_at(root, "rows.6.policy")), ==, "random");
    qs_assert_close(qs_json_number(root, "rows.6.max_load"), 1 - log(100) / 10, 1e-8);
    g_assert_cmpfloat(qs_json_number(root, "rows.6.servers"), ==, 38);
    g_assert_null(qs_json_at(root, "rows.7"));
}

static void test_impossible(void)
{
    g_autoptr(JsonNode) root = qs_test_cli_json("advise --target mean=0.5 --rate 10");
    g_assert_cmpfloat(qs_json_number(root, "rows.0.max_load"), ==, 0);
    g_assert_null(qs_json_at(root, "rows.0.servers"));
    g_assert_nonnull(strstr(json_node_get_string(qs_json_at(root, "warnings.0")), "impossible"));
}

/* The overhead rules out LL(d). On one server each of the others is M/M/1, with a median of ln
 * 2/0.9. */
static void test_check(void)
{
    g_autoptr(JsonNode) root =
        qs_test_cli_json("advise --target p50=1 --rate 0.1 --overhead 5 --check");
    qs_assert_close(qs_json_number(root, "rows.0.simulated"), log(2) / 0.9, 0.005);
    g_assert_cmpfloat(qs_json_number(root, "rows.0.checked_servers"), ==, 1);
    g_assert_null(qs_json_at(root, "rows.6.checked_servers"));
}

static void test_refusals(void)
{
    qs_test_cli_refuses("advise --rate 1", "--target");
    qs_test_cli_refuses("advise --rate 1 --target p98=3", "p98");
    qs_test_cli_refuses("advise --rate 1 --target ''", "--target");
    qs_test_cli_refuses("advise --rate 1 --target mean=-3", "-3");
    qs_test_cli_refuses("advise --rate 0 --target mean=3", "--rate");
    qs_test_cli_refuses("advise --target mean=3 --check", "--rate");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/advise/rows", test_rows);
    g_test_add_func("/advise/impossible", test_impossible);
    g_test_add_func("/advise/check", test_check);
    g_test_add_func("/advise/refusals", test_refusals);
    return g_test_run();
}
