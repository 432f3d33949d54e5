// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <math.h>

static void test_fields(void)
{
    g_autoptr(JsonNode) result = qs_test_cli_json("crossover --probe-rate 1");
    qs_assert_close(qs_json_number(result, "load"), sqrt(3) - 1, 1e-14);
    qs_assert_close(qs_json_number(result, "bound"), (sqrt(5) - 1) / 2, 1e-14);
    g_assert_null(qs_json_at(result, "warnings.0"));
}

static void test_any_law_needs_no_fit(void)
{
    g_autoptr(JsonNode) result = qs_test_cli_json("crossover --size uniform --probe-rate 1");
    g_assert_cmpfloat(qs_json_number(result, "load"), >, sqrt(3) - 1);
    g_assert_cmpstr(json_node_get_string(qs_json_at(result, "method")), ==, "boundary-integral");
    g_assert_null(qs_json_at(result, "warnings.0"));
}

static void test_refusals(void)
{
    qs_test_cli_refuses("crossover", "--probe-rate");
    qs_test_cli_refuses("crossover --probe-rate -1", "--probe-rate");
    qs_test_cli_refuses("crossover --probe-rate 1e7", "--probe-rate");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/crossover/fields", test_fields);
    g_test_add_func("/crossover/any-law", test_any_law_needs_no_fit);
    g_test_add_func("/crossover/refusals", test_refusals);
    return g_test_run();
}
